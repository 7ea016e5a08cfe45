//! The orbits among named values: `{"mu": 0.01215, "orbits": [{"state": [...], "period": 3.39}]}`, or `x0`, `z0` and `ydot0`.
//!
//! A tree goes in. Wherever it has a state, that becomes a row, with the period and the Jacobi constant beside it. Names mean what
//! they do above a column.

use super::columns::{Heading, Quantity, vector_prefix};
use super::listing::{BARE_COLUMNS, Columns, Listing};
use super::table::{Row, at_line, bare, cell_number};
use super::tree::Node;
use crate::error::Result;
use crate::text::ratio;

/// A list of six or seven numbers is no state if one is larger than this, like a monodromy's, or its position is all below that, like
/// a list of tolerances. The longest period is 20.
const LARGEST_IN_STATE: f64 = 20.0;
const LEAST_POSITION: f64 = 0.01;

/// One named text.
#[derive(Clone)]
struct Field {
    name: String,
    line: usize,
    text: String,
}

/// What is said of one orbit.
type Record = Vec<Field>;

/// Whether lists that hold a whole state are read too, or only its components and its position and velocity.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WholeStates {
    Read,
    Left,
}

/// `None` if the tree has no state.
pub(super) fn read(tree: &Node, whole: WholeStates) -> Option<Result<Listing>> {
    match records(tree, whole) {
        Ok(records) if records.is_empty() => None,
        found => Some(found.and_then(|records| listing(tree, &records))),
    }
}

fn listing(tree: &Node, records: &[Record]) -> Result<Listing> {
    let mut listing = Listing::default();
    for record in records {
        let names: Vec<String> = record.iter().map(|field| field.name.clone()).collect();
        let lines: Vec<usize> = record.iter().map(|field| field.line).collect();
        let cells = record.iter().map(|field| &field.text).collect();
        listing.add(&Columns::new(&names, &[], lines[0])?, &Row::named(&lines, &cells, &names))?;
    }
    // One state may be given in two ways.
    listing.orbits.dedup_by_key(|orbit| orbit.state);
    listing.agree_on_mass_ratio(mass_ratios(tree))?;
    Ok(listing)
}

fn quantity(name: &str) -> Option<Quantity> {
    Heading::read(name).map(|heading| heading.quantity)
}

fn field(name: &str, node: &Node) -> Option<Field> {
    Some(Field { name: name.into(), line: node.line(), text: node.text()?.into() })
}

fn records(node: &Node, whole: WholeStates) -> Result<Vec<Record>> {
    match node {
        Node::Text { .. } => Ok(Vec::new()),
        Node::List(items) => match whole_state(items).filter(|_| whole == WholeStates::Read) {
            Some(record) => Ok(vec![record]),
            None => in_items(items, whole),
        },
        Node::Map(entries) => {
            let mut found = by_components(entries)?;
            // Six or seven values of x, or of any other column, are no state.
            let count = found.len();
            for (name, value) in
                entries.iter().filter(|(_, value)| count < 2 || value.children().len() != count)
            {
                check_length(name, value)?;
                found.extend(records(value, whole)?);
            }
            add_shared(&mut found, entries);
            Ok(found)
        }
    }
}

/// An item that is only part of an orbit is an error if others are whole, so that none is dropped in silence.
fn in_items(items: &[Node], whole: WholeStates) -> Result<Vec<Record>> {
    let of_each = items.iter().map(|item| records(item, whole)).collect::<Result<Vec<_>>>()?;
    let is_partial = |item: &Node| has_a_component(item) || (4..6).contains(&numbers_in(item));
    let partial = items.iter().zip(&of_each).find(|(item, found)| found.is_empty() && is_partial(item));
    match partial {
        Some((item, _)) if of_each.iter().any(|found| !found.is_empty()) => {
            Err(at_line(item.line(), "this orbit lacks x or vy, which the others have"))
        }
        _ => Ok(of_each.concat()),
    }
}

/// How many numbers stand right in a list.
fn numbers_in(node: &Node) -> usize {
    let Node::List(items) = node else { return 0 };
    items.iter().filter_map(|item| cell_number(item.text()?)).count()
}

/// A state that is called one must be whole.
fn check_length(name: &str, value: &Node) -> Result<()> {
    let count = numbers_in(value);
    if bare(name).ends_with("state") && (1..6).contains(&count) {
        return Err(at_line(
            value.line(),
            format!("this state has {count} numbers, and must have x, y, z, vx, vy and vz"),
        ));
    }
    Ok(())
}

fn has_a_component(node: &Node) -> bool {
    let is_component = |(name, _): &(String, Node)| matches!(quantity(name), Some(Quantity::State(_)));
    matches!(node, Node::Map(entries) if entries.iter().any(is_component))
}

