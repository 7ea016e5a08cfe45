//! Text files as people save them: in any Unicode encoding, with any separator, under a title.
//!
//! Bytes go in, and rows come out whose cells are found by their columns' names. What cannot be read gets a message
//! with its line.

use crate::error::{Error, Result};
use crate::text::{number, quoted};
use std::borrow::Cow;

/// The largest saved result or catalog file that is read.
pub const MAX_FILE_BYTES: u64 = if cfg!(target_arch = "wasm32") { 200_000_000 } else { 4_000_000_000 };

pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";
const TITLE_LINES: usize = 3;
/// The header must be among the first so many lines, and have fewer bytes than this.
pub(super) const HEADER_LINES: usize = 500;
pub(super) const HEADER_BYTES: usize = 1 << 16;

/// A file's text, without the marks and spaces before it. Bytes of a legacy code page can only be in a title or a
/// note, so they are replaced.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let [size, most] = [bytes.len() as u64, MAX_FILE_BYTES].map(|bytes| bytes / 1_000_000);
        return Err(Error::File(format!("the file has {size} MB, and may have at most {most}")));
    }
    let wide = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let letters = char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER));
        Cow::Owned(letters.filter(|&c| c != '\u{feff}').collect())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(u16::from_be_bytes),
        [b'P', b'K', 3, 4, ..] => {
            return Err(Error::File("the file is a workbook or an archive: save it as CSV".into()));
        }
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest),
    };
    if text.trim().is_empty() {
        return Err(Error::File("the file is empty".into()));
    }
    // Old Macintosh line ends would all count as one line.
    Ok(if text.contains('\n') { text } else { text.replace('\r', "\n").into() })
}

/// The JSON in a text, if it starts on one of the first few lines, without what stands around it.
pub(super) fn json_in(text: &str) -> Option<&str> {
    if text.trim_start().starts_with('{') {
        return Some(text);
    }
    let titles = text.split_inclusive('\n').take(TITLE_LINES).take_while(|line| !line.starts_with('{'));
    let rest = &text[titles.map(str::len).sum()..];
    rest.starts_with('{').then(|| rest.trim_end().trim_end_matches('`'))
}

/// A name without its case, spaces and punctuation.
pub(super) fn bare(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(super) fn at_line(line: usize, what: impl std::fmt::Display) -> Error {
    Error::File(format!("line {line}: {what}"))
}

/// What to say of two columns, counted from 0, that hold the same thing.
pub(super) fn repeated([first, second]: [usize; 2], name: &str) -> String {
    format!("columns {} and {} are both {name}: keep one", first + 1, second + 1)
}

/// The first so many characters of a text that came from a file, fit for a message.
pub(super) fn excerpt(text: &str, length: usize) -> String {
    text.chars().filter(|c| !c.is_control()).take(length).collect()
}

/// A cell's number, whose exponent may be marked as Fortran does it. Spaces inside it would hide a lost separator.
pub(super) fn cell_number(cell: &str) -> Option<f64> {
    let cell = cell.trim().trim_matches('"');
    if cell.contains([' ', '\t']) {
        return None;
    }
    number("", cell, "").or_else(|_| number("", &cell.replace(['D', 'd'], "e"), "")).ok()
}

/// A table with its header found.
pub(super) struct Table<'a> {
    /// [`bare`] names.
    header: Vec<String>,
    header_line: usize,
    separator: u8,
    body: Cow<'a, str>,
}

pub(super) struct Row<'a> {
    pub line: usize,
    cells: &'a csv::StringRecord,
    header: &'a [String],
    /// If its cells are named values and no columns, the line of each.
    lines: Option<&'a [usize]>,
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// The cells of one line.
pub(super) fn cells(line: &str, separator: u8) -> Vec<String> {
    match reader(line, separator).into_records().next() {
        Some(Ok(cells)) => cells.iter().map(|cell| cell.trim().to_owned()).collect(),
        _ => Vec::new(),
    }
}

impl<'a> Table<'a> {
    /// The table whose rows are the `body`, which begins after so many lines of its file.
    pub fn new(names: &[String], lines_before: usize, separator: u8, body: Cow<'a, str>) -> Self {
        let header = names.iter().map(|name| bare(name)).collect();
        Self { header, header_line: lines_before, separator, body }
    }

    /// The table whose header is the first line that has one of these names.
    pub fn with_column(text: &'a str, names: &[&str]) -> Option<Self> {
        let mut offset = 0;
        for (index, line) in text.split_inclusive('\n').take(HEADER_LINES).enumerate() {
            offset += line.len();
            for separator in SEPARATORS.into_iter().filter(|_| line.len() < HEADER_BYTES) {
                let header = cells(line, separator);
                if header.len() > 1 && header.iter().any(|name| names.contains(&bare(name).as_str())) {
                    return Some(Self::new(&header, index + 1, separator, text[offset..].into()));
                }
            }
        }
        None
    }

