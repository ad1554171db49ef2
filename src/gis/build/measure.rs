//! Reads the values of tags as mappers really type them.

use glam::Vec2;

use crate::geometry::direction;
use crate::mesh::Color;
use crate::tile::RoofShape;

/// The leading number, with a point or a comma, and what follows it.
fn number(text: &str) -> Option<(f32, &str)> {
    let text = text
        .trim_start_matches(|letter: char| letter.is_alphabetic() || " ~≈<>+".contains(letter))
        .trim_start_matches(". ");
    let (digits, rest) = text
        .split_at(text.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter)).unwrap_or(text.len()));
    Some((digits.replace(',', ".").trim_end_matches('.').parse().ok()?, rest.trim_start()))
}

/// The largest of a list or a range, such as `3;4` or `3-4`. A negative value is none.
fn largest(text: &str, read: impl Fn(&str) -> Option<f32>) -> Option<f32> {
    text.split([';', '-', '–', '/']).filter(|_| !text.trim_start().starts_with('-')).filter_map(read).reduce(f32::max)
}

pub fn count(text: &str) -> Option<f32> {
    largest(text, |text| Some(number(text)?.0))
}

/// In metres: `12`, `12,5 m`, `40 ft`, `40'6"`, `350 cm`.
pub fn length(text: &str) -> Option<f32> {
    largest(&text.to_lowercase(), |text| {
        let (value, unit) = number(text)?;
        let inches = || number(unit.trim_start_matches(['\'', '’', '′'])).map_or(0.0, |(inches, _)| inches * 0.0254);
        match unit.chars().next() {
            Some('\'' | '’' | '′' | 'f') if !unit.starts_with("fl") => Some(value * 0.3048 + inches()),
            Some('c') if unit.starts_with("cm") => Some(value / 100.0),
            Some('m') if unit.starts_with("mm") => Some(value / 1000.0),
            None | Some('m' | 'м' | '米') => Some(value),
            Some(_) => None,
        }
    })
}

/// Lower case, with no spaces, hyphens or underscores, and only the first of a list.
pub fn word(text: &str) -> String {
    text.split(';')
        .next()
        .unwrap_or_default()
        .chars()
        .filter(|letter| !" -_".contains(*letter))
        .flat_map(char::to_lowercase)
        .collect()
}

/// A named colour is meant as paint or brick is, not as a screen's purest, so it is toned down.
pub fn color(text: &str) -> Option<Color> {
    let word = word(text);
    let name = match word.as_str() {
        "brick" | "brickred" | "terracotta" => "#a4573f",
        "cream" | "creme" | "sand" | "sandstone" => "#e2d3b0",
        "lightbrown" => "#a5825f",
        "darkbrown" => "#57402f",
        name => name,
    };
    let rgb = csscolorparser::parse(name).ok()?.to_rgba8();
    let is_named = name.chars().any(|letter| letter.is_alphabetic() && !letter.is_ascii_hexdigit());
    let (grey, share) =
        (rgb[..3].iter().map(|&channel| f32::from(channel)).sum::<f32>() / 3.0, if is_named { 0.45 } else { 0.1 });
    Some(Color(
        [0, 1, 2].map(|channel| (f32::from(rgb[channel]) * (1.0 - share) + grey * share).clamp(42.0, 232.0) as u8),
    ))
}

pub fn roof_shape(text: &str) -> Option<RoofShape> {
    Some(match word(text).as_str() {
        "flat" | "terrace" => RoofShape::Flat,
        "gabled" | "gable" | "pitched" | "saltbox" | "crosspitched" | "sawtooth" | "2faces" => RoofShape::Gabled,
        "hipped" | "hip" | "hiped" | "sidehipped" | "hippedandgabled" | "quadruplesaltbox" | "many" => {
            RoofShape::Hipped
        }
        "halfhipped" | "halfhip" | "sidehalfhipped" => RoofShape::HalfHipped,
        "mansard" | "doublesaltbox" => RoofShape::Mansard,
        "gambrel" | "round" | "barrel" => RoofShape::Gambrel,
        "pyramidal" | "pyramid" | "cone" | "conical" | "dome" | "onion" | "spire" => RoofShape::Pyramidal,
        "skillion" | "leanto" | "shed" | "monopitch" | "sloped" => RoofShape::Skillion,
        _ => return None,
    })
}

/// A bearing in degrees from north, or a point of the compass.
pub fn bearing(text: &str) -> Option<Vec2> {
    const POINTS: [&str; 16] =
        ["n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw", "nnw"];
    let short = [("north", "n"), ("south", "s"), ("east", "e"), ("west", "w")]
        .iter()
        .fold(word(text), |text, (long, short)| text.replace(long, short));
    let point = POINTS.iter().position(|point| *point == short).map(|point| point as f32 * 22.5);
    let degrees = point.or_else(|| {
        text.trim().trim_end_matches('°').replace(',', ".").parse().ok().filter(|degrees: &f32| degrees.is_finite())
    })?;
    Some(direction((degrees - 90.0).to_radians()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_read_in_any_unit_and_spelling() {
        let twelve = [
            "12",
            "12.0",
            "12 m",
            "12m",
            "12,0 M",
            "12 metres",
            "~12",
            "ca. 12",
            "9;12",
            "10-12",
            "1200 cm",
            "12.",
            "39.37 ft",
            "39'4.4\"",
        ];
        for text in twelve {
            assert!(length(text).is_some_and(|metres| (metres - 12.0).abs() < 0.01), "{text}");
        }
        assert_eq!(["", "tall", "-3", "3 floors", "1.2.3", "nan"].map(length), [None; 6]);
    }

    #[test]
    fn colours_shapes_and_bearings_forgive_spelling() {
        assert!(
            color("Light Grey") == color("light_gray") && color("ff8800") == color("#F80") && color("#F80").is_some()
        );
        assert_eq!((color("blurple"), roof_shape("Half-Hipped")), (None, Some(RoofShape::HalfHipped)));
        for text in ["90", "E", "east", "90,0°"] {
            assert!(bearing(text).is_some_and(|way| way.distance(Vec2::X) < 1e-5), "{text}");
        }
    }
}
