//! A quest as data for other programs. `docs/quests.md` gives the formats.

mod font;
mod json;
mod picture;
mod poster;
mod tiled;

pub use json::json;
pub use picture::{Picture, map_picture};
pub use poster::poster;
pub use tiled::{TILESET_FILE, tiled, tileset};

/// The letter of a barrier: `a` to `z`, `A` to `Z`, and then the Latin letters from `Ā` on.
pub fn letter(barrier: usize) -> char {
    let code = match barrier as u32 {
        index @ 0..26 => 'a' as u32 + index,
        index @ 26..52 => 'A' as u32 + index - 26,
        index => 'Ā' as u32 + index - 52,
    };
    char::from_u32(code).unwrap_or('?')
}
