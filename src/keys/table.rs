//! The table of keys. A row has a key's spelling, its type and limits, where its value goes, the commands that use it, its
//! help and its default.
//!
//! Flags, links, warnings, and the arguments of Python and JavaScript all come from here. Values are only read: whether they
//! make sense together is their request's concern.

use super::command::Command::{self, *};
use super::key::{Key, KeyGroup, Type, choice, key, key_by_command, number, parsed, quantity, whole};
use super::values::Values;
use crate::connection::Side;
use crate::ephemeris::{Forces, TimeSystem, TypedDate};
use crate::error::{Error, Result};
use crate::manifold::Expansion;
use crate::model::{Frame, Resonance, System, Via};
use crate::scenario::{
    COUNTS, END_KEYS, Format, HOPS, JacobiConvention, MESH_POINTS, Method, NeckPlace, OemVersion,
    OrbitChoice, POINTS, Property, RouteQuery, Selector, TransferQuery, Units, center_name,
    check_area_to_mass, naif_id,
};
use crate::text::{self, quoted, word};
use std::sync::LazyLock;

const IN_A_SYSTEM: &[Command] =
    &[Connections, Routes, Orbit, Transfer, Chain, Mission, Journey, Atlas, Trajectory, Import, Figure];
const AT_AN_ENERGY: &[Command] =
    &[Connections, Routes, Orbit, Transfer, Chain, Mission, Journey, Trajectory, Import, Figure];
const BETWEEN_POINTS: &[Command] = &[Connections, Routes, Journey, Atlas, Trajectory, Import, Figure];
const WITH_POINTS: &[Command] = &[Connections, Routes, Chain, Journey, Atlas, Trajectory, Import, Figure];
const TRACING: &[Command] = &[Connections, Routes, Atlas, Trajectory, Import, Figure];
const LISTING_A_SET: &[Command] = &[Connections, Routes, Trajectory, Import, Figure];
const BETWEEN_ORBITS: &[Command] = &[Routes, Transfer, Chain];
const FLYING: &[Command] = &[Orbit, Transfer, Chain, Mission, Journey, Trajectory];
const IN_THE_SKY: &[Command] = &[Orbit, Transfer, Chain, Mission, Trajectory, Track];
const FLYING_OR_TRACKING: &[Command] = &[Orbit, Transfer, Chain, Mission, Journey, Trajectory, Track];
const WRITING: &[Command] =
    &[Connections, Routes, Orbit, Transfer, Chain, Mission, Journey, Atlas, Trajectory, Track, Import];

pub(super) static KEYS: LazyLock<Vec<Key>> = LazyLock::new(|| {
    let groups = [
        (KeyGroup::Search, of_searches()),
        (KeyGroup::Table, of_tables()),
        (KeyGroup::Flight, of_flights()),
        (KeyGroup::Date, of_dates()),
        (KeyGroup::Scenario, of_systems()),
        (KeyGroup::Scenario, of_sets()),
        (KeyGroup::Output, of_output()),
    ];
    groups
        .into_iter()
        .flat_map(|(group, keys)| keys.into_iter().map(move |key| Key { group, ..key }))
        .collect()
});

/// The key of a name as people type it: `Keep Out` is `keep-out`.
pub(super) fn find(name: &str) -> Option<&'static Key> {
    let name = word(name);
    KEYS.iter().find(|key| key.name == name)
}

pub(super) fn no_such_key(name: &str) -> Error {
    Error::Input(format!("{} is not a setting", quoted(name)))
}

