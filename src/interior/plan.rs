//! A whole interior as JSON.

use std::ops::Range;
use std::rc::Rc;

use glam::{DVec2, Vec2};
use serde_json::{Value, json};

use super::portal::{Place, PortalKind};
use super::programme::RoomType;
use super::room::Room;
use super::tree::Interior;
use crate::geometry::{Order, Polygon};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlanError {
    #[error("this building has no interior: it has no way in, or no room to stand")]
    NoInterior,
    #[error("there is no level {level}: this building has levels 0 to {top}")]
    NoSuchLevel { level: i64, top: u16 },
}

impl Interior {
    /// The one storey that is asked for, or all.
    pub(super) fn levels(&self, level: Option<i64>) -> Result<Range<u16>, PlanError> {
        let top = self.site.storeys().checked_sub(1).ok_or(PlanError::NoInterior)?;
        let Some(level) = level else { return Ok(0..top + 1) };
        let found =
            u16::try_from(level).ok().filter(|&level| level <= top).ok_or(PlanError::NoSuchLevel { level, top })?;
        Ok(found..found + 1)
    }

    /// A storey's rooms in the order of their ids. The roof of a lower wing is none of them.
    pub(super) fn storey(&mut self, level: u16) -> Vec<Rc<Room>> {
        let mut rooms = self.build_all(Some(level));
        rooms.retain(|room| self.is_indoors(room));
        rooms.order_by_key(|room| room.id);
        rooms
    }

    /// What its planner calls a room, or else its type.
    pub fn name_of(&self, room: &Room) -> &str {
        let is_its =
            |(place, _): &&(Place, String)| place.level == room.id.level && room.outline.contains(place.point());
        self.names.iter().find(is_its).map_or(room.room_type.name(), |(_, name)| name)
    }

    fn is_indoors(&self, room: &Room) -> bool {
        self.site.plate_at(room.id.level, room.id.point()).is_some_and(|plate| !plate.is_roof)
    }

    /// The plan in world coordinates, for a building whose tile starts at `origin`.
    pub fn plan_json(&mut self, origin: DVec2, level: Option<i64>) -> Result<Value, PlanError> {
        let frame = self.site.shell.frame;
        let round = |metres: f64| (metres * 1000.0).round() / 1000.0;
        let point = |at: Vec2| {
            (origin + frame.origin.as_dvec2() + frame.axis.as_dvec2().rotate(at.as_dvec2())).to_array().map(round)
        };
        let polygon = |shape: &Polygon| -> Vec<Vec<[f64; 2]>> {
            shape.rings().map(|ring| ring.iter().map(|&at| point(at)).collect()).collect()
        };
        let (levels, mut storeys, mut portals) = (self.levels(level)?, Vec::new(), Vec::new());
        for level in levels.clone() {
            let rooms = self.storey(level);
            for room in &rooms {
                let id = room.id.to_string();
                for portal in room.portals.iter().filter(|portal| portal.kind != PortalKind::Ladder) {
                    let is_outer = matches!(portal.kind, PortalKind::Window | PortalKind::Entrance);
                    let other = if is_outer { None } else { self.beyond(room, portal) };
                    if other.as_ref().is_none_or(|other| room.id < other.id) {
                        let (other, at) =
                            (other.map(|other| other.id.to_string()), [portal.line.start, portal.line.end].map(point));
                        portals
                            .push(json!({"kind": portal.kind.name(), "level": level, "rooms": [id, other], "at": at}));
                    }
                }
                let ladders = room
                    .portals
                    .iter()
                    .filter(|portal| portal.kind == PortalKind::Ladder)
                    .map(|ladder| ladder.line.middle());
                for at in ladders.chain(room.well.map(|_| room.id.point())).filter(|_| levels.contains(&(level + 1))) {
                    let goes_on = self.site.cores.iter().any(|core| {
                        core.footprint().contains(at)
                            && core.levels.contains(&level)
                            && core.levels.contains(&(level + 1))
                    });
                    if let Some(above) = self.room_at(level + 1, at).filter(|above| goes_on && self.is_indoors(above)) {
                        let kind = if room.room_type == RoomType::Lift { "lift" } else { "stairs" };
                        portals.push(json!({"kind": kind, "level": level, "rooms": [id, above.id.to_string()]}));
                    }
                }
            }
            let describe = |room: &Rc<Room>| {
                let objects: Vec<Value> = room
                    .objects
                    .iter()
                    .map(|object| json!({"type": object.item.name(), "at": point(object.at)}))
                    .collect();
                json!({
                    "id": room.id.to_string(), "type": room.room_type.name(), "name": self.name_of(room), "private": room.is_private,
                    "outline": polygon(&room.outline), "spot": point(room.spot), "objects": objects,
                })
            };
            let outline: Vec<_> = self
                .site
                .plates_at(level)
                .filter(|plate| !plate.is_roof)
                .map(|plate| polygon(&plate.outline))
                .collect();
            let (y, rooms) = (round(self.site.floor_y(level).into()), rooms.iter().map(describe).collect::<Vec<_>>());
            storeys.push(json!({"level": level, "y": y, "outline": outline, "rooms": rooms}));
        }
        Ok(json!({"storeys": storeys, "portals": portals}))
    }
}