/// The orbits whose components stand right in a map, or their positions and velocities.
fn by_components(entries: &[(String, Node)]) -> Result<Vec<Record>> {
    let mut columns: Vec<(String, &Node)> = Vec::new();
    for (name, value) in entries {
        if let Some(prefix) = vector_prefix(name).filter(|_| value.children().len() <= 3) {
            columns.extend(components(value).map(|(axis, part)| (format!("{prefix}{axis}"), part)));
        }
    }
    let in_vectors: Vec<Option<Quantity>> = columns.iter().map(|(name, _)| quantity(name)).collect();
    for (name, value) in entries {
        let Some(heading) = Heading::read(name) else { continue };
        // A single letter with a word beside it is something else, and x0 beside a position is the whole state.
        let is_other = heading.is_letter && value.text().and_then(cell_number).is_none();
        if !is_other
            && heading.quantity != Quantity::MassRatio
            && !in_vectors.contains(&Some(heading.quantity))
        {
            columns.push((name.clone(), value));
        }
    }
    let has = |place: usize| columns.iter().find(|(name, _)| quantity(name) == Some(Quantity::State(place)));
    match (has(0), has(4)) {
        (Some((_, x)), Some(_)) => rows_of(&columns, x.children().len().max(1)),
        _ => Ok(Vec::new()),
    }
}

/// A vector's parts by their axes, which a map names and a list has in order.
fn components(vector: &Node) -> impl Iterator<Item = (String, &Node)> {
    let axes: Vec<String> = match vector {
        Node::Map(entries) => {
            entries.iter().map(|(name, _)| bare(name).replace(|c| !"xyz".contains(c), "")).collect()
        }
        _ => ["x", "y", "z"].map(String::from).into(),
    };
    axes.into_iter().zip(vector.children())
}

/// Each column has one value for all rows, or a list with one for each.
fn rows_of(columns: &[(String, &Node)], count: usize) -> Result<Vec<Record>> {
    let mut rows = vec![Record::new(); count];
    for (name, value) in columns {
        let values = if value.text().is_some() { vec![*value; count] } else { value.children() };
        let fields: Vec<Field> = values.iter().filter_map(|one| field(name, one)).collect();
        if fields.len() == count {
            rows.iter_mut().zip(fields).for_each(|(row, field)| row.push(field));
        } else if matches!(quantity(name), Some(Quantity::State(_))) {
            let what = format!("{} has {} values, and x has {count}", bare(name), fields.len());
            return Err(at_line(value.line(), what));
        }
    }
    Ok(rows)
}

/// The state in a list, perhaps with its period.
fn whole_state(items: &[Node]) -> Option<Record> {
    let values: Vec<Option<f64>> = items.iter().map(|item| cell_number(item.text()?).map(f64::abs)).collect();
    let is_state = (6..=BARE_COLUMNS.len()).contains(&items.len())
        && values.iter().flatten().count() >= 3
        && values.iter().flatten().all(|&value| value <= LARGEST_IN_STATE)
        && values[..3].iter().any(|value| value.is_none_or(|value| value >= LEAST_POSITION));
    is_state.then(|| BARE_COLUMNS.iter().zip(items).filter_map(|(name, item)| field(name, item)).collect())
}

/// Gives a map's only orbit the period and the Jacobi constant that stand beside it, unless it has its own.
fn add_shared(records: &mut [Record], entries: &[(String, Node)]) {
    let [record] = records else { return };
    let is_new = |name: &str| {
        let wanted = quantity(name);
        matches!(wanted, Some(Quantity::Period | Quantity::Jacobi))
            && record.iter().all(|own| quantity(&own.name) != wanted)
    };
    let fields =
        entries.iter().filter(|(name, _)| is_new(name)).filter_map(|(name, value)| field(name, value));
    let numbers: Vec<Field> = fields.filter(|field| cell_number(&field.text).is_some()).collect();
    record.extend(numbers);
}

/// The mass ratios, wherever in the tree they stand. One that is a formula is left to be inferred.
fn mass_ratios(node: &Node) -> Vec<f64> {
    let mut found: Vec<f64> = node.children().into_iter().flat_map(mass_ratios).collect();
    if let Node::Map(entries) = node {
        for (_, value) in entries.iter().filter(|(name, _)| quantity(name) == Some(Quantity::MassRatio)) {
            let texts = value.children().into_iter().chain([value]).filter_map(Node::text);
            found.extend(texts.filter_map(|text| ratio("", text, "").ok()));
        }
    }
    // In other units μ is a body's GM.
    found.retain(|&value| value > 0.0 && value < 0.5);
    found
}
