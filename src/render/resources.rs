//! Buffers and textures that are counted while they live, and destroyed when they are dropped: on the web, merely
//! dropping one leaves its memory to the garbage collector.

use std::cell::Cell;
use std::rc::Rc;

use bytemuck::Pod;
use glam::vec2;
use wgpu::{BindingResource, BufferUsages, TextureFormat, TextureUsages};

use super::Gpu;
use crate::draw::Mirrored;
use crate::geometry::Rect;

struct Tally(Rc<Cell<u64>>, u64);

impl Tally {
    fn new(gpu: &Gpu, bytes: u64) -> Self {
        gpu.bytes.set(gpu.bytes.get() + bytes);
        Self(gpu.bytes.clone(), bytes)
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        self.0.set(self.0.get() - self.1);
    }
}

pub struct Buffer {
    pub raw: wgpu::Buffer,
    _tally: Tally,
}

impl Buffer {
    pub fn new(gpu: &Gpu, usage: BufferUsages, bytes: usize) -> Self {
        let size = bytes.max(4) as u64;
        let descriptor = wgpu::BufferDescriptor {
            label: None,
            size,
            usage: usage | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        };
        Self { raw: gpu.device.create_buffer(&descriptor), _tally: Tally::new(gpu, size) }
    }

    pub fn holding(gpu: &Gpu, usage: BufferUsages, bytes: &[u8]) -> Self {
        let buffer = Self::new(gpu, usage, bytes.len());
        buffer.write(gpu, 0, bytes);
        buffer
    }

    /// The buffer in `slot`, or a larger one in its place if it cannot hold `bytes`.
    pub fn at_least<'a>(slot: &'a mut Option<Self>, gpu: &Gpu, usage: BufferUsages, bytes: usize) -> &'a Self {
        slot.take_if(|buffer| buffer.raw.size() < bytes as u64);
        slot.get_or_insert_with(|| Self::new(gpu, usage, bytes.next_power_of_two()))
    }

    pub fn write(&self, gpu: &Gpu, offset: usize, bytes: &[u8]) {
        if !bytes.is_empty() {
            gpu.queue.write_buffer(&self.raw, offset as u64, bytes);
            gpu.uploaded.update(|sum| sum.saturating_add(bytes.len() as u32));
        }
    }

    /// Takes what has changed in the array that it holds.
    pub fn update<T: Pod + PartialEq>(&self, gpu: &Gpu, source: &Mirrored<T>) {
        for change in source.changes() {
            self.write(gpu, change.start * size_of::<T>(), bytemuck::cast_slice(&source.items()[change.clone()]));
        }
    }

    /// A binding of `size` bytes, which a dynamic offset moves.
    pub fn window(&self, size: usize) -> BindingResource<'_> {
        BindingResource::Buffer(wgpu::BufferBinding {
            buffer: &self.raw,
            offset: 0,
            size: wgpu::BufferSize::new(size as u64),
        })
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        self.raw.destroy();
    }
}

/// What a texture is made with.
#[derive(Clone, Copy)]
pub struct TextureShape {
    pub format: TextureFormat,
    pub usage: TextureUsages,
    pub size: (u32, u32),
    pub layers: u32,
    pub mipmaps: u32,
    pub samples: u32,
}

impl TextureShape {
    /// One image that is drawn into and then sampled.
    pub fn drawn(format: TextureFormat, size: (u32, u32)) -> Self {
        let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
        Self { format, usage, size, layers: 1, mipmaps: 1, samples: 1 }
    }

    /// One image that is written and then sampled.
    pub fn written(format: TextureFormat, size: (u32, u32)) -> Self {
        Self { usage: TextureUsages::COPY_DST | TextureUsages::TEXTURE_BINDING, ..Self::drawn(format, size) }
    }
}

pub struct Texture {
    raw: wgpu::Texture,
    pub view: wgpu::TextureView,
    _tally: Tally,
}

fn texel_bytes(format: TextureFormat) -> u32 {
    match format {
        TextureFormat::Rgba32Uint => 16,
        TextureFormat::Rgba16Float => 8,
        _ => 4,
    }
}

