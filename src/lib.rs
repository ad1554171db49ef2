//! An endless city where every door opens.
//!
//! A seed goes in; lots, plans and meshes come out. `examples` has a program for each.
//!
//! ```
//! use ajar::tile::{Source, TileKey};
//!
//! let tile = ajar::city::City::new("harbour").tile(TileKey::new(0, 0));
//! let mut interior = ajar::house::Traditions::default().interior(&tile.lots[0]);
//! assert!(!interior.build_all(Some(0)).is_empty());
//! ```
//!
//! Nothing here needs a browser or a GPU. Without default features it is the generators alone; `import`, `quest` and
//! `modeller` add the map readers, quests, and node graphs with glTF export.
//!
//! Modules are listed ground floor first: each imports only those before it. `docs/architecture.md` has the picture.
//! Lengths are metres; x is east, y is up and z is south. A [`glam::Vec2`] on the ground is `(x, z)`.

pub use glam;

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
