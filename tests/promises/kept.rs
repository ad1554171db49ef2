//! Each sample opens, with its whole content.

use std::collections::BTreeMap;
use std::fs;

use ajar::internals::facade::{Dresser, OwnFiles, model_name, sample_lots};
use ajar::internals::gis::Archive;
use ajar::internals::mesh::Scatter;
use ajar::internals::modeller::{Graph, KINDS};
use ajar::internals::shell::Shell;
use ajar::internals::tile::{Digest, Source, Tile, TileKey};
use ajar::{MapOptions, Model, World};
use serde_json::{Value, json};

use crate::{file, leave};

fn sample(name: &str) -> Vec<u8> {
    fs::read(file("samples").join(name)).unwrap()
}

/// The path of the first thing in `kept` that `found` does not have.
fn lack(found: &Value, kept: &Value) -> Option<String> {
    match (found, kept) {
        (Value::Object(_), Value::Object(kept)) => {
            kept.iter().find_map(|(key, kept)| Some(format!(".{key}{}", lack(&found[key], kept)?)))
        }
        (Value::Array(found), Value::Array(kept)) if found.len() == kept.len() => {
            (0..kept.len()).find_map(|index| Some(format!("[{index}]{}", lack(&found[index], &kept[index])?)))
        }
        _ => (found != kept).then(|| format!(" is {:.200}, not {:.200}", found.to_string(), kept.to_string())),
    }
}

fn assert_holds(name: &str, found: Value) {
    // Both pass through text, so that their numbers are read alike.
    let (text, kept) = (found.to_string(), fs::read(file("contents").join(name)).unwrap_or(b"null".into()));
    let lacking = lack(&serde_json::from_str(&text).unwrap(), &serde_json::from_slice(&kept).unwrap());
    assert!(lacking.is_none(), "{}: {}", leave(name, &text).display(), lacking.unwrap_or_default());
}

fn tally(names: impl Iterator<Item = String>) -> BTreeMap<String, usize> {
    names.fold(BTreeMap::new(), |mut counts, name| {
        *counts.entry(name).or_default() += 1;
        counts
    })
}

#[test]
fn the_style_draws_the_same_walls() {
    let mut own = OwnFiles::default();
    ["facade.style", "crest.obj"].into_iter().for_each(|name| own.add(name.into(), sample(name)));
    let compiled = own.compile();
    assert_eq!(compiled.diagnostics, []);
    let styles = compiled.styles.unwrap();
    let buildings = sample_lots().map(|mut lot| {
        lot.style = "Rosy".into();
        let inherited = format!("{:?}", styles.look(&lot).wall);
        lot.style = "Civic".into();
        let (mut scatter, mut sizes) = (Scatter::default(), glam::DVec3::ZERO);
        Dresser::default().dress(&styles, &lot, &Shell::of(&lot), 0, &mut scatter);
        let pieces = scatter.clusters.iter().flat_map(|cluster| scatter.unfold(cluster)).map(|piece| {
            sizes += piece.scale.as_dvec3();
            format!("{} {:02x?}", model_name(piece.model.index()), &piece.paint[..3])
        });
        json!({"pieces": tally(pieces), "sizes": sizes.round().to_array(), "inherited": inherited})
    });
    assert_holds("style.json", json!(buildings));
}

#[test]
fn the_house_rules_plan_the_same_houses() {
    let rules = String::from_utf8(sample("house.rules")).unwrap();
    let plans = [("one", 70.0), ("two", 150.0)].map(|(seed, area)| ajar::house(seed, Some(area), &rules).unwrap());
    assert_holds("house.json", json!(plans));
}

#[test]
fn the_quest_rules_give_the_same_story_and_map() {
    let quest = ajar::quest_json("kept", Some(&String::from_utf8(sample("quest.rules")).unwrap())).unwrap();
    assert_holds("quest.json", serde_json::from_str(&quest).unwrap());
}

