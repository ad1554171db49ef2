//! What house plans promise, and the framework under them.

mod bad_input;
mod city;
#[cfg(feature = "cli")]
mod command;
mod framework;
mod plans;
#[cfg(feature = "cli")]
#[path = "../program/mod.rs"]
mod program;
