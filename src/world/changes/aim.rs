//! What lies in the middle of the picture.

use glam::{Vec3, Vec3Swizzles};

use crate::geometry::Segment;
use crate::interior::{Item, Object, Room, slot};
use crate::mesh::lift;

/// How far away a thing can be handled, in metres.
pub const ARM: f32 = 4.5;

/// A line of sight in a building's frame, with heights above the floor of its room.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub eye: Vec3,
    pub forward: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// By its index in `Room::objects`.
    Object(usize),
    /// The slot of the walls, the floor or the ceiling.
    Face(u32),
}

impl Ray {
    /// The first of `walls` that it meets, were they endlessly high, and how far away that is.
    pub fn first_of(&self, walls: &[Segment]) -> Option<(Segment, f32)> {
        let mut first: Option<(Segment, f32)> = None;
        for &wall in walls {
            let distance = wall.side(self.eye.xz()) / -wall.inward().dot(self.forward.xz());
            let along = wall.along(self.eye.xz() + self.forward.xz() * distance);
            if distance > 0.0 && (0.0..=wall.length()).contains(&along) && first.is_none_or(|met| distance < met.1) {
                first = Some((wall, distance));
            }
        }
        first
    }

    /// How far away it enters an object's box.
    fn entering(&self, object: &Object) -> Option<f32> {
        let (patch, [bottom, top]) = (object.footprint(), object.heights());
        let eye = lift(patch.frame.to_local(self.eye.xz()), self.eye.y);
        let forward = lift(patch.frame.to_local(object.at + self.forward.xz()), self.forward.y);
        let (low, high) = ((lift(-patch.half, bottom) - eye) / forward, (lift(patch.half, top) - eye) / forward);
        let distance = low.min(high).max_element();
        (distance > 0.0 && distance <= low.max(high).min_element()).then_some(distance)
    }

    pub fn aim(&self, room: &Room) -> Aim {
        let (face, height) = if self.forward.y < 0.0 { (slot::FLOOR, 0.0) } else { (slot::CEILING, room.height) };
        let to_face = ((height - self.eye.y) / self.forward.y).abs();
        let to_wall = self.first_of(&room.walls()).map_or(f32::MAX, |(_, distance)| distance);
        let (mut aim, mut nearest) = (Aim::Face(if to_face < to_wall { face } else { slot::WALLS }), f32::MAX);
        for (index, object) in room.objects.iter().enumerate().filter(|(_, it)| it.item != Item::Guest) {
            // A box is larger than what is in it, and must not hide a note behind it.
            let weight = if object.item == Item::Note { 0.1 } else { 1.0 };
            let within_reach = self.entering(object).filter(|&distance| distance < to_wall.min(ARM));
            if let Some(distance) =
                within_reach.map(|distance| distance * weight).filter(|&distance| distance < nearest)
            {
                (aim, nearest) = (Aim::Object(index), distance);
            }
        }
        aim
    }
}
