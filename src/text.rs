//! Values as people type them, on the command line or in a link, and as they read them.
//!
//! Every front end passes its text here, so a true minus sign, a decimal comma or a capital means the same everywhere, and a
//! mistake gets the same message.

use crate::error::{Error, Result, require};

/// Longer values are cut short when a message repeats them.
const QUOTED_CHARACTERS: usize = 40;

/// A user's text for a message: in quotes, with control characters escaped.
pub(crate) fn quoted(text: &str) -> String {
    let mut shown: String = text.chars().take(QUOTED_CHARACTERS).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    format!("{shown:?}")
}

/// A key or a name in its usual spelling: lower case, with hyphens between the words.
pub(crate) fn word(text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || "_-–—".contains(c))
        .filter(|word| !word.is_empty())
        .collect();
    words.join("-").to_lowercase()
}

/// Without spaces, and with any kind of dash as a minus sign.
fn plain(text: &str) -> String {
    text.chars().filter(|c| !c.is_whitespace()).map(|c| if "−–—‐".contains(c) { '-' } else { c }).collect()
}

/// A finite number, with a decimal point or comma.
pub(crate) fn number(key: &str, text: &str, example: &str) -> Result<f64> {
    let value = plain(text).replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| {
        Error::Input(format!("{key} {} is not a finite number: give one such as {example}", quoted(text)))
    })
}

/// A number, or one divided by another: `1/82.3`.
pub(crate) fn ratio(key: &str, text: &str, example: &str) -> Result<f64> {
    let value = match text.split_once('/') {
        Some((above, below)) => {
            number(key, above, example).and_then(|a| Ok(a / quantity(key, below, example)?))
        }
        None => return number(key, text, example),
    };
    value.ok().filter(|value| value.is_finite()).ok_or_else(|| {
        Error::Input(format!(
            "{key} {} is not a finite number: give one such as {example} or 1/82.3",
            quoted(text)
        ))
    })
}

/// A number of km, seconds or days. There a comma before three digits marks thousands, as in what we print.
pub(crate) fn quantity(key: &str, text: &str, example: &str) -> Result<f64> {
    let plain = plain(text);
    let mut groups = plain.split('.').next().unwrap_or_default().split(',');
    let is_grouped = groups.next().is_some_and(|first| first.len() <= 3 && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3);
    // A refusal quotes the text as it was typed.
    let ungrouped = number(key, &text.replace(',', ""), example).ok().filter(|_| is_grouped);
    ungrouped.map_or_else(|| number(key, text, example), Ok)
}

/// A whole number, which may have its thousands marked or be written as `1e5`.
pub(crate) fn whole_number(key: &str, text: &str, example: &str) -> Result<usize> {
    let plain = plain(text);
    let is_grouped = plain.split([',', '_', '\'']).skip(1).all(|group| group.len() == 3);
    let digits = if is_grouped { plain.replace([',', '_', '\''], "") } else { plain };
    let value = digits.parse().ok().filter(|value: &f64| *value >= 0.0 && value.fract() == 0.0);
    // The cast saturates, so a huge value is still refused by its limit.
    value.map(|value| value as usize).ok_or_else(|| {
        Error::Input(format!(
            "{key} {} is not a positive whole number: give one such as {example}",
            quoted(text)
        ))
    })
}

/// Refuses a whole number that is outside the least and the greatest that it may be.
pub(crate) fn check_range(key: &str, value: usize, [least, most]: [usize; 2]) -> Result<()> {
    // Only the limits in the thousands are lower in a browser.
    let place = if cfg!(target_arch = "wasm32") && most >= 1000 { " in a browser" } else { "" };
    require!(
        (least..=most).contains(&value),
        "{key} {value} is out of range: it must be from {least} to {}{place}",
        grouped(most)
    );
    Ok(())
}

/// One of a few named values.
pub(crate) fn choice<T: Copy>(key: &str, text: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|(name, _)| word(name) == word(text)).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        Error::Input(format!("{key} {} is unknown: it must be one of {}", quoted(text), names.join(", ")))
    })
}

/// A count with its thousands marked.
pub(crate) fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// A count and its noun: `1 crossing`, `5 crossings`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A positive quantity to four digits or to its units, with its thousands marked.
pub(crate) fn amount(value: f64) -> String {
    if value >= 1000.0 || value.fract() == 0.0 {
        return grouped(value.round() as usize);
    }
    format!("{value:.*}", (3.0 - value.log10().floor()).min(12.0) as usize)
}

/// Such as `a, b and c`.
pub(crate) fn listed(items: &[String]) -> String {
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// One line in the characters that files of older standards allow.
pub(crate) fn in_ascii(text: &str) -> String {
    let plain = text.replace('²', "**2").replace('°', " degrees").replace(['–', '−'], "-").replace('’', "'");
    plain.chars().map(|c| if c == ' ' || c.is_ascii_graphic() { c } else { '?' }).collect()
}
