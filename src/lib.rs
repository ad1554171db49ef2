//! An endless city where every door opens.
//!
//! A seed or a map goes in; lots, plans and meshes come out. `examples` has a program for each.
//!
//! ```
//! let mut world = ajar::World::from_seed("harbour");
//! let start = world.start();
//! let lots = world.lots(start, 100.0)?;
//! let plan = world.plan(&lots[0].id, Some(0))?;
//! assert!(!plan.storeys[0].rooms.is_empty());
//! # Ok::<(), ajar::Error>(())
//! ```
//!
//! Lengths are metres; x is east, y is up and z is south. Nothing here needs a browser or a GPU.
//!
//! | Feature | Adds |
//! |---|---|
//! | none | the endless city, interiors and houses |
//! | `import` | real cities, from map files and baked archives |
//! | `modeller` | meshes, node graphs and glTF |
//! | `quest` | quest worlds |
//! | `cli`, the default | all three, and the command |
//!
//! What is documented here keeps working in every later release. The features `internals`, `test-world`, `web`,
//! `webgl` and `web-tools` are for Ajar's own page, tests and benchmarks, and promise nothing.

/// Ground floor first: each imports only those before it. `docs/architecture.md` has the picture.
#[path = ""]
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports, reason = "the page uses the rest"))]
mod layers {
    pub mod chunk;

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

    #[cfg(feature = "internals")]
    pub mod ledger;

    #[cfg(feature = "internals")]
    pub mod draw;

    #[cfg(feature = "internals")]
    pub mod world;

    #[cfg(feature = "modeller")]
    pub mod modeller;

    #[cfg(feature = "internals")]
    pub mod play;

    #[cfg(all(feature = "web", target_arch = "wasm32"))]
    pub mod render;

    #[cfg(all(feature = "web", target_arch = "wasm32"))]
    pub mod web;

    #[warn(missing_docs)]
    pub mod library;

    #[cfg(feature = "cli")]
    pub mod cli;
}

#[cfg(feature = "cli")]
pub use layers::cli::run_command;
pub use layers::library::*;
use layers::*;

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::layers::*;
}