fn of_systems() -> Vec<Key> {
    let system = parsed(&["string"], |_, typed| System::named(&word(typed)));
    let ratio = parsed(&["number", "string"], |name, typed| text::ratio(name, typed, "0.0009537"));
    let names: Vec<&str> = System::all_named().filter_map(System::name).collect();
    vec![
        key("system", "NAME", system, |to, system| to.scenario.system = system.name().map(String::from))
            .used_by(Command::ALL, &format!("The two bodies: {}", names.join(", ")))
            .by_default("earth-moon"),
        key("mass-ratio", "MU", ratio, |to, ratio| to.scenario.mass_ratio = Some(ratio))
            .used_by(Command::ALL, "The small body's share of the mass, such as 0.01215 or 1/82.3; a system that is given too lends its names and units"),
        key("length-km", "KM", quantity("384400"), |to, km| to.scenario.length_km = Some(km))
            .used_by(IN_A_SYSTEM, "The distance between the two bodies, for physical units; for hill, mu^(1/3) times it")
            .by_default("the system's own"),
        key("time-s", "SECONDS", quantity("375190"), |to, seconds| to.scenario.time_s = Some(seconds))
            .used_by(IN_A_SYSTEM, "The two bodies' period over 2 pi, for physical units")
            .by_default("the system's own"),
        key("radius-km", "KM", quantity("1737.1"), |to, km| to.scenario.radius_km = Some(km))
            .used_by(IN_A_SYSTEM, "The small body's radius")
            .by_default("the system's own, or 3% of its distance to L1"),
        key("keep-out", "RADII", number("2"), |to, radii| to.scenario.keep_out = radii)
            .used_by(IN_A_SYSTEM, "The closest approach allowed, in radii of either body")
            .by_default("2"),
        key("energy", "H", number("-1.585"), |to, energy| to.scenario.energy = Some(energy))
            .used_by(AT_AN_ENERGY, "The energy h, such as -1.585"),
        key("jacobi", "C", number("3.17"), |to, jacobi| to.scenario.jacobi = Some(jacobi))
            .used_by(AT_AN_ENERGY, "The Jacobi constant C = -2h, instead of the energy"),
        key("jacobi-convention", "NAME", choice(&JacobiConvention::NAMED), |to, name| to.scenario.jacobi_convention = name)
            .used_by(AT_AN_ENERGY, "koon if the Jacobi constant that is given includes mu (1 - mu)")
            .by_default("jpl"),
        key("frame", "FRAME", choice(&[("paper", Frame::Paper), ("jpl", Frame::Jpl)]), |to, frame| to.scenario.frame = frame)
            .used_by(&[Connections, Routes, Orbit, Transfer, Chain, Mission, Journey, Trajectory, Track, Import, Figure], "paper has momenta and the small body at mu - 1; jpl has velocities and the small body at 1 - mu")
            .by_default("paper"),
    ]
}

fn of_sets() -> Vec<Key> {
    vec![
        key("via", "WAY", choice(&Via::NAMED), |to, via| to.scenario = to.scenario.clone().going(via))
            .used_by(BETWEEN_POINTS, "near stays by the small body; interior (L1 to L1) and exterior (L2 to L2) go around the large one")
            .by_default("near"),
        key("resonance", "P:Q", resonance(), |to, resonance| to.scenario.resonance = Some(resonance))
            .used_by(BETWEEN_POINTS, "Around the large body, only the pieces in this resonance, such as 3:2")
            .by_default("all of them"),
        key("piece", "N", whole("2", None), |to, number| to.scenario.piece = Some(number))
            .used_by(TRACING, "Only this piece of the set, counted from the quickest")
            .by_default("all of them"),
        key("from", "POINT", choice(&POINTS), |to, point| to.scenario.from = point)
            .used_by(WITH_POINTS, "The point to leave")
            .by_default("L2"),
        key("to", "POINT", choice(&POINTS), |to, point| to.scenario.to = point)
            .used_by(WITH_POINTS, "The point to reach")
            .by_default("L1"),
        key("crossings", "N", whole("5", None), |to, count| to.scenario.crossings = Some(count))
            .used_by(BETWEEN_POINTS, "Crossings of the plane x = mu - 1, up to 15; or of the half-plane y = 0 beyond the large body, up to 4")
            .by_default("the fewest that has connections"),
        key("method", "METHOD", choice(&Method::NAMED), |to, method| to.scenario.method = method)
            .used_by(TRACING, "surface traces the whole set; mesh is the paper's search; fates traces it with no series at any energy")
            .by_default("surface"),
        key("order", "N", whole("30", Some(Expansion::ORDERS)), |to, order| to.scenario.order = order)
            .used_by(&[Connections, Routes, Atlas, Trajectory, Import, Figure, Expand], "The order of the series")
            .by_default("30"),
        key("count", "N", whole("1000", Some(COUNTS)), |to, count| to.scenario.count = count)
            .used_by(LISTING_A_SET, "The least number of connections wanted")
            .by_default("1000"),
        key("longest-flight", "DAYS", quantity("21"), |to, days| {
            to.scenario.longest_flight = Some(days);
            to.routes.longest_flight = Some(days);
            to.transfer.longest_flight = Some(days);
        })
        .used_by(&[Connections, Routes, Transfer, Chain, Mission, Atlas, Trajectory, Import, Figure], "Leave out connections, transfers, chains and legs of a mission that take longer. A set is by default traced to one turn in a neck more than its quickest takes"),
        key("mesh-points", "N", whole("20000", Some(MESH_POINTS)), |to, count| to.scenario.mesh_points = Some(count))
            .used_by(LISTING_A_SET, "For the method mesh, the points in each slice")
            .by_default("follows from the count"),
        key("match-tolerance", "XI", number("0.001"), |to, distance| to.scenario.match_tolerance = Some(distance))
            .used_by(LISTING_A_SET, "For the method mesh, refine the pairs this close on the section")
            .by_default("the closest ones"),
        key("polish", "BOOL", switch(), |to, polishes| to.scenario.polish = polishes)
            .used_by(LISTING_A_SET, "Bring each connection to the accuracy of the integrator"),
    ]
}

