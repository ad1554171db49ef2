//! Meshes and instances on the GPU, and bind group 1, which says where they go.

use std::ops::Range;

use bytemuck::Pod;
use litemap::LiteMap;
use wgpu::BufferUsages;

use super::Gpu;
use super::layouts::Layouts;
use super::resources::{Buffer, Texture, TextureShape, bind_group};
use crate::draw::{DrawList, InstanceRecord, MAX_NEAR_LOD_MASKS, Mirrored, NearLodMask, RECORDS_PER_ROW};
use crate::mesh::Mesh;
use crate::tile::TileKey;

const TEXELS_PER_RECORD: usize = size_of::<InstanceRecord>() / 16;
/// The texture of records grows by this many rows.
const ROW_STEP: usize = 128;

/// What a frame drew, in all its passes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub draws: u32,
    /// In the pass that had the most.
    pub most_draws: u32,
    pub triangles: u32,
    pub instances: u32,
    /// Since the frame before, so with the tiles that have arrived.
    pub uploaded_bytes: u32,
}

impl Counts {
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
    fn new(gpu: &Gpu, vertices: &[u8], indices: &[u8]) -> Self {
        Self {
            vertices: Buffer::holding(gpu, BufferUsages::VERTEX, vertices),
            indices: Buffer::holding(gpu, BufferUsages::INDEX, indices),
            index_count: (indices.len() / size_of::<u32>()) as u32,
        }
    }

    pub fn of(gpu: &Gpu, mesh: &Mesh) -> Self {
        Self::new(gpu, bytemuck::cast_slice(&mesh.vertices), bytemuck::cast_slice(&mesh.indices))
    }

    pub fn bind(&self, pass: &mut wgpu::RenderPass) {
        bind(pass, &self.vertices, &self.indices);
    }

    pub fn whole(&self) -> Range<u32> {
        0..self.index_count
    }
}

fn bind(pass: &mut wgpu::RenderPass, vertices: &Buffer, indices: &Buffer) {
    pass.set_vertex_buffer(0, vertices.raw.slice(..));
    pass.set_index_buffer(indices.raw.slice(..), wgpu::IndexFormat::Uint32);
}

/// The GPU's copy of a [`Mirrored`].
#[derive(Default)]
pub struct Mirror(pub Option<Buffer>);

impl Mirror {
    /// It starts with room for `usual` items, since growing uploads them all again.
    pub fn upload<T: Pod + PartialEq>(&mut self, gpu: &Gpu, usage: BufferUsages, source: &Mirrored<T>, usual: usize) {
        let bytes = bytemuck::cast_slice(source.items());
        match self.0.as_ref().filter(|buffer| buffer.raw.size() >= bytes.len() as u64) {
            Some(buffer) => buffer.update(gpu, source),
            None => self
                .0
                .insert(Buffer::new(gpu, usage, (2 * bytes.len()).max(usual * size_of::<T>())))
                .write(gpu, 0, bytes),
        }
    }
}

pub struct Geometry {
    tiles: LiteMap<TileKey, GpuMesh>,
    model_vertices: Mirror,
    model_indices: Mirror,
    near_lod_masks: Buffer,
    /// A texture, as WebGL2 has no storage buffers. With it go its number of rows, and the group that holds it.
    records: Option<(Texture, usize, wgpu::BindGroup)>,
}

impl Geometry {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            tiles: LiteMap::new(),
            model_vertices: Mirror::default(),
            model_indices: Mirror::default(),
            near_lod_masks: Buffer::new(gpu, BufferUsages::UNIFORM, MAX_NEAR_LOD_MASKS * size_of::<NearLodMask>()),
            records: None,
        }
    }

    pub fn upload_tile(&mut self, gpu: &Gpu, key: TileKey, vertices: &[u8], indices: &[u8]) {
        self.tiles.insert(key, GpuMesh::new(gpu, vertices, indices));
    }

    pub fn free_tile(&mut self, key: TileKey) {
        self.tiles.remove(&key);
    }

    pub fn upload(&mut self, gpu: &Gpu, layouts: &Layouts, list: &DrawList) {
        self.model_vertices.upload(gpu, BufferUsages::VERTEX, &list.models.vertices, 80_000);
        self.model_indices.upload(gpu, BufferUsages::INDEX, &list.models.indices, 160_000);
        self.near_lod_masks.update(gpu, &list.near_lod_masks);

        let records = list.records.items();
        let rows = records.len().div_ceil(RECORDS_PER_ROW).next_multiple_of(ROW_STEP);
        self.records.take_if(|(_, held, _)| *held < rows);
        let all = 0..records.len();
        let changes = if self.records.is_some() { list.records.changes() } else { std::slice::from_ref(&all) };
        let (texture, ..) = self.records.get_or_insert_with(|| {
            let size = ((RECORDS_PER_ROW * TEXELS_PER_RECORD) as u32, rows as u32);
            let texture = Texture::new(gpu, TextureShape::written(wgpu::TextureFormat::Rgba32Uint, size));
            let resources = [self.near_lod_masks.raw.as_entire_binding(), texture.binding()];
            let group = bind_group(gpu, &layouts.placement, &resources);
            (texture, rows, group)
        });
        for &Range { mut start, end } in changes {
            // The rest of a row, then whole rows, then the start of one.
            while start < end {
                let (row, column) = (start / RECORDS_PER_ROW, start % RECORDS_PER_ROW);
                let width = (end - start).min(RECORDS_PER_ROW - column);
                let height = if column == 0 { (end - start) / width } else { 1 };
                let [x, texels] = [column, width].map(|records| (records * TEXELS_PER_RECORD) as u32);
                let bytes = bytemuck::cast_slice(&records[start..][..width * height]);
                texture.write_part(gpu, wgpu::Origin3d { x, y: row as u32, z: 0 }, 0, (texels, height as u32), bytes);
                start += width * height;
            }
        }
    }

    pub fn bind_placement(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(1, self.records.as_ref().map(|(.., group)| group), &[]);
    }

    pub fn bind_models(&self, pass: &mut wgpu::RenderPass) {
        if let Some((vertices, indices)) = self.model_vertices.0.as_ref().zip(self.model_indices.0.as_ref()) {
            bind(pass, vertices, indices);
        }
    }

    pub fn tile(&self, key: TileKey) -> Option<&GpuMesh> {
        self.tiles.get(&key)
    }
}
