//! Each reader of users' input, with as much after it as a user's input goes through.

use std::io::Cursor;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ajar::internals::facade::{OwnFiles, build_roofs, check, sample_lots};
use ajar::internals::gis::{Archive, MapCity, MapInfo, Options, Streamed, Summary, encode_tile};
use ajar::internals::house::{Tradition, Traditions};
use ajar::internals::interior::{Entry, Interior, LightMap, RoomMesh, object_value, paint_value, slot};
use ajar::internals::ledger::{Scope, read_file, write_file};
use ajar::internals::mesh::{read_glb, read_obj};
use ajar::internals::modeller::export::{self, Format};
use ajar::internals::modeller::{Graph, Modeller, Store, Watch};
use ajar::internals::play::{Key, Steering, Visit};
use ajar::internals::quest::{Landscape, Rulebook, middle};
use ajar::internals::shape_grammar::StyleFile;
use ajar::internals::shell::Shell;
use ajar::internals::tile::{Source, TILE_SIZE, Tile, TileKey};
use ajar::internals::world::{Generator, Job, Setup};
use serde_json::{Value, json};

use crate::fuzzing::fuzz;
use crate::made_up::{area, geojson, line, read, rectangle, village};
use crate::saved::{PRJ, dxf, dxf_line, gzipped, osm_xml, shapefile, zipped};

type Outcome = Result<String, String>;

const HOME: TileKey = TileKey::new(0, -1);

static TRADITIONS: LazyLock<Traditions> = LazyLock::new(Traditions::default);

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/promises/samples/{name}")).unwrap()
}

fn text(error: impl ToString) -> String {
    error.to_string()
}

/// A count, to within a factor of two.
fn about(count: usize) -> u32 {
    (count + 1).ilog2()
}

#[test]
fn links() {
    thread_local!(static VISIT: std::cell::RefCell<Visit> = Visit::new("harbour").into());
    let reader = |input: &[u8]| {
        VISIT.with_borrow_mut(|visit| {
            let link = String::from_utf8_lossy(input);
            let pairs = link.lines().take(12).filter_map(|pair| pair.split_once('='));
            let outcomes = pairs.filter_map(|(key, value)| Some(visit.set(Key::named(key)?, Some(value))));
            let outcome = outcomes.fold(Ok(()), Result::and);
            visit.advance(Steering { motion: glam::Vec3::Z, hurry: true }, 0.1);
            let view = visit.update(1.5);
            visit.animate(&view);
            // The link that it writes must read back.
            Key::ALL.into_iter().for_each(|key| visit.set(key, Some(&visit.get(key))).unwrap());
            outcome.map(|()| visit.get(Key::Mode)).map_err(text)
        })
    };
    let links = [
        "v=1\nmode=fly\npos=120.5,1.7,-40\nlook=90,-5\ntime=18:30\nweather=rain\nclock=2,5\nquality=low\noff=bloom,life",
        "seed=harbour\nmode=walk\npos=-11 1.8 72\ntime=7.25\nmode=tour",
    ];
    fuzz("links", reader, links.map(Vec::from).into(), 300);
}

#[test]
fn styles() {
    let reader = |input: &[u8]| {
        let mut own = OwnFiles::default();
        own.add("a.style".into(), input.into());
        let compiled = own.compile();
        let mut styles = compiled.styles.ok_or_else(|| String::from_iter(compiled.diagnostics.first().map(text)))?;
        // The shipped classes have tests of their own.
        let own_file = styles.files.len() - 1;
        for mut lot in sample_lots() {
            for style in ["Sampler", "Rosy"] {
                lot.style = style.into();
                let shell = Shell::of(&lot);
                build_roofs(&lot, &shell, &styles.look(&lot), true, &mut Default::default());
            }
        }
        styles.grammar.programs.retain(|class| class.span.file as usize == own_file);
        Ok(format!("{:?}", Vec::from_iter(check(&styles).map_err(text)?.iter().map(|class| about(class.instances)))))
    };
    fuzz("styles", reader, vec![sample("facade.style")], 400);
}

