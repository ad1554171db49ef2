//! Each test does the same in world 1 and in the raised world, and finds the same 50 m higher.

use ajar::World;
use ajar::internals::geometry::{Bounds, direction};
use ajar::internals::gis::{decode_live_tile, encode_live_tile};
use ajar::internals::interior::{Interior, slot};
use ajar::internals::mesh::{Instance, Material, Vertex, lift};
use ajar::internals::play::{EYE_HEIGHT, FrameBuilder, FrameRequest, Key, Look, Steering, Visit};
use ajar::internals::random::Rng;
use ajar::internals::street::{IS_DRIVEN, StreetModel};
use ajar::internals::tile::{BarrierKind, Kind, Lot, SurfaceKind, TileKey};
use ajar::internals::world::{Generator, Job, Product};
use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::{RAISED, RISE, visit};

fn in_both<T>(act: impl Fn(&mut Visit) -> T) -> [T; 2] {
    ["1", RAISED].map(|version| act(&mut visit(version)))
}

#[track_caller]
fn assert_raised([low, high]: [Vec<Vec3>; 2]) {
    assert!(!low.is_empty() && low.len() == high.len(), "{} against {}", low.len(), high.len());
    for (index, (low, high)) in low.into_iter().zip(high).enumerate() {
        assert!((high - low).distance(Vec3::Y * RISE) < 0.02, "number {index}: {low} against {high}");
    }
}

fn eye(visit: &Visit) -> Vec3 {
    visit.eye.metres().as_vec3()
}

/// Does every job that the view needs, and returns them.
fn settle(visit: &mut Visit) -> Vec<Job> {
    let (mut generator, mut jobs) = (Generator::new(visit.world.setup()), Vec::new());
    visit.set(Key::Quality, Some("low")).unwrap();
    visit.update(1.8);
    while let Some(job) = visit.world.take_job() {
        visit.world.accept(job, Product::read(generator.run(job)).unwrap().content);
        jobs.push(job);
    }
    visit.update(1.8);
    jobs
}

/// Stands a walker two metres before the door of a block of flats, facing it. Returns the lot and the way in.
fn go_to_a_door(visit: &mut Visit) -> (Lot, Vec2) {
    let tiles: Vec<_> = TileKey::containing(visit.eye, 0).around(1).map(|key| visit.world.nearby.tile(key)).collect();
    let lot = tiles.iter().flat_map(|tile| &tile.lots).find(|lot| lot.kind == Kind::Apartments).unwrap();
    let site = Interior::new(lot).site;
    let (frame, door) = (site.shell.frame, site.entrances[0].line);
    let inward = frame.axis.rotate(door.inward());
    visit
        .teleport(lot.origin().moved(lift(frame.to_outer(door.middle()) - inward * 2.0, site.floor_y(0) + EYE_HEIGHT)));
    visit.look = Look::towards(inward, 0.0);
    (lot.clone(), inward)
}

#[test]
fn a_walker_takes_the_same_steps_and_bumps_into_the_same_things() {
    assert_raised(in_both(|visit| {
        let mut rng = Rng::new(5);
        let step = |_| {
            visit.walk(direction(rng.spread(3.2)) * 25.0);
            eye(visit)
        };
        (0..120).map(step).collect()
    }));
}

#[test]
fn a_railing_holds_and_a_fall_ends_on_the_bank_or_the_roof() {
    assert_raised(in_both(|visit| {
        let mut quays = (2..6).map(|z| TileKey::new(0, z)).filter_map(|key| {
            let tile = visit.world.nearby.tile(key);
            tile.barriers.iter().find(|barrier| barrier.kind == BarrierKind::Quay).map(|quay| (key, quay.line))
        });
        let (key, quay) = quays.next().unwrap();
        let ground = visit.world.nearby.ground_height(key.origin());
        let river = key.origin().moved(lift(quay.middle() + quay.inward() * 4.0, ground + 20.0));
        assert_eq!(visit.world.nearby.support(river).kind, SurfaceKind::Water);

        visit.teleport(river);
        visit.walk(Vec2::ZERO);
        let landed = eye(visit);
        visit.walk(quay.inward() * 20.0);
        let held = eye(visit);
        assert!(quay.side(visit.eye.relative_to(key.origin()).xz()) < 0.0);

        let (lot, _) = go_to_a_door(visit);
        visit.teleport(lot.origin().moved(lift(lot.parts[0].footprint.centroid(), 200.0)));
        visit.walk(Vec2::ZERO);
        assert!(visit.altitude() > 6.0);
        vec![landed, held, eye(visit)]
    }));
}

