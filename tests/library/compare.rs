//! Holds a file against a sample of it: all of its words exactly, and all of its numbers within a tolerance.

use serde_json::Value;

/// What is left of an equation is noise, so it is only held below the bound that the solver keeps to.
const NOISE: [(&str, f64); 4] =
    [("residual", 2e-9), ("defect", 1e-10), ("position_defect_m", 0.2), ("velocity_defect_mm_s", 1e-4)];
/// `moved_km` may grow, since more of a flight may be measured. It may fall only to this share of the sample's.
const LEAST_SHARE_MOVED: f64 = 0.999;
/// A number that should be zero may be this far from it.
const ROUNDING: f64 = 1e-14;
/// About a tenth of a billionth of the time that a route takes.
const DATE_TOLERANCE_S: f64 = 2e-4;

/// A sample's name, which ends in its format, and by what share its numbers may differ.
///
/// A number in a table of states is measured against the largest in its column, one in a vector against the largest in that,
/// and any other against itself.
pub struct Comparison<'a> {
    pub name: &'a str,
    pub tolerance: f64,
}

impl Comparison<'_> {
    pub fn files(&self, then: &str, now: &str) {
        let now = &without_shadows(now);
        match self.name.rsplit('.').next().unwrap() {
            "json" => {
                self.json("", &serde_json::from_str(then).unwrap(), &serde_json::from_str(now).unwrap());
            }
            "csv" => self.csv(then, now),
            "oem" => self.oem(then, now),
            format => panic!("{format} is no format"),
        }
    }

    /// Fields may have been added, and may be in another order.
    pub fn json(&self, path: &str, then: &Value, now: &Value) {
        let numbers = |list: &Value| list.as_array()?.iter().map(Value::as_f64).collect::<Option<Vec<_>>>();
        let table = |rows: &Value| rows.as_array()?.iter().map(numbers).collect::<Option<Vec<_>>>();
        match (then, now) {
            (Value::Object(then), Value::Object(now)) => {
                for (key, value) in then {
                    let path = format!("{path}.{key}");
                    let new = now.get(key).unwrap_or_else(|| panic!("{}: {path} is gone", self.name));
                    self.json(&path, value, new);
                }
            }
            (Value::Array(old), Value::Array(new)) => {
                assert_eq!(old.len(), new.len(), "{}: the length of {path}", self.name);
                if let (Some(old), Some(new)) = (table(then), table(now)) {
                    return self.table(path, &old, &new);
                }
                let size = numbers(then).map(largest);
                for (index, (old, new)) in old.iter().zip(new).enumerate() {
                    let path = format!("{path}[{index}]");
                    match (size, old.is_f64(), new.as_f64()) {
                        (Some(size), true, Some(new)) => self.number(&path, old.as_f64().unwrap(), new, size),
                        _ => self.json(&path, old, new),
                    }
                }
            }
            (Value::Number(old), Value::Number(new)) if old.is_f64() => {
                let [old, new] = [old, new].map(|number| number.as_f64().unwrap());
                self.number(path, old, new, old.abs());
            }
            (Value::String(old), Value::String(new)) => self.text(path, old, new),
            _ => assert_eq!(then, now, "{}: {path}", self.name),
        }
    }

    fn csv(&self, then: &str, now: &str) {
        assert_eq!(then.lines().next(), now.lines().next(), "{}: the header", self.name);
        let [then, now] = [then, now].map(|text| {
            let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
            reader.records().map(Result::unwrap).collect::<Vec<_>>()
        });
        assert_eq!(then.len(), now.len(), "{}: the number of rows", self.name);
        for (column, heading) in then[0].iter().enumerate() {
            let size = largest(then[1..].iter().filter_map(|row| row[column].parse().ok()));
            for row in 1..then.len() {
                let (path, old, new) =
                    (format!("row {row}.{heading}"), &then[row][column], &now[row][column]);
                match (old.parse(), new.parse()) {
                    _ if old == new => {}
                    (Ok(old), Ok(new)) => self.number(&path, old, new, size),
                    _ => self.text(&path, old, new),
                }
            }
        }
    }

    fn oem(&self, then: &str, now: &str) {
        assert_eq!(then.lines().count(), now.lines().count(), "{}: the number of lines", self.name);
        let mut states = [Vec::new(), Vec::new()];
        for (index, (old, new)) in then.lines().zip(now.lines()).enumerate() {
            let path = format!("line {}", index + 1);
            if old.starts_with("CREATION_DATE = ") {
                assert!(
                    new.starts_with("CREATION_DATE = ") && new.len() == old.len(),
                    "{}: {new}",
                    self.name
                );
            } else if old.starts_with(|c: char| c.is_ascii_digit()) {
                let [old, new] = [old, new].map(|line| line.split(' ').collect::<Vec<_>>());
                self.text(&path, old[0], new[0]);
                for (states, words) in states.iter_mut().zip([old, new]) {
                    let digits =
                        |word: &str| word.split('e').next().unwrap().matches(char::is_numeric).count();
                    assert!(words[1..].iter().all(|word| digits(word) == 16), "{}: {path}", self.name);
                    states.push(words[1..].iter().map(|word| word.parse().unwrap()).collect());
                }
            } else {
                self.text(&path, old, new);
            }
        }
        self.table("states", &states[0], &states[1]);
    }

    fn table(&self, path: &str, then: &[Vec<f64>], now: &[Vec<f64>]) {
        let width = then.first().map_or(0, Vec::len);
        assert!(now.iter().all(|row| row.len() == width), "{}: the width of {path}", self.name);
        for column in 0..width {
            let size = largest(then.iter().map(|row| row[column]));
            for (row, (old, new)) in then.iter().zip(now).enumerate() {
                self.number(&format!("{path}[{row}][{column}]"), old[column], new[column], size);
            }
        }
    }

    /// The last part of the path says what kind of number it is.
    fn number(&self, path: &str, then: f64, now: f64, size: f64) {
        let key = path.rsplit('.').next().unwrap();
        let holds = match NOISE.iter().find(|(name, _)| *name == key) {
            Some(&(_, bound)) => (0.0..=bound).contains(&now),
            None if key == "moved_km" => now >= LEAST_SHARE_MOVED * then,
            // The release took the widest of some samples, and fell short of the true extent by up to this.
            None if path.contains("_orbit.amplitudes")
                && self.name.starts_with("transfers")
                && now > then =>
            {
                now < then * (1.0 + 3e-4)
            }
            None => (now - then).abs() <= self.tolerance * size + ROUNDING,
        };
        assert!(holds, "{}: {path} was {then}, and is {now}", self.name);
    }

    /// A sentence, a date or a link.
    fn text(&self, path: &str, then: &str, now: &str) {
        let differs = format!("{}: {path} was {then:?}, and is {now:?}", self.name);
        let [then, now] = [then, now].map(|text| text.split(' ').collect::<Vec<_>>());
        assert_eq!(then.len(), now.len(), "{differs}");
        for (index, (old, new)) in then.iter().zip(&now).enumerate() {
            let key = match then[..index] {
                [.., "moved", "by", "up", "to"] => Some("moved_km"),
                [.., "meet", "within"] => Some("position_defect_m"),
                [.., "meet", "within", _, "m", "and"] => Some("velocity_defect_mm_s"),
                _ => None,
            };
            if let Some(key) = key {
                let [old, new] = [old, new].map(|word| word.replace(',', "").parse().expect(&differs));
                self.number(&format!("{path}.{key}"), old, new, 0.0);
            } else if let (Some(old), Some(new)) = (seconds_of(old), seconds_of(new)) {
                assert!((new - old).abs() <= DATE_TOLERANCE_S, "{differs}");
            } else {
                let [(old_words, old), (new_words, new)] = [old, new].map(|word| split_numbers(word));
                assert_eq!(old_words, new_words, "{differs}");
                for (old, new) in old.into_iter().zip(new) {
                    assert!((new - old).abs() <= self.tolerance * old.abs() + ROUNDING, "{differs}");
                }
            }
        }
    }
}

