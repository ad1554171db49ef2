//! Shows the placed models: with the instances of their tile, or with the objects of their room.

use glam::{Vec3, Vec3Swizzles};

use super::objects::{Objects, Placed};
use crate::facade::Styles;
use crate::geometry::Bounds;
use crate::interior::Object;
use crate::mesh::{Cluster, Instance, Mesh};
use crate::tile::TileKey;
use crate::world::{Job, World};

impl World {
    /// Adds the placed objects to the tiles and buildings that lack them. True if there were any.
    pub fn show_objects(&mut self) -> bool {
        let Objects { models, placed, revision } = &self.indoors.changes.objects;
        let (revision, mut has_changed, mut amended) = (*revision, false, Vec::new());
        if revision == 0 {
            return false;
        }
        if self.styles.objects.len() != models.len() {
            self.styles.objects.clone_from(models);
            self.models.forget();
            has_changed = true;
        }
        for building in self.indoors.buildings.iter_mut().filter(|it| it.interior.records.guests_revision != revision) {
            let mut guests = Vec::new();
            for it in placed.iter().filter(|it| it.is_indoors) {
                let (foot, site) = (building.local(it.foot), &building.interior.site);
                let level = site.shell.rhythm.level_at(foot.y + 0.5);
                if building.interior.locate(level, foot.xz()).is_some() {
                    let (axis, y) = (building.local_direction(it.axis), foot.y - site.floor_y(level));
                    guests.push((level, Object::guest(it.model, foot.xz(), axis, y, it.scale)));
                }
            }
            has_changed |= building.interior.set_guests(guests, revision);
            building.forget_deleted();
        }
        for tile in self.scene.tiles.iter().filter(|tile| self.cache.fresh(&Job::tile(tile.key)).is_some()) {
            let is_here = |it: &&Placed| !it.is_indoors && TileKey::containing(it.foot, 0) == tile.key;
            let Some(content) = self.cache.get(&Job::tile(tile.key)) else { continue };
            let shown = content.scatter.instances.last().filter(|last| Styles::is_object(last.model));
            if shown.map_or(!placed.iter().any(|it| is_here(&it)), |last| last.data == revision) {
                continue;
            }
            let mut content = content.clone();
            while content.scatter.instances.pop_if(|last| Styles::is_object(last.model)).is_some() {
                content.scatter.clusters.pop();
            }
            for it in placed.iter().filter(is_here) {
                let foot = it.foot.relative_to(tile.key.origin());
                let Bounds { min, max } = models.get(usize::from(it.model)).map_or(Bounds::EMPTY, Mesh::bounds);
                let bounds = Bounds { min: foot, max: foot }.grown((max.max(-min) * it.scale).length());
                let instance =
                    Instance::new(Styles::object(it.model), foot, it.axis, Styles::BARE).scaled(Vec3::splat(it.scale));
                content.scatter.instances.push(Instance { data: revision, ..instance });
                content.scatter.close(Cluster::within(bounds));
                content.bounds = content.bounds.joined(bounds);
            }
            amended.push((Job::tile(tile.key), content));
        }
        for (job, content) in amended {
            self.accept(job, content);
            has_changed = true;
        }
        has_changed
    }
}
