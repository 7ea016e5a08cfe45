//! A check that uses no series and none of the library's code. A connection lies on the border between
//! trajectories that pass through a neck and those that turn back, so a nudge either way gives one of each.

use heteroclinic::{Connection, ConnectionSet, Point, System};
use nalgebra::{Matrix6, Vector6};

type State = Vector6<f64>;

/// The paper's equation 1, integrated by the classical Runge–Kutta method.
pub struct Oracle {
    pub mu: f64,
}

impl Oracle {
    pub fn rate(&self, state: &State) -> State {
        let ([x, y, z, px, py, pz], mu) = ((*state).into(), self.mu);
        let pull = |mass: f64, dx: f64| mass / (dx * dx + y * y + z * z).sqrt().powi(3);
        let (large, small) = (pull(1.0 - mu, x - mu), pull(mu, x - mu + 1.0));
        State::new(
            px + y,
            py - x,
            pz,
            py - large * (x - mu) - small * (x - mu + 1.0),
            -px - (large + small) * y,
            -(large + small) * z,
        )
    }

    /// Flies for `duration`, or until `visit` returns false.
    pub fn fly(&self, mut state: State, duration: f64, mut visit: impl FnMut(&State) -> bool) -> State {
        let mut left = duration.abs();
        while left > 0.0 && visit(&state) {
            let distance = (state.xyz() - nalgebra::Vector3::x() * (self.mu - 1.0)).norm();
            let from_large = (state.xyz() - nalgebra::Vector3::x() * self.mu).norm();
            let h = (1.5e-3 * (distance.powi(3) / self.mu).min(from_large.powi(3)).sqrt().min(0.5))
                .min(left)
                .copysign(duration);
            let k1 = self.rate(&state);
            let k2 = self.rate(&(state + k1 * (h / 2.0)));
            let k3 = self.rate(&(state + k2 * (h / 2.0)));
            state += (k1 + (k2 + k3) * 2.0 + self.rate(&(state + k3 * h))) * (h / 6.0);
            left -= h.abs();
        }
        state
    }

    pub fn after(&self, state: [f64; 6], duration: f64) -> [f64; 6] {
        self.fly(state.into(), duration, |_| true).into()
    }

    pub fn most_sensitive_direction(&self, state: State, duration: f64, step: f64) -> State {
        let end = |offset: State| self.fly(state + offset, duration, |_| true);
        let matrix = Matrix6::from_columns(&std::array::from_fn::<_, 6, _>(|i| {
            end(State::ith(i, step)) - end(State::ith(i, -step))
        }));
        matrix.svd(false, true).v_t.unwrap().row(0).transpose()
    }

    /// Whether it gets 2.2 times as far as the point at `point_x` from the small body, after just `crossings`.
    fn passes(&self, state: State, direction: f64, point_x: f64, crossings: u32) -> bool {
        // The first moments only take it off the section.
        let start = self.fly(state, 1e-3 * direction, |_| true);
        let height = |state: &State| (state.x - self.mu + 1.0) / point_x;
        let (mut last, mut made, mut is_out) = (height(&start), 0, false);
        self.fly(start, 40.0 * direction, |state| {
            made += u32::from(height(state) * last < 0.0);
            last = height(state);
            is_out = last.hypot(state.y.hypot(state.z) / point_x) >= 2.2;
            made <= crossings && !is_out
        });
        made == crossings && is_out && last > 0.0
    }
}

/// The largest |z| of the orbit around L2 through a state, in 400 time units. Every 2.5, a small change of px puts it back on
/// the border of fates.
pub fn height_around_l2(mu: f64, state: [f64; 6]) -> f64 {
    let (oracle, mut state, mut height) = (Oracle { mu }, State::from(state), 0.0_f64);
    let point_x = System::with_mass_ratio(mu).unwrap().libration_points()[1][0] - mu + 1.0;
    for _ in 0..160 {
        let (mut passing, mut returning) = (-1e-3, 1e-3);
        for _ in 0..20 {
            let middle = 0.5 * (passing + returning);
            if oracle.passes(state + State::ith(3, middle), 1.0, point_x, 0) {
                passing = middle;
            } else {
                returning = middle;
            }
        }
        state = oracle.fly(state + State::ith(3, passing), 2.5, |state| {
            height = height.max(state.z.abs());
            true
        });
    }
    height
}

/// Nudged by 1e-6, in proportion to the size of the system, the connection must separate the two fates at both ends.
pub fn assert_separates_fates(set: &ConnectionSet, connection: &Connection) {
    let (oracle, state) = (Oracle { mu: set.mass_ratio }, State::from(connection.last_crossing));
    let points = System::with_mass_ratio(set.mass_ratio).unwrap().libration_points();
    let nudge = 1e-6 * (set.mass_ratio / 0.01215).cbrt();
    for (point, horizon, crossings) in
        [(set.to, 3.0, 0), (set.from, 1.5 - connection.time_of_flight, set.crossings - 1)]
    {
        let point_x = points[usize::from(point == Point::L2)][0] - set.mass_ratio + 1.0;
        let direction = oracle.most_sensitive_direction(state, horizon, 0.01 * nudge);
        let fates = [nudge, -nudge]
            .map(|size| oracle.passes(state + direction * size, horizon.signum(), point_x, crossings));
        assert_ne!(fates[0], fates[1], "at {point}, h = {}: {connection:?}", set.energy);
    }
}

#[test]
fn a_state_beside_the_set_has_one_fate() {
    let answer = crate::support::answer(&crate::support::scenario("energy -1.585 count 10"));
    let mut beside = answer.set().connections[7].clone();
    assert_separates_fates(answer.set(), &beside);
    beside.last_crossing[4] += 2e-5;
    assert!(
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| assert_separates_fates(
            answer.set(),
            &beside
        )))
        .is_err()
    );
}
