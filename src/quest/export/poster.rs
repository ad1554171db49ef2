//! The map with all that the story puts on it, and a legend beneath.

use glam::{IVec2, ivec2};

use super::font::ADVANCE;
use super::picture::{INK, Picture, Stamp, map_picture};
use crate::quest::{BuildingKind, Passage, Quest, Role};

const PAPER: [u8; 4] = [0xf3, 0xec, 0xdc, 255];
/// In pixels.
const TILE: i32 = 8;
const LINE: i32 = 22;
const PADDING: i32 = 16;
const STAMP_COLUMN: i32 = 170;
const MIN_WIDTH: i32 = 800;

pub fn poster(quest: &Quest) -> Picture {
    let map = map_picture(quest, TILE);
    let (scale, width) = (map.size.x / quest.cells.size.x, map.size.x.max(MIN_WIDTH));
    let mut lines: Vec<String> = Vec::new();
    for (index, barrier) in quest.barriers.iter().enumerate() {
        let (passage, key) = (barrier.form.passage().name(), &quest.actors[barrier.key].name);
        lines.push(format!("{} {passage}: {} - {}: {key}", index + 1, barrier.form.title(), barrier.opener.name()));
    }
    let line_width = lines.iter().map(|line| line.chars().count() as i32 + 3).max().unwrap_or(1) * ADVANCE * 2;
    let columns = [STAMP_COLUMN, line_width].map(|column| ((width - PADDING) / column).max(1));
    let rows = |count: usize, columns: i32| (count as i32 + columns - 1) / columns;
    let lines_top = map.size.y + 2 * PADDING + rows(Stamp::ALL.len(), columns[0]) * LINE;
    let mut poster = Picture::new(ivec2(width, lines_top + rows(lines.len(), columns[1]) * LINE + PADDING), PAPER);
    let left = ivec2((width - map.size.x) / 2, 0);
    map.places().for_each(|at| poster[at + left] = map[at]);

    let middle = |tile: IVec2| left + tile * scale + scale / 2;
    let mut mark = |stamp: Stamp, tile: IVec2, side: i32| poster.stamp(stamp, middle(tile) - side / 2, side, 1.0);
    for actor in &quest.actors {
        match actor.role {
            Role::Key(_) | Role::Goal => mark(Stamp::of_actor(actor), actor.at, scale + 8),
            Role::Aim(_) => mark(Stamp::Find, actor.at, scale + 2),
            _ if actor.inside.is_none() => mark(Stamp::of_actor(actor), actor.at, scale + 2),
            _ => {}
        }
    }
    mark(Stamp::Start, quest.start, scale + 4);
    for (index, barrier) in quest.barriers.iter().enumerate() {
        let far_end = (barrier.form.passage() == Passage::Portal).then_some(barrier.ends[1]);
        for tile in [barrier.at, quest.actors[barrier.key].at].into_iter().chain(far_end) {
            poster.label(&(index + 1).to_string(), middle(tile) + ivec2(14, -14), 2);
        }
    }
    for dungeon in quest.buildings.iter().filter(|it| it.kind == BuildingKind::Dungeon && scale >= 4) {
        poster.label(&dungeon.name, middle(dungeon.at + ivec2(dungeon.side / 2, dungeon.side + 2)), 1);
    }
    for act in quest.acts.iter().filter(|_| scale >= 4) {
        // Just north of its land, where it hides nothing.
        let is_own = |row: &i32| (-9..=9).any(|by| quest.cells.nearest(ivec2(act.at.x + by, *row)).is_level());
        let top = (0..act.at.y).rev().take_while(is_own).take(26).last().unwrap_or(act.at.y);
        poster.label(&act.name, middle(ivec2(act.at.x, top - 2)), 2);
    }

    for (index, &stamp) in (0..).zip(Stamp::ALL) {
        let corner = ivec2(index % columns[0] * STAMP_COLUMN, map.size.y + index / columns[0] * LINE) + PADDING;
        poster.stamp(stamp, corner, 16, 1.0);
        poster.write(stamp.name(), corner + ivec2(24, 1), 2, INK);
    }
    for (index, line) in (0..).zip(&lines) {
        poster.write(
            line,
            ivec2(PADDING + index % columns[1] * line_width, lines_top + index / columns[1] * LINE),
            2,
            INK,
        );
    }
    poster
}
