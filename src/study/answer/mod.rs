//! A computed set, and the questions that can be put to it afterwards.
//!
//! [`SolvedSet`] holds the connections together with the equations and the surfaces behind them. Each other file answers
//! one kind of question about it, and [`Answer`] is the public face of them all.

pub(crate) mod exact;
pub(crate) mod flight;
pub(crate) mod grid;
pub(crate) mod label;
pub(crate) mod orbit_routes;
mod polish;
mod public;
mod restore;
pub(crate) mod routes;
pub(crate) mod select;
mod solved;

pub(crate) use polish::{exact_problem, polish_all, problem_without_series};
pub use public::Answer;
pub(crate) use restore::restore_digits;
pub(crate) use solved::SolvedSet;
