//! Gathers the scene's instances and lamps, for an eye or for a light.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::batches::Shading;
use super::cells::{Axes, Group};
use super::horizon::Horizon;
use super::models::variant_of;
use super::scene::SceneTile;
use super::{Batches, Content, Indoors, Job, Models, World};
use crate::draw::{Entry, InstanceRecord, Pass, tile_bits};
use crate::facade::Styles;
use crate::geometry::{Bounds, Frustum};
use crate::mesh::{Cluster, Instance};
use crate::street::{Lamp, StreetModel, Ways};
use crate::tile::{LotId, TILE_SIZE, TileKey};

/// How far a wall's near LOD may stand out from it and so show from behind, in metres.
const MAX_RELIEF: f32 = 2.0;
/// A wall that faces further than this from a light, as a cosine, lies in its own building's shadow with all that is on
/// it.
const AVERTED: f32 = -0.3;
/// The cells' boxes are this much too large, in metres, for the shader moves a wall's edges by a part of a pixel.
const SEAM: f32 = 0.05;

/// Who instances are gathered for.
#[derive(Clone, Copy)]
pub struct Sight {
    /// Relative to the eye.
    pub frustum: Frustum,
    /// An instance has the level of detail for its distance from the eye times this.
    pub coarseness: f32,
    pub viewer: Viewer,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Viewer {
    /// It takes nothing that faces away from it or is hidden from it.
    Eye,
    Light {
        /// The level part of the unit vector.
        towards: Vec2,
        /// Of the buildings' near LODs it takes the faces that are this wide, in metres.
        least_width: f32,
    },
}

/// What moves, and the records that this frame's passes have given it so far.
pub struct Movers<'a> {
    /// Relative to the origin of the eye's tile.
    pub instances: &'a [Instance],
    pub records: &'a mut [Option<u32>],
}

impl World {
    /// Adds the scene's instances to `batches`.
    pub fn gather(&mut self, batches: &mut Batches, sight: &Sight) {
        self.gather_figures(batches, sight);
        self.gather_tiles(batches, sight, &|_| true);
    }

    /// The same, for the tiles that `takes` holds for.
    pub fn gather_tiles(&mut self, batches: &mut Batches, sight: &Sight, takes: &dyn Fn(&SceneTile) -> bool) {
        let Self { scene, cache, horizon, indoors, models, styles, .. } = self;
        let mut gatherer = Gatherer { sight, horizon, indoors, models, styles, batches };
        let has_near_lod = !matches!(sight.viewer, Viewer::Light { least_width: f32::INFINITY, .. });
        for tile in scene.tiles.iter().filter(|tile| tile.key.level == 0 && takes(tile)) {
            if gatherer.shows(tile.bounds) {
                let jobs = [Some(Job::tile(tile.key)), has_near_lod.then_some(Job::near_lod(tile.key))];
                jobs.iter().flatten().filter_map(|job| cache.get(job)).for_each(|content| gatherer.add(tile, content));
            }
        }
    }

    /// From the eye to the origin of the tile that gathered instances are counted from.
    pub fn home_offset(&self) -> Vec3 {
        TileKey::containing(self.scene.eye, 0).origin().relative_to(self.scene.eye)
    }

    /// The scene's lamps within `range` of `centre` along both axes, relative to it. `centre` is relative to the eye.
    pub fn lamps(&self, centre: Vec3, range: f32) -> impl Iterator<Item = Lamp> {
        let near = self.scene.tiles.iter().filter(move |tile| tile.bounds.distance(centre) < range + TILE_SIZE);
        near.flat_map(move |tile| {
            let lamps = self.cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.lamps);
            lamps.map(move |lamp| Lamp { position: lamp.position + tile.offset - centre, ..*lamp })
        })
        .filter(move |lamp| lamp.position.xz().abs().cmplt(Vec2::splat(range)).all())
    }

    /// What the things that move need to know of each near tile.
    pub fn ways(&self) -> impl Iterator<Item = (TileKey, &Ways)> {
        let near = self.scene.tiles.iter().filter(|tile| tile.key.level == 0);
        near.filter_map(|tile| Some((tile.key, &self.cache.get(&Job::tile(tile.key))?.ways)))
    }

    /// As [`World::gather`], for those of the `movers` that `takes` holds for. Its boxes are relative to the eye.
    pub fn gather_movers(
        &mut self,
        movers: &mut Movers,
        batches: &mut Batches,
        sight: &Sight,
        takes: &dyn Fn(Bounds, Pass) -> bool,
    ) {
        let (offset, home) = (self.home_offset(), TileKey::containing(self.scene.eye, 0));
        let Self { models, styles, horizon, .. } = self;
        let (mut axes, mut last) = (Axes::default(), None::<(&Instance, u32)>);
        for (instance, record) in movers.instances.iter().zip(movers.records.iter_mut()) {
            let (model, centre) = (models.get(instance.model, styles), instance.position + offset);
            let radius = model.radius(instance);
            let distance = (centre.length() - radius) * sight.coarseness;
            let Some(mesh) = model.lod(distance).filter(|_| sight.frustum.sees_sphere(centre, radius)) else {
                continue;
            };
            let bounds = Bounds { min: centre - radius, max: centre + radius };
            if sight.viewer == Viewer::Eye && horizon.hides(bounds) {
                continue;
            }
            let shading = Shading::new(variant_of(instance.paint), distance, model.measure(instance).per_pixel_range);
            if !takes(bounds, models.meshes[usize::from(mesh)].pass) {
                continue;
            }
            // A blob shadow takes the record of the body before it, and holds its size where a copy would be.
            let is_blob = instance.model == StreetModel::BlobShadow.id() && instance.scale.max_element() < 6.0;
            if let Some((_, body)) =
                last.filter(|(body, _)| is_blob && (body.position, body.turn) == (instance.position, instance.turn))
            {
                let [x, z] = [instance.scale.x, instance.scale.z].map(|metres| (metres * 10.0 + 0.5) as u16);
                batches.push(models, mesh, Shading::PLAIN, body..body + 1, x | z << 6);
                continue;
            }
            *record = record.or_else(|| {
                let tile = tile_bits(home.x, home.z);
                batches.pool.add_transient(InstanceRecord::new(instance, axes.of(instance), tile, radius))
            });
            if let Some(record) = *record {
                batches.push(models, mesh, shading, record..record + 1, 0);
                last = Some((instance, record));
            }
        }
    }
}

