//! Buildings in tiles above level 2, where a pixel is several metres: boxes that each stand for a few of them.
//!
//! ```text
//!   lots            rows            a block, at level 4
//!  ┌┬─┬┬──┬┐      ┌───┬───┐        ┌───────┐
//!  ├┼─┴┴──┼┤      ├─┬─┴─┬─┤        │ ┌───┐ │
//!  ├┼──┬─┬┼┤      ├─┴─┬─┴─┤        │ └───┘ │
//!  └┴──┴─┴┴┘      └───┴───┘        └───────┘
//! ```
//!
//! Towers are never merged, so the skyline stays. Houses that touch nothing are thinned out, and those that are kept
//! grow to cover as much ground (Cook et al., *Stochastic Simplification of Aggregate Detail*, 2007).

use glam::{Vec2, vec2};

use super::far_lod::Windows;
use super::{Styles, build_coarse, roof};
use crate::geometry::{Frame, Rect, Segment, ring};
use crate::mesh::{Material, Mesh, Paint, Vertex, lift};
use crate::shell::Wall;
use crate::tile::{Kind, Lot, Part};

/// Nothing higher than this is merged. Lengths are in metres, and areas in square metres.
const MAX_MERGED_HEIGHT: f32 = 38.0;
/// At level 3, a building that is higher than this keeps its outline.
const TOWER_HEIGHT: f32 = 64.0;
/// How many of the latest boxes the next one may join.
const SEARCH: usize = 64;
/// A building that is smaller than this, and has no neighbour, is a house.
const HOUSE_AREA: f32 = 240.0;
const HOUSE_HEIGHT: f32 = 12.0;
/// From the side, a pyramid covers as much as a house if it stands on this many times its ground.
const PYRAMID_SPREAD: f32 = 1.6;
/// A spire that is lower than this is left out.
const MIN_SPIRE: f32 = 15.0;
/// A box that its buildings fill less of than this has a court.
const COURT_FILL: f32 = 0.72;
const COURT: Paint = Material::Plain.hex(0x525c40);

/// How far merging goes.
struct Merging {
    /// The longest side of a box, and the least share of it that is built on.
    length: f32,
    fill: f32,
    /// How far apart two boxes may be, and how much their heights may differ.
    gap: f32,
    step: f32,
    /// A tower's step that keeps this share of the area below it is no step.
    same_area: f32,
    /// The area of the houses that one stands for.
    house_quota: f32,
}

const ROWS: Merging = Merging { length: 90.0, fill: 0.66, gap: 1.5, step: 8.0, same_area: 0.7, house_quota: 200.0 };
const BLOCKS: Merging =
    Merging { length: 220.0, fill: 0.2, gap: 8.0, step: 18.0, same_area: 0.55, house_quota: 1200.0 };

/// A box, with heights in the world.
struct Mass<'a> {
    /// The first of its buildings, whose windows it has.
    lot: &'a Lot,
    frame: Frame,
    rect: Rect,
    /// Of its buildings' footprints.
    area: f32,
    base: f32,
    eaves: f32,
    /// From the eaves to the ridge.
    rise: f32,
    /// Of its walls and its roof.
    paints: [Paint; 2],
    spire: f32,
    /// Whether it is a house that stands for others.
    is_sample: bool,
    /// Whether some of its buildings are not square to it. What they leave of it is then no court.
    is_crooked: bool,
}

