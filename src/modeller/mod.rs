//! The node graph and its geometry store.
