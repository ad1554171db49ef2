//! Meshes a tile, and packs the result into one buffer that a worker can transfer.
//!
//! The buffer is a run of sections, each a count of bytes (four of them) and then that many: the bounds, vertices,
//! indices, instances, clusters, lamps, and each lot's bounds.

use bytemuck::Pod;
use glam::Vec3;

use crate::facade::{self, Dresser, MAX_DRESSED_LOTS, Styles};
use crate::geometry::Bounds;
use crate::mesh::{Mesh, Scatter, lift};
use crate::shell::Shell;
use crate::street::{self, Lamp};
use crate::tile::{Kind, Lot, Tile};

/// How far light spills from a shopfront, in metres.
const SHOP_LIGHT_REACH: f32 = 7.0;

/// What the main thread keeps of a job's result, in metres from the tile's origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Content {
    /// Around the mesh and every instance.
    pub bounds: Bounds,
    pub scatter: Scatter,
    pub lamps: Vec<Lamp>,
    /// Around each building.
    pub lots: Vec<Bounds>,
}

/// A job's result.
pub struct Product<'a> {
    /// [`Vertex`](crate::mesh::Vertex)es, for the GPU.
    pub vertices: &'a [u8],
    /// 32-bit indices, for the GPU.
    pub indices: &'a [u8],
    pub content: Content,
}

impl<'a> Product<'a> {
    /// `None` if the bytes are not a whole product.
    pub fn read(mut bytes: &'a [u8]) -> Option<Self> {
        fn items<T: Pod>(bytes: &[u8]) -> Option<Vec<T>> {
            bytes.len().is_multiple_of(size_of::<T>()).then(|| bytemuck::pod_collect_to_vec(bytes))
        }
        let mut section = || {
            let (length, rest) = bytes.split_first_chunk()?;
            let (section, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            bytes = rest;
            Some(section)
        };
        let (bounds, vertices, indices) = (*items(section()?)?.first()?, section()?, section()?);
        let scatter = Scatter { instances: items(section()?)?, clusters: items(section()?)? };
        let content = Content { bounds, scatter, lamps: items(section()?)?, lots: items(section()?)? };
        Some(Self { vertices, indices, content })
    }
}

#[derive(Default)]
pub struct TileMesher {
    mesh: Mesh,
    scatter: Scatter,
    lamps: Vec<Lamp>,
    lots: Vec<Bounds>,
    dresser: Dresser,
    bytes: Vec<u8>,
}

impl TileMesher {
    pub fn clear(&mut self) {
        self.mesh.clear();
        self.scatter.clear();
        self.lamps.clear();
        self.lots.clear();
    }

    /// Adds a tile of level 0, which lies at `offset` in the tile of `level` that is being made.
    pub fn add_tile(&mut self, tile: &Tile, offset: Vec3, level: u8, styles: &Styles) {
        let (first_vertex, first_lamp, is_near) = (self.mesh.vertices.len(), self.lamps.len(), level == 0);
        // Buildings come first: the ground that they hide is then never shaded.
        for (index, lot) in tile.lots.iter().enumerate() {
            self.lots.push(lot.bounds().translated(offset));
            if lot.kind == Kind::Canopy {
                street::build_canopy(lot, &mut self.mesh);
                continue;
            }
            let (shell, look) = (Shell::of(lot), styles.look(lot));
            facade::paint_walls(&shell, &look, is_near.then_some(index), &mut self.mesh);
            facade::build_roofs(lot, &shell, &look, is_near, &mut self.mesh);
            self.lamps.extend(shop_lights(&shell).filter(|_| is_near));
        }
        street::build_land(tile, level, &mut self.mesh);
        street::place_props(tile, is_near, &mut self.scatter, &mut self.lamps);
        self.mesh.vertices[first_vertex..].iter_mut().for_each(|vertex| vertex.position += offset);
        self.lamps[first_lamp..].iter_mut().for_each(|lamp| lamp.position += offset);
    }

    pub fn add_dressing(&mut self, lot: &Lot, styles: &Styles) {
        if usize::from(lot.id.index) < MAX_DRESSED_LOTS && lot.kind != Kind::Canopy {
            self.dresser.dress(styles, lot, &Shell::of(lot), lot.id.index, &mut self.scatter);
        }
    }

    pub fn finish(&mut self) -> &[u8] {
        let bounds = self.scatter.clusters.iter().fold(self.mesh.bounds(), |all, cluster| all.joined(cluster.bounds));
        let sections: [&[u8]; 7] = [
            bytemuck::bytes_of(&bounds),
            bytemuck::cast_slice(&self.mesh.vertices),
            bytemuck::cast_slice(&self.mesh.indices),
            bytemuck::cast_slice(&self.scatter.instances),
            bytemuck::cast_slice(&self.scatter.clusters),
            bytemuck::cast_slice(&self.lamps),
            bytemuck::cast_slice(&self.lots),
        ];
        self.bytes.clear();
        for section in sections {
            self.bytes.extend((section.len() as u32).to_le_bytes());
            self.bytes.extend_from_slice(section);
        }
        &self.bytes
    }

    /// What [`Self::finish`] last gave.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

fn shop_lights(shell: &Shell) -> impl Iterator<Item = Lamp> {
    let walls =
        shell.tiers.iter().take(1).flat_map(|tier| &tier.walls).filter(|wall| shell.rhythm.shops && wall.faces_street);
    walls.flat_map(|wall| {
        (0..wall.bays).step_by(2).map(|bay| {
            let position = lift(wall.line.at(wall.bay_centre(bay)) + wall.normal() * 1.5, 2.0);
            Lamp { position, reach: SHOP_LIGHT_REACH, halo: 0.0 }
        })
    })
}
