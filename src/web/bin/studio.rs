//! The studio program, which a worker loads on demand: `www/studio/worker.ts`. Replies are JSON, in the shapes of
//! `www/studio/messages.ts`.
// A dependency exports a `main` of its own on wasm.
#![no_main]

use std::collections::BTreeMap;
use std::io;

use ajar::internals::gis::decode_live_tile;
use ajar::internals::house::Traditions;
use ajar::internals::modeller::export::{self, Format, Sink};
use ajar::internals::modeller::{Domain, Files, Graph, KINDS, Modeller, Piece, Preview, Scenery, Store, Table, Watch};
use ajar::internals::tile::{Source, Start, TILE_SIZE, Tile, TileKey};
use ajar::internals::world::Setup;
use serde_json::json;
use wasm_bindgen::prelude::*;

const SPILL_FILE_BYTES: u64 = 64 << 20;
/// A page cannot hold more than this in one piece.
const MAX_DOWNLOAD_BYTES: u64 = 2000 << 20;

#[wasm_bindgen(js_namespace = studioHost)]
extern "C" {
    fn progress(doing: &str, done: f64, all: f64);

    /// Each returns why not, if it fails.
    #[wasm_bindgen(js_name = writeSpill)]
    fn write_spill(file: usize, offset: f64, bytes: &[u8]) -> Option<String>;
    #[wasm_bindgen(js_name = readSpill)]
    fn read_spill(file: usize, offset: f64, bytes: &mut [u8]) -> Option<String>;

    #[wasm_bindgen(js_name = openFile)]
    fn open_file(ending: &str);
    #[wasm_bindgen(js_name = writeFile)]
    fn write_file(bytes: &[u8]);
    #[wasm_bindgen(js_name = closeFile)]
    fn close_file(head: &[u8]);
}

/// The worker's script. A page cancels work by ending the worker.
struct Host;

impl Watch for Host {
    fn is_cancelled(&self, doing: &str, done: u64, all: u64) -> bool {
        progress(doing, done as f64, all as f64);
        false
    }
}

impl Files for Host {
    fn file_size(&self) -> u64 {
        SPILL_FILE_BYTES
    }

    fn write(&mut self, file: usize, offset: u64, bytes: &[u8]) -> io::Result<()> {
        write_spill(file, offset as f64, bytes).map_or(Ok(()), |cause| Err(io::Error::other(cause)))
    }

    fn read(&mut self, file: usize, offset: u64, bytes: &mut [u8]) -> io::Result<()> {
        read_spill(file, offset as f64, bytes).map_or(Ok(()), |cause| Err(io::Error::other(cause)))
    }
}

impl Sink for Host {
    fn open(&mut self, ending: &str, _: usize) -> io::Result<()> {
        open_file(ending);
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        write_file(bytes);
        Ok(())
    }

    fn close(&mut self, head: &[u8]) -> io::Result<()> {
        close_file(head);
        Ok(())
    }
}

/// The tiles that the explorer has handed over.
#[derive(Default)]
struct Given(BTreeMap<TileKey, Tile>);

impl Source for Given {
    fn tile(&mut self, key: TileKey) -> Tile {
        self.0.get(&key).cloned().unwrap_or_default()
    }

    fn start(&mut self) -> Start {
        Start { position: Default::default(), facing: glam::Vec2::NEG_Y }
    }
}

/// Every kind of node.
#[wasm_bindgen]
pub fn kinds() -> String {
    json!(Vec::from_iter(KINDS.iter().copied().flatten())).to_string()
}

/// A graph file, however it was saved, as plain JSON.
#[wasm_bindgen(js_name = readGraph)]
pub fn read_graph(bytes: &[u8]) -> Result<String, JsError> {
    let graph = Graph::read(bytes)?;
    Modeller::new(Store::in_memory()).edit(&graph, &|_| Err(std::io::ErrorKind::NotFound.into()))?;
    Ok(serde_json::to_string(&graph)?)
}

/// The result of a job for a tile of the stage that is all floor.
#[wasm_bindgen]
pub fn floor(level: u8) -> Vec<u8> {
    Preview::floor(TILE_SIZE * (1 << level) as f32)
}

#[wasm_bindgen]
pub struct Studio {
    modeller: Modeller,
    /// What was last made.
    result: Piece,
    product: Vec<u8>,
    tiles: Given,
}