fn of_searches() -> Vec<Key> {
    const ORBIT: &[&str] = &["string", "numbers"];
    vec![
        key("place", "PLACE", parsed(ORBIT, OrbitChoice::read), |to, place| to.place = Some(place))
            .used_by(&[Orbit, Figure], "The periodic orbit, or with no size its family"),
        key_by_command("departure", "ORBIT", ORBIT, |to, typed| read_end(to, Side::Departure, typed))
            .used_by(BETWEEN_ORBITS, "The orbit to leave"),
        key_by_command("arrival", "ORBIT", ORBIT, |to, typed| read_end(to, Side::Arrival, typed))
            .used_by(BETWEEN_ORBITS, "The orbit to reach"),
        key("least-altitude", "KM", quantity("5000"), |to, km| {
            to.routes.least_altitude = Some(km);
            to.transfer.least_altitude = Some(km);
        })
        .used_by(&[Routes, Transfer, Chain, Mission], "How low a flight may pass above the small body")
        .by_default("outside the keep-out sphere"),
        key("burns", "N", whole("2", Some(TransferQuery::BURNS)), |to, burns| {
            to.transfer.burns = Some(burns)
        })
        .used_by(&[Transfer, Mission], "The most burns; in a mission, of each leg")
        .by_default("3 with a parking orbit; 1 for a transfer between two orbits that have tubes; and else 2"),
        key("most-crossings", "N", whole("5", Some(RouteQuery::MOST_CROSSINGS)), |to, most| {
            to.routes.most_crossings = Some(most)
        })
        .used_by(&[Routes, Chain], "All routes between two orbits with up to this many crossings; in a chain, the most of each route")
        .by_default("the fewest that give any; in a chain 5, or 7 if an end has no route with fewer"),
        key("hops", "N", whole("3", Some(HOPS)), |to, hops| to.hops = Some(hops))
            .used_by(&[Chain], "The most routes in a chain")
            .by_default("as many as it takes, up to 6"),
        key_by_command("stops", "PLACES", &["string"], read_stops)
            .used_by(&[Mission], "From 2 to 8 places with ~ between them, or one of artemis, genesis and gateway"),
        key_by_command("rows", "ROWS", &["integer", "numbers", "string"], |to, typed| to.mission.set_rows(typed))
            .used_by(&[Mission], "For each leg, which of its ways to take, counted from 1, such as 1,3")
            .by_default("the cheapest of each, or the quickest free route"),
        key("exterior", "P:Q", resonance(), |to, resonance| to.journey.exterior = Some(resonance))
            .used_by(&[Journey], "The resonance outside the small body's orbit, such as 2:3")
            .by_default("that of the quickest route"),
        key("interior", "P:Q", resonance(), |to, resonance| to.journey.interior = Some(resonance))
            .used_by(&[Journey], "The resonance inside the small body's orbit, such as 3:2")
            .by_default("that of the quickest route"),
    ]
}

