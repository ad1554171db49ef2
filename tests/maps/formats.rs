use ajar::internals::gis::{MapCity, Options, Summary};
use serde_json::json;

use crate::made_up::{all_lots, area, degrees, geojson, read, rectangle};
use crate::saved::{PRJ, dxf, dxf_line, gzipped, osm_xml, rings, shapefile, zipped};

/// A block of 40 m by 30 m around a court of 10 m by 10 m, and a house of 10 m by 8 m.
const AREA: f64 = 1200.0 - 100.0 + 80.0;

fn summary(files: &[(&str, &[u8])], options: &Options) -> Summary {
    Summary::of(&read(files, options).unwrap())
}

fn assert_is_the_sample(summary: &Summary) {
    assert_eq!((summary.buildings, summary.with_holes), (2, 1), "{summary:?}");
    assert!((summary.footprint_area_m2 / AREA - 1.0).abs() < 0.003, "{summary:?}");
}

fn problem(files: &[(&str, &[u8])]) -> String {
    read(files, &Options::default()).and_then(MapCity::new).err().expect("it should be refused").to_string()
}

#[test]
fn osm_xml_reads_the_same_however_it_was_saved_or_named() {
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(osm_xml("UTF-16").encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = osm_xml("ISO-8859-1").chars().map(|letter| letter as u8).collect();
    let plain = osm_xml("UTF-8");
    let windows = format!("\u{feff}{}", plain.replace('\n', "\r\n"));
    let archive = zipped(&[("README.txt", b"A map"), ("map.osm.gz", &gzipped(plain.as_bytes()))]);
    for bytes in [plain.as_bytes(), windows.as_bytes(), &utf16, &latin, &gzipped(plain.as_bytes()), &archive] {
        let map = read(&[("download", bytes)], &Options::default()).unwrap();
        assert_is_the_sample(&Summary::of(&map));
        assert!(
            map.warnings().is_empty()
                && map.buildings.iter().any(|building| building.tags.get("name") == Some("Café & Co"))
        );
    }
}

#[test]
fn new_objects_of_two_files_do_not_mix() {
    let (first, second) = (osm_xml("UTF-8"), osm_xml("UTF-8").replace("lat='48", "lat='47"));
    assert_eq!(summary(&[("a", first.as_bytes()), ("b", second.as_bytes())], &Options::default()).buildings, 4);
}

#[test]
fn overpass_json_reads_with_nodes_and_with_geometry() {
    let geometry = |ring: &Vec<(f64, f64)>| {
        ring.iter().map(|&at| json!({"lon": degrees(at)[0], "lat": degrees(at)[1]})).collect::<Vec<_>>()
    };
    let [block, court, house] = rings().each_ref().map(geometry);
    let members = json!([{"type": "way", "ref": 1, "geometry": block}, {"type": "way", "ref": 2, "geometry": court}]);
    let mut elements = vec![
        json!({"type": "relation", "id": 1, "members": members, "tags": {"type": "multipolygon", "building": "yes"}}),
        json!({"type": "way", "id": 3, "nodes": [0, 1, 2, 3, 0], "tags": {"building": "yes"}}),
        json!({"type": "way", "id": 4, "geometry": [house[0], null, house[2], house[0]], "tags": {"building": "yes"}}),
        json!({"type": "way", "id": "nonsense"}),
    ];
    elements
        .extend((0..4).map(|id| json!({"type": "node", "id": id, "lon": house[id]["lon"], "lat": house[id]["lat"]})));
    let found = summary(&[("reply", json!({"elements": elements}).to_string().as_bytes())], &Options::default());
    assert_is_the_sample(&found);
    assert!(found.warnings.len() == 2 && found.warnings[0].contains("w4"), "{found:?}");
    assert!(
        problem(&[("reply", br#"{"elements": [], "remark": "runtime error: Query timed out"}"#)])
            .contains("smaller area")
    );
}

#[test]
fn geojson_reads_in_degrees_with_an_old_crs_and_a_line_at_a_time() {
    let [block, court, house] = rings();
    let features = [
        area(json!({}), &[block, court]),
        area(json!(null), &[house]),
        json!({"geometry": {"type": "Polygon", "coordinates": 3}}),
    ];
    let found = summary(&[("a", geojson(&features).as_bytes())], &Options::default());
    assert_is_the_sample(&found);
    assert!(found.warnings[0].starts_with("Skipped 1"));
    assert_is_the_sample(&summary(
        &[("a", format!("{}\n{}\n", features[0], features[1]).as_bytes())],
        &Options::default(),
    ));

    // UTM zone 32, on its central meridian, where a metre is 0.9996 of one.
    let projected = |rings: &[Vec<(f64, f64)>]| {
        let rings: Vec<Vec<[f64; 2]>> =
            rings.iter().map(|ring| ring.iter().map(|(x, y)| [x + 5e5, y + 53e5]).collect()).collect();
        json!({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings}})
    };
    let mut old =
        json!({"type": "FeatureCollection", "features": [projected(&rings()[..2]), projected(&rings()[2..])]});
    assert!(problem(&[("a", old.to_string().as_bytes())]).contains("names no projection"));
    old["crs"] = json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}});
    let found = summary(&[("a", old.to_string().as_bytes())], &Options::default());
    assert_is_the_sample(&found);
    assert!((found.bbox.unwrap()[0] - 9.0).abs() < 1e-6);
    old["crs"]["properties"]["name"] = json!("EPSG:1");
    assert!(problem(&[("a", old.to_string().as_bytes())]).contains("is unknown"));
}

