//! Tells which kind of file of orbits a text is, by trying the strictest reader first.
//!
//! A table or a reply of JPL's API is what most files are. Only if that fails are the looser forms tried: JSON and YAML, named
//! lines, lists from code. If the text is none of those either, the first reader's error stands.

use super::listing::Listing;
use super::named::{self, WholeStates};
use super::table::{json_in, without_remark};
use super::tree::Node;
use super::{jpl, lists, orbit_table, orbits};
use crate::error::Result;

/// The looser forms are typed or pasted, so a file of more bytes is a damaged table or reply, and is refused at once.
const LARGEST_TYPED: usize = 2_000_000;

/// `columns` are the names that the user gives.
pub(super) fn read(text: &str, columns: Option<&[String]>) -> Result<Listing> {
    let json = json_in(text);
    if let Some(own) =
        json.filter(|json| json.contains("\"format_version\"") && json.contains("\"bifurcations\""))
    {
        return orbits::read_json(own).map(|listing| with_own_names(listing, columns));
    }
    let strict = match json {
        Some(json) => jpl::read(json).map(|listing| with_own_names(listing, columns)),
        None => orbit_table::read(text, columns),
    };
    if strict.is_ok() || text.len() > LARGEST_TYPED || json.is_some_and(jpl::is_reply) {
        return strict;
    }
    // In code, an object has a name and an equals sign before it.
    let braced = text.find('{').zip(text.rfind('}')).and_then(|(start, end)| text.get(start..=end));
    let trees: Vec<Node> =
        [Some(text), json.or(braced)].into_iter().flatten().filter_map(Node::of_yaml).collect();
    // An object that does not parse is cut off or damaged, and its other orbits must not be lost in silence.
    if trees.is_empty() && json.is_some_and(|json| json.contains("\":")) {
        return strict;
    }
    // Where names are given for the numbers of a list, it is read as a table's row.
    let whole =
        if columns.is_some() || lists::has_header(text) { WholeStates::Left } else { WholeStates::Read };
    trees
        .iter()
        .find_map(|tree| named::read(tree, whole))
        .or_else(|| in_lines(text))
        .map(|named| Ok(with_own_names(named?, columns)))
        .or_else(|| lists::read(text, columns))
        .unwrap_or_else(|| orbit_table::read(&without_trailing_remarks(text), columns).or(strict))
}

fn in_lines(text: &str) -> Option<Result<Listing>> {
    let named = named::read(&Node::of_lines(text), WholeStates::Left)?;
    Some(named.and_then(|mut listing| lists::add_states(text, &mut listing).map(|()| listing)))
}

fn with_own_names(mut listing: Listing, columns: Option<&[String]>) -> Listing {
    if columns.is_some() {
        listing.notes.push("The columns that were given are ignored: the file names its own.".into());
    }
    listing
}

/// A whole line of remarks stays, since it may be the header.
fn without_trailing_remarks(text: &str) -> String {
    let line_of = |line| match without_remark(line).trim_end() {
        "" => line,
        content => content.trim_end_matches(';'),
    };
    text.lines().map(line_of).collect::<Vec<&str>>().join("\n")
}
