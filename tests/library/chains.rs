//! Chains, flown again by a separate integrator.

use crate::fates::Oracle;
use crate::neck_keeping::{followed, followed_back};
use crate::support::{assert_close, distance, json, settings};
use heteroclinic::{Command, Error, Itinerary, Progress, Study};

/// Long enough for these tori to come round.
const FOLLOWED: f64 = 110.0;

fn chain(keys: &str) -> Result<Itinerary, Error> {
    Study::default().fly(&settings(Command::Chain, keys), &Progress::default())
}

/// Flies it from row to row, a unit of time at once, and follows both its ends. Returns their z amplitudes in km, and their leans.
fn flown_again(keys: &str, hops: usize) -> [(f64, f64); 2] {
    let flight = chain(keys).unwrap();
    let file = json(&flight);
    let system = settings(Command::Chain, keys).scenario().system().unwrap();
    let mu = system.mass_ratio();
    assert_eq!((flight.burns().len(), &file["hops"]), (0, &hops.into()), "{flight}");
    let states = &flight.coasts()[0];
    let mut last = states[0];
    for &(time, state) in states {
        if time > last.0 + 1.0 {
            assert!(distance(&Oracle { mu }.after(last.1, time - last.0), &state) < 1e-7, "{keys} at {time}");
            last = (time, state);
        }
    }
    let changes =
        states.windows(2).filter(|pair| (pair[0].1[0] + 1.0 - mu) * (pair[1].1[0] + 1.0 - mu) < 0.0);
    let crossings =
        file["routes"].as_array().unwrap().iter().map(|route| route["crossings"].as_u64().unwrap());
    assert_eq!(changes.count() as u64, crossings.sum::<u64>());
    assert!(flight.parts().windows(2).all(|pair| pair[0].times[1] == pair[1].times[0]));

    let ends = rayon::join(
        || followed_back(mu, states[0].1, FOLLOWED),
        || followed(mu, states[states.len() - 1].1, FOLLOWED),
    );
    [(ends.0, "departure_orbit"), (ends.1, "arrival_orbit")].map(|((amplitudes, lean), key)| {
        for (seen, said) in amplitudes.into_iter().zip(file[key]["amplitudes"].as_array().unwrap()) {
            assert_close(seen / said.as_f64().unwrap(), 1.0, 0.01);
        }
        (amplitudes[2] * system.length_km().unwrap(), lean)
    })
}

#[test]
fn a_lissajous_orbit_grows_with_no_burn() {
    let [(first, _), (last, lean)] =
        flown_again("jacobi=3.165&departure=L2:lissajous:5000&arrival=L2:lissajous:14000", 2);
    assert_close(first / 5000.0, 1.0, 0.01);
    assert_close(last / 14_000.0, 1.0, 0.01);
    assert_close(lean, 0.0, 0.01);
}

#[test]
fn a_northern_halo_leads_to_a_southern_quasi_halo() {
    for (point, jacobi, height) in [("L1", 3.165, 17_000.0), ("L2", 3.139, 25_000.0)] {
        let halo = format!("{point}:northern-halo:C={jacobi}");
        let [(first, north), (last, south)] =
            flown_again(&format!("departure={halo}&arrival={point}:southern-quasi-halo:{height}"), 2);
        let exact = Study::default()
            .orbits(&Default::default(), halo.parse().unwrap(), &Progress::default())
            .unwrap();
        assert_close(first / (exact.orbits[0].amplitudes[2] * 389_703.0), 1.0, 0.01);
        assert_close(last / height, 1.0, 0.01);
        assert!(north > 0.03 && south < -0.03);
    }
}

#[test]
fn other_systems_and_more_hops_keep_their_ends() {
    for (keys, hops, heights) in [
        (
            "system=sun-earth&jacobi=3.00084&departure=L1:lissajous:150000&arrival=L1:lissajous:250000",
            2,
            [150e3, 250e3],
        ),
        ("jacobi=3.15&departure=L1:lissajous:30000&arrival=L2:lissajous:18000&turns=2", 1, [30e3, 18e3]),
        ("jacobi=3.165&departure=L2:lissajous:5000&arrival=L1:lissajous:24000", 3, [5e3, 24e3]),
    ] {
        for ((seen, _), asked) in flown_again(keys, hops).into_iter().zip(heights) {
            assert_close(seen / asked, 1.0, 0.01);
        }
    }
}

#[test]
fn a_chain_flies_in_the_real_sky_and_its_link_gives_it_again() {
    let keys = "jacobi=3.165&departure=L2:lissajous:5000&arrival=L2:lissajous:14000";
    let real = chain(&format!("{keys}&model=ephemeris&epoch=2030-01-31")).unwrap();
    let names: Vec<&str> = real.parts().iter().map(|part| part.name.as_str()).collect();
    assert_eq!((names.join(" ").as_str(), real.burns().len()), ("departure route stay route arrival", 0));

    let ideal = chain(&format!("{keys}&turns=0&hops=2")).unwrap();
    assert_eq!((ideal.span()[0], ideal.parts().len()), (0.0, 3));
    let (_, link) = ideal.link().split_once('#').unwrap();
    assert_eq!(chain(&link.replace("&view=chain", "")).unwrap(), ideal);
}

#[test]
fn an_orbit_out_of_reach_gets_the_range_that_is_not() {
    let from = "jacobi=3.165&departure=L2:lissajous:5000&hops=2&most-crossings=3";
    let message = chain(&format!("{from}&arrival=L2:lissajous:18000")).unwrap_err().to_string();
    assert!(message.contains("up to 3 crossings"), "{message}");
    let (_, range) = message.split_once("Lissajous orbits of ").expect(&message);
    let highest: f64 = range.split(' ').nth(2).unwrap().replace(',', "").parse().unwrap();
    let within = chain(&format!("{from}&arrival=L2:lissajous:{}", 0.97 * highest));
    assert!(highest < 18_000.0 && within.is_ok(), "{message}: {within:?}");
}

#[test]
fn mistakes_are_named() {
    for (keys, cause) in [
        ("jacobi=3.165&departure=L2:lissajous:5000", "no arrival orbit is given"),
        ("jacobi=3.165&departure=planar-lyapunov&arrival=lissajous:20000", "stays in it"),
        ("departure=L2:lissajous:5000:C=3.165&arrival=L2:lissajous:9000:C=3.16", "keeps its energy"),
        ("jacobi=3.18&departure=L1:lissajous:5000&arrival=L1:lissajous:9000", "neck at L2 is closed"),
        ("jacobi=3.165&departure=lissajous:5000&arrival=lissajous:20000&turns=31", "from 0 to 30"),
    ] {
        let message = chain(keys).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for (key, value, cause) in [("hops", "7", "from 2 to 6"), ("most-crossings", "8", "from 1 to 7")] {
        let message = heteroclinic::Settings::read(Command::Chain, [(key, value)]).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
