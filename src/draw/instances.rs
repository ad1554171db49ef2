//! Instances as the GPU has them: records that stay there, and for each pass a list of those that it draws.
//!
//! ```text
//!  a draw's entries    │ record, storey │ record, storey │ …      4 bytes each, uploaded where they differ
//!  the pool's records  │ position, scale, turn, paint │ …         48 bytes each, uploaded when first drawn
//! ```

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::Mirrored;
use crate::mesh::Vertex;

/// The records in each row of the texture that holds them, and the most that it can hold.
pub const RECORDS_PER_ROW: usize = 512;
pub const MAX_RECORDS: usize = 1 << 20;
/// A small model's mesh is held this many times, and one GPU instance draws as many entries: GPUs leave most of their
/// lanes idle on instances of a few vertices.
pub const BUNDLE: usize = 4;

/// An instance, as `shaders/placement.wgsl` reads it. It stays in its own tile's coordinates, which keeps its texture
/// still.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct InstanceRecord {
    pub position: Vec3,
    pub data: u32,
    pub scale: Vec3,
    pub paint: [u8; 4],
    pub axis: Vec2,
    /// From one storey's copy to the next.
    pub rise: f32,
    /// Its tile's [`tile_bits`], and above those its radius in half metres.
    pub tile_and_radius: u32,
}

/// The lowest 12 bits of a tile's x, and then of its z, in tiles of level 0. Shaders need only their differences.
pub const fn tile_bits(x: i32, z: i32) -> u32 {
    x as u32 & 0xfff | (z as u32 & 0xfff) << 12
}

/// A record's index, and above it the storey of its copy or, in a room, that room's slot. For a blob shadow
/// that shares its body's record, it is half its width and half its length, each as six bits of decimetres.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Entry(u32);

impl Entry {
    /// Fills a bundle up. Its record has no size, and lies where nothing shows.
    pub const BLANK: Self = Self(0);
    /// The record that leaves a mesh where it is.
    pub const IDENTITY: u32 = 1;
    pub const MAX_COPIES: u16 = 1 << 12;

    pub const fn new(record: u32, copy: u16) -> Self {
        Self(record | (copy as u32) << 20)
    }

    pub const fn record(self) -> usize {
        self.0 as usize % MAX_RECORDS
    }

    pub const fn copy(self) -> u16 {
        (self.0 >> 20) as u16
    }
}

/// How a mesh is drawn. Passes run in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    Solid,
    /// It has alpha-tested cards.
    Cutout,
    /// Blob shadows and glass.
    Transparent,
}

/// How much work a surface's shader does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ShaderVariant {
    Matt,
    Shiny,
    Pane,
    /// For what is too thin or too far to show a bump, or a change of light along a face.
    MattByVertex,
    ShinyByVertex,
}

impl ShaderVariant {
    pub const ALL: [Self; 5] = [Self::Matt, Self::Shiny, Self::Pane, Self::MattByVertex, Self::ShinyByVertex];
}

#[derive(Clone, Debug, PartialEq)]
pub struct InstanceDraw {
    /// Among those of [`ModelMeshes`].
    pub indices: Range<u32>,
    pub pass: Pass,
    pub variant: ShaderVariant,
    /// Among its list's.
    pub bundles: Range<u32>,
    /// How many entries those hold, without the blanks.
    pub instances: u32,
}

#[derive(Default)]
pub struct InstanceList {
    /// A model that is not held [`BUNDLE`] times reads only the first entry of each.
    pub bundles: Mirrored<[Entry; BUNDLE]>,
    pub draws: Vec<InstanceDraw>,
    /// For each mesh and variant, the room that it keeps among the bundles, so that no other's growth moves it.
    pub blocks: Vec<Range<u32>>,
}

/// Every model's mesh, end to end. A vertex's `layer` holds, above its lowest two bits, which entry of a bundle it reads.
#[derive(Default)]
pub struct ModelMeshes {
    pub vertices: Mirrored<Vertex>,
    pub indices: Mirrored<u32>,
}
