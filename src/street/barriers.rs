//! Hedges, quay walls and bridges. Fences and railings are instances: see `props`.

use std::f32::consts::PI;

use glam::vec2;

use crate::geometry::{Frame, Rect, Segment, direction};
use crate::mesh::{Material, Mesh, Paint, lift};
use crate::tile::{Barrier, BarrierKind, PAVEMENT_HEIGHT, WATER_LEVEL};

const HEDGE: Paint = Material::Foliage.hex(0x4c6c30);
const MASONRY: Paint = Material::Stone.hex(0xaca18c);
/// All in metres. A quay wall and an arch each run this far under a bridge's deck.
const UNDER_DECK: f32 = 16.0;
const HEDGE_TOP: f32 = 1.25;
const ARCH_SPAN: f32 = 17.0;
const PIER_WIDTH: f32 = 2.2;
const ARCH_CROWN: f32 = -0.7;
/// For each level.
const ARCH_STEPS: [usize; 3] = [10, 5, 3];
/// The top of the stone course that a railing stands on.
pub const COPING_TOP: f32 = PAVEMENT_HEIGHT + 0.18;

pub fn build(barrier: &Barrier, level: u8, mesh: &mut Mesh) {
    let (line, frame) = (barrier.line, Frame::of_edge(barrier.line));
    let slab = |half_width: f32| frame.rect(Rect::new(vec2(0.0, -half_width), vec2(line.length(), half_width)));
    match barrier.kind {
        BarrierKind::Hedge if level == 0 => mesh.prism(&slab(0.33), PAVEMENT_HEIGHT, HEDGE_TOP, HEDGE),
        BarrierKind::Hedge if level == 1 && line.length() > 4.0 => {
            for ridge in [line, line.reversed()] {
                let foot = ridge.translated(ridge.inward() * -0.45);
                let [left, right] = [foot.end, foot.start].map(|end| lift(end, PAVEMENT_HEIGHT));
                mesh.face(&[left, right, lift(ridge.start, HEDGE_TOP), lift(ridge.end, HEDGE_TOP)], HEDGE);
            }
        }
        BarrierKind::Hedge | BarrierKind::Fence => {}
        BarrierKind::Quay => {
            let whole = Segment::new(line.at(line.length() + UNDER_DECK), line.at(-UNDER_DECK));
            mesh.wall(whole, WATER_LEVEL + 0.6, -0.2, MASONRY.shaded(0.9));
            mesh.wall(whole, WATER_LEVEL, WATER_LEVEL + 0.6, Material::Stone.hex(0x55563f));
            mesh.prism(&slab(0.25), -0.25, COPING_TOP, MASONRY);
        }
        BarrierKind::Bank => {
            mesh.wall(line.reversed(), WATER_LEVEL, PAVEMENT_HEIGHT, MASONRY.shaded(0.9));
        }
        BarrierKind::Bridge => {
            arches(frame, line.length(), ARCH_STEPS[usize::from(level.min(2))], mesh);
            mesh.prism(&slab(0.25), -0.25, COPING_TOP, MASONRY);
        }
    }
}

/// One face of a bridge, with the vaults behind it and a cutwater on each pier.
fn arches(frame: Frame, length: f32, steps: usize, mesh: &mut Mesh) {
    let count = (length / ARCH_SPAN).round().max(1.0);
    let span = length / count;
    let point = |along: f32, out: f32, y: f32| lift(frame.to_outer(vec2(along, out)), y);
    for arch in 0..count as usize {
        let middle = (arch as f32 + 0.5) * span;
        let curve = |step: usize| {
            let turn = direction(PI * step as f32 / steps as f32);
            (middle - turn.x * (span - PIER_WIDTH) / 2.0, WATER_LEVEL + turn.y * (ARCH_CROWN - WATER_LEVEL))
        };
        for step in 0..steps {
            let ((a, a_y), (b, b_y)) = (curve(step), curve(step + 1));
            mesh.face(&[point(a, 0.0, a_y), point(b, 0.0, b_y), point(b, 0.0, 0.0), point(a, 0.0, 0.0)], MASONRY);
            let vault =
                [point(a, -UNDER_DECK, a_y), point(b, -UNDER_DECK, b_y), point(b, 0.0, b_y), point(a, 0.0, a_y)];
            mesh.face(&vault, MASONRY.shaded(0.6));
        }
    }
    for pier in 0..=count as usize {
        let (along, half) = (pier as f32 * span, PIER_WIDTH / 2.0 + 0.05);
        let outline = [(-half, -0.2), (half, -0.2), (half, 0.7), (0.0, 1.9), (-half, 0.7)];
        let corners = outline.map(|(x, out)| frame.to_outer(vec2(along + x, out)));
        mesh.prism(&crate::geometry::Polygon::new(corners.to_vec()), WATER_LEVEL, -0.1, MASONRY);
    }
}
