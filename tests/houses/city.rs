use std::collections::BTreeSet;
use std::sync::LazyLock;

use ajar::internals::city::City;
use ajar::internals::geometry::{Polygon, Rect};
use ajar::internals::house::{Traditions, shipped_rules};
use ajar::internals::interior::{Interior, RoomType};
use ajar::internals::shape_grammar::StyleFile;
use ajar::internals::shell::Shell;
use ajar::internals::tile::{Kind, Lot, Source, TileKey};
use glam::{Vec2, vec2};

static HOUSES: LazyLock<Vec<Lot>> = LazyLock::new(|| {
    let mut city = City::new("harbour");
    let lots = (0..400).flat_map(|index| city.tile(TileKey::new(index % 20 * 2 - 20, index / 20 * 2 - 20)).lots);
    lots.filter(|lot| lot.kind == Kind::House).take(300).collect()
});

fn names(interior: &Interior) -> Vec<&str> {
    interior.names.iter().map(|name| name.1.as_str()).collect()
}

#[test]
fn every_house_in_the_city_is_planned_and_nearly_all_by_their_own_tradition() {
    let (traditions, mut shapes, mut failures) = (Traditions::default(), BTreeSet::new(), 0);
    for lot in HOUSES.iter() {
        let interior = traditions.interior_noting(lot, &mut |_| failures += 1);
        assert!(names(&interior).contains(&"kitchen"), "{}", lot.id);
        assert_eq!(names(&interior).contains(&"garage"), lot.garage().is_some(), "{}", lot.id);
        shapes.insert((lot.parts.len(), lot.garage().is_some(), Shell::of(lot).storeys()));
    }
    assert!(HOUSES.len() == 300 && failures < 10, "{failures} failures");
    assert_eq!(shapes.len(), 8, "one or two storeys, with and without a wing and a garage");
}

#[test]
fn a_users_rules_plan_the_styles_that_they_name() {
    let text = shipped_rules()[0].text.replace("kitchen:", "kitchen: as kitchen;").replace("Clapboard", "Villa");
    let text = text.replace("kitchen", "galley").replace("as galley", "as kitchen");
    let traditions = Traditions::with(&[StyleFile::new("mine.rules", &text)]).unwrap();
    for style in ["Villa", "BrickCottage"] {
        let lot = HOUSES.iter().find(|lot| lot.style == style).unwrap();
        assert_eq!(names(&traditions.interior(lot)).contains(&"galley"), style == "Villa");
    }
}

#[test]
fn a_lot_gets_a_house_even_where_rules_or_outline_will_not_do() {
    let text = shipped_rules()[0].text.replace("area 9 to 24; width 2.6; count 1;", "area 9 to 24; width 19; count 1;");
    let impossible = Traditions::with(&[StyleFile::new("mine.rules", &text)]).unwrap();
    let (lot, mut notes) = (HOUSES.iter().find(|lot| lot.style == "Clapboard").unwrap(), Vec::new());
    let interior = impossible.interior_noting(lot, &mut |note| notes.push(note.file));
    assert_eq!((interior.names, notes), (Traditions::default().interior(lot).names, vec!["mine.rules".to_owned()]));

    let slanted = Polygon::new(vec![Vec2::ZERO, vec2(12.0, 0.0), vec2(10.0, 9.0), vec2(1.0, 8.0)]);
    for (outline, storeys) in [(slanted, 2), (Rect::new(Vec2::ZERO, vec2(11.0, 9.0)).polygon(), 3)] {
        let rooms = impossible.interior(&Lot::sample(1, Kind::House, outline, storeys)).build_all(None);
        assert!(rooms.iter().any(|room| room.room_type == RoomType::Bedroom));
    }
}
