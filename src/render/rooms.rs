//! Rooms: one draw for each room's mesh, and one for each model of furniture in all of them. See `shaders/room.wgsl`.
//!
//! The rooms around the eye take the nearer half of the depth range, and the city the rest. So no roof, cornice or
//! tree can poke into a room, and the city is shaded only where an opening shows it.

use std::rc::{Rc, Weak};

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3, Vec3Swizzles, Vec4, vec2, vec4};
use wgpu::BufferUsages;

use super::Gpu;
use super::geometry::{Counts, Geometry, GpuMesh, InstanceList};
use super::pipelines::{IMAGES, LIGHT, Layouts, PLACEMENT, ROOM, Recipe, Shading, layout, shader, uniform};
use super::resources::{Buffer, Texture, TextureShape, bind_group};
use crate::geometry::{Frustum, Rect, Segment};
use crate::interior::{GLASS, LIGHT_MAP_SIDE, RoomType};
use crate::mesh::{Instance, Paint, lift};
use crate::world::{Fitted, MAX_ROOMS, Pass, Shown, World};

/// The rooms that can have sun patches at once, and for each its windows and the walls that can shade it.
const SUNLIT_ROOMS: usize = 30;
const SUN_WINDOWS: usize = 12;
const SUN_WALLS: usize = 10;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct RoomUniform {
    origin: Vec4,
    turn: Vec4,
    map: Vec4,
    lamp: Vec4,
    sun: Vec4,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct SunUniform {
    windows: [[Vec4; 2]; SUN_WINDOWS],
    walls: [Vec4; SUN_WALLS],
}

/// Which rooms a draw is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    Foremost,
    AmongCity,
}

impl Depth {
    fn of(shown: &Shown) -> Self {
        if shown.is_foremost { Self::Foremost } else { Self::AmongCity }
    }

    /// Sets the depth range, and the part of a canvas of `size` that is drawn to.
    pub fn apply(self, pass: &mut wgpu::RenderPass, size: (u32, u32), view: Rect, has_foremost: bool) {
        let (whole, middle) = (vec2(size.0 as f32, size.1 as f32), if has_foremost { 0.5 } else { 1.0 });
        let [least, most] = if self == Self::Foremost { [middle, 1.0] } else { [0.0, middle] };
        pass.set_viewport(0.0, 0.0, whole.x, whole.y, least, most);
        let pixel = |x: f32, y: f32| (vec2(x, -y) + 1.0) / 2.0 * whole;
        let (from, to) = (pixel(view.min.x, view.max.y).floor(), pixel(view.max.x, view.min.y).ceil().min(whole));
        pass.set_scissor_rect(from.x as u32, from.y as u32, (to.x - from.x) as u32, (to.y - from.y) as u32);
    }
}

/// The frustum of a part of the screen.
pub fn frustum_of(view: Rect, clip_from_eye: Mat4) -> Frustum {
    let zoom = Mat4::from_scale((2.0 / view.size()).extend(1.0)) * Mat4::from_translation(-view.centre().extend(0.0));
    Frustum::new(zoom * clip_from_eye)
}

pub struct Rooms {
    /// By the layer of its light map.
    meshes: Vec<(Weak<Fitted>, GpuMesh)>,
    /// For each room of the frame: its place in `meshes`, and its depth.
    drawn: Vec<(usize, Depth)>,
    staging: (Vec<RoomUniform>, Vec<SunUniform>),
    light_maps: Texture,
    uniforms: Buffer,
    sun: Buffer,
    /// One instance for each room's own mesh, which only says which room it is.
    stands: Buffer,
    lists: [InstanceList; 2],
    bind_group: wgpu::BindGroup,
    solid: wgpu::RenderPipeline,
    sheer: wgpu::RenderPipeline,
}

