//! Capitals and digits of five pixels by seven, for the poster.

use glam::{IVec2, ivec2};

use super::Picture;
use super::picture::INK;
use crate::mesh::Color;
use crate::quest::map::span;

/// From one letter to the next, in pixels of the font.
pub const ADVANCE: i32 = 6;

const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:,- ";
/// For each letter seven rows from the top, each a digit in base 32 whose highest bit is on the left.
const ROWS: &str = "ehhvhhh uhhuhhu ehggghe uhhhhhu vgguggv vgguggg ehgnhhf hhhvhhh e44444e 72222ic hikokih ggggggv \
                    hrllhhh hhpljhh ehhhhhe uhhuggg ehhhlid uhhukih fgge11u v444444 hhhhhhe hhhhha4 hhhllla hha4ahh \
                    hha4444 v1248gv ehjlphe 4c4444e eh1248v u11e11u 26aiv22 vgu11he 68guhhe v124888 ehhehhe ehhf12c \
                    0440440 0000448 000e000 0000000 eh12404";

/// The pixels of a line of text. A letter that the font lacks is a question mark.
fn pixels(text: &str) -> impl Iterator<Item = IVec2> {
    (0..).zip(text.chars()).flat_map(|(place, letter)| {
        let index = LETTERS.find(letter.to_ascii_uppercase()).unwrap_or(LETTERS.len());
        let rows = &ROWS.as_bytes()[index * 8..];
        let is_set = |at: &IVec2| char::from(rows[at.y as usize]).to_digit(32).unwrap_or(0) >> (4 - at.x) & 1 == 1;
        span(IVec2::ZERO, ivec2(4, 6)).filter(is_set).map(move |at| at + ivec2(place * ADVANCE, 0))
    })
}

impl Picture {
    /// Writes from the top left `corner`, `scale` times the font's size.
    pub(super) fn write(&mut self, text: &str, corner: IVec2, scale: i32, color: Color) {
        for at in pixels(text).map(|pixel| corner + pixel * scale) {
            span(at, at + scale - 1).for_each(|pixel| self.dot(pixel, color));
        }
    }

    /// Writes in white with a dark edge, around `centre`.
    pub(super) fn label(&mut self, text: &str, centre: IVec2, scale: i32) {
        let corner = centre - ivec2(text.chars().count() as i32 * ADVANCE, 7) * scale / 2;
        span(IVec2::splat(-scale), IVec2::splat(scale)).for_each(|by| self.write(text, corner + by, scale, INK));
        self.write(text, corner, scale, Color::WHITE);
    }
}