/// Takes what one viewer sees of the tiles' instances.
struct Gatherer<'a> {
    sight: &'a Sight,
    horizon: &'a Horizon,
    indoors: &'a Indoors,
    models: &'a mut Models,
    styles: &'a Styles,
    batches: &'a mut Batches,
}

/// A cluster, and what it belongs to.
struct Source<'a> {
    tile: TileKey,
    cluster: &'a Cluster,
    instances: &'a [Instance],
    order: &'a [u32],
    /// Whether some of its panes give way to real rooms.
    has_rooms: bool,
}

impl Gatherer<'_> {
    fn shows(&self, bounds: Bounds) -> bool {
        self.sight.frustum.sees(bounds) && !(self.sight.viewer == Viewer::Eye && self.horizon.hides(bounds))
    }

    fn add(&mut self, tile: &SceneTile, Content { scatter, cells, .. }: &Content) {
        let cells = &mut *cells.0.borrow_mut();
        for (index, cluster) in scatter.clusters.iter().enumerate() {
            if cluster.lot != Cluster::NO_LOT && !tile.has_near_lod_of(cluster.lot) {
                continue;
            }
            let bounds = cluster.bounds.translated(tile.offset);
            let is_averted = match self.sight.viewer {
                Viewer::Eye => cluster.facing.dot(bounds.centre().xz()) > MAX_RELIEF,
                Viewer::Light { towards, .. } => cluster.facing.dot(towards) < AVERTED,
            };
            if is_averted || !self.shows(bounds) {
                continue;
            }
            let lot = LotId { tile: tile.key, index: cluster.lot };
            let has_rooms = self.sight.viewer == Viewer::Eye && self.indoors.hidden.iter().any(|it| it.0 == lot);
            let own = cells.of(scatter, index, self.models, self.styles);
            let source =
                Source { tile: tile.key, cluster, instances: &scatter.instances, order: &cells.order, has_rooms };
            for cell in &cells.cells[own] {
                let bounds = cell.bounds.translated(tile.offset).grown(SEAM);
                self.add_cell(&source, bounds, cell.range, &mut cells.groups[cell.groups.clone()]);
            }
        }
    }

    /// Adds the storeys of a cell that show, each at the level of detail for its own distance.
    fn add_cell(&mut self, source: &Source, bounds: Bounds, range: f32, groups: &mut [Group]) {
        let (Sight { frustum, coarseness, viewer }, cluster) = (self.sight, source.cluster);
        let across = bounds.ground().distance(Vec2::ZERO);
        if across * coarseness >= range {
            return;
        }
        let mut copies = frustum.sees_copies(bounds, cluster.rise, cluster.copies.min(Entry::MAX_COPIES));
        if *viewer == Viewer::Eye && !copies.is_empty() {
            copies = self.horizon.shows_copies(bounds, cluster.rise, copies);
        }
        let takes = |group: &&mut Group| match *viewer {
            Viewer::Eye => true,
            Viewer::Light { least_width, .. } => {
                group.casts_shadow && (cluster.lot == Cluster::NO_LOT || group.width >= least_width)
            }
        };
        for copy in copies {
            let rise = f32::from(copy) * cluster.rise;
            let above = (bounds.min.y + rise).max(-bounds.max.y - rise).max(0.0);
            let distance = Vec2::new(across, above).length() * coarseness;
            groups.iter_mut().filter(takes).for_each(|group| self.add_group(source, group, distance, copy));
        }
    }

    #[inline]
    fn add_group(&mut self, source: &Source, group: &mut Group, distance: f32, copy: u16) {
        let Some(mesh) = group.model.lod(distance) else { return };
        let (members, mut axes) = (&source.order[group.members.clone()], Axes::default());
        let member = |index: usize| &source.instances[members[index] as usize];
        let mut record = |index: usize| {
            let tile = tile_bits(source.tile.x, source.tile.z);
            let still = InstanceRecord::new(member(index), axes.of(member(index)), tile, group.radius);
            InstanceRecord { rise: source.cluster.rise, ..still }
        };
        let Some(first) = self.batches.pool.house(&mut group.residence, members.len(), &mut record) else { return };
        let shading = Shading::new(group.variant, distance, group.per_pixel_range);
        let records = first..first + members.len() as u32;
        if !(source.has_rooms && group.is_interior_mapped) {
            return self.batches.push(self.models, mesh, shading, records, copy);
        }
        let lot = LotId { tile: source.tile, index: source.cluster.lot };
        for (index, record) in records.enumerate() {
            if !self.indoors.hides(lot, &member(index).raised(copy, 0.0)) {
                self.batches.push(self.models, mesh, shading, record..record + 1, copy);
            }
        }
    }
}
