//! What full forces cost, how often they converge, and how the time to open a track grows: `cargo bench --bench tracks -- PART` runs
//! `forces`, `seeded` or `scaling`.

mod random;

use heteroclinic::{Axes, Command, Error, Export, Itinerary, Progress, Settings, Study, Track};
use random::Random;
use std::fmt::Write;
use std::time::Instant;

fn settings(command: Command, keys: &str) -> Result<Settings, Error> {
    Settings::read(command, keys.split('&').filter_map(|pair| pair.split_once('=')))
}

fn fly(study: &mut Study, command: Command, keys: &str) -> Result<Itinerary, Error> {
    study.fly(&settings(command, keys)?, &Progress::default())
}

/// The least of three times.
fn seconds<T>(mut work: impl FnMut() -> Result<T, Error>) -> Result<f64, Error> {
    let mut least = f64::INFINITY;
    for _ in 0..3 {
        let start = Instant::now();
        work()?;
        least = least.min(start.elapsed().as_secs_f64());
    }
    Ok(least)
}

/// A correction takes what a real flight takes, less what its ideal one does.
fn forces() -> Result<(), Error> {
    println!("| Flight | Points | Full | Ratio |\n| --- | --- | --- | --- |");
    let study = &mut Study::default();
    for (command, keys) in [
        (Command::Trajectory, "jacobi=3.15&count=20"),
        (Command::Orbit, "place=gateway&turns=10"),
        (Command::Orbit, "place=dro:20000&turns=10"),
        (Command::Orbit, "system=sun-earth&place=L2:southern-halo:400000&turns=4"),
        (
            Command::Transfer,
            "departure=L2:northern-halo:15250&arrival=L1:northern-halo:20000&longest-flight=23",
        ),
        (Command::Orbit, "place=dro:3000&turns=30"),
        (Command::Mission, "stops=gateway"),
        (Command::Mission, "stops=artemis"),
        (Command::Mission, "stops=genesis"),
    ] {
        let ideal = seconds(|| fly(study, command, keys))?;
        let mut correction = |forces: &str| {
            let keys = format!("{keys}&model=ephemeris&epoch=2030-06-08&{forces}");
            seconds(|| fly(study, command, &keys)).map(|real| real - ideal)
        };
        let (points, full) = (correction("forces=points")?, correction("forces=full&area-to-mass=0.02")?);
        println!("| `{command} {keys}` | {points:.3} s | {full:.3} s | {:.1} × |", full / points);
    }
    Ok(())
}

/// Seeded orbits on seeded dates, with seeded ratios. Each is then opened as another program's file.
fn seeded() -> Result<(), Error> {
    const COUNT: u64 = 40;
    let [mut with_points, mut with_full, mut named, mut with_burns] = [0; 4];
    for seed in 0..COUNT {
        let random = &mut Random(seed);
        let (point, side) = (random.among(&["L1", "L2"]), random.among(&["northern", "southern"]));
        let (system, family, size) = match seed % 5 {
            0 => ("earth-moon", format!("{point}:{side}-halo"), 8000.0 + 55_000.0 * random.share()),
            1 => ("earth-moon", "dro".into(), 5000.0 + 70_000.0 * random.share()),
            2 => ("earth-moon", "L2:lissajous:C=3.15".into(), 13_000.0 + 19_000.0 * random.share()),
            3 => ("sun-earth", format!("{point}:{side}-halo"), 150_000.0 + 600_000.0 * random.share()),
            _ => ("earth-moon", format!("{point}:vertical-lyapunov"), 8000.0 + 40_000.0 * random.share()),
        };
        let epoch = format!("JD {:.2}", 2_450_500.0 + 18_000.0 * random.share());
        let keys = format!("system={system}&place={family}:{size:.0}&turns=4&model=ephemeris&epoch={epoch}");
        let full = format!("{keys}&forces=full&area-to-mass={:.3}", 0.1 * random.share());
        let study = &mut Study::default();
        with_points += u64::from(fly(study, Command::Orbit, &keys).is_ok());
        let Ok(flight) = fly(study, Command::Orbit, &full).inspect_err(|error| eprintln!("{full}: {error}"))
        else {
            continue;
        };
        with_full += 1;
        let [_, end] = flight.span();
        let table = table_of(&flight, end / 300.0, 300, epoch[3..].parse().unwrap_or_default())?;
        let track =
            Track::read(table.as_bytes())?.itinerary(&settings(Command::Track, "")?, &Progress::default())?;
        let mut file = Vec::new();
        Export::default()
            .write_itinerary(&track, &mut file)
            .map_err(|cause| Error::Failed(cause.to_string()))?;
        let nearest =
            &serde_json::from_slice::<serde_json::Value>(&file).unwrap_or_default()["nearest_orbit"];
        // A halo and its quasi-halos count as one, and so do the vertical orbit and its Lissajous tori.
        let kind = |place: &str| {
            place.replace("quasi-", "").replace("vertical-lyapunov", "lissajous").replace(":C=3.15", "")
        };
        if nearest["is_next_to"] == true
            && kind(nearest["place"].as_str().unwrap_or_default()).starts_with(&kind(&family))
        {
            named += 1;
        } else {
            eprintln!("{full}: {nearest}");
        }
        with_burns += u64::from(!track.burns().is_empty());
    }
    println!(
        "Of {COUNT} seeded orbits, {with_points} are flown with points and {with_full} with full forces."
    );
    println!(
        "As tracks, {named} of those are named by their own family, and in {with_burns} a burn is found that is not there."
    );
    Ok(())
}

