//! The built-in models. Each fills x and y from 0 to 1 and faces +z.
//!
//! Some are for boxes, and fill z from 0 to 1 too. The others are for flat shapes, and measure their depth in metres.
//! Every level of detail in view costs a draw call, so there are few models and most have one level.

mod bars;
mod fittings;
mod joinery;
mod mouldings;

use glam::{Vec3, vec3};

pub use bars::ALWAYS;

use crate::mesh::{Model, Paint};
use crate::tile::Pattern;

pub const SQUARE: u16 = 0;
pub const BOX: u16 = 1;
pub const REVEAL: u16 = 2;
pub const STROKE: u16 = 3;
pub const RISING: u16 = 4;
pub const FALLING: u16 = 5;
pub const PLACEHOLDER: u16 = 6;
pub const PLAIN_DOOR: u16 = 7;
const FIRST_FRAME: u16 = 8;
/// Stands for the frame whose bars match the building's pattern.
pub const FITTED_FRAME: u16 = 255;
/// Users' models follow from here.
pub const FIRST_CUSTOM: u16 = 256;
/// Added to a model's index when it is the leaf of an entrance.
pub const LEAF: u16 = 2048;

/// The columns and rows of the frames from [`FIRST_FRAME`] on.
const FRAMES: [(u8, u8); 7] = [(1, 1), (2, 1), (1, 2), (2, 2), (2, 3), (3, 1), (5, 4)];

type Builder = fn() -> Model;

/// By index.
pub const BUILT_IN: &[(&str, Builder)] = &[
    ("square", square),
    ("box", || Model::default().lod(ALWAYS, |mesh| mesh.cuboid(Vec3::ZERO, Vec3::ONE, Paint::INHERIT))),
    ("reveal", mouldings::reveal),
    ("stroke", || sheet(110.0, [0.0, 1.0, 1.0, 0.0], 0.0)),
    ("rising", || sheet(110.0, [0.0, 0.34, 1.0, 0.66], 0.001)),
    ("falling", || sheet(110.0, [0.66, 1.0, 0.34, 0.0], 0.002)),
    ("stand_in", || joinery::frame(1, 1)),
    ("door", joinery::panelled_door),
    ("frame_1x1", || joinery::frame(1, 1)),
    ("frame_2x1", || joinery::frame(2, 1)),
    ("frame_1x2", || joinery::frame(1, 2)),
    ("frame_2x2", || joinery::frame(2, 2)),
    ("frame_2x3", || joinery::frame(2, 3)),
    ("frame_3x1", || joinery::frame(3, 1)),
    ("frame_5x4", || joinery::frame(5, 4)),
    ("glazed_door", joinery::glazed_door),
    ("shutter", joinery::shutter),
    ("block", mouldings::block),
    ("ledge", mouldings::ledge),
    ("pediment", mouldings::pediment),
    ("arch", mouldings::arch),
    ("column", mouldings::column),
    ("chevrons", mouldings::chevrons),
    ("railing", fittings::railing),
    ("stair", fittings::stair),
    ("awning", fittings::awning),
    ("cooler", fittings::cooler),
    ("flowers", fittings::flowers),
    ("lantern", fittings::lantern),
];

pub fn build(index: u16) -> Model {
    BUILT_IN.get(usize::from(index)).map_or_else(Model::default, |model| model.1())
}

/// The frame with the bars that a far LOD shows.
pub fn frame_for(pattern: Pattern) -> u16 {
    let shape = pattern.shape();
    FIRST_FRAME + FRAMES.iter().position(|&frame| frame == (shape.columns, shape.rows)).unwrap_or(0) as u16
}

/// Whether a model lies so flat on its pane or its sign that it casts no shadow.
pub fn is_flush(index: u16) -> bool {
    matches!(index, STROKE..=FALLING) || (FIRST_FRAME..FIRST_FRAME + FRAMES.len() as u16).contains(&index)
}

/// In the last of a vertex's extras: the shader moves it outwards by a small part of a pixel, which seals its edges.
const SEALED: i16 = -8;

fn square() -> Model {
    let mut model = sheet(ALWAYS, [0.0, 1.0, 1.0, 0.0], 0.0);
    model.lods.iter_mut().flat_map(|lod| &mut lod.mesh.vertices).for_each(|vertex| vertex.extra[3] = SEALED);
    model
}

/// One face, from the x of its bottom left, bottom right, top right and top left corners.
fn sheet(range: f32, [a, b, c, d]: [f32; 4], z: f32) -> Model {
    let corners = [vec3(a, 0.0, z), vec3(b, 0.0, z), vec3(c, 1.0, z), vec3(d, 1.0, z)];
    Model::default().lod(range, |mesh| _ = mesh.face(&corners, Paint::INHERIT))
}

/// What styles call the model of an index.
pub fn model_name(index: u16) -> &'static str {
    BUILT_IN.get(usize::from(index & !LEAF)).map_or("element", |known| known.0)
}
