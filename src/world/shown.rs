//! A room as a frame shows it.

use glam::{Vec2, Vec3};
use std::rc::Rc;

use crate::facade::NearLodBuilder;
use crate::geometry::Rect;
use crate::interior::{LightMap, Peep, PortalId, Room, RoomMesh};
use crate::mesh::Instance;

/// A room, ready to draw.
pub struct Fitted {
    pub room: Rc<Room>,
    pub built: RoomMesh,
    pub light: LightMap,
    pub furniture: Vec<Instance>,
}

/// A room of this frame.
pub struct Shown {
    pub fitted: Rc<Fitted>,
    /// From the eye to the origin of the building's frame, at the height of the room's floor.
    pub offset: Vec3,
    pub axis: Vec2,
    /// From 0, for a room that is seen from the street, to 1, for an eye that has adapted to it.
    pub presence: f32,
    /// Whether it is lit when nobody is there.
    pub is_lit: bool,
    /// Whether it hides all of the city that is not seen through its openings, however near that is.
    pub is_foremost: bool,
    /// The part of the screen that can show it, in clip space.
    pub view: Rect,
    /// Its doors as they stand now, and its glass.
    pub fittings: Vec<Instance>,
}

/// Memory that one frame leaves to the next, so that a steady one allocates nothing.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) builder: NearLodBuilder,
    /// Nearest first, each with the index of its building.
    pub(super) peeps: Vec<(usize, Peep)>,
    /// The doors of one building that have their leaves.
    pub(super) hung: Vec<PortalId>,
    /// Empty lists, the one for the first room last.
    pub(super) fittings: Vec<Vec<Instance>>,
}
