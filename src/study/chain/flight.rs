//! A chain that has been found, as an itinerary: its states, its parts, its story and its link.

use crate::chain::{FlownChain, Problem, Stay};
use crate::connection::Side;
use crate::itinerary::{Description, Itinerary, Part, listed_states};
use crate::keys::Settings;
use crate::model::{State, System};
use crate::scenario::{END_KEYS, EndOrbit, JACOBI_CONVENTION, NeckPlace, Request};
use crate::text::counted;
use serde_json::json;

/// One hop of a flown chain.
struct Route {
    times: [f64; 2],
    crossings: usize,
    min_distance: f64,
}

pub(super) fn itinerary(request: &Request, problem: &Problem, flown: &FlownChain, link: String) -> Itinerary {
    let (system, stays) = (&request.system, &flown.stays);
    let samples = listed_states(system, [stays[0].times[0], stays[stays.len() - 1].times[1]], |time| {
        flown.state_at(time)
    });
    let route = |pair: &[Stay]| {
        let times = [pair[0].times[1], pair[1].times[0]];
        let states: Vec<State> = samples
            .iter()
            .filter(|(time, _)| (times[0]..times[1]).contains(time))
            .map(|&(_, state)| state)
            .collect();
        let crossings = states.windows(2).filter(|pair| pair[0].x * pair[1].x < 0.0).count();
        Route { times, crossings, min_distance: flown.closest_approach(times) * system.scale() }
    };
    let routes: Vec<Route> = stays.windows(2).map(route).collect();
    let orbits: Vec<EndOrbit> = stays.iter().map(|stay| EndOrbit::new(stay.torus, system)).collect();
    let (energy, jacobi) = (request.energy, -2.0 * request.energy);
    let hop_fields = |route: &Route| json!({ "times": route.times, "crossings": route.crossings, "min_distance": route.min_distance });
    let stay_fields = |(stay, orbit): (&Stay, &EndOrbit)| json!({ "point": stay.point, "times": stay.times, "orbit": orbit });
    let height = |name: &str, orbit: &EndOrbit| {
        (format!("{name}, {}", system.spell_length(orbit.amplitudes[2])), orbit.amplitudes[2])
    };
    let description = Description {
        name: format!("{}-TO-{} CHAIN", problem.ends[0].point, problem.ends[1].point),
        link,
        heading: system
            .heading(&format!(", a chain of {}, h = {energy}, C = {jacobi}", counted(routes.len(), "hop"))),
        story: story(system, problem, flown, &routes),
        comment: format!("Energy h = {energy:?}, Jacobi constant {jacobi:?}; {JACOBI_CONVENTION}."),
        fields: json!({
            "energy": energy, "jacobi": jacobi, "hops": routes.len(), "time_of_flight": routes[routes.len() - 1].times[1],
            "departure_orbit": orbits[0], "arrival_orbit": orbits[routes.len()], "defect": flown.defect() * system.scale(),
            "routes": routes.iter().map(hop_fields).collect::<Vec<_>>(),
            "stays": stays.iter().zip(&orbits).map(stay_fields).collect::<Vec<_>>(),
        }),
        cells: vec![("energy".into(), json!(energy)), ("jacobi".into(), json!(jacobi))],
        heights: vec![height("first orbit", &orbits[0]), height("last orbit", &orbits[routes.len()])],
        ..Description::default()
    };
    let frame = request.scenario.frame;
    let mut itinerary = Itinerary::circular(
        system.clone(),
        frame,
        "route",
        vec![system.all_in_frame(frame, &samples)],
        description,
    );
    itinerary.keep_out = problem.necks.keep_out * system.scale();
    itinerary.parts.clear();
    for (index, stay) in stays.iter().enumerate() {
        let name = if index == 0 {
            "departure"
        } else if index == routes.len() {
            "arrival"
        } else {
            "stay"
        };
        if stay.times[0] < stay.times[1] {
            itinerary.parts.push(Part { name: name.into(), times: stay.times, is_stay: true });
        }
        itinerary.parts.extend(routes.get(index).map(|route| Part {
            name: "route".into(),
            times: route.times,
            is_stay: false,
        }));
    }
    itinerary
}

fn story(system: &System, problem: &Problem, flown: &FlownChain, routes: &[Route]) -> Vec<String> {
    let [_, body] = system.bodies_in_prose();
    let hops = routes.len();
    let orbit = |index: usize| {
        let Stay { point, torus, .. } = flown.stays[index];
        // The torus right around a periodic orbit is called by that one's name.
        let family = match index {
            0 => problem.ends[0].torus.family,
            _ if index == hops => problem.ends[1].torus.family,
            _ => torus.family,
        };
        format!("an {point} {family} orbit of {}", system.spell_length(torus.amplitudes[2] * system.scale()))
    };
    let duration = |[start, end]: [f64; 2]| system.spell_duration(end - start);
    let mut story = vec![format!("It leaves {} in z amplitude.", orbit(0))];
    for (index, (route, stay)) in routes.iter().zip(&flown.stays[1..]).enumerate() {
        let waits = if index + 1 < routes.len() {
            format!(", and stays there for {}", duration(stay.times))
        } else {
            String::new()
        };
        story.push(format!(
            "In {}, with {} and a pass {} from {body}'s center, it reaches {}{waits}.",
            duration(route.times),
            counted(route.crossings, "crossing"),
            system.spell_length(route.min_distance),
            orbit(index + 1)
        ));
    }
    let fewer = if routes.len() > 2 {
        format!(
            " None with fewer hops was found among the routes with up to {} crossings.",
            problem.necks.most_crossings
        )
    } else {
        String::new()
    };
    story.push(format!(
        "That takes {} and no burn. The orbits at its ends are those asked for to {:.2}%.{fewer}",
        duration([0.0, routes[routes.len() - 1].times[1]]),
        (flown.miss * 1e4).ceil() / 100.0
    ));
    story
}

pub(super) fn link(request: &Request, settings: &Settings) -> String {
    let mut link = format!("index.html{}&view=chain", request.scenario.link());
    for (key, side) in END_KEYS.into_iter().zip(Side::BOTH) {
        let point = Some(request.points()[side as usize]);
        let place =
            settings.values.routes.place(side).map(|place| NeckPlace { point, jacobi: None, ..place });
        link.extend(place.map(|place| format!("&{key}={place}")));
    }
    let (values, query) = (&settings.values, &settings.values.routes);
    let keys = [
        ("hops", values.hops.map(|hops| hops.to_string())),
        ("most-crossings", query.most_crossings.map(|most| most.to_string())),
        ("least-altitude", query.least_altitude.map(|km| km.to_string())),
        ("turns", settings.text("turns").filter(|_| !values.is_real).map(|_| values.sky.turns.to_string())),
    ];
    for (key, text) in keys {
        link.extend(text.map(|text| format!("&{key}={text}")));
    }
    link
}
