//! What can be asked for. Each is a subcommand of the command line, and takes the keys whose rows name it.

use crate::error::{Error, Result};
use crate::text::{choice, word};
use serde::Serialize;
use std::fmt;
use std::str::FromStr;

/// A kind of request.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Command {
    /// The connections at one energy.
    #[default]
    Connections,
    /// The connections between chosen orbits.
    Routes,
    /// The cheapest transfers between two periodic orbits, tori or parking orbits.
    Transfer,
    /// Routes outside and inside the small body's orbit, joined into one flight.
    Journey,
    /// Each family of connections over all energies.
    Atlas,
    /// The flight of one connection.
    Trajectory,
    /// The orbits in a table, or the routes of one.
    Import,
    /// A figure.
    Figure,
    /// The expansion files of L1 and L2.
    Expand,
    /// One periodic orbit, or a whole family.
    Orbit,
    /// One free flight from one orbit to another, by way of further orbits.
    Chain,
    /// One flight through several stops.
    Mission,
    /// A flown path, from a file.
    Track,
}

impl Command {
    /// Every one, in the order of the command line's help.
    pub const ALL: &[Self] = &[
        Self::Connections,
        Self::Routes,
        Self::Orbit,
        Self::Transfer,
        Self::Chain,
        Self::Mission,
        Self::Journey,
        Self::Atlas,
        Self::Trajectory,
        Self::Track,
        Self::Import,
        Self::Figure,
        Self::Expand,
    ];

    /// Whether its answer is always one flight that is computed as a whole, and not chosen from a list. The front ends
    /// treat all such commands alike.
    pub fn is_whole_flight(self) -> bool {
        matches!(self, Self::Chain | Self::Mission | Self::Journey | Self::Track)
    }

