//! Anybody's table of periodic orbits: JPL's download, a spreadsheet, or columns pasted from a paper.
//!
//! The table is found below whatever notes come first. Its columns are known by its header, by the names that the user
//! gives, or failing both by their number. Each row becomes a listed orbit, with only what the file says of it.

use super::columns::{Heading, Quantity, frame_of_momenta, is_physical};
use super::listing::{ASK_FOR_COLUMNS, BARE_COLUMNS, Columns, Listing};
use super::table::{
    HEADER_BYTES, HEADER_LINES, SEPARATORS, Table, at_line, bare, cell_number, cells, is_comment,
    is_expression, without_remark,
};
use crate::error::{Error, Result};
use crate::text::{counted, ratio};
use std::borrow::Cow;

/// Stands for any run of spaces and tabs.
const SPACES: u8 = b' ';

/// `given` are the columns' names, in place of any header.
pub(super) fn read(text: &str, given: Option<&[String]>) -> Result<Listing> {
    let lines: Vec<&str> = text.split_inclusive('\n').take(HEADER_LINES).collect();
    let Some(layout) = Layout::find(&lines) else {
        let what = match lines.iter().find(|line| line.to_lowercase().contains("no matching records")) {
            Some(_) => "JPL's catalog says: No matching records",
            None => {
                "the file holds no orbits: no line is a row of three or more numbers, and no values are named x and vy"
            }
        };
        return Err(Error::File(what.into()));
    };
    let mut listing = Listing::default();
    let names = layout.names(given, &mut listing.notes)?;
    let header_line = layout.header.map_or(layout.first_row, |(line, _)| line) + 1;
    let columns = Columns::new(&names, &layout.units(), header_line)?;

    let body = &text[lines[..layout.first_row].iter().map(|line| line.len()).sum()..];
    let table = match layout.separator {
        SPACES => Table::new(&names, layout.first_row, b'\t', Cow::Owned(tabbed(body, names.len()))),
        separator => Table::new(&names, layout.first_row, separator, body.into()),
    };
    table.for_each(&mut |row| listing.add(&columns, row))?;
    listing.mass_ratio =
        listing.mass_ratio.or_else(|| mass_ratios_in(&lines[..layout.first_row]).first().copied());
    Ok(listing)
}

/// Where a table lies among the lines of its file, counted from 0.
struct Layout<'a> {
    lines: &'a [&'a str],
    /// Its line, and what separates its names, which need not be what separates the numbers.
    header: Option<(usize, u8)>,
    first_row: usize,
    separator: u8,
}