#[test]
fn models() {
    let reader = |input: &[u8]| {
        let mesh = if input.starts_with(b"glTF") { read_glb(input) } else { read_obj(&String::from_utf8_lossy(input)) }
            .map_err(text)?;
        assert!(mesh.vertices.iter().all(|vertex| vertex.position.is_finite()));
        assert!(mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len()));
        Ok(text(about(mesh.indices.len())))
    };
    let nodes =
        json!([{"id": "a", "type": "box"}, {"id": "b", "type": "rotate", "inputs": ["a"], "parameters": {"y": 30}}]);
    let graph = json!({"ajar": "graph", "format": 1, "nodes": nodes}).to_string();
    fuzz(
        "models",
        reader,
        vec![sample("crest.obj"), ajar::Model::from_graph(graph.as_bytes()).unwrap().glb().unwrap()],
        5000,
    );
}

#[test]
fn house_rules() {
    let reader = |input: &[u8]| {
        let tradition = Tradition::read(StyleFile::decode("a.rules", input)).map_err(text)?;
        let area = [70.0, 130.0, 220.0][input.len() % 3];
        let (_, mut house) = tradition.lone_house(input.len() as u32, Some(area)).map_err(text)?;
        Ok(text(house.build_all(None).len()))
    };
    fuzz("house_rules", reader, vec![sample("house.rules")], 300);
}

#[test]
fn quest_rules() {
    let reader = |input: &[u8]| {
        let quest =
            Rulebook::read(StyleFile::decode("a.rules", input)).and_then(|book| book.quest("")).map_err(text)?;
        let (exported, tile) =
            (ajar::internals::quest::export::json(&quest), (middle(quest.start) / TILE_SIZE).as_ivec2());
        Landscape::new(quest).make(TileKey::new(tile.x, tile.y), false);
        Ok(text(exported.len() / 2000))
    };
    fuzz("quest_rules", reader, vec![sample("quest.rules")], 300);
}

/// Cancels after so many steps, as a user would who had asked for a million passes.
struct Patience(AtomicU32);

impl Watch for Patience {
    fn is_cancelled(&self, _: &str, _: u64, _: u64) -> bool {
        self.0.fetch_add(1, Relaxed) > 1500
    }
}

#[test]
fn graphs() {
    thread_local!(static MODELLER: std::cell::RefCell<Modeller> = Modeller::new(Store::in_memory()).into());
    let reader = |input: &[u8]| {
        // One modeller takes them all, as in the studio, and so makes only what a mutant has changed.
        MODELLER.with_borrow_mut(|modeller| {
            modeller
                .edit(&Graph::read(input).map_err(text)?, &|_| Err(std::io::Error::other("there is no such file")))
                .map_err(text)?;
            let (patience, mut files) = (Patience(0.into()), Vec::new());
            let made = modeller.evaluate(&patience);
            made.errors.first().map_or(Ok(()), |fault| Err(text(fault)))?;
            Ok(text(export::write(&made.result, &Format::GLB, &mut files, &patience).map_err(text)?.triangles / 200))
        })
    };
    fuzz("graphs", reader, vec![sample("graph.json")], 400);
}

/// Meshes a tile as a worker would, with its near LOD, and builds the rooms of a building.
fn explore(tile: &[u8]) -> Outcome {
    let map = MapInfo { world: "fuzz".into(), version: Default::default(), start: [0.0; 2], facing: glam::Vec2::X };
    thread_local!(static GENERATOR: std::cell::RefCell<Option<Generator>> = None.into());
    let mut source = Streamed::new(map.clone());
    source.supply(HOME, tile).map_err(text)?;
    GENERATOR.with_borrow_mut(|generator| {
        let generator = generator.get_or_insert_with(|| Generator::new(&Setup { map: Some(map), ..Setup::default() }));
        for job in [Job::tile(HOME), Job::near_lod(HOME)] {
            generator.supply(job, tile).unwrap();
            generator.run(job);
        }
    });
    let lots = source.tile(HOME).lots;
    let lot = lots.get(tile.iter().map(|&byte| usize::from(byte)).sum::<usize>() % lots.len().max(1));
    Ok(format!("{} {:?}", lots.len(), lot.map(|lot| about(TRADITIONS.interior(lot).build_all(Some(0)).len()))))
}

