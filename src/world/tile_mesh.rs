//! Meshes a tile, and packs the result into one buffer that a worker can transfer.
//!
//! The buffer is a run of sections, each a count of bytes (four of them) and then that many: the bounds of all and of its water, vertices,
//! indices, instances, clusters, lamps, each lot's bounds, pieces, occluders and ways.

use glam::{Vec3, Vec3Swizzles};

use super::cells::CellCache;
use super::far_mesh::FarMesher;
use super::horizon::Occluder;
use super::piece::Piece;
use crate::facade::{self, MAX_NEAR_LOD_LOTS, NearLodBuilder, Styles};
use crate::geometry::Bounds;
use crate::mesh::{Material, Mesh, Scatter, lift};
use crate::shell::Shell;
use crate::street::{self, Lamp, Ways};
use crate::tile::{Kind, Lot, OVERVIEW_LEVEL, Tile, TileKey, read_items, read_section, write_section};

/// How far light spills from a shopfront, in metres.
const SHOP_LIGHT_RADIUS: f32 = 7.0;

/// What the main thread keeps of a job's result, in metres from the tile's origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Content {
    /// Around the mesh and every instance.
    pub bounds: Bounds,
    pub(super) water: Option<Bounds>,
    /// Tells it from any other result that its world has taken.
    pub(super) serial: u32,
    pub scatter: Scatter,
    pub(super) cells: CellCache,
    pub lamps: Vec<Lamp>,
    /// Around each building.
    pub lots: Vec<Bounds>,
    /// The lots that `scatter` holds the near LOD of.
    pub(super) near_lod_lots: Vec<u16>,
    pub(super) pieces: Vec<Piece>,
    pub(super) occluders: Vec<Occluder>,
    pub ways: Ways,
    /// What its mesh takes on the GPU.
    pub mesh_bytes: usize,
    /// As its job was.
    pub(super) is_coarse: bool,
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
        let bytes = &mut bytes;
        let [bounds, water]: [Bounds; 2] = *read_items(bytes)?.first()?;
        let (vertices, indices) = (read_section(bytes)?, read_section(bytes)?);
        let scatter = Scatter { instances: read_items(bytes)?, clusters: read_items(bytes)? };
        let (lamps, lots, pieces) = (read_items(bytes)?, read_items(bytes)?, read_items(bytes)?);
        let (occluders, ways) = (read_items(bytes)?, postcard::from_bytes(read_section(bytes)?).ok()?);
        let mut near_lod_lots: Vec<u16> = scatter.clusters.iter().map(|cluster| cluster.lot).collect();
        near_lod_lots.dedup();
        let content = Content {
            bounds,
            water: Some(water).filter(|&water| water != Bounds::EMPTY),
            serial: 0,
            scatter,
            cells: CellCache::default(),
            lamps,
            lots,
            near_lod_lots,
            pieces,
            occluders,
            ways,
            mesh_bytes: vertices.len() + indices.len(),
            is_coarse: false,
        };
        Some(Self { vertices, indices, content })
    }

    /// The bytes of a product that holds nothing but `mesh`.
    pub fn write_bare(mesh: Mesh) -> Vec<u8> {
        let mut mesher = TileMesher { mesh, ..TileMesher::default() };
        mesher.close_piece(Vec3::ZERO, false);
        mesher.finish();
        mesher.bytes
    }
}

#[derive(Default)]
pub struct TileMesher {
    mesh: Mesh,
    scatter: Scatter,
    lamps: Vec<Lamp>,
    lots: Vec<Bounds>,
    pieces: Vec<Piece>,
    /// How many vertices belong to the pieces.
    pieced: usize,
    occluders: Vec<Occluder>,
    ways: Ways,
    far: FarMesher,
    builder: NearLodBuilder,
    bytes: Vec<u8>,
}

impl TileMesher {
    pub fn clear(&mut self) {
        self.mesh.clear();
        self.scatter.clear();
        self.lamps.clear();
        self.lots.clear();
        self.pieces.clear();
        self.occluders.clear();
        self.far.clear();
        (self.pieced, self.ways) = (0, Ways::default());
    }

    /// Makes a piece of what has been added since the last one, and moves it by `offset`.
    fn close_piece(&mut self, offset: Vec3, is_building: bool) {
        let vertices = &mut self.mesh.vertices[self.pieced..];
        let bounds = Bounds::around(vertices.iter_mut().map(|vertex| {
            vertex.position += offset;
            vertex.position
        }));
        self.pieced = self.mesh.vertices.len();
        self.pieces.push(Piece {
            bounds,
            end: self.mesh.indices.len() as u32,
            buildings: is_building.into(),
            range: f32::INFINITY,
        });
    }

