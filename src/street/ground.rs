use glam::Vec2;

use crate::geometry::{Segment, ring};
use crate::mesh::{Material, Mesh, Paint, Vertex, lift};
use crate::tile::{Ground, GroundKind, PAVEMENT_HEIGHT, is_on_tile_edge};

const KERB: Paint = Material::Concrete.hex(0xb4b0a8);
const KERB_WIDTH: f32 = 0.22;

/// Layers of the ground, all under zero so that a building's floor shows over them.
pub const MARKING_LAYER: i8 = -3;
const ON_TOP_LAYER: i8 = -1;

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

pub fn build(ground: &Ground, is_near: bool, mesh: &mut Mesh) {
    let (paint, layer) = paint_and_layer(ground.kind);
    let outer = &ground.polygon.outer;
    // Slabs follow their street. Surfaces that overlap their like must share a grain, or the two would flicker.
    let grain = match ground.kind {
        GroundKind::Pavement | GroundKind::Footway | GroundKind::Plaza | GroundKind::Drive => {
            Segment::longest(ring::edges(outer)).map_or(Vec2::X, Segment::direction)
        }
        _ => Vec2::X,
    };
    set_layer(mesh.floor(&ground.polygon, ground.kind.height(), grain, paint), layer);

    match ground.kind {
        GroundKind::Pavement | GroundKind::Planting if is_near => kerb(outer, ground.kind, mesh),
        GroundKind::Carriageway if is_near => {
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