#[test]
fn the_graph_makes_the_same_model() {
    /// Their ornament may improve.
    const LOOKS: [&str; 4] = ["villa", "terrace", "streets", "cottage"];
    let graph = Graph::read(&sample("graph.json")).unwrap();
    let text = String::from_utf8(sample("graph.json")).unwrap();
    assert!(
        KINDS.iter().copied().flatten().filter(|kind| text.contains(&format!("\"type\": \"{}\"", kind.name))).count()
            >= 33
    );
    let results = graph.nodes.iter().filter(|node| node.visible).map(|shown| {
        let mut alone = graph.clone();
        alone.nodes.iter_mut().for_each(|node| node.visible = node.id == shown.id);
        let (model, mut meshes) = (Model::from_graph(&serde_json::to_vec(&alone).unwrap()).unwrap(), Vec::new());
        model.for_each_mesh(|mesh| meshes.push(mesh)).unwrap();
        let corners = meshes.iter().flat_map(|mesh| &mesh.positions).map(|&at| glam::Vec3::from(at).as_dvec3());
        let extent = corners.fold([glam::DVec3::MAX, glam::DVec3::MIN], |[low, high], at| [low.min(at), high.max(at)]);
        let content = if LOOKS.contains(&shown.id.as_str()) {
            json!({"width_in_fives": ((extent[1].x - extent[0].x) / 5.0).round()})
        } else {
            let paints = tally(meshes.iter().map(|mesh| format!("{} {:02x?}", mesh.material, mesh.colors[0])));
            json!({"triangles": model.triangles(), "extent_cm": extent.map(|at| (at * 100.0).round().as_ivec3()), "meshes": paints})
        };
        (shown.id.clone(), content)
    });
    assert_holds("graph.json", json!({"name": graph.name, "results": Value::from_iter(results)}));
}

/// Every field that an archive stores, by name where it has one.
fn described(tile: &Tile) -> Value {
    let mut places = Digest::default();
    places.tile(tile);
    tile.props
        .iter()
        .for_each(|it| places.numbers(&[it.at.x, it.at.y, it.y, it.facing.x, it.facing.y, it.seed as f32]));
    json!({
        "places": places.0.to_string(), "lots": tile.lots, "streets": tile.streets, "signs": tile.signs,
        "grounds": tally(tile.grounds.iter().map(|ground| format!("{:?}", ground.kind))),
        "barriers": tally(tile.barriers.iter().map(|barrier| format!("{:?}", barrier.kind))),
        "props": tally(tile.props.iter().map(|prop| format!("{:?}", prop.kind))),
    })
}

#[test]
fn the_baked_city_holds_the_same_tiles() {
    let mut archive = Archive::open(std::io::Cursor::new(sample("town.pmtiles"))).unwrap();
    let mut tiles: Vec<Value> = TileKey::new(0, -1).around(1).map(|key| described(&archive.tile(key))).collect();
    tiles.extend([1, 2].map(|level| described(&archive.tile(TileKey { level, x: 0, z: -1 }))));
    assert_eq!(archive.fault(), None);
    assert_holds("town.json", json!({"catalog": archive.catalog, "tiles": tiles}));
}

#[test]
fn the_baked_city_has_the_buildings_and_rooms_of_its_map() {
    let [baked, read] = ["town.pmtiles", "town.osm"].map(|name| {
        let mut world = World::from_files(&[file("samples").join(name)], &MapOptions::default()).unwrap();
        let lots = world.lots([100.0, -50.0], 300.0).unwrap();
        let plans = lots.iter().filter(|lot| lot.enterable).map(|lot| world.plan(&lot.id, None).unwrap());
        (plans.collect::<Vec<_>>(), lots.iter().map(|lot| (lot.id.clone(), lot.outline.clone())).collect::<Vec<_>>())
    });
    assert_eq!((baked.0.len(), baked.1.len()), (7, 8));
    assert!(baked == read);
}
