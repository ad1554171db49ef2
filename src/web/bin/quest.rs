//! The quest program, which the page loads on demand.
// A dependency exports a `main` of its own on wasm.
#![no_main]
