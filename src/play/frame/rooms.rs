//! The rooms of a frame: their uniforms, their furniture, and the slots that hold their meshes on the GPU.

use std::rc::{Rc, Weak};

use bytemuck::Zeroable;
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles, vec2, vec4};

use crate::draw::{DepthLayer, DrawList, MAX_ROOMS, MAX_SUNLIT_ROOMS, RoomDraw, RoomUniform, RoomUpload};
use crate::draw::{InstanceRecord, SUN_WINDOWS, SunUniform, SunWindow};
use crate::geometry::Segment;
use crate::interior::{LIGHT_MAP_SIDE, RoomType};
use crate::mesh::{Instance, lift};
use crate::world::{Batches, Fitted, Residence, Shading, Shown, World, frustum_of};

/// A light map's last row and column are repeated this often, for doors that swing out of their room.
const LIGHT_MAP_MARGIN: i32 = 8;

/// The room that each slot holds, and where its furniture's records are.
#[derive(Default)]
pub(super) struct RoomSlots(Vec<Slot>);

type Slot = (Weak<Fitted>, Residence);

fn layer_of(shown: &Shown) -> DepthLayer {
    if shown.is_foremost { DepthLayer::Foremost } else { DepthLayer::AmongCity }
}

impl RoomSlots {
    /// `key` points towards the sun or the moon.
    pub fn plan(&mut self, world: &mut World, key: Vec3, batches: &mut Batches, list: &mut DrawList) {
        let home = world.home_offset();
        let World { indoors, models, styles, .. } = world;
        let (rooms, mut suns) = (&mut list.rooms, 0);
        rooms.draws.clear();
        for shown in &indoors.shown {
            let slot = self.slot_of(&shown.fitted, &indoors.shown, &mut list.uploads.rooms);
            let mut uniform = room_uniform(shown, home);
            let (sun, counts) = sun_patches(shown, key);
            if counts.x > 0.0 && suns < MAX_SUNLIT_ROOMS {
                uniform.sun = [suns as u8, counts.x as u8, counts.y as u8, 0];
                rooms.suns.write(suns, &[sun]);
                suns += 1;
            }
            rooms.draws.push(RoomDraw { slot, layer: layer_of(shown), scissor: shown.view });
            rooms.uniforms.write(slot, &[uniform]);
        }

        let record = |instance: &Instance| InstanceRecord::new(instance, instance.axis(), 0, 0.0);
        for (furniture, layer) in rooms.furniture.iter_mut().zip([DepthLayer::Foremost, DepthLayer::AmongCity]) {
            for (shown, draw) in indoors.shown.iter().zip(&rooms.draws).filter(|(_, draw)| draw.layer == layer) {
                let (frustum, fixed) = (frustum_of(shown.view, list.city.clip_from_eye), &shown.fitted.furniture);
                let first =
                    batches.pool.house(&mut self.0[draw.slot].1, fixed.len(), &mut |index| record(&fixed[index]));
                for (index, instance) in fixed.iter().chain(&shown.fittings).enumerate() {
                    let centre = shown.offset + lift(shown.axis.rotate(instance.position.xz()), instance.position.y);
                    let model = models.get(instance.model, styles);
                    let Some(mesh) = model.lod(0.0).filter(|_| frustum.sees_sphere(centre, model.radius(instance)))
                    else {
                        continue;
                    };
                    let own = if index < fixed.len() {
                        first.map(|first| first + index as u32)
                    } else {
                        batches.pool.add_transient(record(instance))
                    };
                    own.inspect(|&own| batches.push(models, mesh, Shading::PLAIN, own..own + 1, draw.slot as u16));
                }
            }
            batches.drain_into(models, furniture);
        }
    }

    /// A room that has no slot takes one that no room of this frame has, and is uploaded.
    fn slot_of(&mut self, fitted: &Rc<Fitted>, shown: &[Shown], uploads: &mut Vec<RoomUpload>) -> usize {
        let slots = &mut self.0;
        let holds = |held: &Slot, fitted: &Rc<Fitted>| held.0.as_ptr() == Rc::as_ptr(fitted);
        if let Some(known) = slots.iter().position(|held| holds(held, fitted)) {
            return known;
        }
        let is_full = slots.len() == MAX_ROOMS;
        let is_free = |held: &Slot| {
            held.0.strong_count() == 0 || is_full && !shown.iter().any(|shown| holds(held, &shown.fitted))
        };
        let slot = slots.iter().position(is_free).unwrap_or(slots.len());
        slots.resize(slots.len().max(slot + 1), Slot::default());
        slots[slot] = (Rc::downgrade(fitted), Residence::default());

        let light = &fitted.light;
        let size = (light.size + LIGHT_MAP_MARGIN).min(IVec2::splat(LIGHT_MAP_SIDE));
        let texel = |index: i32| {
            let x = (index % size.x).min(light.size.x - 1);
            let z = (index / size.x).min(light.size.y - 1);
            light.texels[(z * light.size.x + x) as usize]
        };
        let light_map = (0..size.element_product()).map(texel).collect();
        uploads.push(RoomUpload {
            slot,
            mesh: fitted.built.mesh.clone(),
            light_map,
            light_map_size: (size.x as u32, size.y as u32),
        });
        slot
    }
}

/// With no sun patches.
fn room_uniform(shown: &Shown, home: Vec3) -> RoomUniform {
    let Fitted { room, light, .. } = &*shown.fitted;
    let light_map_scale = (light.size - 1).as_vec2() / light.rect.size() / LIGHT_MAP_SIDE as f32;
    RoomUniform {
        // Whole millimetres, or the rounding of two offsets from the eye would differ with each step.
        origin: ((shown.offset - home) * 1024.0).round() / 1024.0,
        ceiling: match room.room_type {
            RoomType::Roof => -1.0,
            RoomType::Stairwell => 0.0,
            _ => room.height,
        },
        axis: shown.axis,
        presence: shown.presence,
        light_map_scale,
        light_map_offset: 0.5 / LIGHT_MAP_SIDE as f32 - light.rect.min * light_map_scale,
        lamp_color: room.finish.light.0.map(|channel| (f32::from(channel) / 255.0).powi(2)).into(),
        is_lit: u8::from(shown.is_lit).into(),
        ..RoomUniform::zeroed()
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
            let window = SunWindow { ends: ends(pane.line), bottom: pane.bottom, top: pane.top, padding: Vec2::ZERO };
            (distances[rank], sun.windows[rank]) = (distance, window);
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
