//! Open country, and the things in it that come and go. A source makes both whole, so that whoever shows them needs to
//! know nothing of how they are made.

use bytemuck::{Pod, Zeroable};
use glam::{FloatExt, Vec2};

use super::TILE_SIZE;
use crate::geometry::Segment;
use crate::mesh::{Instance, Mesh};

/// How many steps of [`Terrain::footing`] a tile has each way.
pub const FOOTING_STEPS: usize = 80;

/// All that is within `radius` of a line. A walker cannot enter it at any height.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Bar {
    pub ends: [Vec2; 2],
    pub radius: f32,
}

impl Bar {
    pub const fn post(at: Vec2, radius: f32) -> Self {
        Self { ends: [at; 2], radius }
    }

    pub const fn line(&self) -> Segment {
        Segment::new(self.ends[0], self.ends[1])
    }
}

/// Ground of any shape. What can be walked on is level with the pavement, and has bars around it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Terrain {
    pub mesh: Mesh,
    /// Those next to each other stand near each other.
    pub instances: Vec<Instance>,
    pub bars: Vec<Bar>,
    /// At the corners of each step, row by row: above zero where a walker may be. Empty in a tile that has no terrain.
    pub footing: Vec<i8>,
}

impl Terrain {
    /// Whether a walker may be at a point of its tile. `None` beyond the tile, or if it has no terrain.
    pub fn bears(&self, point: Vec2) -> Option<bool> {
        let steps = point * (FOOTING_STEPS as f32 / TILE_SIZE);
        if steps.min_element() < 0.0 || steps.max_element() >= FOOTING_STEPS as f32 {
            return None;
        }
        let first = steps.y as usize * (FOOTING_STEPS + 1) + steps.x as usize;
        let (corners, within) = (self.footing.get(first..first + FOOTING_STEPS + 3)?, steps.fract());
        let row = |west: usize| f32::from(corners[west]).lerp(corners[west + 1].into(), within.x);
        Some(row(0).lerp(row(FOOTING_STEPS + 1), within.y) > 0.0)
    }
}

/// Something that can appear, vanish and block the way, in metres from the world's zero.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Figure {
    pub instance: Instance,
    /// With no radius it blocks nothing.
    pub bar: Bar,
    /// One of the constants below.
    pub place: u32,
}

impl Figure {
    pub const OUTDOORS: u32 = 0;
    /// It is drawn and lit with the room on whose floor it stands.
    pub const INDOORS: u32 = 1;
    /// It goes with the visitor, and turns as they do.
    pub const RIDDEN: u32 = 2;
}
