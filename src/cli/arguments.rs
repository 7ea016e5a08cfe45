//! The command line's grammar. Values stay text here: the library reads and checks them, as it does a link's.

use clap::{Args, Parser, Subcommand, ValueEnum};
use heteroclinic::{Error, Scenario};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  heteroclinic connections --energy -1.585
  heteroclinic connections --jacobi 3.15 --count 20000 --frame jpl --output set.json
  heteroclinic connections --energy -1.585 --method mesh --format json";

const FIGURE_EXAMPLES: &str = "\
Examples:
  heteroclinic figure --list
  heteroclinic figure portrait --energy -1.5755 --output portrait.png
  heteroclinic figure all --output figures";

/// Every free route between two libration points of the restricted three-body problem
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The number of threads; the results do not depend on it [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Read the expansion files from this folder, instead of computing and caching them
    #[arg(long, global = true, value_name = "DIR")]
    pub expansions: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compute the connections at one energy
    #[command(after_help = EXAMPLES)]
    Connections {
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Draw one of the paper's figures, as SVG or PNG
    #[command(after_help = FIGURE_EXAMPLES)]
    Figure {
        /// Its name, or `all` for the paper's whole set at its own energies
        #[arg(required_unless_present = "list")]
        name: Option<String>,
        /// Name the figures
        #[arg(long)]
        list: bool,
        /// The file, ending in .svg or .png; for `all`, the folder
        #[arg(long, short, value_name = "FILE", required_unless_present = "list")]
        output: Option<PathBuf>,
        /// For `all`, the kind of file
        #[arg(long, default_value = "svg", value_parser = ["svg", "png"])]
        format: String,
        /// What connections are colored by: time-of-flight, closest-approach or z-amplitude
        #[arg(long, value_name = "PROPERTY", default_value = "z-amplitude")]
        color: String,
        #[command(flatten)]
        scenario: ScenarioFlags,
    },
    /// Write the expansion files of L1 and L2
    Expand {
        #[command(flatten)]
        system: SystemFlags,
        /// The folder to write them in
        #[arg(long, short, value_name = "DIR", default_value = ".")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct Destination {
    /// Write data to standard output, or to --output, in this format instead of a summary
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
    /// Write data to this file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Json,
}

/// Declares flags that each set the scenario's field of the same name.
macro_rules! scenario_flags {
    ($name:ident $(+ $part:ident: $part_type:ident)? { $($(#[$help:meta])* $field:ident: $value_name:literal,)* }) => {
        #[derive(Args)]
        pub struct $name {
            $($(#[$help])* #[arg(long, value_name = $value_name, allow_hyphen_values = true)] $field: Option<String>,)*
            $(#[command(flatten)] $part: $part_type,)?
        }

        impl $name {
            pub fn scenario(&self) -> Result<Scenario, Error> {
                let mut scenario = Scenario::default();
                self.apply(&mut scenario).map(|()| scenario)
            }

            fn apply(&self, scenario: &mut Scenario) -> Result<(), Error> {
                $(self.$part.apply(scenario)?;)?
                $(self.$field.iter().try_for_each(|text| scenario.set(stringify!($field), text))?;)*
                Ok(())
            }
        }
    };
}

scenario_flags!(SystemFlags {
    /// earth-moon, sun-earth, sun-mars, sun-jupiter, jupiter-europa, saturn-titan, saturn-enceladus or
    /// mars-phobos [default: earth-moon]
    system: "NAME",
    /// The small body's share of the mass, instead of --system
    mass_ratio: "MU",
    /// The order of the series, from 2 to 40 [default: 30]
    order: "N",
});

scenario_flags!(ScenarioFlags + system_flags: SystemFlags {
    /// The energy h, such as -1.585
    energy: "H",
    /// The Jacobi constant C = -2h, instead of --energy
    jacobi: "C",
    /// The point to leave, L1 or L2 [default: L2]
    from: "POINT",
    /// The point to reach [default: L1]
    to: "POINT",
    /// Crossings of the plane x = mu - 1, up to 15 [default: the fewest that has connections]
    crossings: "N",
    /// surface traces the whole set; mesh is the paper's search [default: surface]
    method: "METHOD",
    /// The least number of connections wanted [default: 1000]
    count: "N",
    /// The closest approach allowed, in radii of the small body [default: 2]
    keep_out: "RADII",
    /// Mesh points in each slice, for --method mesh [default: follows from --count]
    mesh_points: "N",
    /// Refine the pairs this close on the section, for --method mesh [default: the closest ones]
    match_tolerance: "XI",
    /// paper (momenta, small body at mu - 1) or jpl (velocities, small body at 1 - mu) [default: paper]
    frame: "FRAME",
});