/// Adds the buildings of a part of a tile of `level`.
pub fn build_massing(lots: &[Lot], level: u8, styles: &Styles, mesh: &mut Mesh) {
    let (is_coarsest, mut masses) = (level > 3, Vec::new());
    let merging = if is_coarsest { &BLOCKS } else { &ROWS };
    for (index, lot) in lots.iter().enumerate().filter(|(_, lot)| lot.kind != Kind::Canopy) {
        if is_coarsest || lot.height() < TOWER_HEIGHT {
            add_steps(lot, merging, &mut masses);
        } else {
            let first = mesh.vertices.len();
            build_coarse(lots, index, level, styles, mesh);
            mesh.vertices[first..].iter_mut().for_each(|vertex| vertex.position.y += lot.elevation);
        }
    }
    let mut masses = merged(masses, &ROWS);

    let mut owed = 0.0;
    masses.retain_mut(|mass| {
        if mass.is_house() {
            owed += mass.area;
            if owed < merging.house_quota {
                return false;
            }
            mass.cover(std::mem::take(&mut owed) * PYRAMID_SPREAD);
            mass.is_sample = true;
        }
        let look = styles.look(mass.lot);
        mass.paints = [look.wall, roof::paint_from_afar(mass.lot, &look)];
        mass.spire = look.top.spire;
        true
    });
    if is_coarsest {
        masses = merged(merged(masses, &BLOCKS), &BLOCKS);
    }
    masses.iter_mut().for_each(|mass| mass.build(is_coarsest, mesh));
}

/// Adds a box for each part of a lot that changes its outline much.
fn add_steps<'a>(lot: &'a Lot, merging: &Merging, masses: &mut Vec<Mass<'a>>) {
    let first = masses.len();
    for part in &lot.parts {
        let mut mass = Mass::new(lot, part);
        if let Some(below) = masses[first..].last_mut() {
            let is_on_top = (mass.base - below.eaves).abs() < 0.5 && below.rect.overlaps(below.extent_of(&mass));
            if is_on_top && mass.area > merging.same_area * below.area {
                (below.eaves, below.rise) = (mass.eaves, mass.rise);
                continue;
            } else if is_on_top && mass.eaves - mass.base < merging.step {
                below.eaves += (mass.eaves - mass.base) * mass.area / below.area;
                continue;
            } else if mass.area < below.area && mass.is_house() {
                below.area += mass.area * 0.7;
                continue;
            }
            if mass.base - below.eaves < merging.step {
                mass.base = mass.base.min(below.eaves);
            }
        }
        masses.push(mass);
    }
}

fn merged<'a>(masses: Vec<Mass<'a>>, merging: &Merging) -> Vec<Mass<'a>> {
    let mut kept: Vec<Mass> = Vec::new();
    for mass in masses {
        if !(mass.can_merge() && kept.iter_mut().rev().take(SEARCH).any(|other| other.absorb(&mass, merging))) {
            kept.push(mass);
        }
    }
    kept
}

impl<'a> Mass<'a> {
    fn new(lot: &'a Lot, part: &Part) -> Self {
        let outer = &part.footprint.outer;
        let side = Segment::longest(ring::edges(outer)).filter(|side| side.length() > 0.0);
        let frame = side.map_or(Frame { origin: Vec2::ZERO, axis: Vec2::X }, Frame::of_edge);
        Self {
            lot,
            frame,
            rect: frame.extent(outer),
            area: part.footprint.area().max(1.0),
            base: lot.elevation + part.base,
            eaves: lot.elevation + part.top,
            rise: part.roof.height,
            paints: [COURT; 2],
            spire: 0.0,
            is_sample: false,
            is_crooked: false,
        }
    }

    fn height(&self) -> f32 {
        self.eaves - self.lot.elevation
    }

    fn is_on_ground(&self) -> bool {
        self.base < self.lot.elevation + 1.0
    }

    fn is_house(&self) -> bool {
        self.area < HOUSE_AREA && self.height() < HOUSE_HEIGHT && self.is_on_ground()
    }

    fn can_merge(&self) -> bool {
        self.height() < MAX_MERGED_HEIGHT && self.is_on_ground() && !self.is_sample
    }

    fn corners(&self) -> [Vec2; 4] {
        self.rect.corners().map(|corner| self.frame.to_outer(corner))
    }

    fn extent_of(&self, other: &Self) -> Rect {
        self.frame.extent(&other.corners())
    }

    /// Scales its plan about its middle, to `area`.
    fn cover(&mut self, area: f32) {
        let half = self.rect.size() / 2.0 * (area / self.rect.size().element_product().max(1.0)).sqrt();
        self.rect = Rect::new(self.rect.centre() - half, self.rect.centre() + half);
    }

