//! Named values in any of the ways that people write them down: JSON, YAML, or a line for each, such as `x0 = 1.11`.
//!
//! Text goes in, and a tree of texts comes out, which still knows the line of each.

use super::columns::{Heading, is_physical, vector_prefix};
use super::table::{cell_number, cells, is_expression, without_remark};
use yaml_rust2::parser::{Event, Parser};

/// No file of orbits is nested deeper. It keeps the stack small.
const DEEPEST: usize = 32;

#[derive(Debug, Clone)]
pub(super) enum Node {
    Text { line: usize, text: String },
    List(Vec<Node>),
    Map(Vec<(String, Node)>),
}

impl Node {
    /// Of YAML, which includes JSON and most of Python's dictionaries. Its documents are a list. `None` if it is not YAML.
    pub fn of_yaml(text: &str) -> Option<Self> {
        // JSON may be indented by tabs, and may escape an emoji in two halves. YAML may not.
        let text = text.replace('\t', " ").replace("\\ud", "\\u0").replace("\\uD", "\\u0");
        let mut parser = Parser::new_from_str(&text);
        let mut open: Vec<Vec<Self>> = vec![Vec::new()];
        loop {
            let (event, place) = parser.next_token().ok()?;
            let node = match event {
                Event::StreamEnd => return open.pop().map(Self::List),
                Event::SequenceStart(..) | Event::MappingStart(..) if open.len() > DEEPEST => return None,
                Event::SequenceStart(..) | Event::MappingStart(..) => {
                    open.push(Vec::new());
                    continue;
                }
                Event::SequenceEnd => Self::List(open.pop()?),
                Event::MappingEnd => Self::of_keys_and_values(open.pop()?),
                Event::Scalar(text, ..) => Self::Text { line: place.line(), text },
                // An alias is not followed, since a few of them can stand for billions of values.
                Event::Alias(_) => Self::Text { line: place.line(), text: "*".into() },
                _ => continue,
            };
            open.last_mut()?.push(node);
        }
    }

    fn of_keys_and_values(nodes: Vec<Self>) -> Self {
        let mut nodes = nodes.into_iter();
        let mut entries = Vec::new();
        while let (Some(key), Some(value)) = (nodes.next(), nodes.next()) {
            entries.push((key.text().unwrap_or_default().into(), value));
        }
        Self::Map(entries)
    }

    /// Of lines that each have a name and its value or values. It is a list of maps, of the names that are known. One that
    /// comes again begins the next, and takes along the lines above it, back to a blank one or a heading.
    pub fn of_lines(text: &str) -> Self {
        let mut maps = Vec::new();
        let mut entries: Vec<(String, Self)> = Vec::new();
        let mut block_start = 0;
        for (line, content) in whole_lines(text) {
            let found: Vec<(String, Self)> =
                statements(&content).into_iter().map(|one| entry(one, line)).collect();
            if found.is_empty() {
                block_start = entries.len();
            }
            for (name, value) in found.into_iter().filter(|(name, _)| is_known(name)) {
                if let Some(earlier) = entries.iter().rposition(|(earlier, _)| *earlier == name) {
                    let next =
                        entries.split_off(if earlier < block_start { block_start } else { entries.len() });
                    maps.push(Self::Map(std::mem::replace(&mut entries, next)));
                    block_start = 0;
                }
                entries.push((name, value));
            }
        }
        maps.push(Self::Map(entries));
        Self::List(maps)
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text { text, .. } => Some(text),
            Self::List(_) | Self::Map(_) => None,
        }
    }

    /// The items of a list, or the values of a map.
    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Text { .. } => Vec::new(),
            Self::List(items) => items.iter().collect(),
            Self::Map(entries) => entries.iter().map(|(_, value)| value).collect(),
        }
    }

    /// The line of its first text.
    pub fn line(&self) -> usize {
        match self {
            Self::Text { line, .. } => *line,
            _ => self.children().first().map_or(1, |first| first.line()),
        }
    }
}

/// Each line without its remark, and with the lines that a list goes on over, by its number.
fn whole_lines(text: &str) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    let mut is_open = false;
    for (number, line) in (1..).zip(text.lines()) {
        let content = without_remark(line).trim_end().trim_end_matches("...");
        match lines.last_mut() {
            Some((_, list)) if is_open => *list += &format!(" {content}"),
            _ => lines.push((number, content.into())),
        }
        is_open = content.rfind(['[', ']']).map_or(is_open, |place| content[place..].starts_with('['));
    }
    lines
}

