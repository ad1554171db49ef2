//! Meshes a tile above level 0, and sorts its triangles into pieces.
//!
//! A piece for each building would cost the main thread more than it saves the GPU. So the tile is cut into 4 × 4
//! cells, and what is tall in all of them comes before the rest: from a street, where only towers show over the
//! roofs, one run draws it. In the largest tiles, what is small comes last, and is drawn only in their nearer cells.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::piece::Piece;
use crate::facade::{self, Styles};
use crate::geometry::{Bounds, Rect};
use crate::mesh::Mesh;
use crate::street;
use crate::tile::{Kind, OVERVIEW_LEVEL, TILE_MARGIN, TOP_LEVEL, Tile, TileKey};

const CELLS: usize = 16;
/// The cells row by row, each with its place along a Hilbert curve, so that neighbours tend to make one run.
const CURVE: [usize; CELLS] = [0, 1, 14, 15, 3, 2, 13, 12, 4, 7, 8, 11, 5, 6, 9, 10];
/// In metres above the ground.
const TALL: f32 = 36.0;
/// At level 1 and above it, an upright triangle that is low and smaller than this, in square metres, is left out.
const MIN_AREA: [f32; 2] = [0.7, 2.0];
/// In the largest tiles, a triangle that is smaller than this is less than a pixel from [`SMALL_RANGE`] metres away.
/// Terrain has no underlay to show in its place, and keeps it.
const SMALL_AREA: f32 = 260.0;
const SMALL_RANGE: f32 = 6200.0;

#[derive(Default)]
pub struct FarMesher {
    /// A point at the top of each building.
    summits: Vec<Vec3>,
    /// The lowest and the highest ground so far.
    ground: Option<[f32; 2]>,
    needs_underlay: bool,
    /// The indices of each piece.
    sorted: Vec<Vec<u32>>,
}

fn shift(mesh: &mut Mesh, first: usize, by: Vec3) {
    mesh.vertices[first..].iter_mut().for_each(|vertex| vertex.position += by);
}

impl FarMesher {
    pub fn clear(&mut self) {
        self.summits.clear();
        (self.ground, self.needs_underlay) = (None, false);
    }

    /// Adds a source's tile, which lies at `offset` in the tile that is being made, with the detail of `level`.
    pub fn add_tile(&mut self, tile: &Tile, offset: Vec3, level: u8, styles: &Styles, mesh: &mut Mesh) {
        let first = mesh.vertices.len();
        if level > OVERVIEW_LEVEL {
            facade::build_massing(&tile.lots, level, styles, mesh);
            self.needs_underlay |= tile.terrain.mesh.indices.is_empty();
        }
        for (index, lot) in tile.lots.iter().enumerate() {
            let (bounds, first) = (lot.bounds(), mesh.vertices.len());
            self.summits.push(bounds.centre().with_y(bounds.max.y) + offset);
            match lot.kind {
                _ if level > OVERVIEW_LEVEL => {}
                Kind::Canopy => street::build_canopy(lot, mesh),
                _ => facade::build_coarse(&tile.lots, index, level, styles, mesh),
            }
            shift(mesh, first, Vec3::Y * lot.elevation);
        }
        street::build_land(tile, level, mesh);
        shift(mesh, first, offset);
        let [low, high] = tile.heightfield.range();
        let [lowest, highest] = self.ground.unwrap_or([low, high]);
        self.ground = Some([lowest.min(low), highest.max(high)]);
    }

    pub fn close(&mut self, key: TileKey, level: u8, mesh: &mut Mesh, pieces: &mut Vec<Piece>) {
        let [lowest, highest] = self.ground.unwrap_or_default();
        if self.needs_underlay {
            // As far as the streets that it stands for may reach.
            street::build_underlay(Rect::new(Vec2::ZERO, Vec2::splat(key.size())).grown(TILE_MARGIN), lowest, mesh);
        }
        let piece_at = |point: Vec3| {
            let [x, z] = point.xz().to_array().map(|metres| ((metres * 4.0 / key.size()) as usize).min(3));
            CURVE[z * 4 + x] + if point.y > highest + TALL { 0 } else { CELLS }
        };
        let empty = Piece { bounds: Bounds::EMPTY, end: 0, buildings: 0, range: f32::INFINITY };
        let mut made = [empty; 3 * CELLS];
        made[2 * CELLS..].iter_mut().for_each(|piece| piece.range = SMALL_RANGE);
        self.sorted.resize(made.len(), Vec::new());
        self.summits.iter().for_each(|&summit| made[piece_at(summit)].buildings += 1);
        for triangle in mesh.indices.chunks_exact(3) {
            let [a, b, c] = [0, 1, 2].map(|corner| mesh.vertices[triangle[corner] as usize].position);
            let (bounds, normal) = (Bounds { min: a.min(b).min(c), max: a.max(b).max(c) }, (b - a).cross(c - a));
            let (mut index, area) = (piece_at(bounds.centre().with_y(bounds.max.y)), normal.length() / 2.0);
            if index >= CELLS && normal.y.abs() < 0.01 && area < MIN_AREA[usize::from(level > 1)] {
                continue;
            }
            if index >= CELLS && level == TOP_LEVEL && self.needs_underlay && area < SMALL_AREA {
                index += CELLS;
            }
            made[index].bounds = made[index].bounds.joined(bounds);
            self.sorted[index].extend_from_slice(triangle);
        }
        mesh.indices.clear();
        for (piece, indices) in made.into_iter().zip(&mut self.sorted).filter(|(_, indices)| !indices.is_empty()) {
            mesh.indices.append(indices);
            pieces.push(Piece { end: mesh.indices.len() as u32, ..piece });
        }
    }
}