fn of_tables() -> Vec<Key> {
    vec![
        // The reader of tables knows the names, and takes this key's text as it was given.
        key_by_command("columns", "NAMES", &["string"], |_, _| Ok(()))
            .used_by(&[Orbit, Transfer, Import], "The columns of a table whose header is missing or unknown, such as x,z,vy,period; skip leaves one out"),
        key("row", "N", whole("1", None), |to, row| to.row = Some(row))
            .used_by(&[Import], "The orbit to find connections for, counted from 1"),
    ]
}

fn of_flights() -> Vec<Key> {
    vec![
        key_by_command("select", "WHICH", &["string", "integer", "numbers"], read_selector)
            .used_by(&[Transfer, Trajectory], "A row from 1; or of a set highest, closest, planar, planar-2, or y_z_py_pz as in a link")
            .by_default("the highest route, or the cheapest transfer"),
        key("model", "MODEL", choice(&[("circular", false), ("ephemeris", true)]), |to, is_real| to.is_real = is_real)
            .used_by(&[Orbit, Transfer, Chain, Mission, Trajectory], "ephemeris corrects the flight among the real Sun, Earth and Moon")
            .by_default("circular"),
        key_by_command("turns", "N", &["integer", "numbers"], read_turns)
            .used_by(FLYING, "Turns on each orbit, up to 30: on the orbit itself, at both ends of a chain, or of a route in the real sky, or at least at each stop of a mission that is no end, or in a journey's necks, where two such as 0,4 may be given")
            .by_default("2 in the real sky but for a mission, else 1"),
        key("fly", "BOOL", switch(), |to, flies| to.flies_track = flies)
            .used_by(&[Track], "Fly its first state in our model, with its burns, and say how far that misses the path"),
        key("forces", "FORCES", choice(&Forces::NAMED), |to, forces| to.sky.forces = forces)
            .used_by(IN_THE_SKY, "In the real sky, full adds Venus, Jupiter, the shapes of the Earth and the Moon, and sunlight to their three point masses")
            .by_default("points"),
        key_by_command("area-to-mass", "M2_PER_KG", &["number", "string"], read_area_to_mass)
            .used_by(IN_THE_SKY, "With full forces, the area that sunlight pushes over the craft's mass, times its reflectivity, from 0 to 1; for a track also fit")
            .by_default("0"),
    ]
}

fn of_dates() -> Vec<Key> {
    let date = parsed(&["date"], |_, typed| TypedDate::read(typed).map(|_| typed.to_owned()));
    vec![
        key("epoch", "DATE", date, |to, typed| {
            to.sky.epoch = typed.clone();
            to.export.epoch = Some(typed);
        })
        .used_by(FLYING, "When the craft leaves its orbit, or begins its turns on one, such as 2030-01-31 or \"31 Jan 2030 12:00\"")
        .by_default("in an ideal flight's OEM file, 2000-01-01T12:00:00"),
        key("time-system", "CLOCK", choice(&TimeSystem::NAMED), |to, clock| {
            to.sky.time_system = clock;
            to.export.time_system = clock;
        })
        .used_by(FLYING_OR_TRACKING, "The clock of the epoch and of the dates written")
        .by_default("tdb"),
    ]
}

