//! The far LOD of walls: one rectangle each, on which the shader paints the shell's bays and storeys.
//!
//! Such a wall's `uv` counts bays and levels, and its `extra` holds, from the lowest bit of each field:
//!
//! | field | low byte | high byte |
//! |---|---|---|
//! | 0 | the lot's index in its tile plus one (11 bits), or 0 if it has no near LOD | the pattern plus one (5 bits) |
//! | 1 | the wall's index in its tier | the building's seed (7 bits), then whether it is a shopfront |
//! | 2 | the bay's width, in [`SIZE_STEP`]s | the storey's height, in [`SIZE_STEP`]s |
//! | 3 | the number of bays (16 bits) | |
//!
//! Any vertex with a lot in field 0 is dropped while that lot's near LOD is drawn instead.

use std::ops::Range;

use glam::vec2;

use super::Look;
use super::detail::{Detail, Neighbours};
use crate::geometry::Segment;
use crate::mesh::{Mesh, Vertex};
use crate::shell::{CORNER_MARGIN, Shell, Wall, WindowId};
use crate::tile::Pattern;

/// How many of a tile's lots can swap their far LOD for their near one.
pub const MAX_NEAR_LOD_LOTS: usize = 1024;

/// In metres.
const SIZE_STEP: f32 = 0.04;

/// A ground floor that is no more than this higher than the others, in metres, can share their rectangle.
const MAX_GROUND_EXTRA: f32 = 0.62;

/// Adds the far LOD of a building's walls. `lot` is its index in its tile, if it may have a near LOD.
pub fn build_far_walls(shell: &Shell, look: &Look, lot: Option<usize>, mesh: &mut Mesh) {
    let (owner, first) = (lot.filter(|&lot| lot < MAX_NEAR_LOD_LOTS).map_or(0, |lot| lot + 1), mesh.vertices.len());
    build_walls(shell, look, Detail::Near, Neighbours::NONE, mesh);
    mesh.vertices[first..].iter_mut().for_each(|vertex| vertex.extra[0] |= owner as i16);
}

pub(super) fn build_walls(shell: &Shell, look: &Look, detail: Detail, neighbours: Neighbours, mesh: &mut Mesh) {
    let rhythm = &shell.rhythm;
    let has_usual_ground = match detail {
        Detail::Near => false,
        Detail::Far => (0.0..MAX_GROUND_EXTRA).contains(&(rhythm.ground_height - rhythm.storey_height)),
        Detail::Distant => true,
    };
    for tier in &shell.tiers {
        let Range { start, end } = tier.levels;
        for (index, wall) in tier.walls.iter().enumerate() {
            let open_from = if wall.bays == 0 { end } else { wall.first_open_level().clamp(start, end) };
            let is_one_band = has_usual_ground && shell.pattern(wall, 0) == rhythm.pattern;
            let upper_from = if is_one_band { open_from } else { open_from.max(1).min(end) };
            if start < open_from {
                let [bottom, top] = [start, open_from].map(|level| rhythm.floor_y(level));
                let mut add = |edge: Segment, bottom: f32| _ = mesh.wall(edge, bottom, top, look.wall);
                neighbours.exposed(wall.edge(), [bottom, top], detail, &mut add);
            }
            for levels in [open_from..upper_from, upper_from..end].into_iter().filter(|levels| !levels.is_empty()) {
                let [bottom, top] = [levels.start, levels.end].map(|level| rhythm.floor_y(level));
                let (pattern, storey_height) = (shell.pattern(wall, levels.start), rhythm.height(levels.end - 1));
                let windows = Windows { seed: shell.seed, wall, index, pattern, storey_height };
                let lowest = match levels.start == 0 && levels.end > 1 {
                    true => 1.0 - rhythm.ground_height / storey_height,
                    false => levels.start.into(),
                };
                windows.paint(mesh.wall(wall.edge(), bottom, top, look.wall), [lowest, levels.end.into()]);
            }
        }
    }
}

/// Storeys of one wall that look alike.
pub(super) struct Windows<'a> {
    /// The building's.
    pub seed: u32,
    pub wall: &'a Wall,
    /// The wall's, in its tier.
    pub index: usize,
    pub pattern: Pattern,
    pub storey_height: f32,
}

impl Windows<'_> {
    /// Puts them on the corners of a [`Mesh::wall`], whose bottom and top are given in storeys.
    pub fn paint(&self, corners: &mut [Vertex], [bottom, top]: [f32; 2]) {
        let Self { seed, wall, index, pattern, storey_height } = *self;
        let steps = |metres: f32| (metres / SIZE_STEP + 0.5) as u8;
        let extra = [
            (pattern as u16 + 1) << 11,
            (WindowId::new(seed, 0, index, 0, pattern == Pattern::Shopfront).0 >> 16) as u16,
            u16::from_le_bytes([steps(wall.bay_width()), steps(storey_height)]),
            wall.bays,
        ];
        let margin = CORNER_MARGIN / wall.bay_width();
        let (left, right) = (-margin, f32::from(wall.bays) + margin);
        let uvs = [vec2(left, bottom), vec2(right, bottom), vec2(right, top), vec2(left, top)];
        for (corner, uv) in corners.iter_mut().zip(uvs) {
            corner.uv = uv;
            corner.extra = extra.map(|field| field as i16);
        }
    }
}
