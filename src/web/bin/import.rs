//! The importer that the page loads, in a worker, when it is given map files.
// A dependency exports a `main` of its own on wasm.
#![no_main]

use std::io::Cursor;

use ajar::internals::gis::{self, InputFile, MapCity, Options, Summary};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A function that takes the share of the work that is done.
    #[wasm_bindgen(typescript_type = "(share: number) => void")]
    pub type Progress;

    #[wasm_bindgen(method)]
    fn call(this: &Progress, receiver: &JsValue, share: f64);
}

/// Files on their way to being one city.
#[wasm_bindgen]
#[derive(Default)]
pub struct Import {
    files: Vec<InputFile<'static>>,
    summary: String,
}

#[wasm_bindgen]
impl Import {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.files.push(InputFile { name, bytes: bytes.into() });
    }

    /// The files as a PMTiles archive. `options` is `gis::Options` as JSON.
    pub fn bake(&mut self, options: &str, progress: &Progress) -> Result<Vec<u8>, JsError> {
        let options: Options = serde_json::from_str(options)?;
        let map = gis::read(std::mem::take(&mut self.files), &options)?;
        let (summary, mut archive) = (Summary::of(&map), Cursor::new(Vec::new()));
        let mut city = MapCity::new(map)?;
        gis::bake(&mut city, &[], &mut archive, |done, blocks| {
            progress.call(&JsValue::NULL, done as f64 / blocks as f64)
        })?;
        self.summary = serde_json::to_string(&Summary { warnings: city.warnings, ..summary })?;
        Ok(archive.into_inner())
    }

    /// What the last bake read, as JSON.
    pub fn summary(&self) -> String {
        self.summary.clone()
    }
}
