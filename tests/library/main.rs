//! The library and the command line, used from outside and held against independent values.

mod around;
mod center;
mod command_line;
mod compare;
mod exchange;
mod fates;
mod figures;
mod flags;
mod flight_files;
mod formats;
mod halos;
mod labels;
mod mesh;
mod past_series;
mod pinned;
mod real_sky;
mod reference;
mod released;
mod released_flights;
mod robustness;
mod routes;
mod support;
mod surface;
mod systems;
mod tables;
mod transfers;
