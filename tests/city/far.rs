//! The far city: how far it reaches, what it costs, and that it is the same city.

use ajar::internals::city::City;
use ajar::internals::gis::{MapInfo, encode_tile};
use ajar::internals::mesh::Vertex;
use ajar::internals::play::{FrameBuilder, Key, Visit};
use ajar::internals::tile::{OVERVIEW_LEVEL, Source, TileKey, WorldVersion, write_section};
use ajar::internals::world::{Generator, Job, Product, Setup};
use glam::{Vec2, Vec3, Vec3Swizzles, vec3};

use crate::steady::{frame, settle};

/// A settled view from 300 m up, and the bytes of the meshes that were made for it.
fn from_the_air(quality: &str, yaw: u32) -> (Visit, usize) {
    let (mut visit, look) = (Visit::new("harbour"), format!("{yaw},-15"));
    for (key, value) in [(Key::Quality, quality), (Key::Mode, "fly"), (Key::Pos, "300,300,900"), (Key::Look, &look)] {
        visit.set(key, Some(value)).unwrap();
    }
    let (mut generator, mut bytes) = (Generator::new(visit.world.setup()), 0);
    visit.update(1.8);
    while let Some(job) = visit.world.take_job() {
        let content = Product::read(generator.run(job)).unwrap().content;
        bytes += content.mesh_bytes;
        visit.world.accept(job, content);
    }
    (visit, bytes)
}

#[test]
fn from_the_air_high_quality_covers_ten_kilometres_once_within_its_budgets() {
    let ((mut visit, bytes), mut builder) = (from_the_air("high", 0), FrameBuilder::default());
    let view = frame(&mut visit, &mut builder, true);
    let list = builder.list();
    assert!(view.ranges.view >= 10_000.0);
    for (ahead, aside) in
        (3..100).flat_map(|ahead| (-6..=6).map(move |aside| (ahead as f32 * 100.0, aside as f32 * 0.1)))
    {
        let ground = vec3(aside, 0.0, -1.0).normalize() * (ahead + 100.0);
        let leaf = TileKey::containing(visit.eye.moved(ground), 0);
        let holders: Vec<usize> = (0..list.tiles.len()).filter(|&tile| leaf.is_within(list.tiles[tile].key)).collect();
        assert!(holders.len() == 1 && list.city.runs.iter().any(|run| run.tile == holders[0]), "at {ground}");
    }
    let triangles: usize = list.city.runs.iter().map(|run| run.indices.len() / 3).sum();
    assert!(triangles < 400_000 && list.city.runs.len() < 90 && bytes < 100_000_000, "{triangles} in {bytes} bytes");
}

#[test]
fn a_view_settles_to_the_same_tiles_from_wherever_the_eye_came() {
    let runs = |visit: &mut Visit| {
        let mut builder = FrameBuilder::default();
        frame(visit, &mut builder, true);
        let list = builder.list();
        Vec::from_iter(list.city.runs.iter().map(|run| (list.tiles[run.tile].key, run.indices.clone())))
    };
    let (mut visit, _) = from_the_air("medium", 0);
    let (eye, first) = (visit.eye, runs(&mut visit));
    for place in [eye.moved(Vec3::NEG_Z * 450.0), eye] {
        visit.eye = place;
        assert!(!settle(&mut visit).is_empty(), "no tile changed its detail");
        let (done, needed) = visit.world.progress();
        assert_eq!(done, needed);
    }
    assert_eq!(runs(&mut visit), first);
}

#[test]
fn a_sketch_has_the_same_buildings_as_its_tiles() {
    let mut city = City::new("harbour");
    for key in (TileKey { level: OVERVIEW_LEVEL, x: 1, z: 0 }).around(1) {
        let summary =
            |tile: ajar::internals::tile::Tile| tile.lots.into_iter().map(|lot| (lot.seed, lot.height().to_bits()));
        let mut sketched: Vec<_> = summary(city.sketch(key)).collect();
        let mut whole: Vec<_> = key.descendants(0).flat_map(|leaf| summary(city.tile(leaf))).collect();
        sketched.sort();
        whole.sort();
        assert!(!whole.is_empty() && sketched == whole, "{key:?}");
    }
}

fn corners(generator: &mut Generator, key: TileKey) -> Vec<Vec3> {
    let product = Product::read(generator.run(Job::tile(key))).unwrap();
    let vertices: Vec<Vertex> = bytemuck::pod_collect_to_vec(product.vertices);
    bytemuck::pod_collect_to_vec::<u8, u32>(product.indices).iter().map(|&at| vertices[at as usize].position).collect()
}

#[test]
fn every_tower_stands_at_every_level() {
    let (mut city, mut generator) = (City::new("harbour"), Generator::new(&Setup::of_seed("harbour")));
    let home = TileKey { level: 1, x: 0, z: 0 };
    let towers = home.descendants(0).flat_map(|leaf| city.tile(leaf).lots).filter(|lot| lot.height() > 60.0);
    let towers: Vec<_> = towers.map(|lot| lot.bounds().translated(lot.id.tile.origin().metres().as_vec3())).collect();
    assert!(towers.len() > 10);
    for level in 1..=4 {
        let corners = corners(&mut generator, TileKey { level, ..home });
        for tower in &towers {
            let is_at_top =
                |corner: &Vec3| tower.ground().grown(8.0).contains(corner.xz()) && (corner.y - tower.max.y).abs() < 8.0;
            assert!(corners.iter().any(is_at_top), "{tower:?} at level {level}");
        }
    }
}

#[test]
fn a_maps_large_tile_is_made_of_its_overviews_and_a_damaged_one_is_reported() {
    let map = MapInfo { world: "map:0,0".into(), version: WorldVersion::V1, start: [0.0; 2], facing: Vec2::X };
    let mut generator = Generator::new(&Setup { map: Some(map), ..Setup::default() });
    let (key, mut city, mut message) = (TileKey { level: 3, x: -1, z: -1 }, City::new("harbour"), Vec::new());
    // Downtown is in the last of the four.
    let parts: Vec<TileKey> = key.descendants(OVERVIEW_LEVEL).collect();
    for section in [&[][..], &[1, 2, 3], &[], &encode_tile(&city.sketch(parts[3]))] {
        write_section(&mut message, section);
    }
    assert!(generator.supply(Job::tile(key), &message).is_err());
    let built: Vec<Vec3> = corners(&mut generator, key).into_iter().filter(|corner| corner.y > 50.0).collect();
    assert!(built.len() > 100 && built.iter().all(|corner| corner.xz().min_element() > 700.0));
}
