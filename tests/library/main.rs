//! The library and the command line, used from outside and held against independent values.

mod command_line;
mod fates;
mod mesh;
mod reference;
mod support;
mod surface;
