//! What the page calls. State lives here; `www` sends commands and shows the replies, as `protocol` says.

mod changes;
mod commands;
mod explorer;
mod frames;
mod ledger;
mod maps;
mod protocol;
mod studio;
mod styles;
mod visitor;
mod worker;

use wasm_bindgen::prelude::*;

pub use explorer::{Connection, Explorer};
pub use protocol::Bytes;
pub use visitor::LinkKeyName;
pub use worker::TileGenerator;

use crate::chunk::Chunk;
use crate::facade::{PACKED_STYLES, Styles};

/// Without this a panic, which is a bug, would say only "unreachable".
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}

/// Says how many of the program's later chunks may be used.
#[wasm_bindgen(js_name = setLoadedChunks)]
pub fn set_loaded_chunks(count: u8) {
    Chunk::set_loaded(count);
}

/// For the bundler, which keeps the result with the program.
#[wasm_bindgen(js_name = packShippedStyles)]
pub fn pack_shipped_styles() -> Result<Vec<u8>, JsError> {
    report_panics();
    Ok(Chunk::Tools.run(|| Styles::compile_shipped().pack())?)
}

#[wasm_bindgen(js_name = setShippedStyles)]
pub fn set_shipped_styles(packed: Vec<u8>) {
    _ = PACKED_STYLES.set(packed);
}

/// A seed that is easy to read out and to type.
#[wasm_bindgen(js_name = randomSeed)]
pub fn random_seed() -> Result<String, JsError> {
    const CONSONANTS: &[u8; 16] = b"bdfghjklmnprstvz";
    const VOWELS: &[u8; 4] = b"aeio";
    let mut bytes = [0; 6];
    getrandom::fill(&mut bytes)
        .map_err(|error| JsError::new(&format!("the browser gives no random numbers: {error}")))?;
    let syllable = |byte: &u8| [CONSONANTS[usize::from(byte & 15)], VOWELS[usize::from(byte >> 6)]].map(char::from);
    Ok(bytes.chunks(3).map(|word| word.iter().flat_map(syllable).collect()).collect::<Vec<String>>().join("-"))
}

/// Reads what [`encode`] wrote in another instance of this program.
fn decode<'a, T: serde::Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, JsError> {
    postcard::from_bytes(bytes).map_err(|_| JsError::new("a message between the page and a worker is damaged"))
}

fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}