impl<'a> Layout<'a> {
    fn find(lines: &'a [&'a str]) -> Option<Self> {
        let row_after = |start: usize| (start..lines.len()).find_map(|i| Some((i, row_separator(lines[i])?)));
        let header_at = |i: usize| Some((i, header_separator(lines[i])?));
        // Notes may hold numbers, so the rows come after the first header that fits them, or else the very first. Notes may name
        // columns too, so the header that counts is the last one before the rows.
        let fits = |&(line, separator): &(usize, u8)| {
            row_after(line + 1).is_some_and(|(row, between)| {
                split(lines[row], between).len() >= header_names(lines[line], separator).len()
            })
        };
        let headers =
            || (0..lines.len()).filter_map(header_at).filter(|&(line, _)| row_after(line + 1).is_some());
        // A file of several tables has its first header again, and a cut-off row below it must not hide the first table.
        let first_header = headers().next().map(|first| {
            headers().find(fits).filter(|&(line, _)| lines[line] != lines[first.0]).unwrap_or(first)
        });
        let (mut first_row, separator) = row_after(first_header.map_or(0, |(line, _)| line + 1))?;
        let header = (0..first_row).rev().find_map(header_at);
        // A damaged row right below the header is still a row, and gets its message.
        if let Some((line, _)) = header {
            let has_decimal = |&i: &usize| {
                !is_comment(lines[i]) && split(lines[i], separator).iter().any(|cell| is_decimal(cell))
            };
            first_row = (line + 1..first_row).find(has_decimal).unwrap_or(first_row);
        }
        Some(Self { lines, header, first_row, separator })
    }

    fn names(&self, given: Option<&[String]>, notes: &mut Vec<String>) -> Result<Vec<String>> {
        let row = split(self.lines[self.first_row], self.separator);
        let width = row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let header = self.header.map(|(line, separator)| header_names(self.lines[line], separator));
        let names = match given {
            // A row's last cells may be empty.
            Some(names) if (width..=row.len()).contains(&names.len()) => Ok(names.to_vec()),
            None if header.is_none() && self.has_unknown_header(width) => {
                Err(format!("the names of its {width} columns are not understood: {ASK_FOR_COLUMNS}"))
            }
            _ => column_names(given, header, width, notes),
        };
        names.map_err(|what| at_line(self.first_row + 1, what))
    }

    /// Whether the line above the rows has a name for each column. Columns in another order would be misread as bare ones.
    fn has_unknown_header(&self, width: usize) -> bool {
        let above = self.lines[..self.first_row].iter().rfind(|line| !line.trim().is_empty());
        above.is_some_and(|line| {
            let names = header_names(line, self.separator);
            names.iter().filter(|name| !name.is_empty()).count() == width
                && names.iter().all(|name| cell_number(name).is_none())
        })
    }

    /// The cells of a row of units below the header, if there is one.
    fn units(&self) -> Vec<String> {
        let between = &self.lines[self.header.map_or(self.first_row, |(line, _)| line + 1)..self.first_row];
        let mut rows = between.iter().map(|line| split(line.trim_start_matches(['#', '%']), self.separator));
        rows.find(|cells| cells.iter().any(|cell| is_physical(cell))).unwrap_or_default()
    }
}

/// The names of so many columns: those that are given, else a header's, and else those of a bare state.
pub(super) fn column_names(
    given: Option<&[String]>,
    header: Option<Vec<String>>,
    width: usize,
    notes: &mut Vec<String>,
) -> Result<Vec<String>, String> {
    match (given, header) {
        (Some(names), _) if names.len() > width => {
            Err(format!("it has {width} columns, and {} are named", names.len()))
        }
        (Some(names), _) => {
            let rest = width - names.len();
            if rest > 0 {
                notes.push(format!("The names leave out the last {}.", counted(rest, "column")));
            }
            Ok([names, &vec!["skip".into(); rest]].concat())
        }
        (None, Some(names)) => Ok(names),
        (None, None) if (6..=7).contains(&width) => {
            let names = BARE_COLUMNS[..width].join(", ");
            notes.push(format!("The table has no header, so its columns are taken for {names}."));
            Ok(BARE_COLUMNS[..width].iter().map(|&name| name.into()).collect())
        }
        (None, None) => Err(format!("it has {width} columns and no header: {ASK_FOR_COLUMNS}")),
    }
}

pub(super) fn is_decimal(cell: &str) -> bool {
    cell.contains(['.', ',', 'e', 'E']) && cell_number(cell).is_some()
}

fn split(line: &str, separator: u8) -> Vec<String> {
    match separator {
        _ if line.len() > HEADER_BYTES => Vec::new(),
        SPACES => line.split_whitespace().map(String::from).collect(),
        _ => cells(line, separator),
    }
}

/// What separates the cells of a line, if it is a row of data: mostly numbers, and not all of them whole.
pub(super) fn row_separator(line: &str) -> Option<u8> {
    let is_row = |&separator: &u8| {
        let cells = split(line, separator);
        let numbers = cells.iter().filter(|cell| cell_number(cell).is_some()).count();
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        numbers >= 3 && 2 * numbers >= filled && cells.iter().any(|cell| is_decimal(cell))
    };
    // Commas come late, since they may be decimal ones. Between spaces those have a digit on both sides.
    let has_list_commas = line.contains(", ") || !line.trim().contains(' ') || line.contains('"');
    let order =
        if has_list_commas { [b';', b'\t', b'|', b',', SPACES] } else { [b';', b'\t', b'|', SPACES, b','] };
    if is_comment(line) { None } else { order.into_iter().find(is_row) }
}

