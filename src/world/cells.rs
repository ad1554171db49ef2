//! Divides a cluster, when it is first seen, into the parts that a frame culls and draws as wholes.
//!
//! ```text
//!  cluster: a run of storeys on a wall ─► cell: 12 m of it ─► group: the cell's instances of one model and one shader
//! ```

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use glam::{Vec2, Vec2Swizzles, Vec3Swizzles};

use super::Models;
use super::models::{Built, Measures, variant_of};
use super::pool::Residence;
use crate::draw::ShaderVariant;
use crate::facade::{Styles, is_flush, is_interior_mapped};
use crate::geometry::{Bounds, Rect};
use crate::mesh::{Cluster, Family, Instance, Scatter};

/// In metres.
const CELL_SIZE: f32 = 12.0;
/// A sort key holds an instance's index in this many bits, then its group, then its cell.
const INDEX_BITS: u32 = 24;
const GROUP_BITS: u32 = 20;

pub(super) struct Cell {
    /// Around the lowest copy.
    pub bounds: Bounds,
    /// Past this many metres none of its models is drawn.
    pub range: f32,
    pub groups: Range<usize>,
}

pub(super) struct Group {
    pub model: Rc<Built>,
    pub variant: ShaderVariant,
    pub per_pixel_range: f32,
    /// Of its widest face, and of its largest instance.
    pub width: f32,
    pub radius: f32,
    pub is_interior_mapped: bool,
    pub casts_shadow: bool,
    /// In [`Cells::order`].
    pub members: Range<usize>,
    pub residence: Residence,
}

/// Those of one [`Scatter`].
#[derive(Default)]
pub(super) struct Cells {
    /// Of the models that they were measured with.
    generation: u32,
    /// For each cluster, its cells, or none if it has not been divided.
    clusters: Vec<Range<usize>>,
    pub cells: Vec<Cell>,
    pub groups: Vec<Group>,
    /// The indices of the instances, group by group.
    pub order: Vec<u32>,
}

/// They follow from the scatter, so a copy starts empty and all are equal.
#[derive(Default)]
pub(super) struct CellCache(pub RefCell<Cells>);

impl Clone for CellCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for CellCache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for CellCache {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("..")
    }
}

/// The box of an instance that is turned along `axis`.
pub(super) fn placed(instance: &Instance, axis: Vec2, Bounds { min, max }: Bounds) -> Bounds {
    let (centre, half) = (axis.rotate(min.midpoint(max).xz()), (max - min).xz() / 2.0);
    let half = axis.abs() * half.x + axis.yx().abs() * half.y;
    Rect::new(centre - half, centre + half).raised(min.y, max.y).translated(instance.position)
}

/// Remembers the last turn's axis, which most instances of a wall share.
#[derive(Clone, Copy)]
pub(super) struct Axes(u16, Vec2);

impl Default for Axes {
    fn default() -> Self {
        Self(0, Vec2::X)
    }
}

impl Axes {
    pub fn of(&mut self, instance: &Instance) -> Vec2 {
        if self.0 != instance.turn {
            *self = Self(instance.turn, instance.axis());
        }
        self.1
    }
}

impl Cells {
    /// The indices of a cluster's cells.
    #[inline]
    pub fn of(&mut self, scatter: &Scatter, cluster: usize, models: &mut Models, styles: &Styles) -> Range<usize> {
        if self.generation != models.generation || self.clusters.is_empty() {
            *self =
                Self { generation: models.generation, clusters: vec![0..0; scatter.clusters.len()], ..Self::default() };
        }
        if self.clusters[cluster].is_empty() {
            let first = self.cells.len();
            self.divide(scatter, &scatter.clusters[cluster], models, styles);
            self.clusters[cluster] = first..self.cells.len();
        }
        self.clusters[cluster].clone()
    }

    #[cold]
    fn divide(&mut self, scatter: &Scatter, cluster: &Cluster, models: &mut Models, styles: &Styles) {
        let range = cluster.range();
        let instances = &scatter.instances[range.clone()];
        let measures: Vec<Measures> = instances.iter().map(|it| models.get(it.model, styles).measure(it)).collect();
        let mut keys: Vec<u64> = (0..)
            .zip(instances.iter().zip(&measures))
            .map(|(index, (it, measures))| sort_key(it, measures, cluster) | index)
            .collect();
        keys.sort_unstable();

        let (mut last, mut axes) = (u64::MAX, Axes::default());
        for key in keys {
            let index = key as usize % (1 << INDEX_BITS);
            let (instance, measures) = (&instances[index], &measures[index]);
            let differences = std::mem::replace(&mut last, key) ^ key;
            if differences >> (INDEX_BITS + GROUP_BITS) != 0 {
                let groups = self.groups.len()..self.groups.len();
                self.cells.push(Cell { bounds: Bounds::EMPTY, range: 0.0, groups });
            }
            if differences >> INDEX_BITS != 0 {
                self.groups.push(Group {
                    model: models.get(instance.model, styles).clone(),
                    variant: variant_of(instance.paint),
                    per_pixel_range: measures.per_pixel_range,
                    width: 0.0,
                    radius: 0.0,
                    is_interior_mapped: is_interior_mapped(instance),
                    casts_shadow: instance.model.family() != Family::Facade || !is_flush(instance.model.index()),
                    members: self.order.len()..self.order.len(),
                    residence: Residence::default(),
                });
            }
            self.order.push((range.start + index) as u32);
            let groups = self.groups.len();
            if let Some((cell, group)) = self.cells.last_mut().zip(self.groups.last_mut()) {
                cell.bounds = cell.bounds.joined(placed(instance, axes.of(instance), measures.bounds));
                (cell.range, cell.groups.end) = (cell.range.max(group.model.range()), groups);
                (group.width, group.radius) = (group.width.max(measures.width), group.radius.max(measures.radius()));
                group.members.end += 1;
            }
        }
    }
}

fn sort_key(instance: &Instance, measures: &Measures, cluster: &Cluster) -> u64 {
    // What is larger than a cell would keep its neighbours from being culled.
    let is_large = (measures.bounds.max - measures.bounds.min).max_element() > 1.5 * CELL_SIZE;
    let place =
        ((instance.position - cluster.bounds.min) / CELL_SIZE).to_array().map(|cell| u64::from(cell as u32 & 63));
    let cell = u64::from(is_large) << 18 | place[0] << 12 | place[1] << 6 | place[2];
    let range = u64::from((measures.per_pixel_range / 8.0) as u8).min(7);
    let group = u64::from(instance.model.0 & 0x3fff) << 5 | (variant_of(instance.paint) as u64) << 3 | range;
    (cell << GROUP_BITS | group) << INDEX_BITS
}
