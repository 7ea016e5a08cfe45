//! A flight's file with its states at the times of a sample's. Which times are listed is no part of the promise; the path is.

use crate::compare::seconds_of;
use crate::support::{assert_close, interpolated};

/// A line with a state: its time and state, the text of that time, and the cells that follow them.
struct Row<'a> {
    numbers: Vec<f64>,
    time: &'a str,
    rest: String,
}

fn row(line: &str) -> Option<Row<'_>> {
    let line =
        line.strip_prefix("    [").or(line.starts_with(|c: char| c.is_ascii_digit()).then_some(line))?;
    let cells: Vec<&str> = line.splitn(8, [',', ' ', ']']).collect();
    let numbers =
        cells[..7].iter().map(|cell| seconds_of(cell).unwrap_or_else(|| cell.parse().unwrap())).collect();
    Some(Row { numbers, time: cells[0], rest: cells.get(7).copied().unwrap_or_default().into() })
}

/// A burn's time stands twice, and parts two coasts.
fn coasts(text: &str) -> Vec<Vec<Row<'_>>> {
    let mut coasts: Vec<Vec<Row>> = Vec::new();
    for row in text.lines().filter_map(row) {
        match coasts.last_mut().filter(|coast| coast[coast.len() - 1].time != row.time) {
            Some(coast) => coast.push(row),
            None => coasts.push(vec![row]),
        }
    }
    coasts
}

/// The file `now`, of the circular problem, with each coast interpolated to the times that it has in `then`.
pub fn at_times_of(name: &str, then: &str, now: &str) -> String {
    let [old_coasts, new_coasts] = [then, now].map(coasts);
    assert_eq!(old_coasts.len(), new_coasts.len(), "{name}");
    let mut text = String::new();
    let mut lines = now.lines().peekable();
    for (index, (old, new)) in old_coasts.iter().zip(&new_coasts).enumerate() {
        while let Some(line) = lines.next_if(|line| row(line).is_none()) {
            text += &format!("{line}\n");
        }
        lines.nth(new.len() - 1);
        let [old_span, new_span] =
            [old, new].map(|coast| [coast[0].numbers[0], coast[coast.len() - 1].numbers[0]]);
        for (old, new) in old_span.into_iter().zip(new_span) {
            assert_close(new, old, 1e-9 * (old_span[1] - old_span[0]));
        }
        assert!(name.ends_with("json") || new.iter().all(|row| row.rest == new[0].rest), "{name}");
        let since_start = |row: &Row| [&[row.numbers[0] - old_span[0]], &row.numbers[1..]].concat();
        let table: Vec<Vec<f64>> = new.iter().map(since_start).collect();
        for (place, row) in old.iter().enumerate() {
            let state = &interpolated(&table, since_start(row)[0], 10)[1..];
            let joined = |spell: fn(&f64) -> String, between| {
                state.iter().map(spell).collect::<Vec<_>>().join(between)
            };
            let is_last = index + 1 == old_coasts.len() && place + 1 == old.len();
            text += &match name.rsplit('.').next().unwrap() {
                "oem" => format!("{} {}\n", row.time, joined(|value| format!("{value:.15e}"), " ")),
                "csv" => {
                    format!("{},{},{}\n", row.time, joined(|value| format!("{value:?}"), ","), new[0].rest)
                }
                _ => format!(
                    "    [{},{}]{}\n",
                    row.time,
                    joined(|value| format!("{value:?}"), ","),
                    if is_last { "" } else { "," }
                ),
            };
        }
    }
    text.extend(lines.map(|line| format!("{line}\n")));
    let [old_index, new_index] =
        [&old_coasts, &new_coasts].map(|coasts| format!("\"first_after_burn\": {},", coasts[0].len()));
    text.replace(&new_index, &old_index)
}
