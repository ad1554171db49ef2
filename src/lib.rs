//! An endless city where every door opens.
//!
//! Modules are listed ground floor first: each imports only those before it. `docs/architecture.md` has the picture.
//! Lengths are metres; x is east, y is up and z is south. A [`glam::Vec2`] on the ground is `(x, z)`.

pub mod random;

pub mod geometry;

pub mod mesh;

pub mod tile;

pub mod shell;

pub mod shape_grammar;

pub mod graph_grammar;

pub mod facade;

pub mod street;

pub mod interior;

pub mod house;

pub mod city;

pub mod gis;

#[cfg(feature = "quest")]
pub mod quest;

pub mod world;

#[cfg(feature = "modeller")]
pub mod modeller;

pub mod play;

#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub mod render;

#[cfg(all(feature = "web", target_arch = "wasm32"))]
pub mod web;

#[cfg(feature = "cli")]
pub mod cli;