/// The names in a line, if it is a header.
pub(super) fn header_in(line: &str) -> Option<Vec<String>> {
    Some(header_names(line, header_separator(line)?))
}

/// The layout of a line if it is a header, which names a position and a velocity.
fn header_separator(line: &str) -> Option<u8> {
    SEPARATORS.into_iter().chain([SPACES]).find(|&separator| {
        let names = header_names(line, separator);
        let places = || {
            names.iter().filter_map(|name| match Heading::read(name)?.quantity {
                Quantity::State(place) => Some(place),
                _ => None,
            })
        };
        places().any(|place| place < 3)
            && (places().any(|place| place >= 3) || frame_of_momenta(&names).is_some())
    })
}

/// Between spaces, a unit in brackets and the second word of a known name belong to the word before.
fn header_names(line: &str, separator: u8) -> Vec<String> {
    let line = line.trim_start_matches([' ', '#', '%']);
    // A label such as "Columns:" is no column.
    let labeled = line.split_once(':').filter(|(label, _)| label.chars().all(char::is_alphabetic));
    let line = labeled.map_or(line, |(_, rest)| rest);
    if separator != SPACES {
        return split(line, separator);
    }
    let mut names: Vec<String> = Vec::new();
    for word in split(line, SPACES) {
        let continues = word.starts_with(['(', '['])
            || ["constant", "ratio", "parameter", "index"].contains(&bare(&word).as_str());
        match names.last_mut() {
            Some(last) if continues => *last += &format!(" {word}"),
            _ => names.push(word),
        }
    }
    names
}

/// Rows with tabs between their cells. Where single spaces give too many, as in the name `L2 halo`, words are joined.
fn tabbed(body: &str, width: usize) -> String {
    let mut text = String::with_capacity(body.len());
    for line in body.lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        for (index, word) in words.iter().enumerate() {
            let is_text = |word: &str| cell_number(word).is_none();
            if index > 0 {
                let is_one_name = words.len() > width && is_text(word) && is_text(words[index - 1]);
                text.push(if is_one_name { ' ' } else { '\t' });
            }
            text += word;
        }
        text.push('\n');
    }
    text
}

/// The values in notes such as `mu = 0.01215`. Remarks count only if nothing else has one, since they may hold an old value.
pub(super) fn mass_ratios_in(notes: &[&str]) -> Vec<f64> {
    let in_line = |line: &str| -> Vec<f64> {
        line.split(", ").flat_map(|part| part.split(';')).filter_map(stated_mass_ratio).collect()
    };
    let live: Vec<f64> = notes.iter().flat_map(|line| in_line(without_remark(line))).collect();
    if live.is_empty() { notes.iter().flat_map(|line| in_line(line)).collect() } else { live }
}

fn stated_mass_ratio(statement: &str) -> Option<f64> {
    let (name, value) = statement.rsplit_once(['=', ':'])?;
    let words: Vec<&str> = name.split_whitespace().collect();
    let names_it = |count: usize| {
        let name = words[words.len().saturating_sub(count)..].concat().replace(['(', ')'], "");
        Heading::read(&name).is_some_and(|heading| heading.quantity == Quantity::MassRatio)
    };
    let value = if is_expression(value) { value } else { value.split_whitespace().next()? };
    let value = ratio("", value.trim_end_matches([',', '.', ')', '"']), "").ok()?;
    ((names_it(1) || names_it(2)) && value > 0.0 && value < 0.5).then_some(value)
}