/// A real flight's story now ends with its shadows: in the message of a JSON file, and in comments of an OEM file.
fn without_shadows(file: &str) -> String {
    const STARTS: [&str; 3] = ["It meets no eclipse", "It is in the ", "The Moon "];
    let is_comment = |line: &str| {
        line.strip_prefix("COMMENT ").is_some_and(|text| STARTS.iter().any(|start| text.starts_with(start)))
    };
    let shortened =
        |line: &str| match STARTS.iter().filter_map(|start| line.find(&format!(". {start}"))).min() {
            Some(end) if line.contains("\"message\"") => format!("{}.\",\n", &line[..end]),
            _ => format!("{line}\n"),
        };
    file.lines().filter(|line| !is_comment(line)).map(shortened).collect()
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).fold(0.0, f64::max)
}

/// A word with `#` in the place of each number, and those numbers.
fn split_numbers(mut word: &str) -> (String, Vec<f64>) {
    let (mut rest, mut numbers) = (String::new(), Vec::new());
    while let Some(start) = word.find(|c: char| c.is_ascii_digit()) {
        let (before, digits) = word.split_at(start);
        let reach = digits.find(|c| !"0123456789.e-".contains(c)).unwrap_or(digits.len());
        let is_number = |text: &str| !text.ends_with('.') && text.parse::<f64>().is_ok();
        let end = (1..=reach).rev().find(|&end| is_number(&digits[..end])).unwrap();
        rest += &format!("{before}#");
        numbers.push(digits[..end].parse().unwrap());
        word = &digits[end..];
    }
    (rest + word, numbers)
}