impl Rooms {
    pub fn new(gpu: &Gpu, layouts: &Layouts, shading: Shading) -> Self {
        let own = layout(gpu, &[uniform(false), uniform(false), IMAGES]);
        let shape =
            TextureShape::written(wgpu::TextureFormat::Rgba8Unorm, (LIGHT_MAP_SIDE as u32, LIGHT_MAP_SIDE as u32));
        let light_maps = Texture::new(gpu, TextureShape { layers: MAX_ROOMS as u32, ..shape });
        let uniforms = Buffer::new(gpu, BufferUsages::UNIFORM, MAX_ROOMS * size_of::<RoomUniform>());
        let sun = Buffer::new(gpu, BufferUsages::UNIFORM, SUNLIT_ROOMS * size_of::<SunUniform>());
        let stand = |data: u32| Instance { data, ..Instance::new(GLASS, Vec3::ZERO, Vec2::X, Paint::INHERIT) };
        let stands: Vec<Instance> = (0..MAX_ROOMS as u32).map(stand).collect();

        let module = shader(gpu, shading, &[PLACEMENT, LIGHT, ROOM]);
        let groups = [&layouts.globals, &layouts.tile, &layouts.lighting, &own];
        let entries = ["room_vertex", "room_fragment"];
        let solid = Recipe { entries, ..Recipe::new(&module, &groups).solid(gpu, shading) };
        let sheer = Recipe { entries: ["room_vertex", "sheer_fragment"], ..solid.sheer() };
        Self {
            meshes: Vec::new(),
            drawn: Vec::new(),
            staging: Default::default(),
            bind_group: bind_group(
                gpu,
                &own,
                &[uniforms.raw.as_entire_binding(), sun.raw.as_entire_binding(), light_maps.binding()],
            ),
            stands: Buffer::holding(gpu, BufferUsages::VERTEX, bytemuck::cast_slice(&stands)),
            lists: Default::default(),
            solid: solid.build(gpu),
            sheer: sheer.build(gpu),
            light_maps,
            uniforms,
            sun,
        }
    }

    /// The place of a room's mesh and light map, which are uploaded if they are new.
    fn place(&mut self, gpu: &Gpu, fitted: &Rc<Fitted>, shown: &[Shown]) -> usize {
        let holds = |held: &Weak<Fitted>, fitted: &Rc<Fitted>| held.as_ptr() == Rc::as_ptr(fitted);
        if let Some(known) = self.meshes.iter().position(|(held, _)| holds(held, fitted)) {
            return known;
        }
        let is_full = self.meshes.len() == MAX_ROOMS;
        let is_free = |held: &Weak<Fitted>| {
            held.strong_count() == 0 || is_full && !shown.iter().any(|shown| holds(held, &shown.fitted))
        };
        let place = self.meshes.iter().position(|(held, _)| is_free(held)).unwrap_or(self.meshes.len());
        let (mesh, light) = (&fitted.built.mesh, &fitted.light);
        let mesh = GpuMesh::new(gpu, bytemuck::cast_slice(&mesh.vertices), bytemuck::cast_slice(&mesh.indices));
        self.meshes.splice(place..(place + 1).min(self.meshes.len()), [(Rc::downgrade(fitted), mesh)]);
        let texel = |index: i32| {
            let (x, z) =
                ((index % LIGHT_MAP_SIDE).min(light.size.x - 1), (index / LIGHT_MAP_SIDE).min(light.size.y - 1));
            light.texels[(z * light.size.x + x) as usize]
        };
        let texels: Vec<[u8; 4]> = (0..LIGHT_MAP_SIDE * LIGHT_MAP_SIDE).map(texel).collect();
        self.light_maps.write(gpu, place as u32, 0, bytemuck::cast_slice(&texels));
        place
    }

