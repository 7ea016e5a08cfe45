//! The states in a flight's file, as another tool interpolates them.

use crate::command_line::{assert_refused, run};
use crate::compare::seconds_of;
use crate::support::{distance, interpolated, seeded, study};
use heteroclinic::{Axes, Command, Itinerary, Progress, Settings, System};
use proptest::prelude::*;
use tempfile::TempDir;

const HALOS: &str = "departure L2:northern-halo:15250 arrival L1:northern-halo:20000 longest-flight 25";

fn settings(command: Command, words: &str) -> Settings {
    let words: Vec<String> = words.split(' ').map(String::from).collect();
    Settings::read(command, words.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone()))).unwrap()
}

fn oem(flight: &Itinerary, words: &str) -> String {
    let mut bytes = Vec::new();
    settings(Command::Trajectory, &format!("format oem{words}"))
        .export()
        .write_itinerary(flight, &mut bytes)
        .unwrap();
    String::from_utf8(bytes).unwrap()
}

/// Each one's rows: the seconds since the file's first, and the state.
fn segments(oem: &str) -> Vec<Vec<Vec<f64>>> {
    let mut start = None;
    let mut row = |line: &str| {
        let (date, numbers) = line.split_once(' ')?;
        let seconds = seconds_of(date)?;
        let time = seconds - *start.get_or_insert(seconds);
        Some([time].into_iter().chain(numbers.split(' ').map(|number| number.parse().unwrap())).collect())
    };
    oem.split("META_START").skip(1).map(|segment| segment.lines().filter_map(&mut row).collect()).collect()
}

/// Against the flight on from the state before, in the middle of each gap.
#[track_caller]
fn assert_interpolates(command: Command, words: &str) {
    let settings = settings(command, words);
    let flight = study().fly(&settings, &Progress::default()).unwrap();
    let system = settings.scenario().system().unwrap();
    let is_real = words.contains("ephemeris");
    let [km, seconds] = if is_real {
        [1.0; 2]
    } else {
        [system.length_km().unwrap(), system.time_days().unwrap() * 86_400.0]
    };
    for rows in segments(&oem(&flight, "")) {
        let gaps: Vec<f64> = rows.windows(2).map(|pair| pair[1][0] - pair[0][0]).collect();
        assert!(
            gaps.windows(2).all(|pair| pair[0].max(pair[1]) < 2.5 * pair[0].min(pair[1])),
            "{words}: {gaps:?}"
        );
        for (row, gap) in rows.iter().zip(gaps) {
            let time = row[0] + 0.5 * gap;
            let flown = flight
                .state_at((flight.span()[0] + time / seconds).min(flight.span()[1]), Axes::Inertial)
                .unwrap();
            let miss_km = distance(&interpolated(&rows, time, 8)[1..4], &flown.map(|value| value * km)[..3]);
            assert!(miss_km < 1e-3, "{words}: {miss_km} km at {time} s");
        }
    }
}

#[test]
fn every_kind_of_flight_holds_a_meter() {
    assert_interpolates(Command::Trajectory, "energy -1.575");
    assert_interpolates(Command::Trajectory, "energy -1.585 select closest from L1 to L2");
    assert_interpolates(Command::Trajectory, "jacobi 3.15 via interior count 3");
    assert_interpolates(Command::Trajectory, "energy -1.575 model ephemeris epoch 2030-01-31");
    assert_interpolates(Command::Journey, "system sun-jupiter energy -1.514523605");
    assert_interpolates(Command::Transfer, HALOS);
    assert_interpolates(Command::Transfer, &format!("{HALOS} model ephemeris epoch 2030-01-31 turns 0"));
}

/// With series the two legs are flown from their fibers, and meet only to their residual.
#[test]
fn the_seam_of_a_route_holds_a_meter_in_the_largest_system() {
    for row in 5..15 {
        assert_interpolates(
            Command::Trajectory,
            &format!("system sun-jupiter energy -1.518 order 14 count 20 select {row}"),
        );
    }
}

/// Between an orbit and itself the cheapest burn is right at the orbit, and within half a day both legs are short.
#[test]
fn a_short_leg_holds_a_meter() {
    let ends = "departure L2:northern-halo:15250 arrival L2:northern-halo:15300 longest-flight 0.5";
    assert_interpolates(Command::Transfer, ends);
    assert_interpolates(Command::Transfer, &format!("{ends} model ephemeris epoch 2030-01-31 turns 0"));
}

#[test]
fn version_1_is_what_gmats_reader_asks_for() {
    // From the ICRF to EME2000, as `bp00` of the library ERFA gives it.
    const BIAS: [[f64; 3]; 3] = [
        [0.999_999_999_999_994_2, -0.707_827_974_419_919_7e-7, 0.805_621_714_697_613_4e-7],
        [0.707_827_947_785_733_7e-7, 0.999_999_999_999_996_9, 0.330_604_145_422_213_6e-7],
        [-0.805_621_738_098_697_2e-7, -0.330_604_088_398_055_2e-7, 0.999_999_999_999_996_2],
    ];
    for model in ["", " model ephemeris epoch 2030-01-31 time-system utc turns 0"] {
        let flight = study()
            .fly(&settings(Command::Transfer, &format!("{HALOS}{model}")), &Progress::default())
            .unwrap();
        let [first, second] =
            ["1.0", "2.0"].map(|version| oem(&flight, &format!(" time-system utc oem-version {version}")));
        assert!(first.starts_with("CCSDS_OEM_VERS = 1.0\n") && second.contains("REF_FRAME = ICRF"));
        for line in
            ["CENTER_NAME = MOON", "REF_FRAME = EME2000", "TIME_SYSTEM = UTC", "INTERPOLATION = LAGRANGE"]
        {
            assert_eq!(first.matches(line).count(), 2, "{line}");
        }
        for (turned, own) in segments(&first).concat().iter().zip(segments(&second).concat()) {
            for part in [1..4, 4..7] {
                let own = &own[part.clone()];
                let wanted = BIAS.map(|row| row.iter().zip(own).map(|(a, b)| a * b).sum::<f64>());
                assert!(distance(&turned[part], &wanted) < 1e-13 * distance(own, &[0.0; 3]));
            }
        }
    }
}

#[test]
fn a_leg_is_written_alone() {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("list.json"), include_str!("../data/v1/transfers.json")).unwrap();
    let file = |flags: &str| run(folder.path(), &format!("trajectory list.json --format oem{flags}")).stdout;
    let [whole, first, second] = ["", " --leg 1", " --leg 2"].map(file);
    let data = |text: &str| text.lines().filter(|line| line.starts_with("2000")).collect::<String>();
    assert_eq!((data(&first) + &data(&second), second.matches("META_START").count()), (data(&whole), 1));
    assert!(second.contains("At 2000-01-01T12:00:00.000000 the line from EARTH"));
    assert_refused(
        folder.path(),
        "trajectory list.json --output a.oem --leg 3",
        "leg 3 is out of range: it must be from 1 to 2",
    );
    assert!(!folder.path().join("a.oem").exists());
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn any_transfer_in_any_system_holds_a_meter(system in 0..System::NAMED.len(), heights in prop::array::uniform2(0.02..0.08), points in "L[12]L[12]") {
        let system = &System::NAMED[system];
        let [from, to] = heights.map(|height| height * system.length_km().unwrap() * (system.mass_ratio() / 0.01215).cbrt());
        let ends = format!("departure {}:northern-halo:{from} arrival {}:southern-halo:{to}", &points[..2], &points[2..]);
        assert_interpolates(Command::Transfer, &format!("system {} radius-km 1 {ends}", system.key()));
    }
}
