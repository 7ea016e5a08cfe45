//! Which family a periodic orbit belongs to.
//!
//! Looks deceive: a distant prograde orbit is as flat as a planar Lyapunov one, and an axial orbit is a figure eight like a vertical one.
//! So an orbit gets a family's name only if it is one of that family's computed members.

use super::births::NotBorn;
use super::closed::{ClosedOrbit, boundless};
use super::family::{Family, FamilyName, NoFamily};
use super::symmetric::{Mirror, SymmetricOrbit};
use super::torus::OrbitFamily;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{State, System, is_planar, mirrored};
use std::sync::OnceLock;

/// No member of a family crosses y = 0 more often in a turn.
const MOST_CROSSINGS: u32 = 12;
/// A state that meets a mirror at right angles has components below this share of its largest where that has none.
const ON_MIRROR: f64 = 1e-5;

/// All the families of a system. Each is followed when it is first needed.
pub(crate) struct Families {
    pub system: System,
    followed: Vec<(FamilyName, OnceLock<Result<Family, NoFamily>>)>,
}

impl Families {
    pub fn new(system: &System) -> Self {
        Self {
            system: system.clone(),
            followed: FamilyName::all().map(|name| (name, OnceLock::new())).collect(),
        }
    }

    pub fn get(&self, name: FamilyName) -> Result<&Family, NoFamily> {
        let Some((_, family)) = self.followed.iter().find(|(own, _)| *own == name) else {
            return Err(NoFamily::NotBorn(NotBorn::NotFound));
        };
        family.get_or_init(|| Family::follow(&self.system, name)).as_ref().map_err(|why| *why)
    }

    /// The family of an orbit, and the member that it is. An orbit that passes through a body is of none.
    pub fn find(&self, orbit: &ClosedOrbit) -> Option<(&Family, SymmetricOrbit)> {
        let crossings = self.crossings(orbit);
        for name in FamilyName::all().filter(|name| name.family.is_planar() == is_planar(&orbit.state)) {
            for start in crossings.iter().filter_map(|state| as_start(name.family, state)) {
                let Ok(family) = self.get(name) else { break };
                if let Some(member) = family.member_through(&start, orbit.period) {
                    return Some((family, member));
                }
            }
        }
        None
    }

    /// Its state, and those at which it crosses y = 0 in a turn. Both mirrors lie in that plane.
    fn crossings(&self, orbit: &ClosedOrbit) -> Vec<State> {
        let flow = Flow { section_axis: 1, ..boundless(self.system.field()) };
        let mut flights: Vec<Flight> =
            (1..=MOST_CROSSINGS).map(|count| Flight::to_crossing(orbit.state, count, orbit.period)).collect();
        flow.fly(&mut flights, Tangents::None);
        let crossed =
            flights.iter().filter(|flight| flight.outcome == Outcome::Section).map(|flight| flight.state);
        std::iter::once(orbit.state).chain(crossed).collect()
    }
}

/// A state as a family would keep it, if a member can start so. Of two mirror images it keeps the one that starts above or rising.
fn as_start(family: OrbitFamily, state: &State) -> Option<State> {
    let is_axial = family == OrbitFamily::Axial;
    let mirror = if is_axial { Mirror::Axis } else { Mirror::Plane };
    let is_on_mirror = (mirror.nearest(state) - state).amax() < ON_MIRROR * state.amax().max(1.0);
    let is_below = if is_axial { state[5] < 0.0 } else { state.z < 0.0 };
    let fits = is_on_mirror && (is_axial || is_below == family.is_southern());
    fits.then(|| if is_below { mirrored(state) } else { *state })
}