#[wasm_bindgen]
impl Studio {
    /// Past `budget` bytes, geometry spills.
    #[wasm_bindgen(constructor)]
    pub fn new(budget: usize) -> Self {
        let modeller = Modeller::new(Store::spilling(budget, Box::new(Host)));
        Self { modeller, result: Piece::nothing(), product: Vec::new(), tiles: Given::default() }
    }

    pub fn evaluate(&mut self, graph: &str) -> Result<String, JsError> {
        let graph = Graph::read(graph.as_bytes())?;
        self.modeller
            .edit(&graph, &|_| Err(std::io::Error::other("the graph holds no copy of it; choose the file again")))?;
        let evaluation = self.modeller.evaluate(&Host);
        self.result = evaluation.result;
        let (totals, bounds) = (self.result.totals(), self.result.bounds());
        let report = json!({
            "errors": evaluation.errors, "computed": evaluation.computed, "triangles": totals.triangles,
            "vertices": totals.vertices, "size": (bounds.max - bounds.min).max(glam::Vec3::ZERO),
            "spilledBytes": self.modeller.store.spilled_bytes(),
        });
        Ok(report.to_string())
    }

    /// Prepares the result for the renderer, in at most about `budget` triangles.
    pub fn preview(&mut self, budget: u32) -> Result<String, JsError> {
        let preview = Preview::of(&self.result, budget.into(), &Host)?;
        let (min, max) = (preview.bounds.min, preview.bounds.max);
        let reply = json!({ "min": min, "max": max, "isSimplified": preview.is_simplified });
        self.product = preview.product();
        Ok(reply.to_string())
    }

    #[wasm_bindgen(js_name = takeProduct)]
    pub fn take_product(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.product)
    }

    pub fn table(&mut self, node: String, of_triangles: bool, first: f64, count: f64) -> Result<String, JsError> {
        let evaluation = self.modeller.request(&[node], &Host);
        let domain = if of_triangles { Domain::Triangles } else { Domain::Vertices };
        Ok(json!(Table::of(&evaluation.result, domain, first as u64..(first + count) as u64)?).to_string())
    }

    /// Gives the result to the host as files. With a `stem` they are OBJ, and otherwise GLB.
    pub fn write(&self, stem: Option<String>, instancing: bool) -> Result<f64, JsError> {
        let format =
            stem.map_or(Format::Glb { instancing, file_bytes: MAX_DOWNLOAD_BYTES }, |stem| Format::Obj { stem });
        Ok(export::write(&self.result, &format, &mut Host, &Host)?.triangles as f64)
    }

    /// `bytes` come from `Explorer.tileBytes`.
    #[wasm_bindgen(js_name = addTile)]
    pub fn add_tile(&mut self, x: i32, z: i32, bytes: &[u8]) -> Result<(), JsError> {
        self.tiles.0.insert(TileKey::new(x, z), decode_live_tile(bytes).ok_or_else(other_release)?);
        Ok(())
    }

    /// Makes a piece of the given tiles the result. `setup` comes from `Explorer.setup`.
    pub fn district(&mut self, setup: &[u8], x: f64, z: f64, radius: f32) -> Result<(), JsError> {
        let styles = decode::<Setup>(setup)?.styles();
        let scenery = Scenery::new(&self.modeller.store, &styles);
        self.result = scenery.district(&mut self.tiles, glam::dvec2(x, z), radius, &Host)?;
        Ok(())
    }

    /// Makes one of their buildings the result, with the changes of `records`.
    pub fn building(&mut self, setup: &[u8], name: &str, records: &[u8]) -> Result<(), JsError> {
        let (setup, mut lots) = (decode::<Setup>(setup)?, self.tiles.0.values().flat_map(|tile| &tile.lots));
        let lot = lots.find(|lot| lot.name() == name || lot.id.to_string() == name);
        let lot = lot.ok_or_else(|| JsError::new("that building is too far away; go nearer"))?;
        let mut interior = Traditions::with(&setup.own.rules).map_err(|it| JsError::new(&it.message))?.interior(lot);
        interior.load(records);
        self.result = Scenery::new(&self.modeller.store, &setup.styles()).building(lot, &mut interior, &Host)?.0;
        Ok(())
    }
}

fn decode<T: serde::de::DeserializeOwned>(bytes: &[u8]) -> Result<T, JsError> {
    postcard::from_bytes(bytes).map_err(|_| other_release())
}

fn other_release() -> JsError {
    JsError::new("the explorer is from another release; reload the page")
}
