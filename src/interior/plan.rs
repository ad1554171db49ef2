//! A whole interior on paper: as JSON for programs, and as a labelled SVG drawing for people.

use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use glam::{DVec2, Vec2};
use serde_json::{Value, json};

use super::core::CoreKind;
use super::furniture::Mount;
use super::portal::PortalKind;
use super::programme::RoomType;
use super::room::Room;
use super::tree::Interior;
use crate::geometry::{Polygon, Rect, Segment};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlanError {
    #[error("this building has no interior: it has no way in, or no room to stand")]
    NoInterior,
    #[error("there is no level {level}: this building has levels 0 to {top}")]
    NoSuchLevel { level: i64, top: u16 },
}

impl Interior {
    /// The one storey that is asked for, or all.
    fn levels(&self, level: Option<i64>) -> Result<Range<u16>, PlanError> {
        let top = self.site.storeys().checked_sub(1).ok_or(PlanError::NoInterior)?;
        let Some(level) = level else { return Ok(0..top + 1) };
        let found =
            u16::try_from(level).ok().filter(|&level| level <= top).ok_or(PlanError::NoSuchLevel { level, top })?;
        Ok(found..found + 1)
    }

    /// A storey's rooms in the order of their ids. The roof of a lower wing is none of them.
    fn storey(&mut self, level: u16) -> Vec<Rc<Room>> {
        let mut rooms = self.build_all(Some(level));
        rooms.retain(|room| self.is_indoors(room));
        rooms.sort_by_key(|room| room.id);
        rooms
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
                    "id": room.id.to_string(), "type": room.room_type.name(), "private": room.is_private,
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

    /// The plan in the building's own frame, one storey beside the next.
    pub fn plan_svg(&mut self, level: Option<i64>) -> Result<String, PlanError> {
        const PIXELS_PER_METRE: f32 = 30.0;
        const STYLE: &str = "path{fill:none;stroke:#555;stroke-width:.025}.wall{fill:#33363b;stroke:none;fill-rule:evenodd}\
            .room{fill:#fbf8f1;stroke:none;fill-rule:evenodd}.hall{fill:#e9e4d6}.wet{fill:#e0eef2}.core{fill:#d8dade}\
            .gap{stroke:#fbf8f1;stroke-width:.14}.entrance{stroke:#fbf8f1;stroke-width:.34}.window{stroke:#9fd0ee;stroke-width:.26}\
            .thing{fill:#fff;stroke:#a39a8a}text{font-family:sans-serif;text-anchor:middle;fill:#1c1d20}";
        let levels = self.levels(level)?;
        let bounds =
            Rect::around(self.site.plates.iter().flat_map(|plate| plate.outline.outer.iter().copied())).grown(2.0);
        let columns =
            (levels.len() as f32 * bounds.size().y / bounds.size().x).sqrt().ceil().min(levels.len() as f32) as usize;
        let sheet = bounds.size() * Vec2::new(columns as f32, levels.len().div_ceil(columns) as f32);
        let pixels = (sheet * PIXELS_PER_METRE).round();
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {:.2} {:.2}\">\n<style>{STYLE}</style>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
            pixels.x, pixels.y, sheet.x, sheet.y
        );
        for (index, level) in levels.enumerate() {
            let corner = bounds.size() * Vec2::new((index % columns) as f32, (index / columns) as f32) - bounds.min;
            _ = writeln!(svg, "<g transform=\"translate({:.2} {:.2})\">", corner.x, corner.y);
            label(&mut svg, Vec2::new(bounds.centre().x, bounds.min.y + 1.3), 0.8, &format!("Level {level}"));
            self.draw_storey(&mut svg, level);
            svg.push_str("</g>\n");
        }
        Ok(svg + "</svg>\n")
    }

    fn draw_storey(&mut self, svg: &mut String, level: u16) {
        use RoomType::*;
        let rooms = self.storey(level);
        self.site
            .plates_at(level)
            .filter(|plate| !plate.is_roof)
            .for_each(|plate| path(svg, "wall", plate.outline.rings()));
        for room in &rooms {
            let class = match room.room_type {
                Lobby | Corridor | Hall => "room hall",
                Bathroom | Toilets | Laundry | Kitchen => "room wet",
                Lift | Stairwell => "room core",
                _ => "room",
            };
            path(svg, class, room.inner.rings());
        }
        let stroke =
            |svg: &mut String, class: &str, line: Segment| path(svg, class, [&[line.start, line.end][..]].into_iter());
        for room in &rooms {
            for portal in room.portals.iter().filter(|portal| room.inward(portal) == portal.line.inward()) {
                let in_wall = portal.line.translated(portal.line.inward() * 0.15);
                match portal.kind {
                    PortalKind::Window | PortalKind::Entrance => stroke(svg, portal.kind.name(), in_wall),
                    PortalKind::Ladder => {}
                    _ => stroke(svg, "gap", portal.line),
                }
                for (open, shut) in portal.leaves(1.0).zip(portal.leaves(0.0)).filter(|_| portal.swings()) {
                    let (radius, sweep) = (open.length(), u8::from(open.direction().perp_dot(shut.direction()) > 0.0));
                    let (hinge, tip, latch) = (open.start, open.end, shut.end);
                    _ = writeln!(
                        svg,
                        "<path d=\"M{:.2} {:.2}L{:.2} {:.2}A{radius:.2} {radius:.2} 0 0 {sweep} {:.2} {:.2}\"/>",
                        hinge.x, hinge.y, tip.x, tip.y, latch.x, latch.y
                    );
                }
            }
            for object in room.objects.iter().filter(|object| object.item.mount() == Mount::Floor) {
                path(svg, "thing", [&object.footprint().corners()[..]].into_iter());
            }
        }
        for core in self.site.cores.iter().filter(|core| core.levels.contains(&level) && !core.is_roof(level)) {
            let (first, run, steps) =
                if core.kind == CoreKind::Ladder { (0.0, core.depth, 4u8) } else { (core.apron, core.run, 9) };
            for y in (0..=steps).map(|step| first + run * f32::from(step) / f32::from(steps)) {
                let [start, end] = [0.06, core.stair_width - 0.06].map(|x| core.frame.to_outer(Vec2::new(x, y)));
                stroke(svg, "step", Segment::new(start, end));
            }
        }
        for room in &rooms {
            let name = room.room_type.name().replace('_', " ").replace("childs", "child’s");
            let size = (room.inner.bounds().size().x * 1.7 / name.len() as f32).clamp(0.2, 0.42);
            label(svg, room.id.point(), size, &name);
            label(svg, room.id.point() + Vec2::Y * size, size * 0.75, &format!("{:.1} m²", room.inner.area()));
        }
    }
}

fn path<'a>(svg: &mut String, class: &str, rings: impl Iterator<Item = &'a [Vec2]>) {
    _ = write!(svg, "<path class=\"{class}\" d=\"");
    for ring in rings {
        for (index, at) in ring.iter().enumerate() {
            _ = write!(svg, "{}{:.2} {:.2}", if index == 0 { 'M' } else { 'L' }, at.x, at.y);
        }
        svg.push_str(if ring.len() > 2 { "Z" } else { "" });
    }
    svg.push_str("\"/>\n");
}

/// Text is set large and scaled down, since some viewers round small font sizes.
fn label(svg: &mut String, at: Vec2, size: f32, text: &str) {
    _ = writeln!(
        svg,
        "<text font-size=\"20\" transform=\"translate({:.2} {:.2}) scale({:.4})\">{text}</text>",
        at.x,
        at.y,
        size / 20.0
    );
}