fn is_known(name: &str) -> bool {
    Heading::read(name).is_some() || vector_prefix(name).is_some()
}

/// A name, and the texts that go with it.
type Statement = (String, Vec<String>);

/// Those of `x0 = 1.11; z0 = 0.035`, `r: [1.11, 0, 0.035]`, `x0;1,11;LU` or `x0 1.11`. One with no number is only kept if its name is known.
fn statements(line: &str) -> Vec<Statement> {
    let separator = [';', '\t', '|', ','].into_iter().find(|&separator| line.contains(separator));
    let labeled = line.split_once(':').filter(|(name, _)| !name.contains([';', '|', ',']));
    let mut found = match (labeled, separator) {
        _ if line.contains('=') => assignments(line),
        (Some((name, rest)), _) => vec![(name.into(), assigned(rest))],
        (None, Some(separator)) => in_cells(cells(line, separator as u8)).into_iter().collect(),
        (None, None) => line
            .trim()
            .split_once(' ')
            .map(|(name, rest)| (name.into(), assigned(rest)))
            .into_iter()
            .collect(),
    };
    found.retain(|(name, values)| is_known(name) || values.iter().any(|value| cell_number(value).is_some()));
    found
}

/// Between two equals signs stand a value, and then the next name.
fn assignments(line: &str) -> Vec<Statement> {
    let pieces: Vec<(&str, &str)> = line.split('=').map(split_off_name).collect();
    let last = line.rsplit('=').next().unwrap_or_default();
    let values = pieces[1..pieces.len() - 1].iter().map(|&(value, _)| value).chain([last]);
    pieces.iter().zip(values).map(|(&(_, name), value)| (name.into(), assigned(value))).collect()
}

/// What stands before the name that a text ends in, and that name. It is a few words if those are known, as `mass ratio` is, and else one.
fn split_off_name(text: &str) -> (&str, &str) {
    let text = text.trim_end();
    let word_starts = text.rmatch_indices([' ', '\t', ',', ';', ':', '(', '.']).map(|(place, _)| place + 1);
    let starts: Vec<usize> = word_starts.chain([0]).take(4).collect();
    let is_name = |&&start: &&usize| {
        !text[start..].contains([',', ';', ':', '.']) && Heading::read(&text[start..]).is_some()
    };
    text.split_at(*starts.iter().find(is_name).unwrap_or(&starts[0]))
}

/// A physical unit after the numbers joins the name, and any other words there are dropped.
fn entry((mut name, mut values): Statement, line: usize) -> (String, Node) {
    let count = values.iter().rposition(|value| cell_number(value).is_some()).map_or(1, |last| last + 1);
    if let Some(unit) = values.get(count).filter(|unit| is_physical(unit)) {
        name += &format!(" ({unit})");
    }
    values.resize(count, String::new());
    let mut nodes: Vec<Node> = values.into_iter().map(|text| Node::Text { line, text }).collect();
    (name.trim().into(), if nodes.len() == 1 { nodes.remove(0) } else { Node::List(nodes) })
}

/// The name in a row of a spreadsheet, and the values after it. If nothing follows, the value stands before.
fn in_cells(mut cells: Vec<String>) -> Option<Statement> {
    cells.retain(|cell| !cell.is_empty());
    let known = cells.iter().position(|cell| Heading::read(cell).is_some());
    let place = known.or_else(|| cells.iter().position(|cell| cell_number(cell).is_none()))?;
    let after = cells.split_off(place + 1);
    let name = cells.pop()?;
    Some((name, if after.is_empty() && place == 1 { cells } else { after }))
}

/// The values after an equals sign. Only between brackets does a comma part two numbers that have no space between them.
fn assigned(text: &str) -> Vec<String> {
    let text = text.trim().trim_end_matches([',', ';', ')', '.']);
    let is_scalar = text.starts_with(|c: char| c == '-' || c.is_ascii_digit());
    let words: Vec<&str> = match text.split_once('[').and_then(|(_, rest)| rest.split_once(']')) {
        Some((list, _)) if !is_scalar => list.split([',', ';', ' ', '\t']).collect(),
        _ if is_expression(text) => vec![text],
        _ => text.split_whitespace().map(|word| word.trim_end_matches([',', ';'])).collect(),
    };
    words.into_iter().filter(|word| !word.is_empty()).map(String::from).collect()
}
