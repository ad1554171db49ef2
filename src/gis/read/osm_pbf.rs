use osmpbf::{Element, ElementReader, RelMemberType};

use super::Problem;
use super::osm::Osm;
use crate::gis::map::Place;

const TREE: (&str, &str) = ("natural", "tree");

pub fn read(bytes: &[u8], osm: &mut Osm) -> Result<(), Problem> {
    let cut_short = |why: &dyn std::fmt::Display| format!("it is cut short or damaged ({why}). Download it again");
    let node = |osm: &mut Osm, id: i64, lon: i64, lat: i64, is_tree: bool| {
        if let Some(place) = Place::from_nanodegrees(lon, lat) {
            osm.node(id, place, is_tree);
        }
    };
    let outcome = ElementReader::new(bytes).for_each(|element| match element {
        Element::Node(found) => {
            node(osm, found.id(), found.nano_lon(), found.nano_lat(), found.tags().any(|tag| tag == TREE))
        }
        Element::DenseNode(found) => {
            node(osm, found.id(), found.nano_lon(), found.nano_lat(), found.tags().any(|tag| tag == TREE))
        }
        Element::Way(way) => osm.way(way.id(), way.refs(), way.tags()),
        Element::Relation(relation) => {
            let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
            osm.relation(relation.id(), ways.map(|member| member.member_id), relation.tags());
        }
    });
    outcome.map_err(|error| cut_short(&error))
}
