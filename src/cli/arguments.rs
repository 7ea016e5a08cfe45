//! The command line's grammar. Values stay text here: the library reads and checks them, as it does a link's.
//!
//! The comments on the flags are their help.

use clap::{Args, Parser, Subcommand};
use heteroclinic::{EphemerisQuery, Error, Export, Format, JourneyQuery, RouteQuery, Scenario};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  heteroclinic connections --energy -1.585 --output set.json
  heteroclinic trajectory set.json --select highest --epoch 2030-01-01 --output highest.oem
  heteroclinic routes --jacobi 3.15 --departure lissajous:15000
  heteroclinic atlas --system sun-earth
  heteroclinic figure portrait --energy -1.5755 --output portrait.png";

const ROUTES_EXAMPLES: &str = "\
Examples:
  heteroclinic routes --jacobi 3.15
  heteroclinic routes --departure northern-halo:15250
  heteroclinic routes --jacobi 3.15 --departure lissajous:15000 --longest-flight 20.5
  heteroclinic routes --jacobi 3.15 --departure lissajous:15000 --arrival lissajous:30500 --output routes.csv

In a system without physical units, lengths and times are nondimensional.";

const TRANSFER_EXAMPLES: &str = "\
Examples:
  heteroclinic transfer --departure L2:northern-halo:15250 --arrival L1:northern-halo:20000
  heteroclinic transfer --departure L2:southern-halo:30000 --arrival halos.csv:40 --longest-flight 30 --output list.json
  heteroclinic transfer --departure L2:planar-lyapunov --arrival L1:planar-lyapunov --jacobi 3.15 --select 1 --output free.oem

ORBIT is POINT:FAMILY:KM for a halo of that z amplitude; POINT:FAMILY:C=3.15, or POINT:FAMILY with --jacobi, for a halo or a
Lyapunov orbit; FILE:ROW of a table; or x_y_z_vx_vy_vz_period in the jpl frame.";

const JOURNEY_EXAMPLES: &str = "\
Examples:
  heteroclinic journey --system sun-jupiter --jacobi 3.03 --jacobi-convention koon --exterior 2:3 --interior 3:2
  heteroclinic journey --jacobi 3.15 --turns 0,4 --frame jpl --output journey.csv";

const ATLAS_EXAMPLES: &str = "\
Examples:
  heteroclinic atlas
  heteroclinic atlas --system jupiter-europa --units km --output atlas.csv";

const TRAJECTORY_EXAMPLES: &str = "\
Examples:
  heteroclinic trajectory --energy -1.585 --select closest --frame jpl --units km --output closest.csv
  heteroclinic trajectory set.json --select 17 --epoch 2030-01-01T00:00:00 --output transfer.oem
  heteroclinic trajectory --jacobi 3.15 --model ephemeris --epoch 2030-01-31 --output real.oem";

const IMPORT_EXAMPLES: &str = "\
Examples:
  heteroclinic import periodic_orbits.csv
  heteroclinic import periodic_orbits.csv --row 40 --output nearest.json
  heteroclinic import halos.txt --columns x,z,vy,period --mass-ratio 1/82.3";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  heteroclinic completions bash > ~/.local/share/bash-completion/completions/heteroclinic
  heteroclinic completions fish > ~/.config/fish/completions/heteroclinic.fish";

const CONNECTIONS_EXAMPLES: &str = "\
Examples:
  heteroclinic connections --energy -1.585
  heteroclinic connections --jacobi 3.15 --count 20000 --frame jpl --output set.json
  heteroclinic connections --energy -1.585 --method mesh --format json
  heteroclinic connections --system sun-jupiter --jacobi 3.029 --via interior --resonance 3:2";

const FIGURE_EXAMPLES: &str = "\
Examples:
  heteroclinic figure --list
  heteroclinic figure portrait --energy -1.5755 --output portrait.png
  heteroclinic figure all --output figures";

