//! The quest program, which the page loads on demand. `www/quest` is the other side.
// A dependency exports a `main` of its own on wasm.
#![no_main]

use ajar::internals::gis::encode_live_tile;
use ajar::internals::quest::export::{self, Picture};
use ajar::internals::quest::{self, CHART_BLOCK, Game, Move, Rulebook, TILE_METRES};
use ajar::internals::shape_grammar::StyleFile;
use ajar::internals::tile::{OVERVIEW_LEVEL, Start, TileKey, write_section};
use glam::vec3;
use wasm_bindgen::prelude::*;

/// What errors call a rule file.
const RULE_FILE: &str = "quest.rules";

#[wasm_bindgen(js_name = defaultRules)]
pub fn default_rules() -> String {
    quest::DEFAULT_RULES.into()
}

/// The text of a rule file, however it was saved.
#[wasm_bindgen(js_name = decodeRules)]
pub fn decode_rules(bytes: &[u8]) -> String {
    StyleFile::decode(RULE_FILE, bytes).text
}

#[wasm_bindgen(js_name = keepStyle)]
pub fn keep_style() -> String {
    quest::KEEP_STYLE.into()
}

/// For `Explorer.supplyModels`.
#[wasm_bindgen]
pub fn models() -> Vec<u8> {
    quest::models_message()
}

/// Metres east, up and south of the feet, and then the direction of the view.
fn numbers(start: Start) -> Vec<f64> {
    [&start.position.metres().to_array()[..], &start.facing.as_dvec2().to_array()].concat()
}

/// Its width in four bytes, and then its pixels.
fn pixels(picture: &Picture) -> Vec<u8> {
    [&picture.size.x.to_le_bytes()[..], picture.values.as_flattened()].concat()
}

/// One quest: its tiles, its pictures, and the playing of it.
#[wasm_bindgen]
pub struct Quest(Game);

#[wasm_bindgen]
impl Quest {
    /// What it throws has a diagnostic as its message, in JSON.
    #[wasm_bindgen(constructor)]
    pub fn new(seed: &str, rules: &str) -> Result<Self, JsError> {
        let made = Rulebook::read(StyleFile::new(RULE_FILE, rules)).and_then(|book| book.quest(seed));
        made.map(|quest| Self(Game::new(quest)))
            .map_err(|error| JsError::new(&serde_json::to_string(&error).unwrap_or_default()))
    }

    pub fn digest(&self) -> u32 {
        self.0.quest().digest()
    }

    pub fn start(&self) -> Vec<f64> {
        numbers(self.0.landscape.arrival(self.0.quest().start))
    }

    /// For `Explorer.supplyTile` and `Maker.supply`.
    pub fn tile(&self, level: u8, x: i32, z: i32, has_looks: bool) -> Vec<u8> {
        let encode = |key| encode_live_tile(&self.0.landscape.make(key, has_looks));
        let (key, mut parts) = (TileKey { level, x, z }, Vec::new());
        if level <= OVERVIEW_LEVEL {
            return encode(key);
        }
        key.descendants(OVERVIEW_LEVEL).for_each(|part| write_section(&mut parts, &encode(part)));
        parts
    }

    pub fn json(&self) -> String {
        export::json(self.0.quest())
    }

    pub fn poster(&self) -> Vec<u8> {
        pixels(&export::poster(self.0.quest()))
    }

    pub fn picture(&self, scale: i32) -> Vec<u8> {
        pixels(&export::map_picture(self.0.quest(), scale))
    }

    /// The map's width and height, and the side of the squares in which it fills in, all in metres.
    pub fn measures(&self) -> Vec<f32> {
        let size = self.0.quest().cells.size;
        [size.x, size.y, CHART_BLOCK].map(|tiles| tiles as f32 * TILE_METRES).to_vec()
    }

    /// For each of those squares, 1 if it has been seen.
    pub fn chart(&self) -> Vec<u8> {
        self.0.chart().into_iter().map(u8::from).collect()
    }

    pub fn restore(&mut self, deeds: &[u32]) {
        self.0.restore(deeds);
    }

    #[wasm_bindgen(js_name = takeDeeds)]
    pub fn take_deeds(&mut self) -> Vec<u32> {
        self.0.take_deeds()
    }

    /// Empty unless the visitor must be moved.
    #[wasm_bindgen(js_name = takeMove)]
    pub fn take_move(&mut self) -> Vec<f64> {
        self.0.take_move().map_or_else(Vec::new, numbers)
    }

    pub fn follow(&mut self, x: f32, y: f32, z: f32, is_flying: bool) {
        self.0.follow(vec3(x, y, z), is_flying);
    }

    pub fn act(&mut self) -> bool {
        self.0.act()
    }

    pub fn fight(&mut self, chosen: &str) -> bool {
        Move::named(chosen).is_some_and(|chosen| self.0.fight(chosen))
    }

    pub fn travel(&mut self, town: usize) -> bool {
        self.0.travel(town)
    }

    pub fn dismiss(&mut self) {
        self.0.dismiss();
    }

    pub fn revision(&self) -> u32 {
        self.0.revision
    }

    /// See `www/quest/view.ts`.
    pub fn view(&self) -> String {
        serde_json::to_string(&self.0.view()).unwrap_or_default()
    }

    /// For `Explorer.setFigures`.
    pub fn figures(&self) -> Vec<u8> {
        bytemuck::cast_slice(&self.0.figures()).to_vec()
    }
}
