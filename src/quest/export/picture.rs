//! A map as pixels. One set of stamps draws the poster, the Tiled editor's tileset and the page's map.

use glam::{IVec2, Vec2, ivec2, vec2};

use crate::mesh::Color;
use crate::quest::map::span;
use crate::quest::{Actor, ActorKind, Biome, BuildingKind, Cell, Cover, Grid, Ground, Passage, Quest, Role};
use crate::random::{cell_seed, noise, unit};

/// Red, green, blue and opacity.
pub type Picture = Grid<[u8; 4]>;

/// The most pixels that a map has along a side.
const MAX_SIDE: i32 = 16_000;
const MAX_PIXELS: i32 = 16_000_000;
pub(super) const INK: Color = Color::hex(0x23201c);

macro_rules! stamps {
    ($($variant:ident $name:literal $sign:literal $color:literal,)*) => {
        /// Something that a map shows on one tile. Its number is that of its tile in the tileset: add new ones last.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Stamp {
            $($variant,)*
        }

        const STAMPS: &[(&str, char, Color)] = &[$(($name, $sign, Color::hex($color)),)*];

        impl Stamp {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];
        }
    };
}

stamps! {
    Water "water" '~' 0x4a7fa6, Mountain "mountain" '^' 0x8a8076, Grass "grass" 'g' 0x93b45f,
    Forest "forest" 'f' 0x699450, Sand "sand" 's' 0xe2cb8e, Snow "snow" 'n' 0xe9eff3, Swamp "swamp" 'w' 0x7d8a58,
    Ash "ash" 'a' 0x6e625e, Road "road" '=' 0xc0a070, Square "square" '+' 0xb9b0a2, Bridge "bridge" 'b' 0x96693c,
    Toll "toll road" 't' 0x86c2cc,
    Tree "tree" ' ' 0x2f6136, Rock "rock" ' ' 0x66625e, Well "well" ' ' 0x5aa0d0, Building "building" ' ' 0xb5553a,
    Dungeon "dungeon" ' ' 0x463c54, Gate "gate" ' ' 0xf08a24, Portal "portal" ' ' 0xc050e0, Person "person" ' ' 0x2c64dc,
    Enemy "enemy" ' ' 0xd8281e, Key "key" ' ' 0xffd21e, Find "side quest" ' ' 0x28d0b0, Start "start" ' ' 0xffffff,
    Goal "goal" ' ' 0xff5aa0,
}

impl Stamp {
    pub fn name(self) -> &'static str {
        STAMPS[self as usize].0
    }

    /// For a ground, its letter in the export's `terrain`.
    pub fn sign(self) -> char {
        STAMPS[self as usize].1
    }

    pub fn of_ground(cell: &Cell) -> Self {
        match (cell.ground, cell.biome) {
            (Ground::Water, _) => Self::Water,
            (Ground::Mountain, _) => Self::Mountain,
            (Ground::Road, _) => Self::Road,
            (Ground::Square, _) => Self::Square,
            (Ground::Bridge, _) => Self::Bridge,
            (Ground::Toll, _) => Self::Toll,
            (Ground::Land, Biome::Grass) => Self::Grass,
            (Ground::Land, Biome::Forest) => Self::Forest,
            (Ground::Land, Biome::Sand) => Self::Sand,
            (Ground::Land, Biome::Snow) => Self::Snow,
            (Ground::Land, Biome::Swamp) => Self::Swamp,
            (Ground::Land, Biome::Ash) => Self::Ash,
        }
    }

    pub fn of_actor(actor: &Actor) -> Self {
        match (actor.role, actor.kind) {
            (Role::Key(_), _) => Self::Key,
            (Role::Goal, _) => Self::Goal,
            (_, ActorKind::Person) => Self::Person,
            (_, ActorKind::Enemy) => Self::Enemy,
            _ => Self::Find,
        }
    }

    /// Its colour at a point of its tile, which runs from -1 to 1 each way. `None` lets the ground show.
    fn color(self, at: Vec2) -> Option<Color> {
        let (color, diamond, square) = (STAMPS[self as usize].2, at.abs().element_sum(), at.abs().max_element());
        let outlined = |reach: f32, most: f32| (reach < most).then_some(if reach > most - 0.27 { INK } else { color });
        let lit = |reach: f32, most: f32| (reach < most).then(|| color.shaded(1.1 - 0.22 * (at.x + at.y)));
        match self {
            Self::Mountain if at.x.abs() * 1.7 < at.y + 0.9 => Some(color.shaded(if at.x < 0.0 { 1.16 } else { 0.8 })),
            Self::Toll => Some(color.shaded(if (at.x + at.y + 4.0) % 1.0 < 0.5 { 1.1 } else { 0.85 })),
            Self::Bridge => Some(color.shaded(if (at.x + 2.0) % 0.5 < 0.25 { 1.1 } else { 0.9 })),
            Self::Tree => lit(at.length(), 1.0),
            Self::Rock => lit(diamond + square * 0.5, 1.3),
            Self::Building | Self::Dungeon => Some(color.shaded(if at.y < 0.0 { 1.12 } else { 0.86 })),
            Self::Well | Self::Person | Self::Find | Self::Portal => outlined(at.length(), 1.0),
            Self::Gate | Self::Start => outlined(square, 1.0),
            Self::Enemy | Self::Key | Self::Goal => outlined(diamond, 1.25),
            _ => Some(color),
        }
    }
}

