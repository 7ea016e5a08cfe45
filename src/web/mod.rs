//! The WebAssembly front end: it turns answers into arrays that a page can draw without any mathematics.
//!
//! Positions are given in local coordinates, centered on the small body, so that they survive as `f32`.

mod backdrop;
mod boundary;
mod chain;
mod chain_memory;
mod diagram;
mod ends;
mod engine;
mod family;
mod files;
mod flight;
mod flight_view;
mod forecast;
mod mission;
mod orbit_list;
mod picture;
mod plan;
mod routes;
mod selection;
mod sketch;
mod toss;
mod transfers;

#[cfg(feature = "threads")]
#[allow(unused_imports, reason = "wasm-bindgen exports it")]
pub use wasm_bindgen_rayon::init_thread_pool;
