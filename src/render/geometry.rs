//! Meshes on the GPU, and the draws that use them: one for each tile, and one for each model's level of detail.

use std::collections::BTreeMap;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;
use wgpu::BufferUsages;

use super::Gpu;
use super::globals::UNIFORM_STRIDE;
use super::pipelines::Layouts;
use super::resources::{Buffer, bind_group};
use crate::facade::MAX_DRESSED_LOTS;
use crate::mesh::Instance;
use crate::tile::TileKey;
use crate::world::{Batches, Cover, Job, Models, Pass, Product, Scene, SceneTile, Sheen};

/// More than the longest view holds; any further ones are not drawn.
const MAX_TILES: usize = 384;

/// What a frame drew, in all its passes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub draws: u32,
    /// In the pass that had the most.
    pub most_draws: u32,
    pub triangles: u32,
    /// Whether it left some of the light to the next frame.
    pub is_behind: bool,
}

impl Counts {
    /// Draws `count` shapes of `corners` corners, which come from no buffer.
    pub(super) fn draw_shapes(&mut self, pass: &mut wgpu::RenderPass, corners: u32, count: u32) {
        pass.draw(0..corners, 0..count);
        self.draws += 1;
        self.triangles += (corners - 2) * count;
    }

    pub(super) fn end_pass(&mut self, draws_before: u32) {
        self.most_draws = self.most_draws.max(self.draws - draws_before);
    }
}

pub struct GpuMesh {
    vertices: Buffer,
    indices: Buffer,
    index_count: u32,
}

impl GpuMesh {
    pub fn new(gpu: &Gpu, vertices: &[u8], indices: &[u8]) -> Self {
        Self {
            vertices: Buffer::holding(gpu, BufferUsages::VERTEX, vertices),
            indices: Buffer::holding(gpu, BufferUsages::INDEX, indices),
            index_count: (indices.len() / size_of::<u32>()) as u32,
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, instances: u32, counts: &mut Counts) {
        self.draw_part(pass, 0..self.index_count, instances, counts);
    }

    fn draw_part(&self, pass: &mut wgpu::RenderPass, indices: Range<u32>, instances: u32, counts: &mut Counts) {
        if !indices.is_empty() {
            pass.set_vertex_buffer(0, self.vertices.raw.slice(..));
            pass.set_index_buffer(self.indices.raw.slice(..), wgpu::IndexFormat::Uint32);
            counts.draws += 1;
            counts.triangles += indices.len() as u32 / 3 * instances;
            pass.draw_indexed(indices, 0, 0..instances);
        }
    }
}

/// See `shaders/placement.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct TileUniform {
    origin: Vec4,
    dressed: [u32; MAX_DRESSED_LOTS / 32],
    padding: [u32; (UNIFORM_STRIDE - 16 - MAX_DRESSED_LOTS / 8) / 4],
}

/// The instances of one pass.
#[derive(Default)]
pub struct InstanceList {
    batches: Batches,
    buffer: Option<Buffer>,
    staging: Vec<Instance>,
}

impl InstanceList {
    /// Empties the list, for gathering into.
    pub fn begin(&mut self) -> &mut Batches {
        self.batches.clear();
        &mut self.batches
    }

    pub fn upload(&mut self, gpu: &Gpu) {
        self.staging.clear();
        self.batches.iter().for_each(|(.., instances)| self.staging.extend_from_slice(instances));
        let bytes = bytemuck::cast_slice(&self.staging);
        Buffer::at_least(&mut self.buffer, gpu, BufferUsages::VERTEX, bytes.len()).write(gpu, 0, bytes);
    }
}

pub struct Geometry {
    tiles: BTreeMap<TileKey, GpuMesh>,
    /// By the mesh's number, with its generation.
    models: Vec<(u32, Pass, Sheen, GpuMesh)>,
    uniforms: Vec<TileUniform>,
    uniform_buffer: Buffer,
    bind_group: wgpu::BindGroup,
}

