//! How the page calls: by a command's name, with arguments and a reply that are plain JavaScript values.
//!
//! Each object lists its commands once, in [`commands!`]. From that list come both the dispatch, which the compiler
//! checks against the methods, and the TypeScript of `send`, which `tsc` checks against the page.

use std::fmt::Display;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wasm_bindgen::prelude::*;

/// A `Uint8Array`.
#[derive(Default, Serialize, Deserialize, Tsify)]
#[serde(transparent)]
pub struct Bytes(
    #[serde(with = "serde_bytes")]
    #[tsify(type = "Uint8Array")]
    pub Vec<u8>,
);

/// Vertices to draw, which are too many to be objects.
#[derive(Serialize, Tsify)]
#[serde(transparent)]
pub struct Floats(
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Float32Array")]
    js_sys::Float32Array,
);

impl From<Vec<f32>> for Floats {
    fn from(numbers: Vec<f32>) -> Self {
        Self(numbers[..].into())
    }
}

/// What a method may return for a reply of type `T`. An error is thrown.
pub trait Outcome<T> {
    fn into_result(self) -> Result<T, JsValue>;
}

impl<T> Outcome<T> for T {
    fn into_result(self) -> Result<T, JsValue> {
        Ok(self)
    }
}

impl<T, E: Display> Outcome<T> for Result<T, E> {
    fn into_result(self) -> Result<T, JsValue> {
        self.map_err(|error| JsError::new(&error.to_string()).into())
    }
}

pub fn read<T: DeserializeOwned>(value: JsValue) -> Result<T, JsValue> {
    serde_wasm_bindgen::from_value(value).map_err(|error| damaged(&error))
}

fn damaged(cause: &dyn Display) -> JsValue {
    JsError::new(&format!("a message to the wasm program is damaged: {cause}")).into()
}

pub fn write<T: Serialize>(outcome: impl Outcome<T>) -> Result<JsValue, JsValue> {
    Ok(serde_wasm_bindgen::to_value(&outcome.into_result()?)?)
}

pub fn unknown(name: &str) -> Result<JsValue, JsValue> {
    Err(damaged(&name))
}

#[wasm_bindgen(typescript_custom_section)]
const SEND: &str = r#"
/** The method `send`, for a table that gives each command's arguments and its reply. */
export type Send<Table extends Record<keyof Table, [unknown, unknown]>> = <Name extends keyof Table>(
    name: Name,
    ...values: Table[Name][0] extends unknown[] ? Table[Name][0] : []
) => Table[Name][1];
"#;

/// Gives `$owner` the method `send`. Each line is a command's name for the page, its method and that one's signature.
/// It ends with the [`Chunk`](crate::chunk::Chunk) that the page must load first, if there is one.
macro_rules! commands {
    ($owner:ident as $table:ident; $declaration:literal;
     $($(#[$doc:meta])* $name:literal $method:ident($($argument:ty),*) -> $reply:ty $(, in $chunk:ident)?;)*) => {
        #[derive(tsify::Tsify)]
        #[expect(dead_code, reason = "only its TypeScript is used")]
        struct $table {
            $($(#[$doc])* #[serde(rename = $name)] $method: (($($argument,)*), $reply),)*
        }

        #[wasm_bindgen(typescript_custom_section)]
        const DECLARATION: &str = $declaration;

        #[wasm_bindgen]
        impl $owner {
            #[wasm_bindgen(variadic, skip_typescript)]
            pub fn send(&mut self, name: &str, values: js_sys::Array) -> Result<JsValue, JsValue> {
                use $crate::web::protocol::{read, unknown, write};
                let mut indices = 0..;
                let mut next = || values.get(indices.next().unwrap_or_default());
                match name {
                    $($name => $crate::web::protocol::within!(
                        $($chunk)? { write::<$reply>(self.$method($(read::<$argument>(next())?),*)) }
                    ),)*
                    _ => unknown(name),
                }
            }
        }
    };
}

/// Evaluates a command's reply behind its chunk's gate, if it has a chunk.
macro_rules! within {
    ($reply:block) => {
        $reply
    };
    ($chunk:ident $reply:block) => {
        $crate::web::protocol::Outcome::<Result<JsValue, JsValue>>::into_result(
            $crate::chunk::Chunk::$chunk.run(|| $reply),
        )?
    };
}

pub(super) use {commands, within};
