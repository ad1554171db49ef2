//! Things that a source's owner puts into the world and takes out again, and the models that they are drawn with.

use glam::{Vec2, Vec3Swizzles};

use super::{Batches, Job, Movers, Sight, Viewer, World};
use crate::geometry::Position;
use crate::mesh::{Instance, Lod, Model, lift};
use crate::tile::{Figure, TileKey, read_items, read_mesh};

impl World {
    /// Takes the models of `Family::Supplied`. For each, a section with its reach and then a mesh.
    pub fn supply_models(&mut self, mut message: &[u8]) {
        self.models.forget();
        self.models.supplied.clear();
        while let Some((&[range], mesh)) = read_items(&mut message).as_deref().zip(read_mesh(&mut message)) {
            self.models.supplied.push(Model { lods: vec![Lod { mesh, range }] });
        }
    }

    /// Replaces all figures.
    pub fn set_figures(&mut self, figures: Vec<Figure>) {
        self.nearby.figures = figures;
        // Their shadows are kept until a tile changes.
        let home = Job::tile(TileKey::containing(self.scene.eye, 0));
        if let Some(content) = self.cache.get_mut(&home) {
            self.serial += 1;
            content.serial = self.serial;
        }
    }

    /// Turns what is ridden along `heading`, and adds to each room of this frame the figures that stand in it.
    pub fn place_figures(&mut self, heading: Vec2) {
        let zero = Position::default().relative_to(self.scene.eye);
        for Figure { instance, place, .. } in &mut self.nearby.figures {
            if *place == Figure::RIDDEN {
                (instance.position, instance.turn) =
                    (lift(-zero.xz(), instance.position.y), Instance::turn_of(-heading.perp()));
            }
            for shown in self.indoors.shown.iter_mut().filter(|_| *place == Figure::INDOORS) {
                let offset = instance.position + zero - shown.offset;
                let at = (shown.axis * Vec2::new(1.0, -1.0)).rotate(offset.xz());
                if (-0.5..3.5).contains(&offset.y) && shown.fitted.room.outline.contains(at) {
                    let turn = instance.turn.wrapping_sub(Instance::turn_of(shown.axis));
                    shown.fittings.push(Instance { position: lift(at, offset.y.max(0.0)), turn, ..*instance });
                }
            }
        }
    }

    /// Adds the figures that are out of doors. What is ridden casts no shadow, since shadows are kept while it moves.
    pub(super) fn gather_figures(&mut self, batches: &mut Batches, sight: &Sight) {
        let shift = Position::default().relative_to(self.scene.eye) - self.home_offset();
        for index in 0..self.nearby.figures.len() {
            let Figure { instance, place, .. } = self.nearby.figures[index];
            if place == Figure::OUTDOORS || place == Figure::RIDDEN && sight.viewer == Viewer::Eye {
                let instances = &[Instance { position: instance.position + shift, ..instance }];
                self.gather_movers(&mut Movers { instances, records: &mut [None] }, batches, sight, &|_, _| true);
            }
        }
    }
}