impl Texture {
    pub fn new(
        gpu: &Gpu,
        TextureShape { format, usage, size: (width, height), layers, mipmaps, samples }: TextureShape,
    ) -> Self {
        let raw = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
            mip_level_count: mipmaps,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
            texture_binding_view_dimension: None,
        });
        let texels: u64 = (0..mipmaps).map(|level| u64::from(width >> level) * u64::from(height >> level)).sum();
        let tally = Tally::new(gpu, texels * u64::from(layers * samples * texel_bytes(format)));
        Self { view: raw.create_view(&Default::default()), raw, _tally: tally }
    }

    pub fn binding(&self) -> BindingResource<'_> {
        BindingResource::TextureView(&self.view)
    }

    pub fn layer(&self, layer: u32) -> wgpu::TextureView {
        self.raw.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..Default::default()
        })
    }

    /// Fills one mipmap of one layer.
    pub fn write(&self, gpu: &Gpu, layer: u32, mip_level: u32, bytes: &[u8]) {
        let size = (self.raw.width() >> mip_level, self.raw.height() >> mip_level);
        self.write_part(gpu, wgpu::Origin3d { x: 0, y: 0, z: layer }, mip_level, size, bytes);
    }

    pub fn write_part(
        &self,
        gpu: &Gpu,
        origin: wgpu::Origin3d,
        mip_level: u32,
        (width, height): (u32, u32),
        bytes: &[u8],
    ) {
        gpu.uploaded.update(|sum| sum.saturating_add(bytes.len() as u32));
        gpu.queue.write_texture(
            wgpu::TexelCopyTextureInfo { texture: &self.raw, mip_level, origin, aspect: wgpu::TextureAspect::All },
            bytes,
            wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(bytes.len() as u32 / height),
                rows_per_image: None,
            },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
    }
}

impl Drop for Texture {
    fn drop(&mut self) {
        self.raw.destroy();
    }
}

/// A bind group whose bindings are numbered from 0.
pub fn bind_group(gpu: &Gpu, layout: &wgpu::BindGroupLayout, resources: &[BindingResource]) -> wgpu::BindGroup {
    let entry =
        |(binding, resource): (u32, &_)| wgpu::BindGroupEntry { binding, resource: BindingResource::clone(resource) };
    let entries: Vec<_> = (0..).zip(resources).map(entry).collect();
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

/// Where a pass's colour goes.
#[derive(Clone, Copy)]
pub enum Attachment<'a> {
    Cleared(&'a wgpu::TextureView),
    Filled(&'a wgpu::TextureView, wgpu::Color),
    /// Drawn over.
    Kept(&'a wgpu::TextureView),
    /// To the samples of the first, and then their means to the second.
    Resolved(&'a wgpu::TextureView, &'a wgpu::TextureView, wgpu::Color),
}

/// Begins a pass, with depth cleared to the given value. The benchmark page times passes by their names.
pub fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    name: &str,
    color: Option<Attachment>,
    depth: Option<(&wgpu::TextureView, wgpu::LoadOp<f32>)>,
) -> wgpu::RenderPass<'a> {
    let store = |is_wanted: bool| if is_wanted { wgpu::StoreOp::Store } else { wgpu::StoreOp::Discard };
    let color_attachment = color.map(|color| {
        let clear = wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT);
        let (view, resolve_target, load) = match color {
            Attachment::Cleared(view) => (view, None, clear),
            Attachment::Filled(view, color) => (view, None, wgpu::LoadOp::Clear(color)),
            Attachment::Kept(view) => (view, None, wgpu::LoadOp::Load),
            Attachment::Resolved(samples, means, color) => (samples, Some(means), wgpu::LoadOp::Clear(color)),
        };
        let ops = wgpu::Operations { load, store: store(resolve_target.is_none()) };
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops }
    });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(name),
        color_attachments: &[color_attachment][..usize::from(color.is_some())],
        depth_stencil_attachment: depth.map(|(view, load)| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(wgpu::Operations { load, store: store(color.is_none()) }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}

/// Keeps a pass's draws to a rectangle in clip space, in a picture of `size` pixels.
pub fn set_scissor(pass: &mut wgpu::RenderPass, size: (u32, u32), scissor: Rect) {
    let size = vec2(size.0 as f32, size.1 as f32);
    let pixel = |x: f32, y: f32| (vec2(x, -y) + 1.0) / 2.0 * size;
    let from = pixel(scissor.min.x, scissor.max.y).floor();
    let to = pixel(scissor.max.x, scissor.min.y).ceil().min(size);
    pass.set_scissor_rect(from.x as u32, from.y as u32, (to.x - from.x) as u32, (to.y - from.y) as u32);
}
