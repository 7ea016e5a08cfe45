//! The library and the command line, used from outside and held against independent values.

mod center;
mod command_line;
mod fates;
mod figures;
mod formats;
mod mesh;
mod reference;
mod support;
mod surface;