/// As Horizons would give it, from a flight that leaves on a Julian date.
fn table_of(flight: &Itinerary, step: f64, count: u32, julian_date: f64) -> Result<String, Error> {
    let center = if flight.link().contains("sun-earth") { "Earth (399)" } else { "Moon (301)" };
    let mut table = format!(
        "Center body name: {center}\nOutput units: KM-S\nOutput type: GEOMETRIC cartesian states\nReference frame: ICRF\n\
         ***\nJDTDB, X, Y, Z, VX, VY, VZ,\n***\n$$SOE\n"
    );
    for time in (0..count).map(|index| step * f64::from(index)) {
        let [x, y, z, vx, vy, vz] = flight.state_at(time, Axes::Inertial)?;
        let date = julian_date + time / 86_400.0;
        let _ = writeln!(table, "{date:.9}, {x:.15E}, {y:.15E}, {z:.15E}, {vx:.15E}, {vy:.15E}, {vz:.15E},");
    }
    Ok(table + "$$EOE\n")
}

fn scaling() -> Result<(), Error> {
    let keys = "place=gateway&turns=30&model=ephemeris&epoch=JD 2462502.5";
    let (flight, settings) =
        (fly(&mut Study::default(), Command::Orbit, keys)?, settings(Command::Track, "")?);
    let open = |table: &str| Track::read(table.as_bytes())?.itinerary(&settings, &Progress::default());
    let [few, many] = [200_000, 2_000_000].map(|count| table_of(&flight, 8.0, count, 2_462_502.5));
    let (few, many) = (few?, many?);
    let too_many = many.replace("$$EOE", "2462900.5, 1, 1, 1, 1, 1, 1,\n$$EOE");
    let (short, long) = (seconds(|| open(&few))?, seconds(|| open(&many))?);
    let refusal =
        seconds(|| open(&too_many).err().ok_or(Error::Failed("the longest track was opened".into())))?;
    println!("| States | Time | Ratio |\n| --- | --- | --- |\n| 200,000 | {short:.2} s | |");
    println!(
        "| 2,000,000 | {long:.2} s | {:.1} × |\n| 2,000,001, which are refused | {refusal:.2} s | {:.1} × |",
        long / short,
        refusal / short
    );
    Ok(())
}

fn main() -> Result<(), Error> {
    let part = std::env::args().nth(1).filter(|part| !part.starts_with('-'));
    for (name, run) in [("forces", forces as fn() -> _), ("seeded", seeded), ("scaling", scaling)] {
        if part.as_ref().is_none_or(|part| part == name) {
            run()?;
            println!();
        }
    }
    Ok(())
}
