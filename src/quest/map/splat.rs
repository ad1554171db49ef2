//! Shape splatting (section 5.3.1): a regular polygon of 70% of the area, then smaller ones until the area is reached.
//!
//! The paper's coasts are straight between corners. Here the rows and then the columns slide by a smooth random amount,
//! which bends the coast and keeps the area.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, dvec2, ivec2};

use super::grid::{Grid, SIDES};
use crate::geometry::{Rect, direction, ring};
use crate::random::{Rng, noise};

const FIRST_SHARE: f32 = 0.7;
/// The least and the most of each later polygon, as a share of the area.
const LATER_SHARES: [f32; 2] = [0.03, 0.11];
const MAX_SPLATS: usize = 200;

struct Canvas {
    covered: Grid<bool>,
    tiles: Vec<IVec2>,
    /// How far each column and each row slides.
    slides: [Vec<i32>; 2],
}

impl Canvas {
    fn splat(&mut self, centre: Vec2, area: f32, rng: &mut Rng) {
        let sides = rng.between(3, 6) as usize;
        let radius = (2.0 * area / (sides as f32 * direction(TAU / sides as f32).y)).sqrt();
        let corners = ring::regular(centre, radius, sides, rng.range(0.0, TAU));
        let (bounds, side) = (Rect::around(corners.iter().copied()), self.covered.size.x);
        for row in (bounds.min.y.ceil() as i32).max(0)..=(bounds.max.y as i32).min(side - 1) {
            let (y, mut west, mut east) = (row as f32, f32::MAX, 0.0f32);
            for edge in ring::edges(&corners).filter(|edge| (edge.start.y <= y) != (edge.end.y <= y)) {
                let x = edge.start.x + (edge.end.x - edge.start.x) * (y - edge.start.y) / (edge.end.y - edge.start.y);
                (west, east) = (west.min(x), east.max(x));
            }
            for column in west.ceil() as i32..=east as i32 {
                let column = (column + self.slides[1][row as usize]).clamp(1, side - 2);
                let tile = ivec2(column, (row + self.slides[0][column as usize]).clamp(1, side - 2));
                if !std::mem::replace(&mut self.covered[tile], true) {
                    self.tiles.push(tile);
                }
            }
        }
    }
}

/// The tiles of a land of about `area` tiles: all in one piece, and with their least column and row at zero.
pub fn splat(area: f32, rng: &mut Rng) -> Vec<IVec2> {
    let (width, side) = (area.sqrt(), (area.sqrt() * 2.4) as i32 + 12);
    let slides = [rng.seed(), rng.seed()].map(|seed| {
        let wave = |at: i32, length: f32| noise(seed, dvec2((at as f32 / length).into(), length.into())) - 0.5;
        (0..side).map(|at| (wave(at, width * 0.33) * width * 0.22 + wave(at, 4.0) * 2.2).round() as i32).collect()
    });
    let mut canvas = Canvas { covered: Grid::new(IVec2::splat(side), false), tiles: Vec::new(), slides };
    let middle = IVec2::splat(side / 2);
    canvas.splat(middle.as_vec2(), area * FIRST_SHARE, rng);
    for _ in 0..MAX_SPLATS {
        if canvas.tiles.len() as f32 >= area * 0.98 {
            break;
        }
        let offset = direction(rng.range(0.0, TAU)) * width * rng.range(0.35, 0.58);
        canvas.splat(middle.as_vec2() + offset, area * rng.range(LATER_SHARES[0], LATER_SHARES[1]), rng);
    }

    // What hangs on by one side goes, notches fill, and only what can be walked to from the middle stays.
    let mut land = canvas.covered.clone();
    let neighbours = |tile: IVec2| SIDES.iter().filter(|&&step| canvas.covered.get(tile + step) == Some(&true)).count();
    for &tile in canvas.tiles.iter().filter(|&&tile| neighbours(tile) < 4) {
        land[tile] = neighbours(tile) > 1;
        for beside in SIDES.map(|step| tile + step) {
            land[beside] |= neighbours(beside) >= 3;
        }
    }
    let (mut tiles, mut next) = (vec![middle], 0);
    land[middle] = false;
    while let Some(&tile) = tiles.get(next) {
        for step in SIDES {
            if land.get(tile + step) == Some(&true) {
                land[tile + step] = false;
                tiles.push(tile + step);
            }
        }
        next += 1;
    }
    let min = tiles.iter().fold(middle, |min, &tile| min.min(tile));
    tiles.iter().map(|&tile| tile - min).collect()
}