fn of_output() -> Vec<Key> {
    let version = parsed(&["string"], |_, typed| OemVersion::read(typed)).one_of(["1.0", "2.0"]);
    let body = parsed(&["string"], |_, typed| center_name(typed));
    vec![
        key("format", "FORMAT", choice(&Format::NAMED), |to, format| to.export.format = format)
            .used_by(
                WRITING,
                "Write data in this format; oem is for one flight, and spk or bsp for one in the real sky",
            )
            .by_default("the file's extension"),
        key("units", "UNITS", choice(&Units::NAMED), |to, units| to.export.units = units)
            .used_by(WRITING, "km gives km, km/s and days")
            .by_default("nondimensional"),
        key("oem-version", "VERSION", version, |to, version| to.export.oem_version = version)
            .used_by(
                FLYING_OR_TRACKING,
                "For oem, the issue of the standard; GMAT needs 1.0, which is in EME2000, and UTC",
            )
            .by_default("2.0"),
        key("center-name", "BODY", body, |to, name| to.export.center_name = Some(name))
            .used_by(
                FLYING,
                "For oem, the body at the origin: the large one, or a small one that has no name",
            )
            .by_default("the small body, or a stand-in"),
        key("leg", "N", whole("2", None), |to, leg| to.export.leg = Some(leg))
            .used_by(
                FLYING_OR_TRACKING,
                "For oem, only this coast between burns, from 1; ANISE needs a file for each",
            )
            .by_default("all of them"),
        key("naif-id", "ID", parsed(&["integer"], |_, typed| naif_id(typed)), |to, id| {
            to.export.naif_id = Some(id)
        })
        .used_by(IN_THE_SKY, "For spk, the craft's number")
        .by_default("the number -999"),
        key("color", "PROPERTY", choice(&Property::NAMED), |to, property| to.color = property)
            .used_by(&[Figure], "What connections are colored by")
            .by_default("z-amplitude"),
    ]
}

fn switch() -> Type<bool> {
    const NAMED: [(&str, bool); 4] = [("true", true), ("false", false), ("1", true), ("0", false)];
    parsed(&["boolean"], |name, typed| text::choice(name, typed, &NAMED))
}

fn resonance() -> Type<Resonance> {
    parsed(&["string"], |_, typed| typed.parse())
}

/// A free flight's end stays in a neck, and may leave its point to the scenario. A transfer's may be any orbit.
fn read_end(to: &mut Values, side: Side, typed: &str) -> Result<()> {
    let name = END_KEYS[side as usize];
    match (to.command, side) {
        (Routes | Chain, _) => to.routes.set_place(side, NeckPlace::read(name, typed)?),
        (_, Side::Departure) => to.transfer.departure = Some(OrbitChoice::read(name, typed)?),
        (_, Side::Arrival) => to.transfer.arrival = Some(OrbitChoice::read(name, typed)?),
    }
    Ok(())
}

/// A preset brings its system, unless another is given.
fn read_stops(to: &mut Values, typed: &str) -> Result<()> {
    to.mission.set_stops(typed)?;
    let has_system = to.scenario.system.is_some() || to.scenario.mass_ratio.is_some();
    if let Some(preset) =
        to.mission.preset.filter(|preset| !has_system && System::EARTH_MOON.name() != Some(preset.system))
    {
        to.scenario.system = Some(preset.system.into());
    }
    Ok(())
}

fn read_selector(to: &mut Values, typed: &str) -> Result<()> {
    let selector = typed.parse();
    if to.command == Transfer && !matches!(selector, Ok(Selector::Index(_))) {
        return Err(Error::Input(format!(
            "select {} is no transfer: it must be a row from 1",
            quoted(typed)
        )));
    }
    to.select = Some(selector?);
    Ok(())
}

fn read_turns(to: &mut Values, typed: &str) -> Result<()> {
    if to.command == Journey {
        let (first, second) = typed.split_once([',', ';', '_']).unwrap_or((typed, typed));
        to.journey.turns =
            [text::whole_number("turns", first, "1")?, text::whole_number("turns", second, "1")?];
    } else {
        to.sky.turns = text::whole_number("turns", typed, "2")?;
    }
    Ok(())
}

fn read_area_to_mass(to: &mut Values, typed: &str) -> Result<()> {
    to.fits_area_to_mass = to.command == Track && word(typed) == "fit";
    if !to.fits_area_to_mass {
        to.sky.area_to_mass = check_area_to_mass(text::number("area-to-mass", typed, "0.02")?)?;
    }
    Ok(())
}
