//! What must hold of any date, orbit, saved list or link. The cases are seeded, and what is expected is worked out here.

use crate::compare::seconds_of;
use crate::flight_files::sample;
use crate::support::{days_since_2000, month_lengths, scenario, seeded};
use heteroclinic::{
    EphemerisQuery, Error, Export, Format, Frame, JacobiConvention, JourneyQuery, OrbitChoice, Point,
    Progress, Resonance, Scenario, Study, TimeSystem, TransferQuery, Transfers, Via,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;
use std::sync::LazyLock;

const MONTHS: &str = "January February March April May June July August September October November December";
/// TT − TAI, and the 37 leap seconds since 2017. TDB keeps within 2 ms of TT.
const TDB_AHEAD_OF_UTC_S: f64 = 32.184 + 37.0;

static SAVED: LazyLock<String> = LazyLock::new(|| sample("transfers.json"));
static LIST: LazyLock<Transfers> = LazyLock::new(|| Transfers::read(SAVED.as_bytes()).unwrap());

#[derive(Debug, Clone, Copy)]
struct Moment {
    year: i64,
    month: usize,
    day: i64,
    second_of_day: i64,
}

fn moments(years: std::ops::Range<i64>) -> impl Strategy<Value = Moment> {
    // Many fall on the last day of a month, and many at midnight or noon.
    let times = prop_oneof![Just(0), Just(43_200), 0..86_400_i64];
    (years, 1..=12_usize, 1..=36_i64, times).prop_map(|(year, month, day, second_of_day)| Moment {
        year,
        month,
        day: day.min(month_lengths(year)[month - 1]),
        second_of_day,
    })
}

impl Moment {
    fn time(self) -> String {
        let seconds = self.second_of_day;
        format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
    }

    fn iso(self) -> String {
        format!("{}-{:02}-{:02}T{}", self.year, self.month, self.day, self.time())
    }

    /// Since the start of 2000.
    fn seconds(self) -> f64 {
        (86_400 * days_since_2000(self.year, self.month, self.day) + self.second_of_day) as f64
    }

    fn spellings(self) -> Vec<String> {
        let (Self { year, month, day, second_of_day }, time) = (self, self.time());
        let name = MONTHS.split(' ').nth(month - 1).unwrap();
        let ending = match day {
            1 | 21 | 31 => "st",
            2 | 22 => "nd",
            3 | 23 => "rd",
            _ => "th",
        };
        let day_of_year = month_lengths(year)[..month - 1].iter().sum::<i64>() + day;
        let mut days = vec![
            format!("{year}-{month:02}-{day:02}"),
            format!("{year}–{month}–{day}"),
            format!("{year}/{month}/{day}"),
            format!("{year}{month:02}{day:02}"),
            format!("{year}-{day_of_year:03}"),
            format!("{day} {} {year}", &name[..3]),
            format!("{day}{ending} of {} {year}", name.to_lowercase()),
            format!("{name} {day}{ending}, {year}"),
        ];
        if day > 12 || day == month as i64 {
            days.extend([format!("{day}.{month}.{year}"), format!("{month}/{day}/{year}")]);
        }
        let hour = second_of_day / 3600;
        let by_halves =
            format!("{}{} {}", (hour + 11) % 12 + 1, &time[2..], if hour < 12 { "am" } else { "PM" });
        // The year 2000 began at the Julian date 2451544.5.
        let elapsed = self.seconds() / 86_400.0;
        let mut spellings = vec![
            self.iso(),
            format!("{}.000 TDB", self.iso()),
            format!("{name} {day}, {year} at {by_halves}"),
            format!("JD {}", 2_451_544.5 + elapsed),
            format!("mjd {}", 51_544.0 + elapsed),
        ];
        spellings.extend(days.iter().map(|day| format!("{day} {time}")));
        spellings.extend(days.into_iter().filter(|_| second_of_day == 0));
        spellings
    }
}

/// The `START_TIME` of an OEM file that is given this epoch.
fn start_time(epoch: &str, time_system: TimeSystem) -> Result<String, Error> {
    let (mut export, mut file) = (Export::default(), Vec::new());
    (export.format, export.time_system) = (Format::Oem, time_system);
    export.set("epoch", epoch)?;
    export.write_transfer(&LIST, &LIST.transfers[2], &mut file).unwrap();
    let text = String::from_utf8(file).unwrap();
    Ok(text.lines().find_map(|line| line.strip_prefix("START_TIME = ")).unwrap().into())
}

/// Bad input is refused in one short line, which repeats some of what was typed.
#[track_caller]
fn assert_names_one_of<'a>(error: &Error, values: impl IntoIterator<Item = &'a str>) {
    let Error::Input(message) = error else { panic!("{error:?}") };
    let is_named = |value: &str| {
        let start = format!("{:?}", value.chars().take(30).collect::<String>());
        message.contains(if value.is_empty() { &start } else { &start[..start.len() - 1] })
    };
    assert!(values.into_iter().any(is_named) && message.len() < 700 && !message.contains('\n'), "{message}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_date_is_the_same_moment_in_every_spelling(moment in prop_oneof![moments(1000..9000), moments(1995..2051)]) {
        for text in moment.spellings() {
            prop_assert_eq!(start_time(&text, TimeSystem::Tdb), Ok(moment.iso() + ".000000"), "{}", text);
        }
    }

    #[test]
    fn a_date_may_name_its_clock_or_its_offset(moment in moments(2018..2100), quarters in -48..=56_i64) {
        let (iso, minutes) = (moment.iso(), 15 * quarters.abs());
        let offset = format!("{}{:02}:{:02}", if quarters < 0 { '-' } else { '+' }, minutes / 60, minutes % 60);
        for (text, clock, later, tolerance) in [
            (iso.clone(), TimeSystem::Utc, 0.0, 2e-6),
            (format!("{iso} UTC"), TimeSystem::Tdb, TDB_AHEAD_OF_UTC_S, 2e-3),
            (format!("{iso} TDB"), TimeSystem::Utc, -TDB_AHEAD_OF_UTC_S, 2e-3),
            (format!("{iso}{offset}"), TimeSystem::Utc, -900.0 * quarters as f64, 2e-6),
            (format!("{iso}{}", offset.replace(':', "")), TimeSystem::Utc, -900.0 * quarters as f64, 2e-6),
        ] {
            let start = start_time(&text, clock).unwrap();
            let miss = seconds_of(&start).unwrap() - moment.seconds() - later;
            prop_assert!(miss.abs() <= tolerance, "{} is {} in {}", text, start, clock);
        }
    }

    #[test]
    fn a_day_that_is_ambiguous_or_past_its_month_is_refused(year in 1000..9000_i64, month in 1..=12_usize, step in 1..12_usize) {
        let day = (month + step - 1) % 12 + 1;
        let refusal = |text: String| start_time(&text, TimeSystem::Tdb).unwrap_err().to_string();
        let [ambiguous, too_late] = [
            refusal(format!("{day:02}/{month:02}/{year}")),
            refusal(format!("{year}-{month}-{}", month_lengths(year)[month - 1] + 1)),
        ];
        let names: Vec<&str> = MONTHS.split(' ').collect();
        let readings = format!("{day} {} {year} or {month} {} {year}", names[month - 1], names[day - 1]);
        prop_assert!(ambiguous.contains(&readings) && too_late.contains("is not a date"), "{}; {}", ambiguous, too_late);
    }
}

