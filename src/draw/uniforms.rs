//! The uniforms, as the shaders read them. Space is relative to the eye, and colours are linear and already exposed.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::facade::MAX_NEAR_LOD_LOTS;

pub const SUN_WINDOWS: usize = 12;
pub const SUN_WALLS: usize = 10;
pub const CASCADES: usize = 3;
/// Half its side, in metres.
pub const FIRST_CASCADE_RADIUS: u32 = 30;
/// The sky is a dome of this many cells around, and from the nadir to the zenith.
pub const SKY_SECTORS: usize = 64;
pub const SKY_RINGS: u32 = 18;

/// See `shaders/frame.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct FrameUniform {
    /// `right`, `up` and `forward` are the camera's axes, scaled so that they reach the picture's edges.
    pub right: Vec3,
    /// Above the ground.
    pub camera_height: f32,
    pub up: Vec3,
    /// A pixel's size one metre away.
    pub pixel_angle: f32,
    pub forward: Vec3,
    /// Where the haze closes.
    pub view_distance: f32,
    /// Towards the sun, which may be under the horizon.
    pub sun: Vec3,
    /// 0 by day, 1 at night.
    pub night: f32,
    /// Towards the key light: the sun or the moon.
    pub key: Vec3,
    /// The share of windows that are lit.
    pub lit_share: f32,
    pub key_color: Vec3,
    pub hour: f32,
    /// The sky's light from above, from the sun's side, and from the other side.
    pub ambient_up: Vec3,
    pub overcast: f32,
    pub ambient_sunward: Vec3,
    /// The share of light that fog or rain takes in a metre.
    pub fog_density: f32,
    pub ambient_away: Vec3,
    /// In seconds.
    pub clock: f32,
    /// The origin of the eye's tile.
    pub home: Vec3,
    pub tile_size: f32,
    pub ground_map_centre: Vec3,
    /// One over the ground map's width.
    pub ground_map_scale: f32,
    /// The eye's place in the square after which stains and puddles repeat.
    pub noise_origin: Vec2,
    /// As a share of the picture.
    pub pixel_size: Vec2,
    /// How far a point moves off its surface before it is looked up in the first cascade.
    pub normal_bias: f32,
    /// As a share of its cascade.
    pub shadow_texel: f32,
    /// The eye's adaptation.
    pub outdoor_gain: f32,
    pub indoor_gain: f32,
    /// The ground's y under the eye, in the world.
    pub ground_y: f32,
    /// Both above the ground.
    pub pavement_height: f32,
    pub water_height: f32,
    /// The `tile_bits` of the eye's tile.
    pub home_tile: u32,
    /// Into the first cascade.
    pub shadow_from_eye: Mat4,
    /// From there to each cascade, and then to the map of cars and people.
    pub cascades: [Cascade; CASCADES + 1],
    pub last_from_second: Cascade,
    /// For each sector of the sky's dome, how many of its lowest cells are hidden.
    pub skyline: [[u8; 16]; SKY_SECTORS / 16],
}

/// A scale of x and y, and then an offset.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub struct Cascade {
    pub offset: Vec3,
    pub scale: f32,
}

/// One bit for each lot of a tile whose near LOD is drawn in place of its far one.
pub type NearLodMask = [u32; MAX_NEAR_LOD_LOTS / 32];

/// See `shaders/room.wgsl`. A room's space is its building's frame, with y up from its floor.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct RoomUniform {
    /// From the origin of the eye's tile, so that a step changes nothing.
    pub origin: Vec3,
    /// Its height; 0 in a stairwell, which has none; -1 on a roof.
    pub ceiling: f32,
    pub axis: Vec2,
    /// How far the eye has adapted to it, from 0 to 1.
    pub presence: f32,
    /// 1 if it is lit when nobody is there.
    pub is_lit: f32,
    /// From its space to its light map.
    pub light_map_scale: Vec2,
    pub light_map_offset: Vec2,
    pub lamp_color: Vec3,
    /// The index of its [`SunUniform`], and its numbers of windows and of walls there.
    pub sun: [u8; 4],
}

/// The windows that let the sun into a room, and the walls that can shade it. A line is its two ends.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct SunUniform {
    pub windows: [SunWindow; SUN_WINDOWS],
    pub walls: [Vec4; SUN_WALLS],
}

#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct SunWindow {
    pub ends: Vec4,
    pub bottom: f32,
    pub top: f32,
    pub padding: Vec2,
}
