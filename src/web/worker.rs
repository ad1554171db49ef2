//! Does an explorer's jobs: in a worker, or on the main thread where none can start.

use js_sys::Uint8Array;
use serde::Deserialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::protocol::{Outcome, read};
use super::{decode, report_panics};
use crate::chunk::Chunk;
use crate::mesh::{Material, texture};
use crate::world::Generator;

/// Every material's in turn. They are kept out of the program's memory, which would never shrink again.
#[derive(Deserialize, Tsify)]
#[serde(transparent)]
pub struct Textures(
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Uint8Array")]
    Uint8Array,
);

impl Textures {
    pub fn of(&self, material: Material) -> Uint8Array {
        let start = material as u32 * texture::BYTES as u32;
        self.0.subarray(start, start + texture::BYTES as u32)
    }
}

/// For the explorer's command `textures`.
#[wasm_bindgen(js_name = makeTextures)]
pub fn make_textures() -> Uint8Array {
    let textures = Textures(Uint8Array::new_with_length((Material::ALL.len() * texture::BYTES) as u32));
    let mut texture_of = texture::generator();
    Material::ALL.iter().for_each(|&material| textures.of(material).copy_from(&texture_of(material)));
    textures.0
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
