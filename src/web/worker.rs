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
pub struct TileGenerator(Generator);

#[wasm_bindgen]
impl TileGenerator {
    /// `setup` comes from the explorer's command of that name.
    #[wasm_bindgen(constructor)]
    pub fn new(setup: &[u8]) -> Result<Self, JsError> {
        report_panics();
        Ok(Self(Generator::new(&decode(setup)?)))
    }

    /// Takes the bytes of a job's tile from its archive, before the job. Returns a notice if they are damaged.
    pub fn supply(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Job")] job: JsValue,
        bytes: &[u8],
    ) -> Result<Option<String>, JsValue> {
        let job = read(job)?;
        Chunk::Tools.run(|| self.0.supply(job, bytes).err().map(|error| error.to_string())).into_result()
    }

    /// Does a few milliseconds of a job, and returns its result once there is one.
    pub fn step(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Job")] job: JsValue,
    ) -> Result<Option<Uint8Array>, JsValue> {
        Ok(self.0.step(read(job)?).map(Uint8Array::from))
    }
}