    /// Grows to stand for `other` too, if that is a like neighbour.
    fn absorb(&mut self, other: &Self, merging: &Merging) -> bool {
        let is_near = self.frame.origin.distance_squared(other.frame.origin) < merging.length * merging.length;
        if !(is_near && self.can_merge() && (self.eaves - other.eaves).abs() < merging.step) {
            return false;
        }
        let (extent, area) = (self.extent_of(other), self.area + other.area);
        let joint = Rect::new(self.rect.min.min(extent.min), self.rect.max.max(extent.max));
        let fits = joint.size().max_element() < merging.length && area > merging.fill * joint.size().element_product();
        if !(fits && self.rect.grown(merging.gap).overlaps(extent)) {
            return false;
        }
        let share = other.area / area;
        self.eaves += (other.eaves - self.eaves) * share;
        self.rise += (other.rise - self.rise) * share;
        for (own, other) in self.paints.iter_mut().zip(other.paints) {
            own.color = own.color.mixed(other.color, share);
        }
        (self.rect, self.area) = (joint, area);
        self.is_crooked |=
            other.is_crooked || self.frame.axis.rotate(other.frame.axis * vec2(1.0, -1.0)).abs().min_element() > 0.2;
        true
    }

    fn build(&mut self, is_coarsest: bool, mesh: &mut Mesh) {
        let [wall, roof] = self.paints;
        let fill = self.area / self.rect.size().element_product().max(1.0);
        if self.is_sample {
            // Its walls are less than a pixel high, so each face is wall, windows and roof at once.
            let paint = Material::Plain.colored(roof.color.mixed(wall.color, 0.35));
            let (foot, apex) = (self.base + self.height() * 0.3, self.eaves + self.rise + 1.0);
            return self.pyramid(foot, apex, paint, true, mesh);
        }
        let has_court = fill < COURT_FILL && !self.is_crooked && self.can_merge() && self.area > 4.0 * HOUSE_AREA;
        if !has_court && fill < 1.0 {
            self.cover(self.area / if self.is_crooked { fill.max(COURT_FILL) } else { 1.0 });
        }
        let is_pitched = self.rise > 2.0 && !is_coarsest && !has_court;
        let (top, corners) = (if is_pitched { self.eaves } else { self.eaves + self.rise * 0.4 }, self.corners());
        for (index, edge) in ring::edges(&corners).enumerate() {
            self.glaze(edge, index, mesh.wall(edge, self.base, top, wall));
        }
        let lid = |mass: &Self, y: f32| [3, 2, 1, 0].map(|corner| lift(mass.corners()[corner], y));
        if is_pitched {
            self.pyramid(top, top + self.rise * 1.5, roof, false, mesh);
        } else {
            mesh.face(&lid(self, top), roof);
        }
        if has_court {
            self.cover(self.rect.size().element_product() * (1.0 - fill).min(0.5));
            mesh.face(&lid(self, top + 1.0), COURT);
        } else if self.spire > MIN_SPIRE && self.eaves + MIN_SPIRE > self.lot.elevation + self.lot.height() {
            self.cover(self.spire * 1.5);
            self.pyramid(top, top + self.spire, wall, false, mesh);
        }
    }

    fn pyramid(&self, foot: f32, apex: f32, paint: Paint, has_windows: bool, mesh: &mut Mesh) {
        let apex = lift(self.frame.to_outer(self.rect.centre()), apex);
        for (index, edge) in ring::edges(&self.corners()).enumerate() {
            let face = mesh.face(&[lift(edge.end, foot), lift(edge.start, foot), apex], paint);
            if has_windows {
                self.glaze(edge, index, face);
            }
        }
    }

    fn glaze(&self, edge: Segment, index: usize, corners: &mut [Vertex]) {
        let Lot { seed, rhythm, elevation, .. } = *self.lot;
        let (wall, storey_height) = (&Wall::divided(edge, rhythm.bay_width), rhythm.storey_height);
        if wall.bays > 0 {
            let storeys = [self.base, self.eaves].map(|y| (y - elevation) / storey_height);
            Windows { seed, wall, index, pattern: rhythm.pattern, storey_height }.paint(corners, storeys);
        }
    }
}
