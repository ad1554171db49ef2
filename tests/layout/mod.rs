//! World version 1's layout, pinned. The native tests and the wasm tests both check it, so they agree.
//!
//! Links and saved changes point at all that goes into these digests. **Never change a number here**: a change to
//! layout needs a new world version, beside this one.

use ajar::internals::city::City;
use ajar::internals::gis::{self, InputFile, MapCity, Options};
use ajar::internals::house::Traditions;
use ajar::internals::interior::Interior;
use ajar::internals::quest::{Landscape, Rulebook, export, middle};
use ajar::internals::random::mix_text;
use ajar::internals::shell::Shell;
use ajar::internals::tile::{Digest, Lot, Source, Start, TILE_SIZE, Tile, TileKey};

/// Each has digests of its streets, lots, shells, rooms and objects.
const PINNED: [(&str, &str); 7] = [
    ("harbour", "a725901c7013 35ab9b9085e2 c45b653977ef 35b8a2070a9b 50c9b13632d2"),
    ("", "b3c2bab7965c 0973e54e4faa 02537f354dd1 5151eebd75b4 858fda3fa7fc"),
    ("東京 ☔", "86edc5dd791d 20797455c3a0 fc7455a500e8 4786f4b7d310 601499e9b733"),
    ("7", "6a7b6cc58dcd be2ca0f9e35a af85ac82539a 868d2d25ae2b 0b6344822536"),
    ("lone houses", "cbf29ce48422 cbf29ce48422 cb543a4e92a9 1631a3612f3f ee75a65899d6"),
    ("a map", "fc8aa96d027a b3d5163db3bf 4d01a2979bfe 0aa795a14ade 301f67102331"),
    ("a quest", "692c25562c38 b95812bf2920 c7c66cfed4f2 ff53f93287c9 243d39694d98"),
];

/// Tiles of every district near the origin, and some at the rim of the world.
pub fn keys() -> Vec<TileKey> {
    let near = (-6..=6).step_by(2).flat_map(|x| [-2, 0, 3, 6].map(|z| TileKey::new(x, z)));
    near.chain(TileKey::new(250_000_000, -250_000_000).around(1)).collect()
}

#[derive(Default)]
struct Layout {
    streets: Digest,
    lots: Digest,
    shells: Digest,
    rooms: Digest,
    objects: Digest,
    traditions: Traditions,
}

fn add_text(digest: &mut Digest, text: &str) {
    digest.word(mix_text(0, text));
}

impl Layout {
    fn add_start(&mut self, Start { position, facing }: Start) {
        self.streets.numbers(&position.metres().as_vec3().to_array());
        self.streets.points(&[facing]);
    }

    /// With the rooms of every `step`th building.
    fn add_tile(&mut self, mut tile: Tile, step: usize) {
        let lots = std::mem::take(&mut tile.lots);
        self.streets.tile(&tile);
        lots.iter().for_each(|lot| self.add_shell(lot));
        for lot in lots.iter().skip(lots.len() / 2 % step).step_by(step) {
            self.add_rooms(self.traditions.interior(lot));
        }
        lots.iter().for_each(|lot| add_text(&mut self.lots, &lot.name()));
        self.lots.tile(&Tile { lots, ..Tile::default() });
    }

    fn add_shell(&mut self, lot: &Lot) {
        let shell = Shell::of(lot);
        for wall in shell.tiers.iter().flat_map(|tier| &tier.walls) {
            self.shells.segment(wall.line);
            [wall.bays, wall.blind_storeys].into_iter().for_each(|number| self.shells.word(number.into()));
        }
        for entrance in &shell.entrances {
            self.shells.numbers(&[entrance.wall as f32, entrance.doorway.left, entrance.doorway.right]);
        }
    }

    fn add_rooms(&mut self, mut interior: Interior) {
        // Records are filed under it.
        self.rooms.word(interior.digest());
        let top = interior.site.storeys().saturating_sub(1);
        for room in [0, 1, top].into_iter().flat_map(|level| interior.build_all(Some(level))) {
            add_text(&mut self.rooms, &format!("{} {}", room.id, room.room_type.name()));
            room.outline.rings().for_each(|ring| self.rooms.points(ring));
            room.portals.iter().for_each(|portal| self.rooms.segment(portal.line));
            for object in &room.objects {
                add_text(&mut self.objects, object.item.name());
                self.objects.points(&[object.at, object.axis]);
            }
        }
    }

    fn add_city(&mut self, seed: &str) {
        let mut city = City::new(seed);
        self.add_start(city.start());
        keys().into_iter().for_each(|key| self.add_tile(city.tile(key), 40));
    }

    fn add_houses(&mut self) {
        for (rules, seed) in Traditions::default().shipped.iter().flat_map(|it| (0..8).map(move |seed| (it, seed))) {
            let (lot, house) = rules.lone_house(seed, None).unwrap();
            self.add_shell(&lot);
            self.add_rooms(house);
        }
    }

    fn add_map(&mut self) {
        let file = InputFile { name: "town.osm".into(), bytes: include_bytes!("../promises/samples/town.osm").into() };
        let mut city = MapCity::new(gis::read(vec![file], &Options::default()).unwrap()).unwrap();
        self.add_start(city.start());
        add_text(&mut self.streets, &city.info().world);
        TileKey::new(0, -1).around(1).for_each(|key| self.add_tile(city.tile(key), 1));
    }

    fn add_quest(&mut self) {
        let quest = Rulebook::default().quest("harbour").unwrap();
        self.streets.word(quest.digest());
        // Saved deeds are indices into its lists.
        let exported: serde_json::Value = serde_json::from_str(&export::json(&quest)).unwrap();
        for list in ["barriers", "towns", "entities"].map(|name| exported[name].as_array().unwrap()) {
            list.iter().for_each(|item| add_text(&mut self.objects, &format!("{} {}", item["kind"], item["at"])));
        }
        let (start, goal, landscape) = (quest.start, quest.actors[quest.goal].at, Landscape::new(quest));
        self.add_start(landscape.arrival(start));
        for key in [start, goal].map(|tile| (middle(tile) / TILE_SIZE).as_ivec2()) {
            TileKey::new(key.x, key.y).around(1).for_each(|key| self.add_tile(landscape.make(key, false), 3));
        }
    }
}

fn digests(name: &str) -> String {
    let mut layout = Layout::default();
    match name {
        "lone houses" => layout.add_houses(),
        "a map" => layout.add_map(),
        "a quest" => layout.add_quest(),
        seed => layout.add_city(seed),
    }
    let Layout { streets, lots, shells, rooms, objects, .. } = layout;
    [streets, lots, shells, rooms, objects].map(|digest| format!("{:012x}", digest.0 >> 16)).join(" ")
}

pub fn assert_pinned() {
    let found = PINNED.map(|(name, _)| (name, digests(name)));
    assert_eq!(found, PINNED.map(|(name, it)| (name, it.into())), "the layout of world version 1 has changed");
}
