//! Gathers the scene's instances and lamps, for an eye or for a light.

use std::cell::Cell;
use std::ops::Range;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::batches::Shading;
use super::cells::{Axes, Cells};
use super::models::variant_of;
use super::scene::SceneTile;
use super::{Batches, Content, Job, World};
use crate::draw::{Entry, InstanceRecord, Pass, tile_bits};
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
        let is_eye = sight.viewer == Viewer::Eye;
        let shows = |bounds: Bounds| sight.frustum.sees(bounds) && !(is_eye && horizon.hides(bounds));
        let (has_near_lod, least_width) = match sight.viewer {
            Viewer::Eye => (true, 0.0),
            Viewer::Light { least_width, .. } => (least_width.is_finite(), least_width),
        };
        for tile in scene.tiles.iter().filter(|tile| tile.key.level == 0 && takes(tile) && shows(tile.bounds)) {
            let jobs = [Some(Job::tile(tile.key)), has_near_lod.then_some(Job::near_lod(tile.key))];
            for Content { scatter, cells, .. } in jobs.iter().flatten().filter_map(|job| cache.get(job)) {
                let cells = &mut *cells.0.borrow_mut();
                for (index, cluster) in scatter.clusters.iter().enumerate() {
                    let is_prop = cluster.lot == Cluster::NO_LOT;
                    if !is_prop && !tile.has_near_lod_of(cluster.lot) {
                        continue;
                    }
                    let bounds = cluster.bounds.translated(tile.offset);
                    let is_averted = match sight.viewer {
                        Viewer::Eye => cluster.facing.dot(bounds.centre().xz()) > MAX_RELIEF,
                        Viewer::Light { towards, .. } => cluster.facing.dot(towards) < AVERTED,
                    };
                    if is_averted || !shows(bounds) {
                        continue;
                    }
                    let lot = LotId { tile: tile.key, index: cluster.lot };
                    let has_rooms = is_eye && !is_prop && indoors.hidden.iter().any(|hidden| hidden.0 == lot);
                    let least_width = if is_prop { 0.0 } else { least_width };
                    let own = cells.of(scatter, index, models, styles);
                    let Cells { cells, groups, order, .. } = cells;
                    for cell in &cells[own] {
                        let bounds = cell.bounds.translated(tile.offset).grown(SEAM);
                        let across = bounds.ground().distance(Vec2::ZERO);
                        if across * sight.coarseness >= cell.range {
                            continue;
                        }
                        let mut copies =
                            sight.frustum.sees_copies(bounds, cluster.rise, cluster.copies.min(Entry::MAX_COPIES));
                        if is_eye && !copies.is_empty() {
                            copies = horizon.shows_copies(bounds, cluster.rise, copies);
                        }
                        for copy in copies {
                            let rise = f32::from(copy) * cluster.rise;
                            let above = (bounds.min.y + rise).max(-bounds.max.y - rise).max(0.0);
                            let distance = (across * across + above * above).sqrt() * sight.coarseness;
                            for group in groups[cell.groups.clone()].iter_mut().filter(|it| it.width >= least_width) {
                                let Some(mesh) = group.model.lod(distance) else { continue };
                                let (members, radius, axes) =
                                    (&order[group.members.clone()], group.radius, Cell::new(Axes::default()));
                                let member = |index: usize| &scatter.instances[members[index] as usize];
                                let record = |index: usize| {
                                    let mut known = axes.get();
                                    let axis = known.of(member(index));
                                    axes.set(known);
                                    let tile = tile_bits(tile.key.x, tile.key.z);
                                    InstanceRecord {
                                        rise: cluster.rise,
                                        ..InstanceRecord::new(member(index), axis, tile, radius)
                                    }
                                };
                                let Some(first) = batches.pool.house(&mut group.residence, members.len(), &record)
                                else {
                                    continue;
                                };
                                let shading =
                                    Shading { variant: group.variant, is_per_pixel: distance < group.per_pixel_range };
                                let mut push = |own: Range<usize>| {
                                    batches.push(
                                        models,
                                        mesh,
                                        shading,
                                        first + own.start as u32..first + own.end as u32,
                                        copy,
                                    );
                                };
                                if has_rooms && group.is_interior_mapped {
                                    let is_kept =
                                        |index: &usize| !indoors.hides(lot, &member(*index).raised(copy, 0.0));
                                    (0..members.len()).filter(is_kept).for_each(|index| push(index..index + 1));
                                } else {
                                    push(0..members.len());
                                }
                            }
                        }
                    }
                }
            }
        }
    }

    /// From the eye to the origin of the tile that gathered instances are counted from.
    pub fn home_offset(&self) -> Vec3 {
        TileKey::containing(self.scene.eye, 0).origin().relative_to(self.scene.eye)
    }

    /// The scene's lamps within `reach` of `centre` along both axes, relative to it. `centre` is relative to the eye.
    pub fn lamps(&self, centre: Vec3, reach: f32) -> impl Iterator<Item = Lamp> {
        let near = self.scene.tiles.iter().filter(move |tile| tile.bounds.distance(centre) < reach + TILE_SIZE);
        near.flat_map(move |tile| {
            let lamps = self.cache.get(&Job::tile(tile.key)).into_iter().flat_map(|content| &content.lamps);
            lamps.map(move |lamp| Lamp { position: lamp.position + tile.offset - centre, ..*lamp })
        })
        .filter(move |lamp| lamp.position.xz().abs().cmplt(Vec2::splat(reach)).all())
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
            let is_per_pixel = distance < model.measure(instance).per_pixel_range;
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
                let shading = Shading { variant: variant_of(instance.paint), is_per_pixel };
                batches.push(models, mesh, shading, record..record + 1, 0);
                last = Some((instance, record));
            }
        }
    }
}