#[test]
fn flight_and_the_tour_keep_their_height_above_the_ground() {
    assert_raised(in_both(|visit| {
        let mut path = Vec::new();
        for (mode, motion) in [("fly", Vec3::Y), ("fly", Vec3::new(0.0, -1.0, 0.2)), ("tour", Vec3::ZERO)] {
            visit.set(Key::Mode, Some(mode)).unwrap();
            for _ in 0..40 {
                visit.advance(Steering { motion, hurry: motion.y < 0.0 }, 0.1);
                path.push(eye(visit));
            }
        }
        path
    }));
}

#[test]
fn a_door_opens_on_the_same_rooms() {
    let [low, high] = in_both(|visit| {
        let (_, inward) = go_to_a_door(visit);
        visit.walk(inward);
        assert_eq!(visit.is_door_open(), Some(false));
        visit.use_door();
        visit.walk(inward * 2.5);
        visit.update(1.8);
        let shown = visit.world.indoors.shown.iter().filter(|shown| shown.is_foremost);
        let floors: Vec<Vec3> = shown.map(|shown| shown.offset + eye(visit)).collect();
        (visit.surroundings().unwrap().1, floors)
    });
    assert_eq!(low.0, high.0);
    assert_raised([low.1, high.1]);
}

#[test]
fn a_change_is_saved_as_the_same_bytes_and_comes_back() {
    let paint = Material::Marble.hex(0x123456);
    let enter = |visit: &mut Visit| {
        let (_, inward) = go_to_a_door(visit);
        visit.walk(inward * 3.5);
    };
    let [low, high] = in_both(|visit| {
        enter(visit);
        assert!(visit.paint(slot::FLOOR, paint, 0));
        visit.world.indoors.changes.journal.pop().unwrap()
    });
    assert_eq!(low, high);

    let mut later = visit(RAISED);
    enter(&mut later);
    assert_ne!(later.surroundings().unwrap().1.finish.floor, paint);
    later.load(&high.0.name, &high.1);
    assert_eq!(later.surroundings().unwrap().1.finish.floor, paint);
}

#[test]
fn a_view_needs_the_same_tiles_and_shows_the_same_traffic() {
    let [low, high] = in_both(|visit| {
        let jobs = settle(visit);
        visit.advance(Steering::default(), 0.2);
        let view = visit.update(1.8);
        visit.animate(&view);
        let (mut builder, camera) = (FrameBuilder::default(), visit.camera(1.8));
        visit.world.find_horizon(&view, true);
        builder.build(visit, &FrameRequest { camera, view, size: (900, 500) }, true);
        (jobs, visit.world.buildings_in(&view, &builder.list().city.runs), visit.life.instances.clone(), view.ground)
    });
    assert_eq!((&low.0, low.1), (&high.0, high.1));
    assert!(low.1.1 > 0, "nothing was hidden");
    assert_eq!([high.3.under_eye, high.3.lowest, high.3.highest], [RISE; 3]);

    let is_person = |it: &Instance| it.model == StreetModel::Person.id();
    assert!(high.2.iter().any(is_person) && high.2.iter().any(|it| !is_person(it) && it.data & IS_DRIVEN != 0));
    assert_raised([low.2, high.2].map(|all| all.iter().map(|it| it.position).collect()));
}