const NEARLY_A_DATE: &str =
    "(M?JD ?|Jan |feb )?[0-9]{0,9}([-/. :T+,e][0-9]{0,5}){0,7}( ?(Z|UTC|TDB|PM|é|inf))?";
const NEARLY_AN_ORBIT: &str =
    "(L[0-3]|l1)?:?(northern-halo|planar-lyapunov|lissajous|é)?(:(C=?|c|ç)?[0-9,.e_]{0,9}(km)?){0,2}";

/// The text of an orbit, as it is written back.
fn orbits() -> impl Strategy<Value = String> {
    let named = "L[12]:(northern-halo|southern-halo|planar-lyapunov|vertical-lyapunov)";
    prop_oneof![
        named,
        (named, 2.9..3.2_f64).prop_map(|(name, jacobi)| format!("{name}:C={jacobi}")),
        ("L[12]:(northern|southern)-halo", 1e-4..1e6_f64).prop_map(|(name, size)| format!("{name}:{size}")),
        prop::array::uniform7(prop_oneof![Just(0.0), -2.0..2.0, prop::num::f64::NORMAL])
            .prop_map(|numbers| numbers.map(|number| format!("{number:?}")).join("_")),
    ]
}

/// Every single value in a file, by its JSON pointer.
fn pointers(value: &Value, path: &str) -> Vec<String> {
    match value {
        Value::Object(fields) => {
            fields.iter().flat_map(|(key, value)| pointers(value, &format!("{path}/{key}"))).collect()
        }
        Value::Array(items) => items
            .iter()
            .enumerate()
            .flat_map(|(index, item)| pointers(item, &format!("{path}/{index}")))
            .collect(),
        _ => vec![path.into()],
    }
}

