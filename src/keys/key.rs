//! What a row of the table of keys holds, and the types that a key's value can have.

use super::command::Command;
use super::values::Values;
use crate::error::Result;
use crate::text;
use serde::Serialize;

/// What a key is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum KeyGroup {
    /// It is a field of the scenario. Every command takes it, if only to warn that it has no effect.
    Scenario,
    /// It says what a command is to search for.
    Search,
    /// It says which flight is wanted, and in which model.
    Flight,
    /// It dates a flight in the real sky, or labels the file of an ideal one.
    Date,
    /// It says how a result is written or drawn.
    Output,
    /// It says how a table of orbits is read.
    Table,
}

type Setter = Box<dyn Fn(&mut Values, &str) -> Result<()> + Send + Sync>;

/// The declaration of one key.
#[derive(Serialize)]
#[non_exhaustive]
pub struct Key {
    /// In lower case, with hyphens between its words.
    pub name: &'static str,
    /// What the help calls its value.
    pub placeholder: &'static str,
    /// What it is about.
    pub group: KeyGroup,
    /// The commands on which it can have an effect.
    pub commands: &'static [Command],
    /// What it does, with the values that it allows.
    pub help: String,
    /// What holds if it is left out: a value, or else some words.
    pub default: Option<&'static str>,
    /// What Python and JavaScript may give: any of `number`, `integer`, `boolean`, `string`, `numbers` and `date`.
    pub types: &'static [&'static str],
    /// The only names that it takes, if it is a choice.
    pub choices: Vec<&'static str>,
    /// The least and the greatest whole number that it takes.
    pub limits: Option<[usize; 2]>,
    #[serde(skip)]
    pub(super) set: Setter,
}

/// A type of value: what is said of it in a [`Key`], and how it is read from a key's name and its text.
pub(super) struct Type<T> {
    types: &'static [&'static str],
    choices: Vec<&'static str>,
    limits: Option<[usize; 2]>,
    read: Reader<T>,
}

type Reader<T> = Box<dyn Fn(&str, &str) -> Result<T> + Send + Sync>;

/// A type that a function of its own reads.
pub(super) fn parsed<T>(
    types: &'static [&'static str],
    read: impl Fn(&str, &str) -> Result<T> + Send + Sync + 'static,
) -> Type<T> {
    Type { types, choices: Vec::new(), limits: None, read: Box::new(read) }
}

/// A finite number. The example is for the message about one that is not.
pub(super) fn number(example: &'static str) -> Type<f64> {
    parsed(&["number"], move |name, typed| text::number(name, typed, example))
}

/// A number of km, seconds or days, which may have its thousands marked.
pub(super) fn quantity(example: &'static str) -> Type<f64> {
    parsed(&["number"], move |name, typed| text::quantity(name, typed, example))
}

/// A whole number, with the least and the greatest that it may be if those are fixed.
pub(super) fn whole(example: &'static str, limits: Option<[usize; 2]>) -> Type<usize> {
    Type { limits, ..parsed(&["integer"], move |name, typed| text::whole_number(name, typed, example)) }
}

/// One of a few named values.
pub(super) fn choice<T: Copy + Sync>(named: &'static [(&'static str, T)]) -> Type<T> {
    let choices = named.iter().map(|&(name, _)| name).collect();
    Type { choices, ..parsed(&["string"], move |name, typed| text::choice(name, typed, named)) }
}

impl<T> Type<T> {
    /// Declares the only names that its own function reads.
    pub fn one_of(self, choices: impl IntoIterator<Item = &'static str>) -> Self {
        Self { choices: choices.into_iter().collect(), ..self }
    }
}

/// A key of a type, and where its value goes. Its group is that of its place in the table.
pub(super) fn key<T: 'static>(
    name: &'static str,
    placeholder: &'static str,
    Type { types, choices, limits, read }: Type<T>,
    store: fn(&mut Values, T),
) -> Key {
    let set = move |values: &mut Values, typed: &str| read(name, typed).map(|value| store(values, value));
    Key { choices, limits, ..key_by_command(name, placeholder, types, set) }
}

/// A key whose text is read in a way that depends on the command.
pub(super) fn key_by_command(
    name: &'static str,
    placeholder: &'static str,
    types: &'static [&'static str],
    set: impl Fn(&mut Values, &str) -> Result<()> + Send + Sync + 'static,
) -> Key {
    Key {
        name,
        placeholder,
        group: KeyGroup::Scenario,
        commands: &[],
        help: String::new(),
        default: None,
        types,
        choices: Vec::new(),
        limits: None,
        set: Box::new(set),
    }
}

impl Key {
    /// Gives it the commands that use it and its help, to which its choices and its limits are added.
    pub(super) fn used_by(self, commands: &'static [Command], help: &str) -> Self {
        let allowed = match self.limits {
            Some([least, most]) => format!(", from {least} to {}", text::grouped(most)),
            None if self.choices.is_empty() => String::new(),
            None => format!(" [one of: {}]", self.choices.join(", ")),
        };
        Self { commands, help: format!("{help}{allowed}"), ..self }
    }

    pub(super) fn by_default(self, default: &'static str) -> Self {
        Self { default: Some(default), ..self }
    }

    /// Whether a command takes it, with or without effect.
    pub fn is_taken_by(&self, command: Command) -> bool {
        self.group == KeyGroup::Scenario || self.commands.contains(&command)
    }

    pub(super) fn check_limits(&self, typed: &str) -> Result<()> {
        let Some(limits) = self.limits else { return Ok(()) };
        text::check_range(self.name, text::whole_number(self.name, typed, "")?, limits)
    }
}