#[test]
fn a_shapefile_reads_loose_or_zipped_in_feet_with_its_code_page() {
    let [shp, dbf] = shapefile();
    let files: [(&str, &[u8]); 4] =
        [("Town.SHP", &shp), ("town.dbf", &dbf), ("town.prj", PRJ), ("town.cpg", b"1251\r\n")];
    let options = Options { height_field: Some("h_top".into()), ..Options::default() };
    for map in [read(&files, &options), read(&[("town.zip", &zipped(&files))], &options)] {
        let map = map.unwrap();
        assert_is_the_sample(&Summary::of(&map));
        assert!((Summary::of(&map).bbox.unwrap()[0] - 11.0).abs() < 1e-6);
        let lots = all_lots(&mut MapCity::new(map).unwrap());
        let block = lots.iter().find(|lot| lot.tag("name") == Some("Дом")).unwrap();
        assert!((block.bounds().max.y - 21.65).abs() < 0.01);
    }
    assert!(problem(&files[..2]).contains("names no projection"));
    assert!(problem(&files[1..]).contains("Give the .shp"));
    let wrong =
        read(&files, &Options { height_field: Some("roof".into()), ..Options::default() }).unwrap_err().to_string();
    assert!(wrong.contains("H_TOP, NAME"), "{wrong}");
}

