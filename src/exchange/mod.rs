//! Results on their way to other tools.

mod json;
mod link;
