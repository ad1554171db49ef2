//! A node graph that models what does not fit in memory: Cubero, Mas and Patow, *A procedural modeling system for the
//! creation of huge models*. `docs/studio.md` is the manual.
//!
//! The paper's procedural layer is a [`Graph`] file, which a [`Modeller`] checks (`program`) and runs (`evaluate`).
//! What flows along a wire is a [`Piece`]: references and matrices. Its geometry layer is the [`Store`], which holds
//! the [`Surface`]s that pieces refer to.

mod call;
mod evaluate;
pub mod export;
mod expression;
mod graph;
mod nodes;
mod parallel;
mod piece;
#[cfg(feature = "internals")]
mod preview;
mod program;
mod scenery;
mod spill;
mod store;
mod surface;
mod table;

pub use evaluate::{Evaluation, MAX_STEPS, Modeller, Unwatched, Watch};
pub use expression::Value;
pub use graph::{Graph, MAX_GRAPH_BYTES, NodeEntry};
pub use nodes::{KINDS, MAX_IMPORT_BYTES, Takes};
pub use piece::{Body, Piece, Totals};
#[cfg(feature = "internals")]
pub use preview::Preview;
pub use scenery::{MAX_RADIUS, Scenery};
pub use spill::Files;
pub use store::{Store, Stored};
pub use surface::{Attribute, Domain, Surface};
pub use table::Table;

/// What went wrong, and where.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Fault {
    /// The ids of the groups that hold the node and then its own, joined by slashes. Empty if no node is to blame.
    pub node: String,
    pub parameter: Option<String>,
    pub message: String,
}

impl Fault {
    /// Blames a node, unless one inside it already has the blame.
    fn at(self, node: &str) -> Self {
        if self.node.is_empty() { Self { node: node.into(), ..self } } else { self }
    }

    fn of_parameter(name: &str, message: impl Into<String>) -> Self {
        Self { node: String::new(), parameter: Some(name.into()), message: message.into() }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self { node: String::new(), parameter: None, message }
    }
}

impl From<&str> for Fault {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl std::fmt::Display for Fault {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match (self.node.as_str(), &self.parameter) {
            ("", _) => formatter.write_str(&self.message),
            (node, None) => write!(formatter, "node {node:?}: {}", self.message),
            (node, Some(name)) => write!(formatter, "node {node:?}, parameter {name:?}: {}", self.message),
        }
    }
}

impl std::error::Error for Fault {}

/// Names some content. Equal keys are taken for equal content.
type Key = u64;

fn key_of(seed: Key, bytes: &[u8]) -> Key {
    twox_hash::XxHash64::oneshot(seed, bytes)
}

fn joined(key: Key, other: Key) -> Key {
    key_of(key, &other.to_le_bytes())
}