impl Geometry {
    pub fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let uniform_buffer = Buffer::new(gpu, BufferUsages::UNIFORM, MAX_TILES * UNIFORM_STRIDE);
        let bind_group = bind_group(gpu, &layouts.tile, &[uniform_buffer.window(UNIFORM_STRIDE)]);
        Self { tiles: BTreeMap::new(), models: Vec::new(), uniforms: Vec::new(), uniform_buffer, bind_group }
    }

    pub fn upload(&mut self, gpu: &Gpu, job: Job, product: &Product) {
        if !job.is_dressing {
            self.tiles.insert(job.key, GpuMesh::new(gpu, product.vertices, product.indices));
        }
    }

    pub fn free(&mut self, job: Job) {
        if !job.is_dressing {
            self.tiles.remove(&job.key);
        }
    }

    /// Uploads the meshes that have been built since the last call.
    pub fn upload_models(&mut self, gpu: &Gpu, models: &Models) {
        for (number, model) in models.meshes.iter().enumerate() {
            if self.models.get(number).is_none_or(|known| known.0 != model.generation) {
                let mesh = GpuMesh::new(
                    gpu,
                    bytemuck::cast_slice(&model.mesh.vertices),
                    bytemuck::cast_slice(&model.mesh.indices),
                );
                self.models.splice(
                    number..(number + 1).min(self.models.len()),
                    [(model.generation, model.pass, model.sheen, mesh)],
                );
            }
        }
    }

    /// Tells the shaders where this frame's tiles are.
    pub fn place_tiles(&mut self, gpu: &Gpu, scene: &Scene) {
        self.uniforms.clear();
        let tiles = scene.tiles.iter().take(MAX_TILES);
        self.uniforms.extend(tiles.map(|tile| TileUniform {
            origin: tile.offset.extend(0.0),
            dressed: tile.dressed,
            padding: [0; _],
        }));
        self.uniform_buffer.write(gpu, 0, bytemuck::cast_slice(&self.uniforms));
    }

    /// Fills the tile's bind group for draws that do not read it.
    pub fn bind_no_tile(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(1, &self.bind_group, &[0]);
    }

    pub fn draw_tiles(
        &self,
        pass: &mut wgpu::RenderPass,
        scene: &Scene,
        takes: &dyn Fn(&SceneTile) -> bool,
        counts: &mut Counts,
    ) {
        for (index, tile) in scene.tiles.iter().take(MAX_TILES).enumerate().filter(|(_, tile)| takes(tile)) {
            if let Some(mesh) = self.tiles.get(&tile.key) {
                pass.set_bind_group(1, &self.bind_group, &[(index * UNIFORM_STRIDE) as u32]);
                mesh.draw(pass, 1, counts);
            }
        }
    }

    /// Draws what of the tiles the eye sees.
    pub fn draw_runs(&self, pass: &mut wgpu::RenderPass, scene: &Scene, cover: Cover, counts: &mut Counts) {
        for run in scene.runs.iter().filter(|run| run.tile < MAX_TILES && run.cover == cover) {
            if let Some(mesh) = self.tiles.get(&scene.tiles[run.tile].key) {
                pass.set_bind_group(1, &self.bind_group, &[(run.tile * UNIFORM_STRIDE) as u32]);
                mesh.draw_part(pass, run.indices.clone(), 1, counts);
            }
        }
    }

    /// Draws those of `list` whose meshes belong to the pass `which`.
    pub fn draw_instances(&self, pass: &mut wgpu::RenderPass, list: &InstanceList, which: Pass, counts: &mut Counts) {
        self.draw_sheen(pass, list, which, None, counts);
    }

    /// The same for only those of one sheen.
    pub fn draw_sheen(
        &self,
        pass: &mut wgpu::RenderPass,
        list: &InstanceList,
        which: Pass,
        only: Option<Sheen>,
        counts: &mut Counts,
    ) {
        let Some(buffer) = &list.buffer else { return };
        // A wall is a plain sheet behind its ornaments, so sheets go last.
        for wants_sheets in [false, true] {
            let mut offset = 0;
            for (number, sheen, instances) in list.batches.iter() {
                let (_, kind, own, mesh) = &self.models[number];
                let is_sheet = mesh.index_count <= 6;
                if *kind == which && is_sheet == wants_sheets && only.is_none_or(|only| only == sheen.max(*own)) {
                    pass.set_vertex_buffer(1, buffer.raw.slice(offset..));
                    mesh.draw(pass, instances.len() as u32, counts);
                }
                offset += size_of_val(instances) as u64;
            }
        }
    }
}
