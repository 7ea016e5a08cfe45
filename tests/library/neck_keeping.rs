//! Follows an orbit of a neck for dozens of turns, with none of the library's code.
//!
//! The orbit is unstable, so it is nudged back now and then, as a real craft is. Each nudge is bisected between leaving toward the
//! small body and leaving away from it.

use crate::fates::Oracle;
use nalgebra::Vector6;

type State = Vector6<f64>;

/// Each nudge lies within this share of the neck's distance from the small body, so it cannot change the orbit's size.
const LARGEST_NUDGE: f64 = 1e-3;
const HALVINGS: usize = 18;
const BETWEEN_NUDGES: f64 = 1.5;

/// Half an orbit's extent in x, its largest |y| and |z|, and by what share it goes higher above the plane than below.
pub fn followed(mu: f64, start: [f64; 6], duration: f64) -> ([f64; 3], f64) {
    let oracle = Oracle { mu };
    let hill_radius = (mu / 3.0).cbrt();
    let from_body = |state: &State| (state.x + 1.0 - mu).abs() / hill_radius;
    let leaves_outward = |state: State| {
        let is_in_neck = |state: &State| (0.35..1.6).contains(&from_body(state));
        from_body(&oracle.fly(state, 30.0, is_in_neck)) > 1.0
    };
    let mut state = State::from(start);
    let outward = State::ith(3, (state.x + 1.0 - mu).signum() * hill_radius);
    let (mut least, mut most) = (state.xyz(), state.xyz());
    for _ in 0..(duration / BETWEEN_NUDGES) as usize {
        let [mut low, mut high] = [-LARGEST_NUDGE, LARGEST_NUDGE];
        for _ in 0..HALVINGS {
            let middle = 0.5 * (low + high);
            *if leaves_outward(state + outward * middle) { &mut high } else { &mut low } = middle;
        }
        assert!(-LARGEST_NUDGE < low && high < LARGEST_NUDGE, "{start:?} is on no orbit of a neck");
        state = oracle.fly(state + outward * low, BETWEEN_NUDGES, |state| {
            least = least.inf(&state.xyz());
            most = most.sup(&state.xyz());
            true
        });
    }
    ([0.5 * (most.x - least.x), most.y.max(-least.y), most.z.max(-least.z)], most.z / -least.z - 1.0)
}

/// The same for the orbit that leads up to a state.
pub fn followed_back(mu: f64, [x, y, z, px, py, pz]: [f64; 6], duration: f64) -> ([f64; 3], f64) {
    followed(mu, [x, -y, z, -px, py, -pz], duration)
}
