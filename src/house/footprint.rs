//! What a plan must fit: the outline, windows and front door of a Shell, as rectangles.

use glam::{Vec2, vec2};

use super::block::{Block, outwards};
use crate::geometry::{Polygon, Rect, Segment};
use crate::interior::Site;
use crate::tile::Lot;

/// How much more of a room an outer wall takes than a partition does.
pub const OUTER_WALL_MM: i32 = 240;
/// From the middle of a partition to a window or the front door.
const JAMB_MM: i32 = 110;
const MAX_CORNERS: usize = 20;
const MAX_WINGS: usize = 4;
const NARROWEST_WING_MM: i32 = 1500;

/// A stretch of outer wall: which side of a room it would be, where that lies, and its two ends.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub side: usize,
    pub at: i32,
    pub ends: [i32; 2],
}

impl Stretch {
    /// `line` has the house on its inward side.
    fn of(line: Segment, margin: i32) -> Self {
        let (Block(sides), inward) = (Block::around(line.start, line.end), line.inward());
        let axis = usize::from(inward.y.abs() > inward.x.abs());
        let side = axis + if inward[axis] > 0.0 { 0 } else { 2 };
        Self { side, at: sides[axis], ends: [sides[1 - axis] - margin, sides[3 - axis] + margin] }
    }

    /// How much of it lies along `block`: negative if it is beyond a corner, and `None` if it is on another line.
    pub fn along(self, Block(sides): Block) -> Option<i32> {
        let axis = 1 - (self.side & 1);
        (sides[self.side] == self.at).then(|| sides[axis + 2].min(self.ends[1]) - sides[axis].max(self.ends[0]))
    }

    pub fn length(self) -> i32 {
        self.ends[1] - self.ends[0]
    }

    pub fn lies_in(self, block: Block) -> bool {
        self.along(block) == Some(self.length())
    }
}

#[derive(Clone, Debug)]
pub struct Storey {
    pub area: f32,
    /// The rectangles that it has beside the main one.
    pub wings: Vec<Block>,
    pub walls: Vec<Stretch>,
    /// With their jambs.
    pub windows: Vec<Stretch>,
    pub door: Option<Stretch>,
}

impl Storey {
    /// `block` without what outer walls take beyond the half of a partition.
    pub fn clear(&self, block: Block) -> Block {
        let beside = self.walls.iter().filter(|wall| wall.along(block).is_some_and(|length| length > -OUTER_WALL_MM));
        beside.fold(block, |clear, wall| clear.with(wall.side, wall.at - outwards(wall.side) * OUTER_WALL_MM))
    }

    /// How many windows lie wholly in `block`, and whether a corner of it lies in one.
    pub fn light(&self, block: Block) -> (u32, bool) {
        let (mut whole, mut is_cut) = (0, false);
        for window in &self.windows {
            if let Some(length) = window.along(block) {
                whole += u32::from(length == window.length());
                is_cut |= length > 0 && length < window.length();
            }
        }
        (whole, is_cut)
    }

    /// The coordinate on `axis` nearest to `wish`, within `range`, at which a partition across `block` meets no opening.
    pub fn pier(&self, block: Block, axis: usize, wish: i32, range: [i32; 2]) -> i32 {
        let wish = ((wish + 25).div_euclid(50) * 50).min(range[1]).max(range[0]);
        let in_the_way = |at: i32| {
            let mut openings = self.windows.iter().chain(&self.door);
            openings.find(|it| it.side & 1 != axis && it.at == block.0[it.side] && it.ends[0] < at && at < it.ends[1])
        };
        let Some(first) = in_the_way(wish) else { return wish };
        let past = |end: usize| in_the_way(first.ends[end]).map_or(first.ends[end], |second| second.ends[end]);
        let free = [past(0), past(1)].into_iter().filter(|at| (range[0]..=range[1]).contains(at));
        free.min_by_key(|at| (at - wish).abs()).unwrap_or(wish)
    }
}

#[derive(Clone, Debug)]
pub struct Footprint {
    /// The largest rectangle that every storey has.
    pub main: Block,
    pub storeys: Vec<Storey>,
    /// One of the wings of the ground floor.
    pub garage: Option<Block>,
}

