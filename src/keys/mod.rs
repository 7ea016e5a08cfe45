//! The keys by which every front end asks for something, each declared once.
//!
//! A key is a flag of the command line, a setting in a link, and an argument in Python and JavaScript. Each is a row of the
//! [`table`]. [`Settings`] reads keys and their texts for a [`Command`], and knows which of them are [`unused`].

mod command;
mod key;
mod link;
mod setters;
mod settings;
mod table;
mod unused;
mod values;

pub use command::Command;
pub use key::{Key, KeyGroup};
pub use settings::Settings;