#[test]
fn map_tags() {
    // Each paragraph is the tags of one feature.
    let reader = |input: &[u8]| {
        let input = String::from_utf8_lossy(input);
        let mut tags =
            input.split("\n\n").map(|lines| Value::from_iter(lines.lines().filter_map(|tag| tag.split_once('='))));
        let mut next = || tags.next().unwrap_or(json!({}));
        let features = [
            area(next(), &[rectangle(20.0, 60.0, 16.0, 12.0)]),
            area(next(), &[rectangle(22.0, 62.0, 8.0, 8.0)]),
            line(next(), &[(0.0, 50.0), (60.0, 50.0), (70.0, 90.0)]),
            area(next(), &[rectangle(20.0, 10.0, 30.0, 25.0)]),
        ];
        let map = read(&[("a.geojson", geojson(&features).as_bytes())], &Options::default());
        let tile = map.and_then(MapCity::new).map_or_else(|_| Tile::default(), |mut city| city.tile(HOME));
        // What Ajar bakes, Ajar must take for sound.
        Ok(explore(&encode_tile(&tile)).unwrap())
    };
    let features = [
        "building=house\nheight=12,5 m\nbuilding:levels=3;4\nroof:shape=gabled\nroof:height=3\nroof:direction=NE\nroof:angle=30\n\
         building:colour=#c96\nbuilding:material=brick\nshop=bakery\nname=A\najar:style=Villa",
        "building:part=yes\nmin_height=10\nheight=40'6\"\nbuilding:min_level=2\nroof:levels=1\nroof:orientation=across\nroof:colour=red",
        "highway=primary\nwidth=9\nlanes=4\noneway=yes\nsurface=sett\nbridge=yes\nlayer=1\nname=B",
        "natural=water\nlanduse=forest\nleisure=park\nwaterway=river",
    ];
    fuzz("map_tags", reader, vec![features.join("\n\n").into()], 200);
}

/// Reads files, and makes the tile where a visit starts.
fn import(files: &[(&str, &[u8])]) -> Outcome {
    let map = read(files, &Options::default()).map_err(text)?;
    let Summary { buildings, roads, warnings, .. } = Summary::of(&map);
    let mut city = MapCity::new(map).map_err(text)?;
    let key = TileKey::containing(city.start().position, 0);
    city.blocks();
    Streamed::new(city.info()).supply(key, &encode_tile(&city.tile(key))).unwrap();
    Ok(format!("{buildings} {roads} {}", warnings.len()))
}

#[test]
fn map_texts() {
    let place = |lon: f64, lat: f64| json!({"lon": 11.0 + lon / 5000.0, "lat": 48.0 + lat / 5000.0});
    let ring = [place(0.0, 0.0), place(1.0, 0.0), place(1.0, 1.0), place(0.0, 0.0)];
    let overpass = json!({"elements": [
        {"type": "node", "id": 1, "lon": 11.001, "lat": 48.0, "tags": {"natural": "tree"}},
        {"type": "way", "id": 2, "nodes": [1, 3], "geometry": ring[..2], "tags": {"highway": "service"}},
        {"type": "relation", "id": 4, "members": [{"type": "way", "ref": 5, "role": "outer", "geometry": ring}], "tags": {"type": "multipolygon", "building": "yes"}},
    ]});
    let mut entities =
        Vec::from_iter(rectangle(0.0, 0.0, 9.0, 7.0).windows(2).map(|ends| dxf_line("BUILDING", ends[0], ends[1])));
    entities.extend([
        dxf_line("ROAD", (-20.0, -9.0), (70.0, -9.0)),
        "0 LWPOLYLINE 5 1F 8 BUILDING 70 1 39 9000 10 20000 20 0 10 30000 20 0 42 1 10 30000 20 9000 \
         0 CIRCLE 8 BUILDING 10 60000 20 5000 40 4000 0 ARC 8 ROAD 10 0 20 0 40 90000 50 0 51 45 "
            .replace(' ', "\n"),
    ]);
    let texts = [osm_xml("UTF-8"), geojson(&village()), overpass.to_string(), dxf(&entities)];
    fuzz("map_texts", |input| import(&[("a", input)]), texts.map(Vec::from).into(), 600);
}

