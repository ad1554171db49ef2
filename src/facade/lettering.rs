//! Block capitals for signs, made of upright bars and slanted strokes, so that any text costs three models.

use glam::{Vec2, vec2};

use super::models::{FALLING, RISING, STROKE};

/// A letter's box, and the step from one letter to the next, in grid units. A bar is 1.5 units thick.
const LETTER: Vec2 = vec2(6.0, 9.0);
const ADVANCE: f32 = 7.8;
const BAR: f32 = 1.5;

/// Each stroke is a kind and two corners on a grid 0 to 6 wide and 0 to 9 high. `|` is a bar through the points
/// `x, y0` and `x, y1`; `-` runs from `x0` to `x1` at a height; `/` and `\` slant across the box between the corners.
fn strokes(letter: char) -> &'static str {
    match letter {
        'A' => "|0008|6068-1959-0464",
        'B' => "|0009-0959-0555-0050|6568|6164",
        'C' => "|0108-1969-1060",
        'D' => "|0009-0959-0050|6168",
        'E' => "|0009-0969-0555-0060",
        'F' => "|0009-0969-0555",
        'G' => "|0108-1969-1060|6064-3464",
        'H' => "|0009|6069-0565",
        'I' => "|3039-1959-1050",
        'J' => "|6169-1050|0103",
        'K' => "|0009/1469\\1065",
        'L' => "|0009-0060",
        'M' => "|0009|6069\\0349/2369",
        'N' => "|0009|6069\\0069",
        'O' | '0' => "|0108|6168-1959-1050",
        'P' => "|0009-0959-0454|6468",
        'Q' => "|0108|6168-1959-1050\\3064",
        'R' => "|0009-0959-0454|6468\\2064",
        'S' => "-1969|0508-1555|6164-0050",
        'T' => "-0969|3039",
        'U' => "|0109|6169-1050",
        'V' => "\\0049/2069",
        'W' => "|0009|6069/0046\\2066",
        'X' => "/0069\\0069",
        'Y' => "\\0449/2469|3035",
        'Z' => "-0969-0060/0069",
        '1' => "|3039-1939-1050",
        '2' => "-0959|6568-1555|0004-0060",
        '3' => "-0959-2555-0050|6568|6164",
        '4' => "|0309-0363|5059",
        '5' => "-0969|0509-0555|6164-0050",
        '6' => "|0108-1959-0555|6164-1050",
        '7' => "-0969/1069",
        '8' => "|0104|0508|6164|6568-1959-1555-1050",
        '9' => "|6168-1959-1464|0408-1050",
        '&' | '+' => "|3237-0565",
        '-' => "-1454",
        '.' | ',' => "-2040",
        '\'' => "|3639",
        '!' => "|3339-2040",
        _ => "",
    }
}

/// A letter without its accent.
fn plain(letter: char) -> char {
    const FROM_A_GRAVE: &[u8; 32] = b"AAAAAAACEEEEIIIIDNOOOOOXOUUUUYPS";
    match letter {
        'ÿ' => 'Y',
        'À'..='þ' => FROM_A_GRAVE[letter as usize % 32].into(),
        _ => letter.to_ascii_uppercase(),
    }
}

/// Calls `add` with the model, the bottom left corner and the size of each stroke of `text`, centred in `room`.
pub fn write(text: &str, room: Vec2, add: &mut dyn FnMut(u16, Vec2, Vec2)) {
    let extent = vec2(text.chars().count() as f32 * ADVANCE - (ADVANCE - LETTER.x), LETTER.y);
    let fit = room / extent;
    // A long name is condensed before it is made smaller.
    let unit = vec2(fit.min_element(), fit.y.min(fit.x * 1.4));
    let start = (room - extent * unit) / 2.0;
    for (index, letter) in text.chars().enumerate() {
        for stroke in strokes(plain(letter)).as_bytes().chunks_exact(5) {
            let point = |at: usize| vec2((stroke[at] - b'0').into(), (stroke[at + 1] - b'0').into());
            let (mut low, mut high) = (point(1), point(3));
            let inside = low * (LETTER - BAR) / LETTER;
            let model = match stroke[0] {
                b'|' => {
                    (low.x, high.x) = (inside.x, inside.x + BAR);
                    STROKE
                }
                b'-' => {
                    (low.y, high.y) = (inside.y, inside.y + BAR);
                    STROKE
                }
                b'/' => RISING,
                _ => FALLING,
            };
            add(model, start + (low + Vec2::X * index as f32 * ADVANCE) * unit, (high - low) * unit);
        }
    }
}
