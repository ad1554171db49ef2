//! A map for the Tiled editor, in its TMX format.

use glam::{IVec2, ivec2};

use super::json::entities;
use super::letter;
use super::picture::{Picture, Stamp, fixtures};
use crate::quest::{Grid, Passage, Quest};

/// The picture that a map expects beside it. It is the same for every map.
pub const TILESET_FILE: &str = "ajar-tiles.png";
/// In pixels.
const TILE: i32 = 16;
const COLUMNS: i32 = 5;
const ROWS: i32 = (Stamp::ALL.len() as i32 + COLUMNS - 1) / COLUMNS;

pub fn tileset() -> Picture {
    let mut picture = Picture::new(ivec2(COLUMNS, ROWS) * TILE, [0; 4]);
    for (index, &stamp) in (0..).zip(Stamp::ALL) {
        picture.stamp(stamp, ivec2(index % COLUMNS, index / COLUMNS) * TILE, TILE, 1.0);
    }
    picture
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

#[derive(Default)]
struct Writer {
    text: String,
    layers: u32,
    objects: u32,
}

impl Writer {
    fn layer(&mut self, name: &str, stamps: &Grid<Option<Stamp>>) {
        self.layers += 1;
        let (id, IVec2 { x, y }) = (self.layers, stamps.size);
        let number = |stamp: &Option<Stamp>| stamp.map_or(0, |stamp| stamp as u8 + 1).to_string();
        let rows: Vec<String> = stamps.rows().map(|row| row.iter().map(number).collect::<Vec<_>>().join(",")).collect();
        self.text += &format!(" <layer id=\"{id}\" name=\"{name}\" width=\"{x}\" height=\"{y}\">\n");
        self.text += &format!("  <data encoding=\"csv\">\n{}\n</data>\n </layer>\n", rows.join(",\n"));
    }

    fn group(&mut self, name: &str, fill: &dyn Fn(&mut Self)) {
        self.layers += 1;
        self.text += &format!(" <objectgroup id=\"{}\" name=\"{name}\">\n", self.layers);
        fill(self);
        self.text += " </objectgroup>\n";
    }

    /// A rectangle over the tiles from one corner to the other.
    fn object(&mut self, class: &str, name: &str, [a, b]: [IVec2; 2], properties: &[(&str, String)]) {
        self.objects += 1;
        let (id, name, at, size) = (self.objects, escaped(name), a.min(b) * TILE, ((a - b).abs() + 1) * TILE);
        let place = format!("x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\"", at.x, at.y, size.x, size.y);
        self.text += &format!("  <object id=\"{id}\" name=\"{name}\" type=\"{class}\" {place}><properties>");
        for (name, value) in properties {
            self.text += &format!("<property name=\"{name}\" value=\"{}\"/>", escaped(value));
        }
        self.text += "</properties></object>\n";
    }

    fn story(&mut self, quest: &Quest) {
        self.object("start", "", [quest.start; 2], &[]);
        self.object("goal", &quest.actors[quest.goal].name, [quest.actors[quest.goal].at; 2], &[]);
        quest.acts.iter().for_each(|act| self.object("act", &act.name, [act.at; 2], &[]));
        for town in &quest.towns {
            let corners = [IVec2::min, IVec2::max].map(|pick| town.tiles.iter().copied().fold(town.at, pick));
            self.object("town", &town.name, corners, &[("terrain", town.biome.name().into())]);
        }
        for (index, barrier) in quest.barriers.iter().enumerate() {
            let (passage, key) = (barrier.form.passage(), &quest.actors[barrier.key]);
            let name = ("barrier", letter(index).to_string());
            self.object("key", &key.name, [key.at; 2], &[name.clone(), ("kind", barrier.opener.name().into())]);
            let across = barrier.heading.perp() * i32::from(passage == Passage::Toll);
            let areas = match passage {
                Passage::Portal => barrier.ends.map(|end| [end; 2]).to_vec(),
                _ => vec![[barrier.at - across, barrier.at + barrier.heading * (barrier.length - 1) + across]],
            };
            let properties = [name, ("form", barrier.form.name().into())];
            areas.into_iter().for_each(|area| self.object(passage.name(), &barrier.symbol, area, &properties));
        }
    }
}

pub fn tiled(quest: &Quest) -> String {
    let mut writer = Writer::default();
    let (count, width, height) = (Stamp::ALL.len(), COLUMNS * TILE, ROWS * TILE);
    let tiles = format!("tilewidth=\"{TILE}\" tileheight=\"{TILE}\"");
    writer.text +=
        &format!(" <tileset firstgid=\"1\" name=\"ajar\" {tiles} tilecount=\"{count}\" columns=\"{COLUMNS}\">\n");
    writer.text += &format!("  <image source=\"{TILESET_FILE}\" width=\"{width}\" height=\"{height}\"/>\n");
    for (id, &stamp) in Stamp::ALL.iter().enumerate() {
        use Stamp::*;
        let is_solid = matches!(stamp, Water | Mountain | Tree | Rock | Well | Building | Dungeon);
        let solid = format!("<properties><property name=\"solid\" type=\"bool\" value=\"{is_solid}\"/></properties>");
        writer.text += &format!("  <tile id=\"{id}\" type=\"{}\">{solid}</tile>\n", stamp.name());
    }
    writer.text += " </tileset>\n";
    writer.layer("ground", &quest.cells.mapped(|cell| Some(Stamp::of_ground(cell))));
    writer.layer("fixtures", &fixtures(quest));
    let mut actors = quest.cells.mapped(|_| None);
    for actor in quest.actors.iter().rev().filter(|actor| actor.inside.is_none()) {
        actors[actor.at] = Some(Stamp::of_actor(actor));
    }
    actors[quest.start] = Some(Stamp::Start);
    writer.layer("characters", &actors);
    writer.group("story", &|writer| writer.story(quest));
    writer.group("entities", &|writer| {
        for entity in entities(quest) {
            let strength = entity.strength.map(|strength| ("strength", strength.to_string()));
            let corners = [entity.at, entity.at + entity.size.map_or(IVec2::ZERO, |size| size - 1)];
            writer.object(entity.kind, entity.name, corners, strength.as_slice());
        }
    });

    let (IVec2 { x, y }, layer, object) = (quest.cells.size, writer.layers + 1, writer.objects + 1);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<map version=\"1.10\" orientation=\"orthogonal\" \
         renderorder=\"right-down\" width=\"{x}\" height=\"{y}\" {tiles} infinite=\"0\" nextlayerid=\"{layer}\" \
         nextobjectid=\"{object}\">\n{}</map>\n",
        writer.text
    )
}
