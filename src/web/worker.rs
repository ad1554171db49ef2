//! Does an explorer's jobs: in a worker, or on the main thread where none can start.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::protocol::{Outcome, read};
use super::{decode, report_panics};
use crate::chunk::Chunk;
use crate::mesh::texture;
use crate::world::Generator;

/// For the explorer's command `textures`.
#[wasm_bindgen(js_name = makeTextures)]
pub fn make_textures() -> Vec<u8> {
    texture::all()
}

#[wasm_bindgen]
pub struct TileGenerator {
    generator: Generator,
    /// Whether a job has lacked a chunk of the program since this was cleared. Its result is then of no use.
    #[wasm_bindgen(js_name = hasMissedChunk)]
    pub has_missed_chunk: bool,
}

#[wasm_bindgen]
impl TileGenerator {
    /// `setup` comes from the explorer's command of that name.
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &[u8]) -> Result<Self, JsError> {
        report_panics();
        Ok(Self { generator: Generator::new(&decode(setup)?), has_missed_chunk: false })
    }

    /// Takes the bytes of a job's tile from its archive, before the job. Returns a notice if they are damaged.
    pub fn supply(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Job")] job: JsValue,
        bytes: &[u8],
    ) -> Result<Option<String>, JsValue> {
        let job = read(job)?;
        Chunk::Tools.run(|| self.generator.supply(job, bytes).err().map(|error| error.to_string())).into_result()
    }

    /// Does a few milliseconds of a job, and returns its result once there is one.
    pub fn step(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Job")] job: JsValue,
    ) -> Result<Option<Uint8Array>, JsValue> {
        // On the main thread, the explorer may have missed one.
        Chunk::take_missed();
        let result = self.generator.step(read(job)?).map(Uint8Array::from);
        self.has_missed_chunk |= Chunk::take_missed();
        Ok(result)
    }
}
