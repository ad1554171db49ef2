//! Rooms: one draw for each room's mesh, and one for each model of furniture in all of them. See `shaders/room.wgsl`.

use wgpu::{BufferUsages, RenderPass};

use super::Gpu;
use super::geometry::{GpuMesh, Mirror};
use super::layouts::Layouts;
use super::programs::Program;
use super::recorder::Recorder;
use super::resources::{Buffer, Texture, TextureShape, bind_group, set_scissor};
use crate::draw::{BUNDLE, DepthLayer, DrawList, Entry, MAX_ROOMS, MAX_SUNLIT_ROOMS, Pass, RoomUniform, SunUniform};
use crate::interior::LIGHT_MAP_SIDE;

pub struct Rooms {
    /// By slot.
    meshes: Vec<GpuMesh>,
    light_maps: Texture,
    uniforms: Buffer,
    suns: Buffer,
    /// One bundle for each slot's own mesh, which only says which slot it is.
    indices: Buffer,
    /// By [`DepthLayer`].
    furniture: [Mirror; 2],
    bind_group: wgpu::BindGroup,
}

impl Rooms {
    pub fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let shape =
            TextureShape::written(wgpu::TextureFormat::Rgba8Unorm, (LIGHT_MAP_SIDE as u32, LIGHT_MAP_SIDE as u32));
        let light_maps = Texture::new(gpu, TextureShape { layers: MAX_ROOMS as u32, ..shape });
        let uniforms = Buffer::new(gpu, BufferUsages::UNIFORM, MAX_ROOMS * size_of::<RoomUniform>());
        let suns = Buffer::new(gpu, BufferUsages::UNIFORM, MAX_SUNLIT_ROOMS * size_of::<SunUniform>());
        let indices: Vec<_> = (0..MAX_ROOMS as u16).map(|slot| [Entry::new(Entry::IDENTITY, slot); BUNDLE]).collect();
        let resources = [uniforms.raw.as_entire_binding(), suns.raw.as_entire_binding(), light_maps.binding()];
        Self {
            meshes: Vec::new(),
            bind_group: bind_group(gpu, &layouts.rooms, &resources),
            indices: Buffer::holding(gpu, BufferUsages::VERTEX, bytemuck::cast_slice(&indices)),
            furniture: Default::default(),
            light_maps,
            uniforms,
            suns,
        }
    }

    pub fn upload(&mut self, gpu: &Gpu, list: &DrawList) {
        for room in &list.uploads.rooms {
            // A slot is one that is in use, or the next.
            self.meshes.splice(room.slot..(room.slot + 1).min(self.meshes.len()), [GpuMesh::of(gpu, &room.mesh)]);
            let corner = wgpu::Origin3d { x: 0, y: 0, z: room.slot as u32 };
            self.light_maps.write_part(gpu, corner, 0, room.light_map_size, bytemuck::cast_slice(&room.light_map));
        }
        self.uniforms.update(gpu, &list.rooms.uniforms);
        self.suns.update(gpu, &list.rooms.suns);
        for (buffer, furniture) in self.furniture.iter_mut().zip(&list.rooms.furniture) {
            buffer.upload(gpu, BufferUsages::VERTEX, &furniture.bundles, 2000);
        }
    }

    /// Draws the opaque part of a layer's rooms, or with `Pass::Transparent` their glass and blob shadows.
    pub fn draw(&self, pass: &mut RenderPass, recorder: &mut Recorder, layer: DepthLayer, which: Pass) {
        let rooms = &recorder.list.rooms;
        let program = if which == Pass::Solid { Program::Room } else { Program::RoomTransparent };
        let furniture = &rooms.furniture[layer as usize];
        pass.set_bind_group(3, &self.bind_group, &[]);
        recorder.bind_instances(pass, furniture, &self.furniture[layer as usize]);
        recorder.draw_instances(pass, program, furniture, &|draw| draw.pass == which);
        if which == Pass::Solid {
            recorder.set_program(pass, program);
            pass.set_vertex_buffer(1, self.indices.raw.slice(..));
            for room in rooms.draws.iter().filter(|room| room.layer == layer) {
                set_scissor(pass, recorder.list.size, room.scissor);
                self.meshes[room.slot].bind(pass);
                recorder.draw_once(pass, self.meshes[room.slot].whole(), room.slot as u32);
            }
        }
    }
}
