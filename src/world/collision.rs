//! What a walker stands on and bumps into out of doors. A walker is an upright cylinder, and positions are its feet.

use glam::{Vec2, Vec3Swizzles};

use super::Nearby;
use crate::geometry::{Position, Segment, direction};
use crate::mesh::lift;
use crate::street;
use crate::tile::{Bar, GroundKind, PAVEMENT_HEIGHT, Part, Tile, WATER_LEVEL};

/// In metres.
pub const BODY_RADIUS: f32 = 0.28;
/// The highest ledge that a walker steps onto.
const STEP_HEIGHT: f32 = 0.45;
/// Above this, a walker clears hedges, railings and props.
const CLUTTER_HEIGHT: f32 = 1.5;
const BARRIER_RADIUS: f32 = 0.25;

/// A walker on a pitched roof stands level with its ridge.
fn summit(part: &Part) -> f32 {
    part.top + part.roof.height
}

fn parts_near(tile: &Tile, point: Vec2, reach: f32) -> impl Iterator<Item = &Part> {
    let lots = tile.lots.iter().filter(move |lot| lot.plot.bounds().grown(reach).contains(point));
    lots.flat_map(|lot| &lot.parts)
}

fn blocks(part: &Part, feet_y: f32) -> bool {
    part.base < feet_y + 2.0 && feet_y + STEP_HEIGHT < summit(part)
}

fn add_bar(bar: &Bar, point: Vec2, reach: f32, obstacles: &mut Vec<(Segment, f32)>) {
    if bar.radius > 0.0 && bar.line().distance(point) < reach + BODY_RADIUS + bar.radius {
        obstacles.push((bar.line().translated(-point), bar.radius));
    }
}

impl Nearby {
    /// The height of the highest surface that is no more than a step above `feet`.
    pub fn support(&mut self, feet: Position) -> f32 {
        let mut height = WATER_LEVEL;
        for (tile, local) in self.around(feet) {
            let point = local.xz();
            height = tile.terrain.bears(point).map_or(height, |_| height.max(PAVEMENT_HEIGHT));
            let grounds =
                tile.grounds.iter().filter(|ground| ground.kind.height() > height && ground.polygon.contains(point));
            let roofs = parts_near(&tile, point, 0.0)
                .filter(|part| summit(part) <= local.y + STEP_HEIGHT && part.footprint.contains(point));
            height = grounds.map(|ground| ground.kind.height()).chain(roofs.map(summit)).fold(height, f32::max);
        }
        height
    }

    /// Adds what a walker at `feet` could touch within `reach` metres: all that is within a radius of a segment,
    /// relative to `feet`.
    pub fn obstacles(&mut self, feet: Position, reach: f32, obstacles: &mut Vec<(Segment, f32)>) {
        let from_zero = feet.relative_to(Position::default()).xz();
        self.figures.iter().for_each(|figure| add_bar(&figure.bar, from_zero, reach, obstacles));
        for (tile, local) in self.around(feet) {
            tile.terrain.bars.iter().for_each(|bar| add_bar(bar, local.xz(), reach, obstacles));
            let (point, reach) = (local.xz(), reach + BODY_RADIUS);
            let parts = parts_near(&tile, point, reach).filter(|part| blocks(part, local.y));
            let walls = parts.flat_map(|part| part.footprint.edges()).map(|edge| (edge, 0.0));
            let ponds = tile.grounds.iter().filter(|ground| ground.kind == GroundKind::Pond);
            let clutter = (ponds.flat_map(|pond| pond.polygon.edges()).map(|edge| (edge, 0.0)))
                .chain(tile.barriers.iter().map(|barrier| (barrier.line, BARRIER_RADIUS)))
                .chain(tile.props.iter().map(street::obstacle))
                .take_while(|_| local.y < CLUTTER_HEIGHT);
            let near = walls.chain(clutter).filter(|(line, radius)| line.distance(point) < reach + radius);
            obstacles.extend(near.map(|(line, radius)| (line.translated(-point), radius)));
        }
    }

    /// Whether a walker can be at `feet`: not in a building, a prop or water.
    pub fn is_free(&mut self, feet: Position) -> bool {
        let mut touched = Vec::new();
        self.obstacles(feet, -0.01, &mut touched);
        let is_inside = self.around(feet).any(|(tile, local)| {
            let in_pond = || {
                tile.grounds.iter().any(|ground| ground.kind == GroundKind::Pond && ground.polygon.contains(local.xz()))
            };
            parts_near(&tile, local.xz(), 0.0).any(|part| blocks(part, local.y) && part.footprint.contains(local.xz()))
                || in_pond()
                || tile.terrain.bears(local.xz()) == Some(false)
        });
        touched.is_empty() && !is_inside && self.support(feet) > WATER_LEVEL
    }

    /// The nearest free place to `feet` at the same height, within about 100 m.
    pub fn nearest_free(&mut self, feet: Position) -> Position {
        const GOLDEN_ANGLE: f32 = 2.399_963;
        let spiral = |step: u16| {
            direction(f32::from(step) * GOLDEN_ANGLE) * (0.3 * f32::from(step).sqrt() + 0.15 * f32::from(step))
        };
        (0..640).map(|step| feet.moved(lift(spiral(step), 0.0))).find(|&place| self.is_free(place)).unwrap_or(feet)
    }
}
