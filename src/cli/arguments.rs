//! The command line's grammar. Its commands and most of its flags come from the library's table of keys, which reads their values.
//!
//! Here are the rest: those that name files, and how the program is to run.

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use heteroclinic::{Command, Error, Key, Scenario, Settings};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  heteroclinic connections --energy -1.585 --output set.json
  heteroclinic trajectory set.json --select highest --epoch 2030-01-01 --output highest.oem
  heteroclinic routes --jacobi 3.15 --departure lissajous:15000
  heteroclinic orbit gateway
  heteroclinic mission earth:185 gateway moon:100
  heteroclinic atlas --system sun-earth
  heteroclinic figure portrait --energy -1.5755 --output portrait.png";

/// The argument that gives the key `place` without its flag.
const BARE_PLACE: &str = "bare-place";

/// The arguments that give the key `stops` without its flag.
const BARE_STOPS: &str = "bare-stops";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  heteroclinic completions bash > ~/.local/share/bash-completion/completions/heteroclinic
  heteroclinic completions fish > ~/.config/fish/completions/heteroclinic.fish";

pub fn grammar() -> clap::Command {
    let threads = Arg::new("threads")
        .long("threads")
        .value_name("N")
        .value_parser(value_parser!(u16).range(1..=1024))
        .help("The number of threads; the results do not depend on it [default: all cores]");
    let expansions = path("expansions", "DIR", "Read the expansion files from here, instead of the cache");
    let shell =
        Arg::new("shell").required(true).value_parser(value_parser!(clap_complete::Shell)).help("The shell");
    let completions = clap::Command::new("completions")
        .about("Write a shell's completion script")
        .after_help(COMPLETIONS_EXAMPLES)
        .arg(shell);
    clap::Command::new("heteroclinic")
        .version(env!("CARGO_PKG_VERSION"))
        .about("The free routes between two libration points of the restricted three-body problem")
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args([threads, expansions].map(|flag| flag.global(true).help_heading("Running")))
        .subcommands(Command::ALL.iter().copied().map(subcommand))
        .subcommand(completions)
}

fn subcommand(command: Command) -> clap::Command {
    let (about, examples) = command.help().split_once('\n').unwrap_or_default();
    clap::Command::new(command.to_string())
        .about(about)
        .after_help(format!("Examples:\n{examples}"))
        .args(keys_of(command).map(|key| flag(key).hide(!key.commands.contains(&command))))
        .args(files_of(command))
}

fn keys_of(command: Command) -> impl Iterator<Item = &'static Key> {
    Settings::keys().iter().filter(move |key| key.is_taken_by(command))
}

fn flag(key: &Key) -> Arg {
    let default = key.default.map(|default| format!(" [default: {default}]")).unwrap_or_default();
    let flag =
        Arg::new(key.name).long(key.name).value_name(key.placeholder).help(format!("{}{default}", key.help));
    if key.types == ["boolean"] {
        flag.num_args(0..=1).require_equals(true).default_missing_value("true")
    } else {
        flag.allow_hyphen_values(true)
    }
}

fn path(name: &'static str, placeholder: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(placeholder).value_parser(value_parser!(PathBuf)).help(help)
}

/// The arguments of a command that are no keys.
fn files_of(command: Command) -> Vec<Arg> {
    let file = |help| path("file", "FILE", help).long(None);
    let output = |placeholder, help| path("output", placeholder, help).short('o');
    let data = output("FILE", "Write data to this file");
    match command {
        Command::Trajectory => vec![
            file("A saved set or list of transfers to take it from, instead of computing one"),
            path("input", "FILE", "The same as FILE, spelled as for `figure`").conflicts_with("file"),
            data,
        ],
        Command::Orbit => vec![
            Arg::new(BARE_PLACE)
                .value_name("PLACE")
                .allow_hyphen_values(true)
                .required_unless_present("place")
                .conflicts_with("place")
                .help("The periodic orbit, or with no size its family; the same as --place"),
            data,
        ],
        Command::Mission => vec![
            Arg::new(BARE_STOPS)
                .value_name("PLACE")
                .num_args(1..)
                .required_unless_present("stops")
                .conflicts_with("stops")
                .help(
                    "The stops in their order, or one of artemis, genesis and gateway; the same as --stops",
                ),
            data,
        ],
        Command::Track => {
            vec![file("A vector table from Horizons, an OEM file, or a saved flight").required(true), data]
        }
        Command::Import => vec![file("A table of orbits, JPL's or your own").required(true), data],
        Command::Figure => vec![
            Arg::new("name")
                .value_name("NAME")
                .required_unless_present("list")
                .help("Its name, or `all` for the paper's whole set at its own energies"),
            Arg::new("list").long("list").action(ArgAction::SetTrue).help("Name the figures"),
            output("FILE", "The file, ending in .svg or .png; for `all`, the folder")
                .required_unless_present("list"),
            path("input", "FILE", "A saved set to draw, instead of computing one"),
            Arg::new("format")
                .long("format")
                .value_parser(["svg", "png"])
                .help("For `all`, the kind of file [default: svg]"),
        ],
        Command::Expand => vec![output("DIR", "The folder to write them in").default_value(".")],
        _ => vec![data],
    }
}

/// One command as it was typed.
pub struct Invocation<'a> {
    pub command: Command,
    pub matches: &'a ArgMatches,
    /// The keys that were given, with their texts.
    pub keys: Vec<(&'static str, String)>,
}

impl<'a> Invocation<'a> {
    pub fn new(command: Command, matches: &'a ArgMatches) -> Self {
        let given = |key: &Key| Some((key.name, matches.get_one::<String>(key.name)?.clone()));
        let bare =
            matches.try_get_one::<String>(BARE_PLACE).ok().flatten().map(|text| ("place", text.clone()));
        let stops = matches.try_get_many::<String>(BARE_STOPS).ok().flatten();
        let stops = stops.map(|places| ("stops", places.cloned().collect::<Vec<_>>().join("~")));
        Self { command, matches, keys: keys_of(command).filter_map(given).chain(bare).chain(stops).collect() }
    }

    /// `None` also if the command has no such argument.
    pub fn path(&self, name: &str) -> Option<&'a Path> {
        self.matches.try_get_one::<PathBuf>(name).ok().flatten().map(PathBuf::as_path)
    }

    /// Its keys, added to a scenario. Unless one of them names a format, the output's extension does, or else the kind of answer.
    pub fn settings_over(&self, scenario: &Scenario) -> Result<Settings, Error> {
        let read = |format: Option<&str>| {
            let keys = self.keys.iter().map(|(name, text)| (*name, text.as_str()));
            let format = format.map(|format| ("format", format));
            Settings::read_over(scenario.clone(), self.command, keys.chain(format))
        };
        let typed = read(None)?;
        let output = self.path("output");
        let writes_data = keys_of(self.command).any(|key| key.name == "format")
            && (output.is_some() || typed.asks_for_data());
        if !writes_data || typed.text("format").is_some() {
            return Ok(typed);
        }
        // Any other extension is the user's own business.
        let by_extension = output.and_then(|path| read(Some(path.extension()?.to_str()?)).ok());
        by_extension.map_or_else(|| read(Some(if typed.asks_for_flight() { "csv" } else { "json" })), Ok)
    }
}
