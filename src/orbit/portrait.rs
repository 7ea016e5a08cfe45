//! What there is to draw of a center manifold: the places where its orbits rise through the plane z = 0.
//!
//! A torus shows there as a closed curve, and a periodic orbit as a point. All is given as states, and the caller says in
//! which coordinates they are drawn.

use super::dome::{Place, reflected};
use super::tori::Tori;
use super::torus::{OrbitFamily, PeriodicFamily};
use super::torus_family::spine;
use crate::model::State;

/// Curves between the vertical orbit and the rim.
const CURVES: usize = 16;

/// The planar Lyapunov orbit, which bounds the rest.
pub(crate) fn rim(tori: &Tori) -> &[State] {
    &tori.map.rim
}

/// Tori from the vertical orbit to the rim, each by so many crossings. The image of each in y = 0 is an orbit too: the same, or
/// one around the other halo.
pub(crate) fn curves(tori: &Tori, crossings: usize) -> Vec<Vec<State>> {
    let tilt = |index: usize| ((index as f64 + 0.8) / CURVES as f64).acos();
    (0..CURVES).map(|index| follow(tori, spine(&tori.map, tilt(index)), crossings)).collect()
}

/// Where the vertical orbit rises, and both halos if there are any.
pub(crate) fn fixed_points(tori: &Tori) -> Vec<(PeriodicFamily, State)> {
    let mut points = vec![(PeriodicFamily::VerticalLyapunov, Place::z())];
    if let Some(islands) = &tori.islands {
        let halo = spine(&tori.map, islands.family.core().tilt);
        let northern = on_side_of(tori, OrbitFamily::NorthernQuasiHalo, halo);
        points.push((PeriodicFamily::NorthernHalo, northern));
        points.push((PeriodicFamily::SouthernHalo, reflected(&northern)));
    }
    points.into_iter().map(|(family, place)| (family, tori.map.state(&place))).collect()
}

/// A place on the spine, or its image if that is where the quasi-halos of `family` are.
pub(super) fn on_side_of(tori: &Tori, family: OrbitFamily, place: Place) -> Place {
    let spine_is_northern = tori.islands.as_ref().is_none_or(|islands| islands.north > 0.0);
    if family != OrbitFamily::Lissajous && spine_is_northern == family.is_southern() {
        reflected(&place)
    } else {
        place
    }
}

/// Where an orbit sinks, its mirror image rises; and flown backward, that is the orbit's own torus again.
pub(super) fn follow(tori: &Tori, start: Place, crossings: usize) -> Vec<State> {
    let places = std::iter::successors(Some(start), |place| Some(tori.map.next(place))).take(crossings + 1);
    let rising = places.enumerate().map(|(i, place)| if i % 2 == 0 { place } else { reflected(&place) });
    rising.map(|place| tori.map.state(&place)).collect()
}