    /// What it does in a line, and then examples for the command line.
    #[doc(hidden)]
    pub fn help(self) -> &'static str {
        match self {
            Self::Connections => "Compute the connections at one energy
  heteroclinic connections --energy -1.585
  heteroclinic connections --jacobi 3.15 --count 20000 --frame jpl --output set.json
  heteroclinic connections --energy -1.585 --method mesh --format json
  heteroclinic connections --system sun-jupiter --jacobi 3.029 --via interior --resonance 3:2",
            Self::Routes => "Find the connections between chosen orbits
  heteroclinic routes --jacobi 3.15
  heteroclinic routes --departure northern-halo:15250
  heteroclinic routes --jacobi 3.15 --departure lissajous:15000 --longest-flight 20.5
  heteroclinic routes --jacobi 3.15 --departure lissajous:15000 --arrival lissajous:30500 --output routes.csv
  heteroclinic routes --departure L2:lissajous:15000:C=3.15 --arrival L1:lissajous:rotation=0.25 --most-crossings 5
ORBIT is lissajous, northern-quasi-halo or southern-quasi-halo with its z amplitude in km, or with rotation= in radians; or northern-halo,
southern-halo, planar-lyapunov or vertical-lyapunov. Its point may stand before it, and C= after it. A halo's amplitude sets the energy. An end that is left out may be any orbit.
In a system without physical units, lengths and times are nondimensional.",
            Self::Orbit => "Describe a periodic orbit or a torus, list a family, or fly one
  heteroclinic orbit gateway
  heteroclinic orbit L2:southern-halo --frame jpl --output halos.csv
  heteroclinic orbit dro:period=2 --system saturn-titan --output family.png
  heteroclinic orbit gateway --model ephemeris --epoch 2030-01-01 --turns 30 --output gateway.oem
PLACE is POINT:FAMILY:SIZE, dro:SIZE, dpo:SIZE, gateway, a torus such as L2:lissajous:18000:C=3.15, FILE:ROW of a table, or x_y_z_vx_vy_vz in the jpl frame.
FAMILY is planar-lyapunov, vertical-lyapunov, northern-halo, southern-halo, axial, northern-butterfly or southern-butterfly.
SIZE is a z amplitude in km, or for dro and dpo the closest approach; or C=3.15, period=6.56, closest=3300 or resonance=9:2.
With no size and no energy the whole family is listed. With --turns, --model or the format oem or spk, the orbit's flight is written.",
            Self::Transfer => "Find the cheapest transfers between two periodic orbits, tori or parking orbits, for each time of flight
  heteroclinic transfer --departure L2:northern-halo:15250 --arrival L1:northern-halo:20000
  heteroclinic transfer --departure gateway --arrival dro:70000 --burns 3 --longest-flight 20
  heteroclinic transfer --departure earth:185 --arrival gateway --longest-flight 7
  heteroclinic transfer --departure L2:southern-halo:30000 --arrival halos.csv:40 --longest-flight 30 --output list.json
  heteroclinic transfer --departure L2:planar-lyapunov --arrival L1:planar-lyapunov --jacobi 3.15 --select 1 --output free.oem
ORBIT is a place as for the command orbit, such as L2:northern-halo:15250, L2:lissajous:18000:C=3.15, gateway, FILE:ROW of a table, or a state.
Or it is a circular orbit by its body and its altitude in km, such as earth:185 or moon:100:i=90; or as an arrival, earth:entry.
POINT:FAMILY with no size is the member at the energy that is given.
With --select, --model ephemeris or the format oem or spk, one transfer's flight is written instead of the list.",
            Self::Chain => "Fly from one orbit to another of the same energy with no burn, by way of further orbits
  heteroclinic chain --jacobi 3.165 --departure L2:lissajous:5000 --arrival L2:lissajous:14000
  heteroclinic chain --jacobi 3.15 --departure L1:northern-halo --arrival L1:southern-quasi-halo:27000 --output chain.csv
  heteroclinic chain --departure L2:lissajous:5000:C=3.165 --arrival L2:lissajous:14000 --model ephemeris --epoch 2030-01-31 --output real.oem
ORBIT is as for the command routes, but no planar orbit. The chain has the fewest hops that were found, and among those is a quick one.",
            Self::Mission => "Fly through several stops as one itinerary, and add up its budget
  heteroclinic mission artemis
  heteroclinic mission earth:185 gateway moon:100:i=90 --longest-flight 7
  heteroclinic mission earth:185 L2:northern-halo:15250 L1 moon:100 --rows 2,1,4 --turns 2 --output mission.json
  heteroclinic mission genesis --model ephemeris --epoch 2030-08-08 --output genesis.oem
  heteroclinic mission gateway --model ephemeris --epoch 2030-03-03 --forces full --area-to-mass 0.02 --output gateway.bsp
PLACE is as for the command transfer, less FILE:ROW. L1 or L2 alone is whichever orbit of that point a free route joins to the stop before or after it.
Each leg is a free route or a chain where there is one, and else the cheapest transfer. artemis, genesis and gateway are presets.
If a leg cannot be built, the others are still shown and written, and the exit status is not 0.",
            Self::Journey => "Join routes outside and inside the small body's orbit into one trajectory, like a comet's
  heteroclinic journey --system sun-jupiter --jacobi 3.03 --jacobi-convention koon --exterior 2:3 --interior 3:2
  heteroclinic journey --jacobi 3.15 --turns 0,4 --frame jpl --output journey.csv",
            Self::Atlas => "Sweep the energy, and describe each family of connections
  heteroclinic atlas
  heteroclinic atlas --system jupiter-europa --units km --output atlas.csv",
            Self::Trajectory => "Write one connection's trajectory, as CSV unless another format is asked for
  heteroclinic trajectory --energy -1.585 --select closest --frame jpl --units km --output closest.csv
  heteroclinic trajectory set.json --select 17 --epoch 2030-01-01T00:00:00 --output transfer.oem
  heteroclinic trajectory --jacobi 3.15 --model ephemeris --epoch 2030-01-31 --output real.oem",
            Self::Track => "Open a spacecraft's path: its system, its burns, its shadows and the nearest orbit
  heteroclinic track capstone.txt
  heteroclinic track capstone.txt --fly --forces full --area-to-mass fit
  heteroclinic track webb.oem --frame jpl --output turning.csv
FILE is a vector table from JPL's Horizons, an OEM file as text or XML, or a flight that was saved here.
JSON and CSV have the path in the turning frame, with its Jacobi constant; oem and spk have it as it was flown.",
            Self::Import => "List the orbits in a table, JPL's or your own, or find the routes of one
  heteroclinic import periodic_orbits.csv
  heteroclinic import periodic_orbits.csv --row 40 --output nearest.json
  heteroclinic import halos.txt --columns x,z,vy,period --mass-ratio 1/82.3",
            Self::Figure => "Draw a figure, as SVG or PNG
  heteroclinic figure --list
  heteroclinic figure portrait --energy -1.5755 --output portrait.png
  heteroclinic figure all --output figures",
            Self::Expand => "Write the expansion files of L1 and L2
  heteroclinic expand --system sun-earth --output expansions",
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&word(&format!("{self:?}")))
    }
}

impl FromStr for Command {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let names: Vec<String> = Self::ALL.iter().map(Self::to_string).collect();
        let named: Vec<(&str, Self)> =
            names.iter().map(String::as_str).zip(Self::ALL.iter().copied()).collect();
        choice("command", text, &named)
    }
}
