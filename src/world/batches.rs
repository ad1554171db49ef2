//! Sorts a pass's entries by the mesh and the shader that draw them, across all tiles, so that each pair is one draw.

use std::ops::Range;

use super::Models;
use super::models::THIN_RANGE;
use super::pool::Pool;
use crate::draw::{BUNDLE, Entry, InstanceDraw, InstanceList, Pass, ShaderVariant};

const VARIANTS: usize = ShaderVariant::ALL.len();

/// The shader variants that a pass keeps apart.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Variants {
    #[default]
    One,
    /// Low quality has one more, for what is too thin to show a texture.
    Thin,
    All,
}

/// Instances on their way to an [`InstanceList`].
#[derive(Default)]
pub struct Batches {
    pub pool: Pool,
    pub variants: Variants,
    /// By mesh, then by variant.
    entries: Vec<Vec<Entry>>,
    bundles: Vec<[Entry; BUNDLE]>,
}

impl Batches {
    /// Adds one copy of some records. `variant` is that of their paint.
    #[inline]
    pub fn push(&mut self, models: &Models, mesh: u16, shading: Shading, records: Range<u32>, copy: u16) {
        let model = &models.meshes[usize::from(mesh)];
        let variant = match (shading.variant.max(model.variant), shading.is_per_pixel) {
            _ if self.variants == Variants::One || model.pass != Pass::Solid => ShaderVariant::Matt,
            (_, false) if self.variants == Variants::Thin && shading.is_thin => ShaderVariant::MattByVertex,
            _ if self.variants == Variants::Thin => ShaderVariant::Matt,
            (ShaderVariant::Matt, false) => ShaderVariant::MattByVertex,
            (ShaderVariant::Shiny, false) => ShaderVariant::ShinyByVertex,
            (variant, _) => variant,
        };
        let batch = usize::from(mesh) * VARIANTS + variant as usize;
        if self.entries.len() <= batch {
            self.entries.resize(models.meshes.len() * VARIANTS, Vec::new());
        }
        self.entries[batch].extend(records.map(|record| Entry::new(record, copy)));
    }

    /// Moves all of them to `list`, in place of what that held. Both keep their memory.
    pub fn drain_into(&mut self, models: &Models, list: &mut InstanceList) {
        list.draws.clear();
        list.blocks.resize(list.blocks.len().max(self.entries.len()), 0..0);
        let mut sheets = 0;
        for (batch, entries) in self.entries.iter_mut().enumerate().filter(|(_, entries)| !entries.is_empty()) {
            let model = &models.meshes[batch / VARIANTS];
            let instances = entries.len() as u32;
            self.bundles.clear();
            if model.bundle == BUNDLE {
                entries.resize(entries.len().next_multiple_of(BUNDLE), Entry::BLANK);
                self.bundles.extend_from_slice(bytemuck::cast_slice(entries));
            } else {
                self.bundles.extend(entries.iter().map(|&entry| [entry; BUNDLE]));
            }
            entries.clear();

            let count = self.bundles.len() as u32;
            if list.blocks[batch].len() < self.bundles.len() {
                let end = list.blocks.iter().map(|block| block.end).max().unwrap_or(0);
                list.blocks[batch] = end..end + 2 * count;
            }
            let first = list.blocks[batch].start;
            list.bundles.write(first as usize, &self.bundles);
            let (indices, variant) = (model.indices.clone(), ShaderVariant::ALL[batch % VARIANTS]);
            // A wall is a plain sheet behind its ornaments, so sheets go last.
            let is_sheet = model.triangle_count() <= 2;
            let place = list.draws.len() - if is_sheet { 0 } else { sheets };
            list.draws.insert(
                place,
                InstanceDraw { indices, pass: model.pass, variant, bundles: first..first + count, instances },
            );
            sheets += usize::from(is_sheet);
        }
    }
}

/// The shader that an instance asks for.
#[derive(Clone, Copy)]
pub struct Shading {
    /// Of its paint.
    pub variant: ShaderVariant,
    pub is_per_pixel: bool,
    pub is_thin: bool,
}

impl Shading {
    /// For an instance at a `distance` from the eye.
    pub(super) fn new(variant: ShaderVariant, distance: f32, per_pixel_range: f32) -> Self {
        Self { variant, is_per_pixel: distance < per_pixel_range, is_thin: per_pixel_range <= THIN_RANGE }
    }

    pub const PLAIN: Self = Self { variant: ShaderVariant::Matt, is_per_pixel: true, is_thin: false };
}