#[test]
fn map_binaries() {
    let reader = |input: &[u8]| {
        let [shp, dbf] = shapefile();
        let (is_dbf, is_prj) = (input.starts_with(&[3]), input.starts_with(b"PROJ"));
        let files = if is_dbf {
            [&shp, input, PRJ]
        } else if is_prj {
            [&shp, &dbf, input]
        } else {
            [input, &dbf, PRJ]
        };
        import(&[("a.shp", files[0]), ("a.dbf", files[1]), ("a.prj", files[2])])
    };
    let packed = zipped(&[("a.osm.gz", &gzipped(osm_xml("UTF-8").as_bytes()))]);
    let inputs = shapefile().into_iter().chain([PRJ.into(), packed, sample("town.osm.pbf")]);
    fuzz("map_binaries", reader, inputs.collect(), 600);
}

#[test]
fn baked_cities() {
    let reader = |input: &[u8]| {
        if !input.starts_with(b"PM") {
            return explore(input);
        }
        let mut archive = Archive::open(Cursor::new(input)).map_err(text)?;
        let lots = archive.tile(HOME).lots.len();
        archive.fault().map_or(Ok(text(lots)), |fault| Err(fault.to_string()))
    };
    let mut tile = Archive::open(Cursor::new(sample("town.pmtiles"))).unwrap().tile(HOME);
    tile.lots.truncate(3);
    tile.props.truncate(5);
    tile.grounds.truncate(3);
    fuzz("baked_cities", reader, vec![encode_tile(&tile), sample("town.pmtiles")], 400);
}

#[test]
fn change_records() {
    let reader = |input: &[u8]| {
        let mut interior = Interior::new(&sample_lots()[0]);
        interior.load(input);
        interior.fade(1_000_000);
        let (rooms, mut furniture) = (interior.build_all(Some(1)), Vec::new());
        for room in &rooms {
            room.add_furniture(&mut |instance| furniture.push(instance));
            RoomMesh::of(&interior.site, room, &[]);
            LightMap::of(room);
        }
        assert!(furniture.iter().all(|instance| (instance.position + instance.scale).is_finite()));
        Ok(format!("{} {}", furniture.len(), Entry::all(&interior.records.to_bytes()).count()))
    };
    let (rooms, mut records) = (Interior::new(&sample_lots()[0]).build_all(Some(1)), Vec::new());
    let room = rooms.iter().max_by_key(|room| room.objects.len()).unwrap();
    let (object, paint) = (object_value(&room.objects[0], "é"), paint_value(room.objects[0].paint));
    let (generated, added) = (slot::GENERATED, slot::ADDED);
    for (slot, value) in [(0, &paint[..]), (3, &[0]), (generated, &object), (generated + 1, &[]), (added, &object)] {
        Entry::lasting(ajar::internals::interior::Key { place: room.id, slot }, value).write(&mut records);
    }
    fuzz("change_records", reader, vec![records], 200);
}

#[test]
fn change_files() {
    let reader = |input: &[u8]| {
        let scope = Scope { world: "seed:harbour".into(), version: 1 };
        let changes = read_file(&String::from_utf8_lossy(input), &scope).map_err(text)?;
        let written = write_file(&changes, &scope);
        assert_eq!(write_file(&read_file(&written, &scope).unwrap(), &scope), written);
        Ok(format!("{} changes", changes.len()))
    };
    fuzz("change_files", reader, vec![sample("changes.json")], 1500);
}
