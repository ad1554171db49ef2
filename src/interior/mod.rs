//! The inside of a building.

use crate::mesh::Model;

/// Builds a model of `Family::Interior`.
pub fn model(_index: u16) -> Model {
    Model::default()
}
