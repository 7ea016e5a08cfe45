//! States pasted from code: lists of Python, NumPy's print, matrices of MATLAB or Julia, arrays of C.
//!
//! Each list of numbers between brackets is a row, or a matrix of several. They are then read as a table is.

use super::listing::{Columns, Listing};
use super::orbit_table::{column_names, header_in, is_decimal, mass_ratios_in, row_separator};
use super::table::{HEADER_LINES, Row, at_line, cell_number, without_remark};
use crate::error::Result;

/// A list of no more than a state and its period is one row, on however many lines it stands.
const LONGEST_STATE: usize = 7;

struct ListedRow {
    line: usize,
    cells: Vec<String>,
}

/// `given` are the columns' names. `None` if the text has no such lists, or has rows of numbers outside them too.
pub(super) fn read(text: &str, given: Option<&[String]>) -> Option<Result<Listing>> {
    let (mut rows, rest) = rows_in(text, given.map(<[String]>::len));
    // Beside longer lists, one of three is a color or a range.
    if given.is_none_or(|names| names.len() > 3) && rows.iter().any(|row| row.cells.len() > 3) {
        rows.retain(|row| row.cells.len() > 3);
    }
    if rows.is_empty() {
        return None;
    }
    if let Some(index) = rest.lines().position(|line| row_separator(line).is_some()) {
        let is_cut_off = rest.lines().nth(index).is_some_and(|line| line.contains(['[', '(', '{']));
        return is_cut_off.then(|| Err(at_line(index + 1, "its bracket is not closed: the row is cut off")));
    }
    Some(listing(text, &rows, given))
}

/// Adds the whole states of a text to the orbits that it has by their components. Lists with a value for each of those are their columns.
pub(super) fn add_states(text: &str, named: &mut Listing) -> Result<()> {
    let (mut rows, _) = rows_in(text, None);
    rows.retain(|row| is_bare_state(row.cells.len()) && row.cells.len() != named.orbits.len());
    if !rows.is_empty() {
        named.orbits.extend(listing(text, &rows, None)?.orbits);
        named.orbits.dedup_by_key(|orbit| orbit.state);
    }
    Ok(())
}

/// A header may be a remark or a list too, and stand anywhere.
fn headers(lines: &[&str]) -> impl DoubleEndedIterator<Item = Vec<String>> {
    let pieces = lines.iter().flat_map(|line| line.split(['[', ']']).chain([*line]));
    pieces
        .filter(|piece| !piece.contains(['{', '=']))
        .filter_map(|piece| header_in(&piece.replace('\'', "\"")))
}

pub(super) fn has_header(text: &str) -> bool {
    headers(&text.lines().take(HEADER_LINES).collect::<Vec<&str>>()).next().is_some()
}

fn is_bare_state(width: usize) -> bool {
    (6..=LONGEST_STATE).contains(&width)
}

fn listing(text: &str, rows: &[ListedRow], given: Option<&[String]>) -> Result<Listing> {
    let lines: Vec<&str> = text.lines().collect();
    let ListedRow { line, cells } = &rows[0];
    // Some states may have their periods, and others not.
    let are_states = rows.iter().all(|row| is_bare_state(row.cells.len()));
    let width =
        if are_states { rows.iter().map(|row| row.cells.len()).fold(0, usize::max) } else { cells.len() };
    let mut listing = Listing::default();
    let header = headers(&lines[..*line]).rfind(|names| names.len() == width);
    let names =
        column_names(given, header, width, &mut listing.notes).map_err(|what| at_line(*line, what))?;
    let columns = Columns::new(&names, &[], *line)?;
    for ListedRow { line, cells } in rows {
        if cells.len() != width && !are_states {
            return Err(at_line(
                *line,
                format!("its list has {} values, and the first {width}", cells.len()),
            ));
        }
        let padded = cells.iter().map(String::as_str).chain([""]).take(width).collect();
        listing.add(&columns, &Row::new(*line, &padded, &names))?;
    }
    listing.agree_on_mass_ratio(mass_ratios_in(&lines))?;
    Ok(listing)
}

/// The rows of the innermost lists that have any, and the text without those lists.
fn rows_in(text: &str, width: Option<usize>) -> (Vec<ListedRow>, String) {
    let code = text.lines().map(without_remark).collect::<Vec<&str>>().join("\n");
    let mut rows = Vec::new();
    let mut rest = String::new();
    let mut taken_to = 0;
    let mut line = 1;
    // Where each open bracket is, and on which line.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (place, letter) in code.char_indices() {
        line += usize::from(letter == '\n');
        if "[({".contains(letter) {
            open.push((place, line));
        } else if "])}".contains(letter)
            && let Some((start, first_line)) = open.pop().filter(|&(start, _)| start >= taken_to)
        {
            let inside = &code[start + 1..place];
            let found = rows_of_list(inside, first_line, width);
            if !found.is_empty() {
                rest += &code[taken_to..start];
                rest.extend(inside.matches('\n'));
                taken_to = place + 1;
                rows.extend(found);
            }
        }
        // No code is nested deeper, and each level would look at its contents again.
        if open.len() > 32 {
            return (Vec::new(), String::new());
        }
    }
    (rows, rest + &code[taken_to..])
}

/// Semicolons part a matrix's rows, and so do line ends, unless they only wrap one long row.
fn rows_of_list(inside: &str, first_line: usize, width: Option<usize>) -> Vec<ListedRow> {
    let mut pieces: Vec<ListedRow> = Vec::new();
    let mut continues = false;
    for (line, text) in (first_line..).zip(inside.lines()) {
        for piece in text.trim_end().trim_end_matches("...").split(';') {
            match pieces.last_mut() {
                Some(last) if continues => last.cells.extend(cells_of(piece)),
                _ => pieces.push(ListedRow { line, cells: cells_of(piece) }),
            }
            continues = false;
        }
        continues = text.trim_end().ends_with("...");
    }
    pieces.retain(|piece| !piece.cells.is_empty());
    let all: Vec<String> = pieces.iter().flat_map(|piece| piece.cells.clone()).collect();
    let numbers = all.iter().filter(|cell| cell_number(cell).is_some()).count();
    if numbers < 3 || 2 * numbers < all.len() || !all.iter().any(|cell| is_decimal(cell)) {
        return Vec::new();
    }
    let all_have = |count: usize| pieces.iter().all(|piece| piece.cells.len() == count);
    let is_matrix = width.is_some_and(all_have)
        || (all.len() > LONGEST_STATE
            && !all_have(1)
            && (inside.contains(';') || all_have(pieces[0].cells.len())));
    if is_matrix { pieces } else { vec![ListedRow { line: pieces[0].line, cells: all }] }
}

fn cells_of(piece: &str) -> Vec<String> {
    let piece = piece.trim().trim_end_matches(',');
    let cells: Vec<&str> =
        if piece.contains(',') { piece.split(',').collect() } else { piece.split_whitespace().collect() };
    // NumPy prints its numbers with their type.
    let plain = |cell: &str| {
        cell.trim_matches(|c: char| c.is_whitespace() || c == '"')
            .trim_start_matches("np.float64(")
            .trim_end_matches(')')
            .to_owned()
    };
    cells.into_iter().map(plain).collect()
}
