//! One small map, as each kind of program saves it.

use std::io::{Cursor, Write};

use crate::made_up::{degrees, rectangle};

pub fn rings() -> [Vec<(f64, f64)>; 3] {
    [rectangle(0.0, 0.0, 40.0, 30.0), rectangle(10.0, 10.0, 10.0, 10.0), rectangle(60.0, 0.0, 10.0, 8.0)]
}

/// As JOSM saves new work: negative ids, single quotes, and something deleted.
pub fn osm_xml(encoding: &str) -> String {
    let mut xml = format!("<?xml version='1.0' encoding='{encoding}'?>\n<osm version='0.6' generator='JOSM'>\n");
    for (way, ring) in rings().iter().enumerate() {
        let id = |corner: usize| -((way * 4 + corner % 4 + 1) as i64);
        for (corner, [lon, lat]) in ring[..4].iter().copied().map(degrees).enumerate() {
            xml += &format!("<node id='{}' action='modify' lat='{lat}' lon='{lon}' />\n", id(corner));
        }
        let nodes: String = (0..5).map(|corner| format!("<nd ref='{}' />", id(corner))).collect();
        let tags = if way == 2 { "<tag k='building' v='house' /><tag k='name' v='Café &amp; Co' />" } else { "" };
        xml += &format!("<way id='-{}'>{nodes}{tags}</way>\n", way + 1);
        xml += &format!("<way id='{}' action='delete'>{nodes}<tag k='building' v='yes' /></way>\n", way + 1);
    }
    let members = "<member type='way' ref='-1' role='outer' /><member type='way' ref='-2' role='' />";
    xml + &format!(
        "<relation id='-1'>{members}<tag k='type' v='multipolygon' /><tag k='building' v='yes' /></relation>\n</osm>\n"
    )
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// The sample's `.shp` and `.dbf`, in feet from a false origin, with a deleted row first and text in Windows-1251.
pub fn shapefile() -> [Vec<u8>; 2] {
    use shapefile::{Point, Polygon, PolygonRing};
    let in_feet =
        |ring: &Vec<(f64, f64)>| ring.iter().map(|(x, y)| Point::new(x / 0.3048 + 1e6, y / 0.3048)).collect::<Vec<_>>();
    let [block, court, house] = rings().each_ref().map(in_feet);
    let shapes = [
        vec![PolygonRing::Outer(house.clone())],
        vec![PolygonRing::Outer(block), PolygonRing::Inner(court)],
        vec![PolygonRing::Outer(house)],
    ];
    let mut shp = Cursor::new(Vec::new());
    shapefile::ShapeWriter::new(&mut shp).write_shapes(&shapes.map(Polygon::with_rings)).unwrap();

    let mut dbf = [&[3, 0, 0, 0, 3, 0, 0, 0, 97, 0, 11, 0][..], &[0; 20]].concat();
    for name in [b"NAME\0", b"H_TOP"] {
        dbf.extend([&name[..], &[0; 6], b"C", &[0; 4], &[5], &[0; 15]].concat());
    }
    dbf.extend(b"\r*gone  99.0 \xc4\xee\xec   21,5       6.0\x1a");
    [shp.into_inner(), dbf]
}

pub const PRJ: &[u8] = br#"PROJCS["Made_Up",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],
PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",1000000.0],
PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",11.0],PARAMETER["Scale_Factor",1.0],
PARAMETER["Latitude_Of_Origin",48.0],UNIT["Foot",0.3048]]"#;

pub fn dxf(entities: &[String]) -> String {
    let header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n";
    format!("{header}0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", entities.concat())
}

/// In millimetres, as the header says.
pub fn dxf_line(layer: &str, from: (f64, f64), to: (f64, f64)) -> String {
    format!("0\nLINE\n8\n{layer}\n10\n{}\n20\n{}\n11\n{}\n21\n{}\n", from.0 * 1e3, from.1 * 1e3, to.0 * 1e3, to.1 * 1e3)
}