/// Since the start of 2000, of a date such as `2030-01-31T12:00:00.000000`.
pub fn seconds_of(date: &str) -> Option<f64> {
    let parts: Vec<f64> = date.split(['-', 'T', ':']).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (&[year, month, day, hour, minute, second], 26..) = (&parts[..], date.len()) else { return None };
    let days = crate::support::days_since_2000(year as i64, month as usize, day as i64);
    Some(((days as f64 * 24.0 + hour) * 60.0 + minute) * 60.0 + second)
}

#[test]
fn a_comparison_passes_noise_and_new_fields_and_nothing_else() {
    let holds = |name: &str, then: &str, from: &str, to: &str| {
        assert!(then.contains(from), "{from}");
        let now = then.replacen(from, to, 1);
        std::panic::catch_unwind(|| Comparison { name, tolerance: 1e-9 }.files(then, &now)).is_ok()
    };
    let json = r#"{"burn":null,"moved_km":5243.0,"defect":1e-13,"link":"a=-0.25_1.0","states":[[0.0,4e5,0.5]],
        "message":"It moved by up to 5,243 km, and passes 24,390 km. Its arcs meet within 4.2e-5 m and 4.2e-7 mm/s."}"#;
    let csv = "date,x,leg\n2030-01-31T00:00:00.000000,0.5,1\n";
    let oem = "CREATION_DATE = 2026\nTIME_SYSTEM = TDB\n2030-01-31T00:00:00.000000 1.000000000000000e0\n";
    for (name, then, from, to, passes) in [
        ("a.json", json, "{", r#"{"new":1,"#, true),
        ("a.json", json, r#""burn":null,"#, "", false),
        ("a.json", json, "5243.0", "6000.0", true),
        ("a.json", json, "5243.0", "5230.0", false),
        ("a.json", json, "5,243", "15,000", true),
        ("a.json", json, "5,243", "5,230", false),
        ("a.json", json, "24,390", "24,391", false),
        ("a.json", json, "1e-13", "7e-12", true),
        ("a.json", json, "1e-13", "1e-8", false),
        ("a.json", json, "4.2e-7", "1.0e-6", true),
        ("a.json", json, "4.2e-5", "4.2e0", false),
        ("a.json", json, "0.25_", "0.25000000000001_", true),
        ("a.json", json, "-0.25", "0.25", false),
        ("a.json", json, "0.5]", "0.500000002]", false),
        ("a.csv", csv, "0.5", "0.5000000001", true),
        ("a.csv", csv, "0.5", "0.500000002", false),
        ("a.csv", csv, "leg", "part", false),
        ("a.csv", csv, "01-31T00:00:00.000000", "01-30T23:59:59.999999", true),
        ("a.csv", csv, "00.000000", "00.001000", false),
        ("a.oem", oem, "2026", "2027", true),
        ("a.oem", oem, "TDB", "UTC", false),
        ("a.oem", oem, "1.000000000000000", "1.000000002000000", false),
        ("a.oem", oem, "1.000000000000000", "1.0", false),
    ] {
        assert_eq!(holds(name, then, from, to), passes, "{name}: {from} to {to}");
    }
}
