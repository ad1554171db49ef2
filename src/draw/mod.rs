//! The draw list: all that one frame asks of the GPU, as plain data.
//!
//! `world` and `play` fill it, and decide what is culled and which cached maps are out of date. `render` reads it and
//! nothing else. So a frame can be checked without a GPU, and the renderer cannot change the world. The alternative,
//! a renderer that walks the world itself, left half of each frame's logic where only a browser could test it.
//!
//! A list is refilled for each frame and keeps its memory. It holds an upload only once, so each list that is built
//! must be drawn, in order.

mod effects;
mod instances;
mod mirrored;
mod uniforms;

use std::ops::Range;

use glam::Mat4;

pub use effects::{EFFECT_NAMES, Effect, Effects};
pub use instances::{BUNDLE, Entry, InstanceRecord, MAX_RECORDS, RECORDS_PER_ROW, tile_bits};
pub use instances::{InstanceDraw, InstanceList, ModelMeshes, Pass, ShaderVariant};
pub use mirrored::Mirrored;
pub use uniforms::{CASCADES, FIRST_CASCADE_RADIUS, NearLodMask, SKY_RINGS, SKY_SECTORS};
pub use uniforms::{Cascade, FrameUniform, RoomUniform, SUN_WALLS, SUN_WINDOWS, SunUniform, SunWindow};

use crate::geometry::Rect;
use crate::mesh::Mesh;
use crate::street::Lamp;
use crate::tile::TileKey;

/// Several times the most tiles that have a building within the range of near LODs.
pub const MAX_NEAR_LOD_MASKS: usize = 64;
/// The most rooms that a frame draws, and the most of those that have sun patches.
pub const MAX_ROOMS: usize = 120;
pub const MAX_SUNLIT_ROOMS: usize = 30;
/// The side of the shadow map of cars and people, in texels.
pub const MOVERS_MAP_SIZE: u32 = 1024;
/// The sky map's texels: across, the angle from the sun's bearing, 0° to 180°; down, the square root of the sine of
/// the elevation.
pub const SKY_MAP_SIZE: (usize, usize) = (32, 24);

#[derive(Default)]
pub struct DrawList {
    /// The picture's, in pixels.
    pub size: (u32, u32),
    pub options: ShaderOptions,
    pub map_sizes: MapSizes,
    pub frame: FrameUniform,
    /// The tiles that passes name by their index here.
    pub tiles: Vec<TileDraw>,
    /// The first is empty.
    pub near_lod_masks: Mirrored<NearLodMask>,
    pub models: ModelMeshes,
    pub records: Mirrored<InstanceRecord>,
    pub uploads: Uploads,
    /// The cascades, and then the map of cars and people.
    pub shadows: [ShadowPass; CASCADES + 1],
    pub ground_map: GroundMapPass,
    pub city: CityPass,
    pub rooms: RoomList,
    /// Whether SSR may find water or a wet street to mirror in.
    pub may_mirror: bool,
    /// Whether a map that is out of date has been left to the next frame.
    pub is_behind: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TileDraw {
    pub key: TileKey,
    /// The [`tile_bits`] of its origin, and above those the index of its mask. It is drawn as the instance of this
    /// number, so that going from one tile to the next takes no uniform.
    pub placement: u32,
}

impl DrawList {
    /// The draws of all but the city's tiles and instances, at most.
    pub fn other_draws(&self) -> usize {
        /// The sky, halos, rain and the post-process.
        const SHAPES: usize = 9;
        let shadows = self.shadows.iter().filter(|pass| pass.update != MapUpdate::Keep);
        let furniture = self.rooms.furniture.iter().map(|list| list.draws.len());
        let ground_map = if self.ground_map.is_due { self.ground_map.tiles.len() + 2 } else { 0 };
        let lists = shadows.map(|pass| pass.tiles.len() + pass.instances.draws.len()).chain(furniture);
        lists.sum::<usize>() + self.rooms.draws.len() + ground_map + SHAPES
    }