#[test]
fn loose_lines_become_buildings_despite_shared_walls_gaps_and_overshoots() {
    let walls = [
        // Two houses that share a wall, which stops short at one end and overshoots at the other.
        ((0.0, 0.0), (20.0, 0.0)),
        ((20.1, 0.1), (20.0, 10.0)),
        ((20.0, 10.0), (0.0, 10.0)),
        ((0.0, 10.0), (0.0, 0.2)),
        ((8.0, 0.2), (8.0, 11.5)),
        // A stray line.
        ((30.0, 0.0), (35.0, 3.0)),
    ];
    let block = [rectangle(50.0, 0.0, 30.0, 30.0), rectangle(60.0, 10.0, 10.0, 10.0)];
    let sides = block.iter().flat_map(|ring| ring.windows(2).map(|pair| (pair[0], pair[1])));
    let mut entities: Vec<String> =
        walls.into_iter().chain(sides).map(|(from, to)| dxf_line("A-OUTL", from, to)).collect();
    // A road that crosses another, and one that stops just short of it.
    let roads = [((-50.0, -10.0), (90.0, -10.0)), ((40.0, -60.0), (40.0, 60.0)), ((-20.0, -11.0), (-20.0, -70.0))];
    entities.extend(roads.map(|(from, to)| dxf_line("Strassen", from, to)));
    let drawing = dxf(&entities);
    assert!(problem(&[("site.dxf", drawing.as_bytes())]).contains("in the layers A-OUTL, Strassen"));

    let options = Options { building_layers: vec!["a-out*".into()], ..Options::default() };
    let map = read(&[("site.dxf", drawing.replace('\n', "\r\n").as_bytes())], &options).unwrap();
    let mut areas: Vec<i32> =
        map.buildings.iter().map(|building| (building.square_metres() / 10.0).round() as i32).collect();
    areas.sort_unstable();
    assert_eq!((areas, map.road_count), (vec![8, 12, 80], 3));
    let nodes: Vec<usize> = map.lines.iter().map(|road| road.places.len()).collect();
    assert_eq!(nodes, [4, 3, 2]);
    assert!(
        map.lines[0].places.contains(&map.lines[1].places[1]) && map.lines[0].places.contains(&map.lines[2].places[0])
    );
}

#[test]
fn dxf_polylines_keep_their_bulges() {
    let light = "0\nLWPOLYLINE\n8\nBUILDING\n70\n1\n10\n0\n20\n0\n10\n20000\n20\n0\n42\n1\n10\n20000\n20\n10000\n10\n0\n20\n10000\n";
    let vertex = |(x, y): (i32, i32)| format!("0\nVERTEX\n8\nBUILDING\n10\n{x}\n20\n{y}\n");
    let corners = [(50_000, 0), (60_000, 0), (60_000, 10_000), (50_000, 10_000)].map(vertex).concat();
    let heavy = format!("0\nPOLYLINE\n8\nBUILDING\n10\n0\n20\n0\n70\n1\n{corners}0\nSEQEND\n");
    let found = summary(&[("a.dxf", dxf(&[light.into(), heavy]).as_bytes())], &Options::default());
    assert_eq!((found.buildings, found.bbox), (2, None));
    assert!((found.footprint_area_m2 - (300.0 + 12.5 * std::f64::consts::PI)).abs() < 1.0, "{found:?}");
}

#[test]
fn a_file_that_is_cut_short_anywhere_says_so() {
    let [shp, dbf] = shapefile();
    let [block, ..] = rings();
    let texts =
        [osm_xml("UTF-8"), geojson(&[area(json!({}), &[block])]), dxf(&[dxf_line("WALL", (0.0, 0.0), (1.0, 1.0))])];
    let mut samples: Vec<Vec<u8>> = texts.map(|text| text.trim_end().into()).to_vec();
    samples.extend([gzipped(&samples[0]), zipped(&[("a.osm", &samples[0])]), shp.clone()]);
    for (sample, length) in samples.iter().flat_map(|sample| (0..sample.len()).map(move |length| (sample, length))) {
        let message = problem(&[("map.shp", &sample[..length]), ("map.prj", PRJ)]);
        assert!(
            message.starts_with("map.shp: ") && (length < 100 || message.contains("cut short")),
            "{length}: {message}"
        );
    }
    for length in 0..dbf.len() - 1 {
        assert!(
            problem(&[("a.shp", &shp), ("a.prj", PRJ), ("a.dbf", &dbf[..length])]).contains(".dbf file is cut short")
        );
    }
}

#[test]
fn a_file_that_unpacks_without_end_is_refused() {
    let bomb = gzipped(&vec![b' '; 1 << 20]).repeat(400);
    assert!(problem(&[("a.gz", &bomb)]).contains("unpacks to more than"));
    assert!(problem(&[("a.gz", &gzipped(&gzipped(&gzipped(&gzipped(b"<osm/>")))))]).contains("deep"));
    assert!(problem(&[("a.osm", b"<osm></osm>")]).starts_with("no buildings were found"));
}
