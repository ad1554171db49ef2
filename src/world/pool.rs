//! Gives instances their places among the records on the GPU.
//!
//! What stands still is added when it is first drawn, and stays until the pool is full and starts again. What moves is
//! written to the first rows in every frame.

use std::sync::atomic::{AtomicU32, Ordering};

use bytemuck::Zeroable;
use glam::{Vec2, Vec3};

use crate::draw::{Entry, InstanceRecord, MAX_RECORDS, Mirrored};
use crate::mesh::{Instance, Paint};

/// The records for what moves. Any more take lasting ones.
const TRANSIENT: usize = 8192;
/// The pool starts again at this many records, or at twice what one view has needed.
const USUAL_LIMIT: usize = 1 << 18;

/// No two fillings of any pool have the same number, so a place from one is never taken for another's.
static FILLINGS: AtomicU32 = AtomicU32::new(1);

/// Where some instances' records start, if `filling` is still the pool's.
#[derive(Clone, Copy, Default)]
pub struct Residence {
    filling: u32,
    first: u32,
}

#[derive(Default)]
pub struct Pool {
    pub records: Mirrored<InstanceRecord>,
    filling: u32,
    next_transient: usize,
    next_lasting: usize,
    /// Zero during the first frame of a filling.
    limit: usize,
}

impl InstanceRecord {
    /// `tile` is its tile's `tile_bits`.
    pub fn new(instance: &Instance, axis: Vec2, tile: u32, radius: f32) -> Self {
        let Instance { position, scale, paint, data, .. } = *instance;
        let tile_and_radius = tile | u32::from((radius * 2.0 + 1.0) as u8) << 24;
        Self { position, data, scale, paint, axis, rise: 0.0, tile_and_radius }
    }
}

impl Pool {
    pub fn begin_frame(&mut self) {
        if self.limit == 0 {
            self.limit = (2 * self.next_lasting).clamp(USUAL_LIMIT, MAX_RECORDS - 1);
        }
        if self.filling == 0 || self.next_lasting > self.limit {
            (self.filling, self.next_lasting, self.limit) = (FILLINGS.fetch_add(1, Ordering::Relaxed), TRANSIENT, 0);
        }
        self.records.begin_frame();
        self.next_transient = Entry::IDENTITY as usize + 1;
        let identity =
            InstanceRecord { scale: Vec3::ONE, axis: Vec2::X, paint: Paint::INHERIT.packed(), ..Zeroable::zeroed() };
        // So far away that a model's corners round to one point.
        self.records.write(0, &[InstanceRecord { position: Vec3::splat(-1e9), ..identity }, identity]);
    }

    /// The index of a record that lasts for this frame.
    pub fn add_transient(&mut self, record: InstanceRecord) -> Option<u32> {
        if self.next_transient == TRANSIENT {
            return self.house(&mut Residence::default(), 1, &mut |_| record);
        }
        self.records.write(self.next_transient, &[record]);
        self.next_transient += 1;
        Some(self.next_transient as u32 - 1)
    }

    /// The index of the first of `count` records, which are made only if they have no place yet. `None` if one view
    /// needs more than [`MAX_RECORDS`].
    #[inline]
    pub fn house(
        &mut self,
        at: &mut Residence,
        count: usize,
        record: &mut dyn FnMut(usize) -> InstanceRecord,
    ) -> Option<u32> {
        if at.filling != self.filling {
            *at = self.add(count, record)?;
        }
        Some(at.first)
    }

    #[cold]
    fn add(&mut self, count: usize, record: &mut dyn FnMut(usize) -> InstanceRecord) -> Option<Residence> {
        let first = self.next_lasting;
        self.next_lasting = (first + count).min(MAX_RECORDS + 1);
        (self.next_lasting <= MAX_RECORDS).then(|| {
            (0..count).for_each(|index| self.records.write(first + index, &[record(index)]));
            Residence { filling: self.filling, first: first as u32 }
        })
    }
}
