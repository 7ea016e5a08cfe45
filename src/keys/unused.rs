//! Why a key that a command takes has no effect.
//!
//! The commands share their keys, and scripts that pass one too many must keep working, so none of this is an error. A key's row
//! says which commands can use it. Here are the cases in which that depends on other keys. Those in which one setting of a
//! scenario idles another are the scenario's own, and reach every front end among a set's warnings.

use super::command::Command;
use super::key::Key;
use super::values::Values;
use crate::ephemeris::Forces;
use crate::scenario::{Format, Method, Selector};

/// What the listing of a table depends on.
const OF_A_LISTING: [&str; 8] =
    ["system", "mass-ratio", "length-km", "radius-km", "from", "to", "columns", "format"];

pub(super) fn why_unused(key: &Key, values: &Values, is_flight: bool, is_data: bool) -> Option<String> {
    let Values { command, scenario, is_real, export, .. } = values;
    if !key.commands.contains(command) {
        return Some(format!("the command {command} has no use for it"));
    }
    let is_oem = is_flight && export.format == Format::Oem;
    let is_listing = *command == Command::Import && values.row.is_none();
    let is_mesh = scenario.method == Method::Mesh;
    let reason = match (key.name, command) {
        (_, Command::Figure) => return None,
        ("jacobi-convention", _) if is_listing => "either convention is recognized in a table",
        (name, _) if is_listing && !OF_A_LISTING.contains(&name) => "it is for the connections of one --row",
        ("mass-ratio", Command::Track) => "a track has the real bodies, or else its file's own",
        ("forces" | "area-to-mass", Command::Track) if !values.flies_track => "it is used only with --fly",
        ("forces" | "area-to-mass", _) if !is_real && *command != Command::Track => {
            "it is used only with --model ephemeris"
        }
        ("area-to-mass", _) if values.sky.forces != Forces::Full => "it is used only with --forces full",
        ("naif-id", _) if export.format != Format::Spk => "it is used only with --format spk",
        ("time-system", Command::Track) => return None,
        ("frame" | "units", Command::Track) if export.format == Format::Spk => {
            "a kernel is always inertial and in km"
        }
        ("frame" | "units" | "center-name", _) if *is_real => {
            "an ephemeris trajectory is always in the ICRF and in km, around its real center"
        }
        ("frame" | "units", _) if is_oem => "an OEM file is always inertial and in km",
        ("units", Command::Atlas) if export.format != Format::Csv => "only the atlas's CSV has other units",
        ("frame", Command::Orbit) => return None,
        ("frame" | "units", _) if !is_data => "it is for data, so give --output or --format too",
        ("method", Command::Atlas) if is_mesh => "the atlas traces its sets",
        ("count", Command::Routes) if values.routes.ends() != [None; 2] => {
            "the chosen orbits decide how many routes there are"
        }
        ("count", Command::Trajectory) if !is_mesh && !matches!(values.select, Some(Selector::Index(_))) => {
            "the selected connection is found on the whole set"
        }
        ("keep-out", Command::Transfer | Command::Mission) if values.transfer.least_altitude.is_some() => {
            "--least-altitude takes its place"
        }
        ("crossings", Command::Routes) if values.routes.most_crossings.is_some() => {
            "--most-crossings takes its place"
        }
        ("keep-out", Command::Orbit) => "a family goes on to the surface",
        ("energy" | "jacobi", Command::Orbit)
            if values.place.is_some_and(|place| {
                place.sizeless_family().is_none() && place.torus().is_none_or(|torus| torus.jacobi.is_some())
            }) =>
        {
            "the place has its own size"
        }
        ("turns", Command::Transfer | Command::Trajectory) if !is_real => {
            "it is used only with --model ephemeris"
        }
        ("oem-version" | "leg", _) if !is_oem => "it is used only with --format oem",
        ("epoch" | "time-system" | "center-name", _) if !is_real && !is_oem => {
            "it is used only with --format oem"
        }
        _ => return None,
    };
    Some(reason.into())
}
