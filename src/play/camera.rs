//! Where the eye looks, and the matrices that follow.

use glam::camera::rh::view;
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::geometry::{Frustum, Position, direction};
use crate::mesh::lift;

/// The angle of view from top to bottom of a wide picture, and the least from side to side of a tall one, in degrees.
const VERTICAL_ANGLE: f32 = 60.0;
const MIN_HORIZONTAL_ANGLE: f32 = 48.0;
const MAX_PITCH: f32 = 90.0;

/// A direction of view, in degrees. Yaw 0 looks north and 90 east; pitch is positive upwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    pub yaw: f32,
    pub pitch: f32,
}

impl Look {
    /// With yaw in `0..360`, and pitch no further than straight up or down.
    pub fn new(yaw: f32, pitch: f32) -> Self {
        Self { yaw: yaw.rem_euclid(360.0), pitch: pitch.clamp(-MAX_PITCH, MAX_PITCH) }
    }

    pub fn towards(ground: Vec2, pitch: f32) -> Self {
        Self::new(libm::atan2f(ground.x, -ground.y).to_degrees(), pitch)
    }

    /// The unit vector ahead, over the ground.
    pub fn heading(self) -> Vec2 {
        direction((self.yaw - 90.0).to_radians())
    }

    pub fn forward(self) -> Vec3 {
        let tilt = direction(self.pitch.to_radians());
        lift(self.heading() * tilt.x, tilt.y)
    }

    pub fn right(self) -> Vec3 {
        lift(self.heading().perp(), 0.0)
    }
}

/// An eye and a picture's shape. Its matrices take space relative to the eye, so no float is ever large.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub eye: Position,
    pub look: Look,
    /// Width over height.
    pub aspect: f32,
    /// The distance to the near plane, in metres.
    pub near: f32,
}

impl Camera {
    /// Half the picture's width and height, one metre from the eye.
    pub fn half_size(&self) -> Vec2 {
        let half = |degrees: f32| libm::tanf(degrees.to_radians() / 2.0);
        let height = half(VERTICAL_ANGLE).max(half(MIN_HORIZONTAL_ANGLE) / self.aspect).min(1.2);
        Vec2::new(height * self.aspect, height)
    }

    pub fn up(&self) -> Vec3 {
        self.look.right().cross(self.look.forward())
    }

    /// Depth is reversed: 1 at the near plane, falling towards 0.
    pub fn clip_from_eye(&self) -> Mat4 {
        // Not glam's, which would bring a second sine and cosine into the download.
        let scale = 1.0 / self.half_size().y;
        let projection =
            Mat4::from_cols(Vec4::X * scale / self.aspect, Vec4::Y * scale, Vec4::NEG_W, Vec4::Z * self.near);
        projection * view::look_to_mat4(Vec3::ZERO, self.look.forward(), self.up())
    }

    pub fn frustum(&self) -> Frustum {
        Frustum::new(self.clip_from_eye())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn yaw_turns_from_north_to_east() {
        assert!(Look::new(0.0, 0.0).forward().distance(Vec3::NEG_Z) < 1e-6);
        assert!(Look::new(90.0, 0.0).forward().distance(Vec3::X) < 1e-6);
        assert!(Look::new(0.0, 0.0).right().distance(Vec3::X) < 1e-6);
        assert!((Look::towards(Vec2::NEG_X, 0.0).yaw - 270.0).abs() < 1e-4);
    }

    #[test]
    fn straight_down_is_a_view_like_any_other() {
        let camera = Camera { eye: Position::default(), look: Look::new(30.0, -95.0), aspect: 1.5, near: 0.1 };
        assert!(
            camera.frustum().sees_sphere(Vec3::NEG_Y * 9.0, 0.1) && !camera.frustum().sees_sphere(Vec3::X * 9.0, 0.1)
        );
    }
}
