//! What a frame asks of the GPU.

use ajar::internals::draw::{BUNDLE, CASCADES, DepthLayer, DrawList, Entry, InstanceList, InstanceRecord};
use ajar::internals::draw::{MapUpdate, Mirrored};
use ajar::internals::play::{FrameBuilder, Key, Steering, Visit};
use bytemuck::Pod;

use crate::steady::{downtown, frame, settle};

fn set(visit: &mut Visit, keys: &[(Key, &str)]) {
    keys.iter().for_each(|&(key, value)| visit.set(key, Some(value)).unwrap());
    settle(visit);
    while visit.world.indoors.is_pending {
        visit.update(1.8);
    }
}

fn redrawn_cascades(list: &DrawList) -> usize {
    list.shadows[..CASCADES].iter().filter(|pass| pass.update != MapUpdate::Keep).count()
}

/// What a GPU would hold.
#[derive(Default)]
struct Held {
    rooms: usize,
    records: Vec<InstanceRecord>,
    indices: Vec<u32>,
    /// Of each list.
    bundles: [Vec<[Entry; BUNDLE]>; 7],
}

/// Takes the changes alone, and returns their bytes.
fn mirror<T: Pod + PartialEq>(copy: &mut Vec<T>, source: &Mirrored<T>) -> usize {
    copy.resize(source.items().len(), T::zeroed());
    source.changes().iter().for_each(|at| copy[at.clone()].copy_from_slice(&source.items()[at.clone()]));
    assert!(copy == source.items());
    source.changes().iter().map(|at| at.len() * size_of::<T>()).sum()
}

impl Held {
    /// Takes a list's uploads, and checks that it draws nothing else. Returns the bytes of its instances and models.
    fn draw(&mut self, list: &DrawList) -> usize {
        for room in &list.uploads.rooms {
            assert!(room.slot <= self.rooms, "slot {} leaves a gap", room.slot);
            self.rooms = self.rooms.max(room.slot + 1);
        }
        let mut bytes = mirror(&mut self.records, &list.records) + mirror(&mut self.indices, &list.models.indices);
        let lists = list.shadows.iter().map(|pass| &pass.instances).chain(&list.rooms.furniture);
        for (InstanceList { bundles, draws, .. }, held) in lists.chain([&list.city.instances]).zip(&mut self.bundles) {
            bytes += mirror(held, bundles);
            for draw in draws {
                let entries = held[draw.bundles.start as usize..draw.bundles.end as usize].as_flattened();
                assert!(!entries.is_empty() && draw.indices.end as usize <= self.indices.len());
                assert!(entries.iter().all(|entry| self.records[entry.record()].scale != glam::Vec3::ZERO));
            }
        }
        let shadows = list.shadows.iter().filter(|pass| pass.update != MapUpdate::Keep);
        let mut tiles = shadows.flat_map(|pass| &pass.tiles).chain(list.city.runs.iter().map(|run| &run.tile));
        assert!(tiles.all(|&tile| tile < list.tiles.len()));
        assert!(list.rooms.draws.iter().all(|room| room.slot < self.rooms));
        bytes
    }
}

#[test]
fn a_list_draws_only_what_has_been_uploaded_and_uploads_it_once() {
    let (mut visit, mut builder, mut held) = (downtown(), FrameBuilder::default(), Held::default());
    let views: [&[_]; 3] = [&[], &[(Key::Pos, "-11,1.8,72"), (Key::Look, "0,0")], &[(Key::Quality, "low")]];
    for (index, keys) in views.into_iter().enumerate() {
        set(&mut visit, keys);
        frame(&mut visit, &mut builder, true);
        let first = builder.list();
        assert!(held.draw(first) > 0);
        assert!(redrawn_cascades(first) > 0 && first.ground_map.is_due && !first.is_behind);
        assert_eq!(first.rooms.has(DepthLayer::Foremost), index > 0);
        let draws = first.city.instances.draws.clone();

        frame(&mut visit, &mut builder, true);
        let second = builder.list();
        assert_eq!(held.draw(second), 0);
        let uploads = &second.uploads;
        assert!(uploads.rooms.is_empty() && second.rooms.uniforms.changes().is_empty());
        assert!(uploads.sky_map.is_none() && !uploads.has_lamps);
        assert!(redrawn_cascades(second) == 0 && !second.ground_map.is_due);
        assert_eq!(second.city.instances.draws, draws);
    }
    assert!(held.records.len() > 20_000 && held.rooms > 0);
}

#[test]
fn a_walk_uploads_a_small_part_of_the_instances_that_it_draws() {
    let (mut visit, mut builder, mut held) = (downtown(), FrameBuilder::default(), Held::default());
    set(&mut visit, &[]);
    let (mut uploaded, mut drawn) = (0, 0);
    for step in 0..300 {
        visit.advance(Steering { motion: glam::Vec3::Z, hurry: false }, 1.0 / 60.0);
        frame(&mut visit, &mut builder, false);
        let (bytes, draws) = (held.draw(builder.list()), &builder.list().city.instances.draws);
        if step > 0 {
            uploaded += bytes;
            drawn += draws.iter().map(|draw| draw.instances as usize * size_of::<InstanceRecord>()).sum::<usize>();
        }
    }
    assert!(uploaded > 0 && uploaded * 15 < drawn, "{uploaded} bytes for {drawn}");
}

#[test]
fn a_view_draws_the_same_instances_whatever_was_seen_before() {
    let drawn = |before: &[&str]| {
        let (mut visit, mut builder) = (downtown(), FrameBuilder::default());
        for look in before.iter().chain(&["40,10"]) {
            set(&mut visit, &[(Key::Off, "life"), (Key::Look, look)]);
            frame(&mut visit, &mut builder, true);
        }
        let DrawList { city, records, .. } = builder.list();
        let bundles = city.instances.draws.iter().flat_map(|draw| draw.bundles.clone());
        let entries = bundles.flat_map(|bundle| city.instances.bundles.items()[bundle as usize]);
        let mut all: Vec<_> =
            entries.map(|it| (bytemuck::bytes_of(&records.items()[it.record()]).to_vec(), it.copy())).collect();
        all.sort();
        all
    };
    let fresh = drawn(&[]);
    assert!(fresh.len() > 1000 && fresh == drawn(&["200,0", "90,60"]));
}

#[test]
fn in_play_the_cascades_take_turns_and_without_shadows_none_is_drawn() {
    let (mut visit, mut builder) = (downtown(), FrameBuilder::default());
    set(&mut visit, &[(Key::Mode, "fly")]);
    frame(&mut visit, &mut builder, false);
    assert_eq!(redrawn_cascades(builder.list()), CASCADES);

    // Far enough for the first two, and not so far that the second no longer serves.
    visit.eye = visit.eye.moved(glam::Vec3::X * 40.0);
    settle(&mut visit);
    let mut turns = Vec::new();
    while turns.is_empty() || builder.list().is_behind {
        frame(&mut visit, &mut builder, false);
        turns.push(redrawn_cascades(builder.list()));
        assert!(turns.len() < 6, "{turns:?}");
    }
    assert!(turns[..2] == [1, 1] && turns.iter().all(|count| *count <= 1), "{turns:?}");

    set(&mut visit, &[(Key::Off, "shadows"), (Key::Time, "9")]);
    frame(&mut visit, &mut builder, true);
    assert!(builder.list().shadows.iter().all(|pass| pass.update == MapUpdate::Keep));
}
