//! GeoJSON: a collection, one feature, or one feature a line. Features are parsed each by itself, so that a broken one
//! costs only itself, and memory stays near the file's size.

use glam::DVec2;
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::crs::{Crs, Drawing};
use super::error::FileError;
use super::layers::{Geometry, Layers, Record};
use super::osm::{CREDIT, Osm};
use super::overpass;
use crate::gis::map::{Map, SourceId};
use crate::gis::parallel;

/// How many features are parsed at once, on all cores.
const BATCH: usize = 4096;

/// What the top of a GeoJSON file or an Overpass reply may hold.
#[derive(Deserialize)]
struct Document<'a> {
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    #[serde(borrow)]
    elements: Option<Vec<&'a RawValue>>,
    #[serde(default)]
    remark: Value,
    #[serde(default)]
    crs: Value,
    #[serde(default)]
    name: Value,
    #[serde(default, alias = "attribution")]
    copyright: Value,
    #[serde(default, rename = "type")]
    kind: Value,
}

pub fn read<'a>(
    text: &'a str,
    osm: &mut Osm,
    layers: &mut Layers,
    drawing: &mut Drawing,
    map: &mut Map,
) -> Result<(), FileError> {
    let records =
        text.split('\x1e').flat_map(|record| serde_json::Deserializer::from_str(record).into_iter::<&RawValue>());
    // Nothing after a syntax error is read.
    let (mut raws, mut outcome) = (Vec::new(), Ok(()));
    for raw in records {
        outcome = raw.map(|raw| raws.push(raw));
        if outcome.is_err() {
            break;
        }
    }
    let (mut features, mut declared, mut layer) = (Vec::new(), None, String::new());
    let note = |index: usize, document: serde_json::Result<Document<'a>>| {
        let (raw, document) = (raws[index], document?);
        overpass::heed(document.remark.as_str().unwrap_or_default(), map)?;
        match (document.elements, document.features, document.kind.as_str()) {
            (Some(elements), ..) => overpass::read(&elements, osm, map),
            (_, Some(more), _) => features.extend(more),
            (.., Some("Feature" | "Polygon" | "MultiPolygon" | "GeometryCollection")) => features.push(raw),
            (.., Some("Topology")) => {
                return Err(FileError::OtherFormat("it is TopoJSON. Convert it to GeoJSON first"));
            }
            _ => return Err(FileError::OtherFormat("it is JSON, but neither GeoJSON nor a reply from Overpass")),
        }
        let crs = &document.crs["properties"];
        declared = declared
            .take()
            .or(crs["name"].as_str().map(String::from))
            .or(crs["code"].as_u64().map(|code| format!("EPSG:{code}")));
        if let Some(name) = document.name.as_str() {
            layer = name.into();
        }
        match document.copyright.as_str() {
            Some(credit) if credit.to_lowercase().contains("openstreetmap") => map.credit(CREDIT),
            Some(credit) => map.credit(credit),
            None => {}
        }
        Ok(())
    };
    parallel::stream(raws.len(), BATCH, |index| serde_json::from_str(raws[index].get()), note)?;
    drop(raws);
    outcome?;

    let mut crs = layers.options.crs.as_ref().or(declared.as_ref()).map(|name| Crs::named(name, 1.0)).transpose()?;
    let has_osm_tags = text.contains("\"building\"") || text.contains("\"highway\"");
    let mut batch = layers.begin(&layer, has_osm_tags);
    let add = |index: usize, feature: Option<Feature>| {
        let Some(Feature { fields, geometries }) = feature else {
            map.skip("features have a broken geometry", SourceId::Feature(index as u64 + 1));
            return Ok(());
        };
        for geometry in geometries {
            let Some(sample) = geometry.points().next() else { continue };
            let crs = match &mut crs {
                Some(crs) => crs,
                unknown => {
                    let width = geometry.points().map(|point| (point.x - sample.x).abs()).fold(0.0, f64::max);
                    unknown
                        .insert(Crs::guessed(sample, if matches!(geometry, Geometry::Area(_)) { width } else { 0.0 })?)
                }
            };
            batch.add(Record { fields: &fields, geometry }, crs, drawing, map);
        }
        Ok(())
    };
    parallel::stream(features.len(), BATCH, |index| Feature::parse(features[index]), add)
}

struct Feature {
    fields: Vec<(String, String)>,
    geometries: Vec<Geometry>,
}

impl Feature {
    /// `None` if it is broken.
    fn parse(raw: &RawValue) -> Option<Self> {
        let feature: Value = serde_json::from_str(raw.get()).ok().filter(Value::is_object)?;
        let properties = &feature["properties"];
        let entries = [properties, &properties["tags"]].into_iter().filter_map(Value::as_object).flatten();
        let mut fields: Vec<(String, String)> =
            entries.filter_map(|(key, value)| Some((key.clone(), plain(value)?))).collect();
        fields.extend(plain(&feature["id"]).map(|id| ("@id".into(), id)));

        let (geometry, mut geometries) = (feature.get("geometry").unwrap_or(&feature), Vec::new());
        if !geometry.is_null() {
            shapes(geometry, &mut geometries)?;
        }
        Some(Self { fields, geometries })
    }
}

fn plain(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => Some(number.to_string()),
        Value::Bool(is) => Some(if *is { "yes" } else { "no" }.into()),
        _ => None,
    }
}

fn shapes(geometry: &Value, found: &mut Vec<Geometry>) -> Option<()> {
    fn each<T>(list: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
        list.as_array()?.iter().map(read).collect()
    }
    let number = |value: &Value| value.as_f64().or_else(|| value.as_str()?.trim().parse().ok());
    let point = |point: &Value| Some(DVec2::new(number(&point[0])?, number(&point[1])?));
    let line = |line: &Value| each(line, point);
    let rings = |rings: &Value| each(rings, line);
    let coordinates = &geometry["coordinates"];
    match geometry["type"].as_str()?.to_ascii_lowercase().as_str() {
        "point" => found.push(Geometry::Point(point(coordinates)?)),
        "multipoint" => found.extend(line(coordinates)?.into_iter().map(Geometry::Point)),
        "linestring" => found.push(Geometry::Lines(vec![line(coordinates)?])),
        "multilinestring" => found.push(Geometry::Lines(rings(coordinates)?)),
        "polygon" => found.push(Geometry::Area(rings(coordinates)?)),
        "multipolygon" => found.push(Geometry::Area(each(coordinates, rings)?.concat())),
        "geometrycollection" => geometry["geometries"].as_array()?.iter().try_for_each(|inner| shapes(inner, found))?,
        _ => return None,
    }
    Some(())
}