/// A file is refused as a file, in one line; or else it opens as a list that can be shown, flown and saved as itself.
fn assert_refused_or_sound(bytes: &[u8]) {
    let list = match Transfers::read(bytes) {
        Ok(list) => list,
        Err(error) => {
            return assert!(matches!(&error, Error::File(why) if !why.contains('\n')), "{error:?}");
        }
    };
    let mut saved = Vec::new();
    Export::default().write_transfers(&list, &mut saved).unwrap();
    assert_eq!(Transfers::read(&saved).as_ref(), Ok(&list));
    for one in &list.transfers {
        assert!(list.spell(one).is_ok_and(|cells| cells.iter().all(|cell| !cell.is_empty())));
        assert!(list.legs(one).is_ok_and(|legs| legs.iter().all(|leg| !leg.is_empty())));
    }
}

/// Gives each of a link's keys that is not the scenario's to a query, but for those that only choose the picture.
fn read_link(link: &str, view: &str, mut set: impl FnMut(&str, &str) -> Result<(), Error>) -> Scenario {
    let (scenario, others) = Scenario::from_link(link).unwrap();
    assert!(link.contains(&format!("view={view}")), "{link}");
    for (key, text) in form_urlencoded::parse(link.split_once('#').unwrap().1.as_bytes()) {
        if others.contains(&key.to_string()) && key != "view" {
            set(&key, &text).unwrap();
        }
    }
    scenario
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_text_is_a_date_or_is_refused_by_name(text in prop_oneof!["\\PC{0,60}", NEARLY_A_DATE]) {
        match start_time(&text, TimeSystem::Utc) {
            Ok(start) => prop_assert!(seconds_of(&start).is_some(), "{} is {}", text, start),
            Err(error) => assert_names_one_of(&error, [text.as_str()]),
        }
        if let Err(error) = EphemerisQuery::at(&text).check(&Scenario::default()) && !text.is_empty() {
            assert_names_one_of(&error, [text.as_str()]);
        }
    }

    #[test]
    fn an_orbit_is_written_as_it_was_read(text in orbits()) {
        let orbit: OrbitChoice = text.parse().unwrap();
        prop_assert_eq!(orbit.to_string(), text.clone());
        let typed = text.to_uppercase().replace('.', ",").replace('-', "–");
        // In km, a comma before three digits marks thousands.
        if typed.rsplit(',').next().unwrap().len() != 3 {
            prop_assert_eq!(typed.parse(), Ok(orbit), "{}", typed);
        }
    }

    #[test]
    fn any_text_is_an_orbit_or_is_refused_by_name(text in prop_oneof!["\\PC{0,60}", NEARLY_AN_ORBIT]) {
        match text.parse::<OrbitChoice>() {
            Ok(orbit) => prop_assert_eq!(orbit.to_string().parse(), Ok(orbit)),
            Err(Error::Input(message)) if message.contains("amplitude 0 is out of range") => {}
            Err(error) => {
                let parts = text.split(':').map(|part| part.trim_start_matches(['C', 'c', '=']).trim_end_matches("km"));
                let size = text.splitn(3, ':').last().unwrap();
                let value = size.trim_start_matches(['C', 'c', '=']).trim_end_matches("km");
                assert_names_one_of(&error, parts.chain(text.split(':').flat_map(|part| [part, part.trim_end_matches("km")])).chain([text.as_str(), size, size.trim_end_matches("km"), value]));
            }
        }
    }

    #[test]
    fn saved_transfers_read_back_exactly(rows in prop::sample::subsequence(LIST.transfers.clone(), 0..=5), message in "\\PC{0,40}", phase in prop::num::f64::NORMAL, is_jpl: bool, units in select(&["nondimensional", "km"][..])) {
        let mut list = LIST.clone();
        (list.transfers, list.warnings, list.message) = (rows, vec![message.clone()], message);
        list.transfers.iter_mut().for_each(|one| one.arrival_phase = phase);
        let list = list.in_frame(if is_jpl { Frame::Jpl } else { Frame::Paper });
        let (mut export, mut file) = (Export::default(), Vec::new());
        export.set("units", units).unwrap();
        export.write_transfers(&list, &mut file).unwrap();
        prop_assert!(Transfers::is_in(&file));
        prop_assert_eq!(Transfers::read(&file), Ok(list));
    }

    #[test]
    fn saved_transfers_that_are_cut_off_are_refused(end: Index) {
        let whole = SAVED.trim_end().as_bytes();
        prop_assert!(matches!(Transfers::read(&whole[..end.index(whole.len())]), Err(Error::File(_))));
    }

    #[test]
    fn saved_transfers_with_another_byte_are_refused_or_sound(place: Index, byte in prop_oneof![any::<u8>(), b'0'..=b'9']) {
        let mut bytes = SAVED.clone().into_bytes();
        *place.get_mut(&mut bytes) = byte;
        assert_refused_or_sound(&bytes);
    }

    #[test]
    fn saved_transfers_with_another_value_are_refused_or_sound(place: Index, value in select(&["0", "-1", "1e-300", "1e300", "-1e300", "49", "null", "\"\"", "[]", "true"][..])) {
        let mut file: Value = serde_json::from_str(&SAVED).unwrap();
        let pointers = pointers(&file, "");
        *file.pointer_mut(place.get::<String>(&pointers)).unwrap() = serde_json::from_str(value).unwrap();
        assert_refused_or_sound(file.to_string().as_bytes());
    }

    #[test]
    fn a_link_keeps_the_way_the_resonance_the_convention_and_the_longest_flight(
        (via, way, point) in select(&[(Via::Interior, "interior", Point::L1), (Via::Exterior, "exterior", Point::L2)][..]),
        (body, factor) in (1..20_u32, 1..5_u32),
        (jacobi, days) in (2.9..3.2_f64, 1e-3..1e5_f64),
    ) {
        // Two neighboring numbers have no common factor.
        let (craft, typed) = (body + 1, format!("{}:{}", (body + 1) * factor, body * factor));
        let settings = format!("jacobi {jacobi} jacobi-convention koon longest-flight {days} resonance {typed} via {way}");
        let set = scenario(&settings);
        prop_assert_eq!((set.via, set.from, set.to, set.jacobi_convention), (via, point, point, JacobiConvention::Koon));
        prop_assert_eq!((set.resonance.map(|one| [one.craft, one.body]), set.longest_flight), (Some([craft, body]), Some(days)));
        let link = format!("#jacobi={jacobi:?}&jacobi-convention=koon&longest-flight={days:?}&resonance={craft}:{body}&via={way}");
        prop_assert_eq!(set.link(), link.clone());
        prop_assert_eq!(Scenario::from_link(&link), Ok((set, Vec::new())));
    }

    #[test]
    fn a_link_keeps_a_query_for_transfers(ends in [orbits(), orbits()], altitude in prop::option::of(0.0..1e5_f64), days in prop::option::of(1.0..177.0_f64), settings in select(&["count 1000", "system sun-earth", "jacobi 3.15 frame jpl"][..])) {
        let (mut asked, mut query, mut read) = (scenario(settings), TransferQuery::default(), TransferQuery::default());
        [query.departure, query.arrival] = ends.map(|text| Some(text.parse().unwrap()));
        (query.least_altitude, query.longest_flight) = (altitude, days);
        let linked = read_link(&query.link(&asked), "transfer", |key, text| read.set(key, text));
        // The longest flight is a key of the scenario.
        (asked.longest_flight, query.longest_flight) = (days, None);
        prop_assert_eq!((linked, read), (asked, query));
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn a_link_keeps_a_query_for_a_journey(turns in [0..4_usize, 0..4_usize], names: [bool; 2], way in select(&["from L2 to L1", "from L1 to L2"][..])) {
        let (asked, mut query, mut read) = (scenario(&format!("jacobi 3.15 {way}")), JourneyQuery::default(), JourneyQuery::default());
        (query.exterior, query.interior) = (names[0].then(|| Resonance::new(1, 3)), names[1].then(|| Resonance::new(2, 1)));
        query.turns = turns;
        let journey = Study::default().journey(&asked, &query, &Progress::default()).unwrap();
        let linked = read_link(&journey.link, "journey", |key, text| read.set(key, text));
        prop_assert_eq!((linked, read), (asked, query));
    }

    #[test]
    fn a_link_keeps_a_flight_in_the_real_sky(moment in moments(1996..2050), turns in 0..4_usize, row in 1..=3_usize, clock in select(&[TimeSystem::Tdb, TimeSystem::Utc][..])) {
        let (mut query, mut read, mut others) = (EphemerisQuery::at(&moment.iso()), EphemerisQuery::default(), Vec::new());
        (query.turns, query.time_system) = (turns, clock);
        let flight = LIST.ephemeris_flight(LIST.row(row).unwrap(), &query, &Progress::default()).unwrap();
        let linked = read_link(&flight.link, "transfer", |key, text| match key {
            "epoch" | "time-system" | "turns" => read.set(key, text),
            _ => {
                others.push(format!("{key}={text}"));
                Ok(())
            }
        });
        query.epoch = query.epoch.replace("T00:00:00", "");
        prop_assert_eq!((&linked, read), (&LIST.scenario, query));
        let expected = format!("departure=L2:northern-halo:15250 arrival=L1:northern-halo:20000 transfer={row} model=ephemeris");
        prop_assert_eq!(others.join(" "), expected);
    }
}
