use glam::{DVec2, FloatExt};

use super::{cell_seed, unit};

/// Smooth value noise in `0..1`, with one feature a unit of `point`.
pub fn noise(seed: u32, point: DVec2) -> f32 {
    let corner = point.floor();
    let along = (point - corner).as_vec2();
    let ease = along * along * (3.0 - 2.0 * along);
    let value = |dx: i64, dz: i64| unit(cell_seed(seed, (corner.x as i64 + dx) as i32, (corner.y as i64 + dz) as i32));
    value(0, 0).lerp(value(1, 0), ease.x).lerp(value(0, 1).lerp(value(1, 1), ease.x), ease.y)
}