/// The matrices are relative to the eye, and differ only by the snap to a texel.
#[test]
fn the_same_things_cast_shadows_into_the_same_maps() {
    let [low, high] = in_both(|visit| {
        settle(visit);
        let (mut builder, view, camera) = (FrameBuilder::default(), visit.update(1.8), visit.camera(1.8));
        builder.build(visit, &FrameRequest { camera, view, size: (900, 500) }, true);
        builder
    });
    let [low, high] = [low.list(), high.list()];
    assert!(low.shadows.iter().any(|pass| !pass.tiles.is_empty() && !pass.instances.draws.is_empty()));
    for (low, high) in low.shadows.iter().zip(&high.shadows) {
        assert!(low.clip_from_eye.abs_diff_eq(high.clip_from_eye, 0.005));
        let [below, above] =
            [low, high].map(|pass| pass.instances.draws.iter().map(|draw| draw.instances).sum::<u32>());
        assert_eq!((&low.tiles, below), (&high.tiles, above));
    }
    assert!(low.ground_map.clip_from_eye.abs_diff_eq(high.ground_map.clip_from_eye, 1e-4));
}

#[test]
fn every_vertex_instance_and_lamp_of_a_tile_is_raised() {
    assert_raised(in_both(|visit| {
        let (mut generator, mut points) = (Generator::new(visit.world.setup()), Vec::new());
        let [home, far] = [0, 1].map(|level| TileKey::containing(visit.eye, level));
        let by_the_river = (2..6).map(|z| Job::tile(TileKey::new(0, z)));
        for job in [Job::tile(home), Job::near_lod(home), Job::tile(far)].into_iter().chain(by_the_river) {
            let Product { vertices, content, .. } = Product::read(generator.run(job)).unwrap();
            points.extend(bytemuck::pod_collect_to_vec::<u8, Vertex>(vertices).iter().map(|vertex| vertex.position));
            points.extend(content.scatter.instances.iter().map(|instance| instance.position));
            points.extend(content.lamps.iter().map(|lamp| lamp.position));
            let boxes = content.scatter.clusters.iter().map(|cluster| cluster.bounds).chain(content.lots);
            points.extend(boxes.flat_map(|bounds| [bounds.min, bounds.max]));
        }
        points
    }));
}

#[test]
fn the_same_building_is_in_the_middle_of_the_picture() {
    let [low, high] = in_both(|visit| {
        let (lot, _) = go_to_a_door(visit);
        (lot.id, visit.world.nearby.lot_along(visit.eye, visit.look.forward(), 5.0))
    });
    assert_eq!((low, high.1), (high, Some(high.0)));
}

#[test]
fn lots_plans_and_models_are_exported_at_their_height() {
    let [low, high] = [1, 1050].map(|version| {
        let mut world = World::from_seed_in_version("harbour", version).unwrap();
        let (start, mut points) = (world.start(), Vec::new());
        let lots = world.lots(start, 200.0).unwrap();
        let id = &lots.iter().min_by_key(|lot| lot.storeys).unwrap().id;
        points.extend(world.plan(id, None).unwrap().storeys.iter().map(|storey| Vec3::Y * storey.y as f32));
        for model in [world.building(id).unwrap(), world.district(start, 40.0).unwrap()] {
            // Rounding decides which vertices are welded, so it is each mesh's box that is compared.
            let add_box = |mesh: ajar::Mesh| {
                let bounds = Bounds::around(mesh.positions.into_iter().map(Vec3::from));
                points.extend([bounds.min, bounds.max]);
            };
            model.for_each_mesh(add_box).unwrap();
        }
        (lots, points)
    });
    assert_eq!(low.0, high.0);
    assert_raised([low.1, high.1]);
}

#[test]
fn a_tile_keeps_its_ground_on_its_way_to_the_exporter_in_the_page() {
    let mut visit = visit(RAISED);
    let tile = visit.world.nearby.tile(TileKey::containing(visit.eye, 0));
    assert!(tile.lots[0].elevation == RISE && decode_live_tile(&encode_live_tile(&tile)).as_ref() == Some(&*tile));
}