impl Picture {
    /// Draws a stamp on the square of `side` pixels whose top left one is `corner`.
    pub(super) fn stamp(&mut self, stamp: Stamp, corner: IVec2, side: i32, light: f32) {
        for pixel in span(IVec2::ZERO, IVec2::splat(side - 1)) {
            let at = (pixel.as_vec2() + 0.5) / side as f32 * 2.0 - vec2(1.0, 1.0);
            if let Some(color) = stamp.color(at) {
                self.dot(corner + pixel, color.shaded(light));
            }
        }
    }

    pub(super) fn dot(&mut self, at: IVec2, Color([red, green, blue]): Color) {
        if self.holds(at) {
            self[at] = [red, green, blue, 255];
        }
    }
}

/// What stands on each tile for good.
pub(super) fn fixtures(quest: &Quest) -> Grid<Option<Stamp>> {
    let mut stamps = quest.cells.mapped(|cell| match cell.cover {
        Cover::Tree => Some(Stamp::Tree),
        Cover::Rock => Some(Stamp::Rock),
        Cover::Well => Some(Stamp::Well),
        Cover::Building => Some(Stamp::Building),
        _ => None,
    });
    for dungeon in quest.buildings.iter().filter(|building| building.kind == BuildingKind::Dungeon) {
        span(dungeon.at, dungeon.at + dungeon.side - 1).for_each(|tile| stamps[tile] = Some(Stamp::Dungeon));
    }
    for barrier in &quest.barriers {
        match barrier.form.passage() {
            Passage::Gate => stamps[barrier.at] = Some(Stamp::Gate),
            Passage::Portal => barrier.ends.into_iter().for_each(|end| stamps[end] = Some(Stamp::Portal)),
            Passage::Toll => {}
        }
    }
    stamps
}

/// The ground and what stands on it for good, at `scale` pixels a tile, or fewer if the map is very large.
pub fn map_picture(quest: &Quest, scale: i32) -> Picture {
    let (cells, fixtures) = (&quest.cells, fixtures(quest));
    let scale = scale.min(MAX_SIDE / cells.size.max_element()).min((MAX_PIXELS / cells.size.element_product()).isqrt());
    let mut picture = Picture::new(cells.size * scale.max(1), [0; 4]);
    for tile in cells.places() {
        let (cell, corner) = (&cells[tile], tile * scale.max(1));
        let near = [
            ivec2(1, 0),
            ivec2(0, 1),
            ivec2(-1, 0),
            ivec2(0, -1),
            ivec2(2, 2),
            ivec2(-2, 2),
            ivec2(2, -2),
            ivec2(-2, -2),
        ];
        let is_shore =
            |step: &&IVec2| cell.ground == Ground::Water && cells.nearest(tile + **step).ground != Ground::Water;
        let grain = if cell.ground == Ground::Water { 0.0 } else { unit(cell_seed(quest.seed, tile.x, tile.y)) * 0.05 };
        let height = |at: IVec2| noise(quest.seed, at.as_dvec2() / 4.5);
        let slope = if cell.ground == Ground::Mountain { (height(tile + 1) - height(tile - 1)) * 0.5 } else { 0.0 };
        let light = 0.96 + grain + slope + near.iter().filter(is_shore).count().min(4) as f32 * 0.06;
        picture.stamp(Stamp::of_ground(cell), corner, scale.max(1), light * if cell.is_town { 1.07 } else { 1.0 });
        fixtures[tile].into_iter().for_each(|stamp| picture.stamp(stamp, corner, scale.max(1), 1.0));
    }
    picture
}
