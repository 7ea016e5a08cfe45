//! How the tracing of a surface ended.
//!
//! The ways are ordered from the best to the worst, so a set ends as its worst piece does.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closure {
    /// It was checked to have no edge: as a sphere cell by cell, or else by walks across it.
    Closed,
    /// It was traced up to the keep-out sphere.
    Cut,
    /// It was traced up to connections that graze the section, and to the keep-out sphere if it meets that too.
    Grazing,
    /// It stopped for this other reason.
    Partial(&'static str),
}