    /// The one column that has this name.
    pub fn column(&self, name: &str) -> Result<usize> {
        let mut found = (0..self.header.len()).filter(|&i| bare(name) == self.header[i]);
        match (found.next(), found.next()) {
            (Some(column), None) => Ok(column),
            (Some(first), Some(second)) => Err(at_line(self.header_line, repeated([first, second], name))),
            (None, _) => Err(at_line(self.header_line, format!("the header has no column {name:?}"))),
        }
    }

    /// Calls `visit` with each row that is not empty, a comment or the header again.
    pub fn for_each(&self, visit: &mut dyn FnMut(&Row) -> Result<()>) -> Result<()> {
        let mut reader = reader(&self.body, self.separator);
        let mut cells = csv::StringRecord::new();
        let width = self.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let mut counted_to = 0;
        let mut line = self.header_line + 1;
        while reader.read_record(&mut cells).map_err(|cause| at_line(line, cause))? {
            // The reader's own count leaves out the empty lines just before a row.
            let before = cells.position().map_or(0, |position| position.byte() as usize);
            let start = self.body.len() - self.body[before..].trim_start_matches(['\r', '\n']).len();
            line += self.body[counted_to..start].matches('\n').count();
            counted_to = start;

            let filled = (0..cells.len()).rfind(|&i| !cells[i].trim().is_empty()).map_or(0, |last| last + 1);
            let is_header = || cells.iter().zip(&self.header).all(|(cell, name)| bare(cell) == *name);
            if filled == 0 || is_comment(&cells[0]) || is_header() {
                continue;
            }
            if cells.len() < width || filled > self.header.len() {
                let hint = if filled > width && self.separator != b',' {
                    "each column needs a name, an index too"
                } else if filled > width {
                    "numbers with a decimal comma need quotes or semicolons"
                } else {
                    "the row is cut off, or is no data"
                };
                let count = cells.len();
                return Err(at_line(line, format!("it has {count} cells and the header {width}: {hint}")));
            }
            visit(&Row::new(line, &cells, &self.header))?;
        }
        Ok(())
    }
}

impl<'a> Row<'a> {
    pub fn new(line: usize, cells: &'a csv::StringRecord, header: &'a [String]) -> Self {
        Self { line, cells, header, lines: None }
    }

    /// One of values that each have a name and a line.
    pub fn named(lines: &'a [usize], cells: &'a csv::StringRecord, names: &'a [String]) -> Self {
        Self { lines: Some(lines), ..Self::new(lines[0], cells, names) }
    }

    pub fn text(&self, column: usize) -> &str {
        self.cells[column].trim().trim_matches('"')
    }

    /// None of the numbers that are read reaches a thousand, so a comma in one is a decimal comma.
    pub fn number(&self, column: usize) -> Result<f64> {
        cell_number(self.text(column)).ok_or_else(|| self.wrong(column, "a finite number"))
    }

    /// The number in a column that may be missing, or left empty.
    pub fn optional_number(&self, column: Option<usize>) -> Result<Option<f64>> {
        let is_blank =
            |&column: &usize| matches!(bare(self.text(column)).as_str(), "" | "na" | "nan" | "null" | "none");
        column.filter(|column| !is_blank(column)).map(|column| self.number(column)).transpose()
    }

    pub fn wrong(&self, column: usize, wanted: &str) -> Error {
        let cell = quoted(self.text(column));
        let name = bare(&self.header[column]);
        match self.lines {
            Some(lines) => at_line(lines[column], format!("{name} is {cell}, which is not {wanted}")),
            None => at_line(self.line, format!("{cell} in column {} ({name}) is not {wanted}", column + 1)),
        }
    }
}

/// Whether a line is a remark, or the fence around a table that was pasted. A spreadsheet's error, such as `#DIV/0!`, is neither.
pub(super) fn is_comment(line: &str) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    let line = line.trim_start();
    (line.starts_with(['#', '%']) || line.starts_with("```"))
        && !ERRORS.iter().any(|error| line.starts_with(error))
}

/// A line without the remark at its end, as Python, MATLAB or C has it.
pub(super) fn without_remark(line: &str) -> &str {
    let starts_remark = |&place: &usize| {
        let rest = &line[place..];
        (is_comment(rest) || rest.starts_with("//"))
            && (place == 0 || line[..place].ends_with([' ', '\t', ',', ';', ']']))
    };
    let mut places = line.match_indices(['#', '%', '/', '`']).map(|(place, _)| place);
    &line[..places.find(starts_remark).unwrap_or(line.len())]
}

/// Whether a value goes on with arithmetic after its first word, as `1 - mu` does. That word alone would be another number.
pub(super) fn is_expression(value: &str) -> bool {
    value.split_whitespace().nth(1).is_some_and(|next| next == "-" || next.starts_with(['+', '*', '/', '^']))
}