/// The free routes between two libration points of the restricted three-body problem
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
    #[command(after_help = CONNECTIONS_EXAMPLES)]
    Connections {
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Find the connections between chosen orbits
    #[command(after_help = ROUTES_EXAMPLES)]
    Routes {
        #[command(flatten)]
        query: RouteFlags,
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Find the cheapest single burns between two periodic orbits
    #[command(after_help = TRANSFER_EXAMPLES)]
    Transfer {
        #[command(flatten)]
        query: TransferFlags,
        /// Write the two legs of this row, counted from 1, instead of the list [default: 1 for oem]
        #[arg(long, value_name = "ROW")]
        select: Option<String>,
        #[command(flatten)]
        flight: FlightFlags,
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Join routes outside and inside the small body's orbit into one trajectory, like a comet's
    #[command(after_help = JOURNEY_EXAMPLES)]
    Journey {
        #[command(flatten)]
        query: JourneyFlags,
        #[command(flatten)]
        labels: OemFlags,
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Sweep the energy, and describe each family of connections
    #[command(after_help = ATLAS_EXAMPLES)]
    Atlas {
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Write one connection's trajectory, as CSV unless another format is asked for
    #[command(after_help = TRAJECTORY_EXAMPLES)]
    Trajectory {
        /// A saved set or list of transfers to take it from, instead of computing one
        file: Option<PathBuf>,
        /// The same as FILE, spelled as for `figure`
        #[arg(long, value_name = "FILE", conflicts_with = "file")]
        input: Option<PathBuf>,
        /// highest, closest, planar, planar-2, a row of the set from 1, or y_z_py_pz as in a link
        #[arg(long, value_name = "WHICH", default_value = "highest", allow_hyphen_values = true)]
        select: String,
        #[command(flatten)]
        flight: FlightFlags,
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// List the orbits in a table, JPL's or your own, or find the routes of one
    #[command(after_help = IMPORT_EXAMPLES)]
    Import {
        /// A table of nondimensional states in JPL's frame, or a reply of JPL's API
        file: PathBuf,
        /// The orbit to find connections for, counted from 1
        #[arg(long, value_name = "N")]
        row: Option<usize>,
        /// The columns of a table whose header is missing or unknown, such as x,z,vy,period; skip leaves one out
        #[arg(long, value_name = "NAMES")]
        columns: Option<String>,
        #[command(flatten)]
        scenario: ScenarioFlags,
        #[command(flatten)]
        destination: Destination,
    },
    /// Draw a figure, as SVG or PNG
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
        /// A saved set to draw, instead of computing one
        #[arg(long, value_name = "FILE")]
        input: Option<PathBuf>,
        /// For `all`, the kind of file [default: svg]
        #[arg(long, value_parser = ["svg", "png"])]
        format: Option<String>,
        /// What connections are colored by: time-of-flight, closest-approach or z-amplitude [default: z-amplitude]
        #[arg(long, value_name = "PROPERTY")]
        color: Option<String>,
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
    /// Write a shell's completion script
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Destination {
    /// Write data in this format: json, csv, or for a trajectory oem [default: the extension of --output]
    #[arg(long, value_name = "FORMAT")]
    pub format: Option<String>,
    /// Write data to this file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// nondimensional, or km for km, km/s and days [default: nondimensional]
    #[arg(long, value_name = "UNITS")]
    pub units: Option<String>,
}

impl Destination {
    /// Otherwise a summary is wanted.
    pub fn wants_data(&self) -> bool {
        self.format.is_some() || self.output.is_some()
    }

    /// The format is `usual` unless the flag or the file's extension names one.
    pub fn export(&self, usual: Format) -> Result<Export, Error> {
        let mut export = Export::default();
        export.format = usual;

        if let Some(extension) = self.output.as_ref().and_then(|path| path.extension()?.to_str()) {
            // Any other extension is the user's own business.
            let _ = export.set("format", extension);
        }
        self.format.iter().try_for_each(|text| export.set("format", text))?;
        self.units.iter().try_for_each(|text| export.set("units", text)).map(|()| export)
    }
}

/// How one flight is written.
#[derive(Args)]
pub struct FlightFlags {
    /// circular, or ephemeris to correct it among the real Sun, Earth and Moon [default: circular]
    #[arg(long, value_name = "MODEL")]
    pub model: Option<String>,
    /// For ephemeris, how often it goes around the orbit at each end, up to 30 [default: 2]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub turns: Option<String>,
    #[command(flatten)]
    pub labels: OemFlags,
}

/// What an OEM file says besides its states.
#[derive(Args, Clone)]
pub struct OemFlags {
    /// For oem, 1.0 (as GMAT needs) or 2.0 [default: 2.0]
    #[arg(long, value_name = "VERSION")]
    pub oem_version: Option<String>,
    /// The clock of the epoch and of the dates written: tdb or utc [default: tdb]
    #[arg(long, value_name = "CLOCK")]
    pub time_system: Option<String>,
    /// When it leaves its orbit, such as 2030-01-31 or "31 Jan 2030 12:00" [default for oem: 2000-01-01T12:00:00]
    #[arg(long, value_name = "DATE")]
    pub epoch: Option<String>,
    /// For oem, the body at the origin, if the system has no name [default: the small body, or a stand-in]
    #[arg(long, value_name = "BODY")]
    pub center_name: Option<String>,
}

impl OemFlags {
    pub fn export(&self, destination: &Destination) -> Result<Export, Error> {
        let mut export = destination.export(Format::Csv)?;
        for (key, text) in [
            ("epoch", &self.epoch),
            ("center-name", &self.center_name),
            ("oem-version", &self.oem_version),
            ("time-system", &self.time_system),
        ] {
            text.iter().try_for_each(|text| export.set(key, text))?;
        }
        Ok(export)
    }
}

impl FlightFlags {
    /// `None` for the circular model.
    pub fn ephemeris_query(&self) -> Result<Option<EphemerisQuery>, Error> {
        match self.model.as_ref().map(|text| text.trim().to_lowercase()).as_deref() {
            None | Some("circular") => return Ok(None),
            Some("ephemeris") => {}
            Some(other) => {
                return Err(Error::Input(format!(
                    "model {other:?} is unknown: it must be one of circular, ephemeris"
                )));
            }
        }
        let mut query = EphemerisQuery::default();
        for (key, text) in
            [("epoch", &self.labels.epoch), ("turns", &self.turns), ("time-system", &self.labels.time_system)]
        {
            text.iter().try_for_each(|text| query.set(key, text))?;
        }
        Ok(Some(query))
    }
}

#[derive(Args)]
pub struct JourneyFlags {
    /// The resonance outside the small body's orbit, such as 2:3 [default: that of the quickest route]
    #[arg(long, value_name = "P:Q")]
    exterior: Option<String>,
    /// The resonance inside it, such as 3:2 [default: that of the quickest route]
    #[arg(long, value_name = "P:Q")]
    interior: Option<String>,
    /// Whole turns in each neck, up to 30: one number, or two such as 0,4 [default: 1]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    turns: Option<String>,
}

impl JourneyFlags {
    pub fn query(&self) -> Result<JourneyQuery, Error> {
        let mut query = JourneyQuery::default();
        for (key, text) in
            [("exterior", &self.exterior), ("interior", &self.interior), ("turns", &self.turns)]
        {
            text.iter().try_for_each(|text| query.set(key, text))?;
        }
        Ok(query)
    }
}

#[derive(Args)]
pub struct TransferFlags {
    /// The orbit to leave
    #[arg(long, value_name = "ORBIT", allow_hyphen_values = true)]
    pub departure: String,
    /// The orbit to reach
    #[arg(long, value_name = "ORBIT", allow_hyphen_values = true)]
    pub arrival: String,
    /// How low a transfer may pass above the small body [default: outside --keep-out]
    #[arg(long, value_name = "KM", allow_hyphen_values = true)]
    pub least_altitude: Option<String>,
    /// The columns of a table whose header is missing or unknown, such as x,z,vy,period
    #[arg(long, value_name = "NAMES")]
    pub columns: Option<String>,
}

#[derive(Args)]
pub struct RouteFlags {
    /// The orbit to leave: lissajous, northern-quasi-halo or southern-quasi-halo with its z amplitude in km; or
    /// northern-halo, southern-halo, planar-lyapunov or vertical-lyapunov. A halo's amplitude sets the energy [default: any]
    #[arg(long, value_name = "FAMILY:KM")]
    departure: Option<String>,
    /// The orbit to reach [default: any]
    #[arg(long, value_name = "FAMILY:KM")]
    arrival: Option<String>,
    /// Leave out routes that pass lower above the small body
    #[arg(long, value_name = "KM", allow_hyphen_values = true)]
    least_altitude: Option<String>,
}

impl RouteFlags {
    pub fn query(&self) -> Result<RouteQuery, Error> {
        let mut query = RouteQuery::default();
        let flags = [
            ("departure", &self.departure),
            ("arrival", &self.arrival),
            ("least-altitude", &self.least_altitude),
        ];
        flags
            .iter()
            .try_for_each(|(key, text)| text.iter().try_for_each(|text| query.set(key, text)))
            .map(|()| query)
    }
}

/// Declares flags that each set the scenario's field of the same name.
macro_rules! scenario_flags {
    ($name:ident $(+ $part:ident: $part_type:ident)? { $($(#[$help:meta])* $field:ident: $value_name:literal,)* }) => {
        #[derive(Args)]
        pub struct $name {
            $(#[arg(long, value_name = $value_name, allow_hyphen_values = true)] $(#[$help])* $field: Option<String>,)*
            $(#[command(flatten)] $part: $part_type,)?
        }

        impl $name {
            pub fn scenario(&self) -> Result<Scenario, Error> {
                let mut scenario = Scenario::default();
                self.apply(&mut scenario).map(|()| scenario)
            }

            /// The keys of the flags that were given.
            pub fn given(&self) -> Vec<String> {
                let own = [$((stringify!($field), &self.$field),)*].into_iter().filter(|(_, text)| text.is_some());
                own.map(|(key, _)| key.replace('_', "-"))$(.chain(self.$part.given()))?.collect()
            }

            pub fn apply(&self, scenario: &mut Scenario) -> Result<(), Error> {
                $(self.$part.apply(scenario)?;)?
                $(self.$field.iter().try_for_each(|text| scenario.set(stringify!($field), text))?;)*
                Ok(())
            }
        }
    };
}

scenario_flags!(SystemFlags {
    /// earth-moon, sun-earth, sun-mars, sun-jupiter, jupiter-europa, saturn-titan, saturn-enceladus,
    /// mars-phobos or hill [default: earth-moon]
    system: "NAME",
    /// The small body's share of the mass, such as 0.01215 or 1/82.3; with --system it keeps that one's names and units
    mass_ratio: "MU",
    /// The distance between the two bodies, for physical units; for hill, mu^(1/3) times it [default: the system's own]
    length_km: "KM",
    /// Their period over 2 pi, for physical units [default: the system's own]
    time_s: "SECONDS",
    /// The small body's radius [default: the system's own, or 3% of its distance to L1]
    radius_km: "KM",
    /// The order of the series, from 2 to 40 [default: 30]
    order: "N",
});

scenario_flags!(ScenarioFlags + system_flags: SystemFlags {
    /// The energy h, such as -1.585
    energy: "H",
    /// The Jacobi constant C = -2h, instead of --energy
    jacobi: "C",
    /// koon if the Jacobi constant that is given includes mu (1 - mu) [default: jpl]
    jacobi_convention: "CONVENTION",
    /// near stays by the small body; interior (L1 to L1) and exterior (L2 to L2) go around the large one [default: near]
    via: "WAY",
    /// Around the large body, only the pieces in this resonance, such as 3:2 [default: all]
    resonance: "P:Q",
    /// The point to leave, L1 or L2 [default: L2]
    from: "POINT",
    /// The point to reach [default: L1]
    to: "POINT",
    /// Crossings of the plane x = mu - 1, up to 15; or of the half-plane y = 0 beyond the large body, up to 4 [default: the fewest that has connections]
    crossings: "N",
    /// surface traces the whole set; mesh is the paper's search; fates traces it with no series at any energy [default: surface]
    method: "METHOD",
    /// The least number of connections wanted [default: 1000]
    count: "N",
    /// The closest approach allowed, in radii of either body [default: 2]
    keep_out: "RADII",
    /// Leave out routes and transfers that take longer, and the later pieces of a set that spirals on without end
    longest_flight: "DAYS",
    /// Mesh points in each slice, for --method mesh [default: follows from --count]
    mesh_points: "N",
    /// Refine the pairs this close on the section, for --method mesh [default: the closest ones]
    match_tolerance: "XI",
    /// Bring each connection to the accuracy of the integrator
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    polish: "BOOL",
    /// paper (momenta, small body at mu - 1) or jpl (velocities, small body at 1 - mu) [default: paper]
    frame: "FRAME",
});
