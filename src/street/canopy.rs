use glam::Vec2;

use crate::geometry::ring;
use crate::mesh::{Color, Material, Mesh, lift};
use crate::tile::Lot;

/// In metres.
const POST_SPACING: f32 = 7.0;
const POST_RADIUS: f32 = 0.11;

/// Adds a lot that is only a roof: a slab on posts.
pub fn build_canopy(lot: &Lot, mesh: &mut Mesh) {
    for part in &lot.parts {
        let paint = Material::Metal.colored(part.roof_color.unwrap_or(Color::hex(0xa9adb0)));
        mesh.prism(&part.footprint, part.base, part.top, paint);
        mesh.ceiling(&part.footprint, part.base, Vec2::X, paint);
        for edge in ring::edges(&ring::mitred(&part.footprint.outer, -0.4)).filter(|edge| edge.length() > 2.0) {
            let count = (edge.length() / POST_SPACING).ceil();
            for foot in (0..count as usize).map(|post| edge.at(edge.length() * post as f32 / count)) {
                mesh.tube(lift(foot, 0.0), lift(foot, part.base), [POST_RADIUS; 2], 5, paint.shaded(0.6));
            }
        }
    }
}