    /// Uploads what this frame's rooms need. `key` points towards the sun or the moon.
    pub fn prepare(&mut self, gpu: &Gpu, world: &mut World, frustum: &Frustum, key: Vec3) {
        let World { indoors, models, styles, .. } = world;
        let (mut uniforms, mut suns) = std::mem::take(&mut self.staging);
        uniforms.clear();
        suns.clear();
        self.drawn.clear();
        for shown in &indoors.shown {
            let place = self.place(gpu, &shown.fitted, &indoors.shown);
            self.drawn.push((place, Depth::of(shown)));
            let (room, light) = (&shown.fitted.room, &shown.fitted.light);
            let scale = (light.size - 1).as_vec2() / light.rect.size() / LIGHT_MAP_SIDE as f32;
            let start = 0.5 / LIGHT_MAP_SIDE as f32 - light.rect.min * scale;
            let (sun, counts) = sun_patches(shown, key);
            let sun_slot = suns.len();
            suns.extend((counts.x > 0.0 && sun_slot < SUNLIT_ROOMS).then_some(sun));
            let height = match room.room_type {
                RoomType::Roof => -1.0,
                RoomType::Stairwell => 0.0,
                _ => room.height,
            };
            let [red, green, blue] = room.finish.light.0.map(|channel| (f32::from(channel) / 255.0).powi(2));
            uniforms.push(RoomUniform {
                origin: shown.offset.extend(height),
                turn: vec4(shown.axis.x, shown.axis.y, place as f32, shown.presence),
                map: vec4(scale.x, scale.y, start.x, start.y),
                lamp: vec4(red, green, blue, u8::from(shown.is_lit).into()),
                sun: if suns.len() > sun_slot { vec4(sun_slot as f32, counts.x, counts.y, 0.0) } else { Vec4::ZERO },
            });
        }
        self.uniforms.write(gpu, 0, bytemuck::cast_slice(&uniforms));
        self.sun.write(gpu, 0, bytemuck::cast_slice(&suns));
        self.staging = (uniforms, suns);

        for (list, depth) in self.lists.iter_mut().zip([Depth::Foremost, Depth::AmongCity]) {
            let batches = list.begin();
            for (slot, shown) in indoors.shown.iter().enumerate().filter(|(_, shown)| Depth::of(shown) == depth) {
                for instance in shown.fitted.furniture.iter().chain(&shown.fittings) {
                    let centre = shown.offset + lift(shown.axis.rotate(instance.position.xz()), instance.position.y);
                    let chosen = models.choose(instance, 0.0, 1.0, styles);
                    if let Some((mesh, _)) = chosen.filter(|&(_, radius)| frustum.sees_sphere(centre, radius)) {
                        batches.push(mesh, Instance { data: instance.data | slot as u32, ..*instance }, [0; 2]);
                    }
                }
            }
            list.upload(gpu);
        }
    }

    /// Draws the opaque part of some rooms, or with `Pass::Blot` their glass and the shade under their furniture.
    pub fn draw(
        &self,
        pass: &mut wgpu::RenderPass,
        geometry: &Geometry,
        depth: Depth,
        which: Pass,
        counts: &mut Counts,
    ) {
        pass.set_bind_group(3, &self.bind_group, &[]);
        pass.set_pipeline(if which == Pass::Solid { &self.solid } else { &self.sheer });
        geometry.draw_instances(pass, &self.lists[depth as usize], which, counts);
        for (slot, &(place, _)) in
            self.drawn.iter().enumerate().filter(|(_, drawn)| drawn.1 == depth && which == Pass::Solid)
        {
            pass.set_vertex_buffer(1, self.stands.raw.slice((slot * size_of::<Instance>()) as u64..));
            self.meshes[place].1.draw(pass, 1, counts);
        }
    }
}

/// A room's nearest windows that face the sun and the walls that jut into it, and how many there are of each. A room
/// with more such walls than fit has no patches, which is better than light that comes through a wall.
fn sun_patches(shown: &Shown, key: Vec3) -> (SunUniform, Vec2) {
    let unturn = shown.axis * vec2(1.0, -1.0);
    let (towards, eye) = (unturn.rotate(key.xz()), unturn.rotate(-shown.offset.xz()));
    let ends = |line: Segment| vec4(line.start.x, line.start.y, line.end.x, line.end.y);
    let (mut sun, mut distances, mut panes) = (SunUniform::zeroed(), [f32::INFINITY; SUN_WINDOWS], 0);
    let glazing = shown.fitted.built.glazing.iter();
    for pane in glazing.filter(|pane| pane.lets_light_in && pane.line.inward().dot(towards) < -0.02) {
        let distance = pane.line.distance(eye);
        if let Some(rank) = distances.iter().position(|&other| other > distance) {
            distances.copy_within(rank..SUN_WINDOWS - 1, rank + 1);
            sun.windows.copy_within(rank..SUN_WINDOWS - 1, rank + 1);
            (distances[rank], sun.windows[rank]) = (distance, [ends(pane.line), vec4(pane.bottom, pane.top, 0.0, 0.0)]);
        }
        panes += 1;
    }
    let inner = &shown.fitted.room.inner;
    let juts = |wall: &Segment| {
        wall.inward().dot(towards) < 0.0 && inner.outer.iter().any(|&corner| wall.side(corner) < -0.05)
    };
    let mut walls = 0;
    for wall in inner.edges().filter(juts) {
        let Some(slot) = sun.walls.get_mut(walls) else { return (sun, Vec2::ZERO) };
        (*slot, walls) = (ends(wall), walls + 1);
    }
    (sun, vec2(panes.min(SUN_WINDOWS) as f32, walls as f32))
}
