use glam::Vec2;

use crate::geometry::{Polygon, Rect, Segment, ring};
use crate::mesh::{Material, Mesh, Paint, Vertex, lift};
use crate::tile::{Ground, GroundKind, OVERVIEW_LEVEL, PAVEMENT_HEIGHT, WATER_LEVEL, is_on_tile_edge};

const KERB: Paint = Material::Concrete.hex(0xb4b0a8);
const KERB_WIDTH: f32 = 0.22;

/// Layers of the ground, all under zero so that a building's floor shows over them.
pub const MARKING_LAYER: i8 = -3;
const ON_TOP_LAYER: i8 = -1;

/// The mean of carriageways and pavements.
const UNDERLAY: Paint = Material::Asphalt.hex(0x8c877e);
/// Haze is worked out at vertices, so it is cut into squares of no more than this, in metres.
const UNDERLAY_CELL: f32 = 450.0;

/// For each level from 1, the least area of a ground that lies on another, in square metres.
const MIN_AREA: [f32; 4] = [12.0, 90.0, 600.0, 3000.0];
/// For each level from 1, how far a ground's outline may stray, in metres.
const TOLERANCE: [f32; 4] = [1.3, 3.0, 5.0, 12.0];

fn paint_and_layer(kind: GroundKind) -> (Paint, i8) {
    match kind {
        GroundKind::Asphalt | GroundKind::Carriageway => (Material::Asphalt.hex(0x6a6866), -5),
        GroundKind::Cobbles => (Material::Cobble.hex(0x7d766e), -4),
        GroundKind::Pavement | GroundKind::Footway => (Material::Paving.hex(0xa39c90), -2),
        GroundKind::Plaza => (Material::Paving.hex(0xa69a87), -2),
        GroundKind::Yard => (Material::Gravel.hex(0x8a857c), -2),
        GroundKind::Lawn => (Material::Grass.hex(0x587236), -2),
        GroundKind::Path => (Material::Gravel.hex(0xb9aa8e), ON_TOP_LAYER),
        GroundKind::Drive => (Material::Cobble.hex(0x958e86), ON_TOP_LAYER),
        GroundKind::Planting => (Material::Grass.hex(0x587636), ON_TOP_LAYER),
        GroundKind::Pond => (Material::Water.hex(0x2c4438), ON_TOP_LAYER),
        GroundKind::River => (Material::Water.hex(0x24423f), 0),
    }
}

pub fn set_layer(vertices: &mut [Vertex], layer: i8) {
    vertices.iter_mut().for_each(|vertex| vertex.layer = layer);
}

/// Adds what stands for all the streets of a tile above the level of overviews. It lies under the water.
pub fn build_underlay(area: Rect, lowest_ground: f32, mesh: &mut Mesh) {
    let (side, y) = ((area.size().x / UNDERLAY_CELL).ceil() as i32, lowest_ground + WATER_LEVEL - 0.5);
    let corner = |x: i32, z: i32| area.min + area.size() * Vec2::new(x as f32, z as f32) / side as f32;
    for (x, z) in (0..side * side).map(|cell| (cell % side, cell / side)) {
        set_layer(mesh.floor(&Rect::new(corner(x, z), corner(x + 1, z + 1)).polygon(), y, Vec2::X, UNDERLAY), -6);
    }
}

pub fn build(ground: &Ground, level: u8, mesh: &mut Mesh) {
    match level {
        0 => build_whole(ground, true, mesh),
        _ => build_far(ground, level, mesh),
    }
}

fn build_far(ground: &Ground, level: u8, mesh: &mut Mesh) {
    use GroundKind::*;
    let (Ground { kind, polygon }, step) = (ground, usize::from(level.min(4)) - 1);
    let (has_underlay, is_large) = (level > OVERVIEW_LEVEL, polygon.area() > MIN_AREA[step]);
    // Without an underlay, an outline may stray only if all that share it do so alike: a kerb is the hole in a block's
    // asphalt and the outer ring of its pavement.
    let (shows, may_stray) = match kind {
        Lawn | Pond | River if has_underlay => (is_large, [true; 2]),
        Plaza | Yard | Planting if has_underlay => (is_large && level == 3, [true; 2]),
        _ if has_underlay => return,
        Asphalt => (true, [false, true]),
        Pavement => (true, [true, false]),
        Planting => (is_large, [true; 2]),
        Path | Drive => (is_large, [false; 2]),
        _ => (true, [false; 2]),
    };
    if !shows {
        return;
    }
    let outline =
        |ring: &[Vec2], may_stray| if may_stray { ring::generalised(ring, TOLERANCE[step]) } else { ring.to_vec() };
    let mut far = Polygon { outer: outline(&polygon.outer, may_stray[0]), holes: Vec::new() };
    for hole in &polygon.holes {
        far = far.with_hole(outline(&hole.iter().rev().copied().collect::<Vec<_>>(), may_stray[1]));
    }
    if !far.outer.is_empty() {
        build_whole(&Ground { kind: *kind, polygon: far }, false, mesh);
    }
}

fn build_whole(ground: &Ground, is_near: bool, mesh: &mut Mesh) {
    use GroundKind::*;
    let (paint, layer) = paint_and_layer(ground.kind);
    let outer = &ground.polygon.outer;
    // Slabs follow their street. Surfaces that overlap their like must share a grain, or the two would flicker.
    let grain = match ground.kind {
        Pavement | Footway | Plaza | Drive => Segment::longest(ring::edges(outer)).map_or(Vec2::X, Segment::direction),
        _ => Vec2::X,
    };
    set_layer(mesh.floor(&ground.polygon, ground.kind.height(), grain, paint), layer);

    match ground.kind {
        Pavement | Planting if is_near => kerb(outer, ground.kind, mesh),
        Carriageway if is_near => {
            for ring in ground.polygon.rings() {
                kerb(&ring.iter().rev().copied().collect::<Vec<_>>(), ground.kind, mesh);
            }
        }
        _ => {}
    }
}

/// Adds kerbstones on the inward side of `ring`, which is an edge of ground of `kind`.
fn kerb(ring: &[Vec2], kind: GroundKind, mesh: &mut Mesh) {
    let inner = ring::mitred(ring, -KERB_WIDTH);
    for (edge, inner) in ring::edges(ring).zip(ring::edges(&inner)).filter(|(edge, _)| !is_on_tile_edge(*edge)) {
        let top = [edge.start, inner.start, inner.end, edge.end].map(|corner| lift(corner, PAVEMENT_HEIGHT));
        set_layer(mesh.face(&top, KERB), ON_TOP_LAYER + i8::from(kind == GroundKind::Planting));
        if kind != GroundKind::Planting {
            mesh.wall(edge, -0.05, PAVEMENT_HEIGHT, KERB.shaded(0.8));
        }
    }
}