    /// Forgets what the last frame had to upload.
    pub fn begin_frame(&mut self) {
        self.uploads = Uploads::default();
        self.near_lod_masks.begin_frame();
        self.models.vertices.begin_frame();
        self.models.indices.begin_frame();
        self.rooms.uniforms.begin_frame();
        self.rooms.suns.begin_frame();
        let shadows = self.shadows.iter_mut().map(|pass| &mut pass.instances);
        for list in shadows.chain(&mut self.rooms.furniture).chain([&mut self.city.instances]) {
            list.bundles.begin_frame();
        }
    }
}

/// What the shaders are compiled for. An effect that is off is not in them at all.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShaderOptions {
    pub effects: Effects,
    /// Whether light is worked out for each pixel, rather than for each vertex.
    pub is_per_pixel: bool,
    /// Where vertices are lit, a pixel reads the shadow map by day and the lamplight after dark.
    pub is_dark: bool,
    pub is_wet: bool,
    pub is_foggy: bool,
}

/// Texels along each side of a shadow cascade, and of the map of sky light and lamplight. When either changes, the
/// maps start empty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MapSizes {
    pub shadow: u32,
    pub ground: u32,
}

/// What the GPU does not have yet.
#[derive(Default)]
pub struct Uploads {
    pub rooms: Vec<RoomUpload>,
    /// Texels in the RGB9E5 format.
    pub sky_map: Option<Vec<u32>>,
    /// Whether the ground map's lamps have changed.
    pub has_lamps: bool,
}

pub struct RoomUpload {
    /// Also the layer of its light map.
    pub slot: usize,
    pub mesh: Mesh,
    /// Row by row, for the corner of its layer that the room reads.
    pub light_map: Vec<[u8; 4]>,
    pub light_map_size: (u32, u32),
}

/// What a frame does to a map that is kept between frames.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum MapUpdate {
    #[default]
    Keep,
    /// Draws over what it holds.
    Add,
    Redraw,
}

#[derive(Default)]
pub struct ShadowPass {
    pub update: MapUpdate,
    pub clip_from_eye: Mat4,
    /// Whether the buildings' near LODs are among its instances, and so replace their far ones.
    pub has_near_lod: bool,
    pub tiles: Vec<usize>,
    pub instances: InstanceList,
}

#[derive(Default)]
pub struct GroundMapPass {
    pub is_due: bool,
    pub clip_from_eye: Mat4,
    pub tiles: Vec<usize>,
    /// Relative to the map's centre.
    pub lamps: Vec<Lamp>,
}

/// All that is out of doors.
#[derive(Default)]
pub struct CityPass {
    pub clip_from_eye: Mat4,
    /// The part of the screen, in clip space, where the city shows. From a room with no view there is none.
    pub scissor: Option<Rect>,
    pub runs: Vec<Run>,
    pub instances: InstanceList,
    /// The sectors of the sky's dome that may show. They may count past a whole turn.
    pub sky: Range<u32>,
    pub has_halos: bool,
}

/// A stretch of a tile's mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    pub tile: usize,
    pub part: TilePart,
    pub indices: Range<u32>,
    /// What it would cost to draw all between it and the run before, in indices.
    pub gap: u32,
}

/// What a run holds, which decides its shader.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TilePart {
    Buildings,
    Land,
    /// Both, in a tile above level 0.
    Distant,
}

#[derive(Default)]
pub struct RoomList {
    pub draws: Vec<RoomDraw>,
    /// By slot.
    pub uniforms: Mirrored<RoomUniform>,
    pub suns: Mirrored<SunUniform>,
    /// By [`DepthLayer`].
    pub furniture: [InstanceList; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RoomDraw {
    pub slot: usize,
    pub layer: DepthLayer,
    /// The part of the screen that can show it, in clip space.
    pub scissor: Rect,
}

/// The rooms around the eye take the nearer half of the depth range, and the city the rest. So no roof, cornice or
/// tree can poke into a room.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DepthLayer {
    Foremost,
    AmongCity,
}

impl RoomList {
    pub fn has(&self, layer: DepthLayer) -> bool {
        self.draws.iter().any(|draw| draw.layer == layer)
    }
}
