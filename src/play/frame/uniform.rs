//! The frame's uniform, from the camera, the sky and the maps.

use glam::{DVec2, Vec3Swizzles, vec2, vec3};

use super::ground_map::GroundMap;
use super::request::FrameRequest;
use super::shadows::{self, Shadows};
use crate::draw::{Cascade, FrameUniform, MapSizes, tile_bits};
use crate::play::{Visit, Weather};
use crate::tile::{PAVEMENT_HEIGHT, TILE_SIZE, TileKey, WATER_LEVEL};

/// Stains repeat after this many metres, so that their coordinates stay small anywhere in the world. It is a multiple
/// of every scale at which the shaders read them.
const NOISE_PERIOD: f64 = 4000.0;
/// The shaders' clock starts again after this many seconds, in which clouds, waves and rain all come round.
const CLOCK_PERIOD: f64 = 2000.0;
/// How much brighter the day is to an eye that is used to a room.
const DAZZLE: f32 = 0.55;

pub(super) fn frame_uniform(
    visit: &Visit,
    &FrameRequest { camera, view, size }: &FrameRequest,
    maps: &Maps,
    map_sizes: MapSizes,
) -> FrameUniform {
    let sky = &visit.sky;
    let home = TileKey::containing(camera.eye, 0);
    let air = sky.weather.air();
    let half_size = camera.half_size();
    let dazzle = DAZZLE * (1.0 - sky.night);
    let gain = 1.0 + dazzle * visit.ambience.adaptation;
    let (shadow_from_eye, cascades) = maps.shadows.lookups(camera.eye);
    let [_, second, last, _] = cascades;
    let scale = last.scale / second.scale;
    let [ambient_up, ambient_sunward, ambient_away] = sky.ambient;
    FrameUniform {
        right: camera.look.right() * half_size.x,
        camera_height: camera.eye.offset.y - view.ground.under_eye,
        up: camera.up() * half_size.y,
        pixel_angle: 2.0 * half_size.y / size.1 as f32,
        forward: camera.look.forward(),
        view_distance: view.ranges.view,
        sun: sky.sun,
        night: sky.night,
        key: sky.key,
        lit_share: visit.lit_share(),
        key_color: sky.key_color,
        hour: sky.hour,
        ambient_up,
        overcast: air.overcast,
        ambient_sunward,
        fog_density: air.murk,
        ambient_away,
        clock: (visit.ambience.clock % CLOCK_PERIOD) as f32,
        home: visit.world.home_offset(),
        tile_size: TILE_SIZE,
        ground_map_centre: maps.ground.centre.relative_to(camera.eye),
        ground_map_scale: 1.0 / super::ground_map::width(map_sizes),
        noise_origin: camera.eye.metres().xz().rem_euclid(DVec2::splat(NOISE_PERIOD)).as_vec2(),
        pixel_size: vec2(1.0 / size.0 as f32, 1.0 / size.1 as f32),
        normal_bias: shadows::first_texel(map_sizes) * 1.5,
        shadow_texel: 1.0 / map_sizes.shadow as f32,
        outdoor_gain: gain,
        indoor_gain: gain / (1.0 + dazzle),
        ground_y: view.ground.under_eye,
        pavement_height: PAVEMENT_HEIGHT,
        water_height: WATER_LEVEL,
        home_tile: tile_bits(home.x, home.z),
        shadow_from_eye,
        cascades,
        last_from_second: Cascade { offset: last.offset - second.offset * vec3(scale, scale, 1.0), scale },
        skyline: Default::default(),
    }
}

/// What the maps that are kept between frames hold.
#[derive(Default)]
pub(super) struct Maps {
    pub(super) shadows: Shadows,
    pub(super) ground: GroundMap,
    /// The hour and the weather of the sky map.
    pub(super) sky: Option<(f32, Weather)>,
}