    /// Adds a source's tile, which lies at `offset` in the tile that is being made, with the detail of `level`.
    pub fn add_tile(&mut self, tile: &Tile, offset: Vec3, level: u8, styles: &Styles) {
        for lot in tile.lots.iter().filter(|_| level <= 1) {
            Occluder::add(lot, offset.xz(), &mut self.occluders);
        }
        if level > 0 {
            let first = self.lamps.len();
            if level <= OVERVIEW_LEVEL {
                street::place_props(tile, false, &mut self.scatter, &mut self.lamps);
            }
            self.lamps[first..].iter_mut().for_each(|lamp| lamp.position += offset);
            return self.far.add_tile(tile, offset, level, styles, &mut self.mesh);
        }
        // Buildings come first: the ground that they hide is then never shaded.
        for (index, lot) in tile.lots.iter().enumerate() {
            self.lots.push(lot.bounds());
            if lot.kind == Kind::Canopy {
                street::build_canopy(lot, &mut self.mesh);
            } else {
                let (shell, look) = (Shell::of(lot), styles.look(lot));
                facade::build_far_walls(&shell, &look, Some(index), &mut self.mesh);
                facade::build_roofs(lot, &shell, &look, true, &mut self.mesh);
                self.lamps.extend(shop_lights(&shell, lot.elevation));
            }
            self.close_piece(Vec3::Y * lot.elevation, true);
        }
        street::build_land(tile, level, &mut self.mesh);
        street::place_terrain(tile, &mut self.scatter);
        street::place_props(tile, true, &mut self.scatter, &mut self.lamps);
        self.close_piece(Vec3::ZERO, false);
        self.ways = Ways::of(tile);
    }

    /// Call it after the last [`Self::add_tile`] of the tile `key`.
    pub fn close_tile(&mut self, key: TileKey, level: u8) {
        if level > 0 {
            self.far.close(key, level, &mut self.mesh, &mut self.pieces);
        }
    }

    pub fn add_near_lod(&mut self, lot: &Lot, styles: &Styles) {
        if usize::from(lot.id.index) < MAX_NEAR_LOD_LOTS && lot.kind != Kind::Canopy {
            let first = self.scatter.clusters.len();
            self.builder.build(styles, lot, &Shell::of(lot), lot.id.index, &mut self.scatter);
            self.scatter.raise_from(first, lot.elevation);
        }
    }

    pub fn finish(&mut self) -> &[u8] {
        let bounds = self.scatter.clusters.iter().map(|cluster| cluster.bounds);
        let bounds = bounds.chain(self.pieces.iter().map(|piece| piece.bounds)).fold(Bounds::EMPTY, Bounds::joined);
        let ways = postcard::to_allocvec(&self.ways).unwrap_or_default();
        let water = self.mesh.vertices.iter().filter(|vertex| vertex.paint[3] == Material::Water as u8);
        let bounds = [bounds, Bounds::around(water.map(|vertex| vertex.position))];
        let sections: [&[u8]; 10] = [
            bytemuck::bytes_of(&bounds),
            bytemuck::cast_slice(&self.mesh.vertices),
            bytemuck::cast_slice(&self.mesh.indices),
            bytemuck::cast_slice(&self.scatter.instances),
            bytemuck::cast_slice(&self.scatter.clusters),
            bytemuck::cast_slice(&self.lamps),
            bytemuck::cast_slice(&self.lots),
            bytemuck::cast_slice(&self.pieces),
            bytemuck::cast_slice(&self.occluders),
            &ways,
        ];
        self.bytes.clear();
        sections.into_iter().for_each(|section| write_section(&mut self.bytes, section));
        &self.bytes
    }

    /// What [`Self::finish`] last gave.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

fn shop_lights(shell: &Shell, elevation: f32) -> impl Iterator<Item = Lamp> {
    let walls =
        shell.tiers.iter().take(1).flat_map(|tier| &tier.walls).filter(|wall| shell.rhythm.shops && wall.faces_street);
    walls.flat_map(move |wall| {
        (0..wall.bays).step_by(2).map(move |bay| {
            let position = lift(wall.line.at(wall.bay_centre(bay)) + wall.normal() * 1.5, elevation + 2.0);
            Lamp { position, radius: SHOP_LIGHT_RADIUS, halo: 0.0 }
        })
    })
}