impl Footprint {
    /// `None` unless the building has one door, one or two storeys, and an outline of a few rectangles.
    pub fn of(lot: &Lot, site: &Site) -> Option<Self> {
        let ([door], count @ 1..=2) = (&site.entrances[..], site.shell.storeys()) else { return None };
        let mut outlines = Vec::new();
        for level in 0..count {
            let [plate] = site.plates_at(level).collect::<Vec<_>>()[..] else { return None };
            let (outline, tier) = (&plate.outline, site.shell.tier_at(level)?);
            let is_square = outline.edges().all(|edge| edge.start.x == edge.end.x || edge.start.y == edge.end.y);
            let is_plain = outline.holes.is_empty() && outline.outer.len() <= MAX_CORNERS && tier.outline.len() == 1;
            outlines.push((is_square && is_plain).then_some(outline)?);
        }
        let middle = lot.garage().map(|part| site.shell.frame.to_local(part.footprint.centroid()));
        let body = &lot.parts.iter().max_by(|a, b| a.footprint.area().total_cmp(&b.footprint.area()))?.footprint;
        let is_main = |cell: Rect| {
            body.contains(site.shell.frame.to_outer(cell.centre()))
                && outlines.iter().all(|it| it.contains(cell.centre()))
        };
        let main = largest(outlines[outlines.len() - 1], &outlines, &is_main)?;
        let mut storeys = Vec::new();
        for (level, outline) in (0..).zip(&outlines) {
            let mut blocks = vec![main];
            let is_free =
                |at: Vec2, taken: &[Block]| outline.contains(at) && !taken.iter().any(|it| it.rect().contains(at));
            while let Some(wing) = largest(outline, &outlines, &|cell| is_free(cell.centre(), &blocks)) {
                (wing.width() >= NARROWEST_WING_MM && blocks.len() <= MAX_WINGS).then(|| blocks.push(wing))?;
            }
            let walls: Vec<Stretch> = outline.edges().map(|edge| Stretch::of(edge, 0)).collect();
            // An opening comes from the shell, whose walls may be a hair from the squared outline.
            let opening = |line: Segment| {
                let found = Stretch::of(line, JAMB_MM);
                let wall = walls.iter().find(|wall| wall.side == found.side && (wall.at - found.at).abs() < 30)?;
                Some(Stretch { at: wall.at, ..found })
            };
            let mut windows: Vec<Stretch> =
                site.windows(level, outline).iter().filter_map(|it| opening(it.line)).collect();
            // Where a wing goes on from a wall, a window across the two is divided whatever the plan.
            windows.retain(|window| blocks.iter().any(|&block| window.lies_in(block)));
            let door = if level == 0 { Some(opening(door.line)?) } else { None };
            storeys.push(Storey { area: outline.area(), wings: blocks.split_off(1), walls, windows, door });
        }
        let is_garage = |wing: &Block| {
            middle.is_some_and(|at| wing.rect().contains(at)) && !storeys[0].door.is_some_and(|it| it.lies_in(*wing))
        };
        Some(Self { main, garage: storeys[0].wings.iter().copied().find(is_garage), storeys })
    }
}

/// Turning a lot leaves the walls of its storeys a millimetre or two apart. This puts them on the top storey's lines.
pub fn align_storeys(site: &mut Site) {
    let Some((top, below)) = site.plates.split_last_mut() else { return };
    for plate in below {
        for corner in &mut plate.outline.outer {
            for axis in 0..2 {
                let near = top.outline.outer.iter().find(|other| (other[axis] - corner[axis]).abs() < 0.015);
                corner[axis] = near.map_or(corner[axis], |near| near[axis]);
            }
        }
    }
}

/// The largest rectangle of free cells, in the grid that the corners of `outlines` make. Lines that all but coincide
/// follow `outline`.
fn largest(outline: &Polygon, outlines: &[&Polygon], is_free: &dyn Fn(Rect) -> bool) -> Option<Block> {
    let lines = [0, 1].map(|axis| {
        let mut lines: Vec<f32> = Vec::new();
        for at in outlines.iter().flat_map(|it| &it.outer).map(|corner| corner[axis]) {
            let place = lines.partition_point(|&line| line < at - 0.007);
            let is_own = outline.outer.iter().any(|corner| corner[axis] == at);
            match lines.get_mut(place).filter(|line| **line < at + 0.007) {
                Some(line) if is_own => *line = at,
                Some(_) => {}
                None => lines.insert(place, at),
            }
        }
        lines
    });
    let corner = |column: usize, row: usize| vec2(lines[0][column], lines[1][row]);
    let [columns, rows] = [0, 1].map(|axis| lines[axis].len() - 1);
    // How many free cells lie at and before each cell of the row in hand, in its column.
    let (mut heights, mut best) = (vec![0; columns], None::<Block>);
    for row in 0..rows {
        for column in 0..columns {
            let cell = Rect::new(corner(column, row), corner(column + 1, row + 1));
            heights[column] = if is_free(cell) { heights[column] + 1 } else { 0 };
            let mut height = usize::MAX;
            for first in (0..=column).rev().take_while(|&first| heights[first] > 0) {
                height = height.min(heights[first]);
                let block = Block::around(corner(first, row + 1 - height), corner(column + 1, row + 1));
                best = best.filter(|best| best.area() >= block.area()).or(Some(block));
            }
        }
    }
    best
}
