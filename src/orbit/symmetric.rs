//! Newton's method for periodic orbits that are their own mirror images.
//!
//! A trajectory that meets a mirror at right angles twice is periodic: Roy and Ovenden, "On the occurrence of commensurable mean
//! motions in the solar system. II. The mirror theorem", MNRAS 115 (1955). So the unknowns are the two states on the mirrors and the
//! time between them. Both states are flown toward each other, and the gap where they should meet is closed.
//!
//! Flying from both ends halves the work, and a close pass, which mostly lies on a mirror, is then a start and not a target.

use super::closed::{ClosedOrbit, Stability, boundless};
use crate::flow::{Flight, Leeway, Outcome, Tangents};
use crate::model::{Field, State};
use nalgebra::{Matrix6, SMatrix, SVector};

/// The gap is closed to this share of the largest unknown, or of 1.
const CLOSED: f64 = 2e-13;
/// Past a body, rounding leaves this much in the gap for each unit of its largest slope.
const ROUNDING: f64 = 1e-15;
/// An orbit that takes less time from mirror to mirror is nearly a circle of Kepler's, and is told from the ellipses only by a faint tide.
const BRIEF: f64 = 0.01;
/// A guess that needs more is too poor to be trusted: it may lead to another family.
const ITERATIONS: usize = 8;

/// Three components of the state on each mirror, and the time from one to the other.
pub(super) type Unknowns = SVector<f64, 7>;
/// The place of that time among them.
pub(super) const TIME: usize = 6;

/// A reflection that, with time reversed, takes solutions to solutions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Mirror {
    /// In the plane y = 0.
    Plane,
    /// In the x axis.
    Axis,
}

impl Mirror {
    /// The components that it leaves as they are. In a state that meets it at right angles the others are 0.
    pub fn kept(self) -> [usize; 3] {
        match self {
            Self::Plane => [0, 2, 4],
            Self::Axis => [0, 4, 5],
        }
    }

    /// The nearest state that meets it at right angles.
    pub fn nearest(self, state: &State) -> State {
        State::from_fn(|i, _| if self.kept().contains(&i) { state[i] } else { 0.0 })
    }

    fn matrix(self) -> Matrix6<f64> {
        Matrix6::from_diagonal(&State::from_fn(|i, _| if self.kept().contains(&i) { 1.0 } else { -1.0 }))
    }
}

/// The mirrors that the orbits of a family go between.
#[derive(Debug, Clone, Copy)]
pub(super) struct Symmetry {
    pub mirrors: [Mirror; 2],
    /// The share of the way at which the two flights meet. No close pass should lie there.
    meeting: f64,
}

impl Symmetry {
    /// Planar orbits and halos.
    pub const PLANE: Self = Self { mirrors: [Mirror::Plane; 2], meeting: 0.5 };
    /// A butterfly has its close pass halfway between the tips of its wings.
    pub const BUTTERFLY: Self = Self { mirrors: [Mirror::Plane; 2], meeting: 0.75 };
    pub const AXIAL: Self = Self { mirrors: [Mirror::Axis; 2], meeting: 0.5 };
    /// From the top of a figure eight to its waist.
    pub const FIGURE_EIGHT: Self = Self { mirrors: [Mirror::Plane, Mirror::Axis], meeting: 0.5 };

    /// How many times the way between the mirrors a turn is.
    pub fn parts(self) -> f64 {
        if self.mirrors[0] == self.mirrors[1] { 2.0 } else { 4.0 }
    }

    pub fn unknowns(self, ends: [State; 2], time: f64) -> Unknowns {
        let [first, second] = [0, 1].map(|end| self.mirrors[end].kept().map(|i| ends[end][i]));
        Unknowns::from_iterator(first.into_iter().chain(second).chain([time]))
    }

    /// The states on the two mirrors.
    pub fn ends(self, unknowns: &Unknowns) -> [State; 2] {
        [0, 1].map(|end| {
            let mut state = State::zeros();
            for (place, component) in self.mirrors[end].kept().into_iter().enumerate() {
                state[component] = unknowns[3 * end + place];
            }
            state
        })
    }
}

/// The one more equation that picks an orbit out of its family.
#[derive(Debug, Clone, Copy)]
pub(super) enum Held {
    /// The local energy.
    Energy(f64),
    /// The unknowns move only at right angles to this direction.
    Across(Unknowns),
}

/// A symmetric periodic orbit, and what its last flights showed. In local units.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SymmetricOrbit {
    pub(super) field: Field,
    pub(super) symmetry: Symmetry,
    pub(super) unknowns: Unknowns,
    /// The direction of its family, of unit length. It points the way of [`Held::Across`].
    pub(super) tangent: Unknowns,
    /// The derivative of the state on the second mirror by that on the first, to about 1e-7.
    pub(super) transition: Matrix6<f64>,
    /// Its least distance from the small body's center.
    pub closest: f64,
    /// Its largest |z|.
    pub height: f64,
}

/// One try: an orbit if its gap is closed, and the derivatives of that gap by the unknowns.
struct Shot {
    orbit: SymmetricOrbit,
    gap: State,
    slopes: SMatrix<f64, 6, 7>,
}

impl SymmetricOrbit {
    /// The orbit next to a guess, unless a flight hits a body's center or the steps do not converge.
    pub(super) fn correct(field: Field, symmetry: Symmetry, guess: Unknowns, held: Held) -> Option<Self> {
        let mut unknowns = guess;
        for _ in 0..ITERATIONS {
            let Shot { orbit, gap, slopes } = shoot(field, symmetry, unknowns)?;
            let (excess, gradient) = match held {
                Held::Across(direction) => (0.0, direction),
                Held::Energy(energy) => {
                    let by_start = field.energy_gradient(&orbit.ends()[0]);
                    (orbit.energy() - energy, symmetry.unknowns([by_start, State::zeros()], 0.0))
                }
            };
            let mut matrix = slopes.insert_row(6, 0.0);
            matrix.set_row(6, &gradient.transpose());
            let factors = matrix.lu();
            let misses = gap.push(excess);
            if misses.amax() <= unknowns.amax().max(1.0) * CLOSED.max(ROUNDING * slopes.amax()) {
                let tangent = factors.solve(&Unknowns::ith(6, 1.0))?.normalize();
                return Some(Self { tangent, ..orbit });
            }
            unknowns -= factors.solve(&misses)?;
            // With no time at all, any state would close.
            if !(0.5 * guess[TIME]..2.0 * guess[TIME]).contains(&unknowns[TIME]) {
                return None;
            }
        }
        None
    }

    /// An orbit that is known to close, as the first of the family that leaves it in a direction.
    pub(super) fn born(field: Field, symmetry: Symmetry, at: Unknowns, direction: Unknowns) -> Option<Self> {
        Some(Self { tangent: direction.normalize(), ..shoot(field, symmetry, at)?.orbit })
    }

    /// The orbit of an energy next to a guess that starts on the plane y = 0.
    pub(super) fn of_energy(field: Field, guess: ClosedOrbit, energy: f64) -> Option<Self> {
        let halfway = boundless(field).flown(Flight::new(guess.state, 0.5 * guess.period), Tangents::None);
        let unknowns = Symmetry::PLANE.unknowns([guess.state, halfway.state], 0.5 * guess.period);
        Self::correct(field, Symmetry::PLANE, unknowns, Held::Energy(energy))
    }

    /// It, with its family leading the other way.
    pub(super) fn turned_back(self) -> Self {
        Self { tangent: -self.tangent, ..self }
    }

    /// Its states on the two mirrors.
    pub(super) fn ends(&self) -> [State; 2] {
        self.symmetry.ends(&self.unknowns)
    }

    /// It, started on its first mirror.
    pub fn closed(&self) -> ClosedOrbit {
        ClosedOrbit { state: self.ends()[0], period: self.period() }
    }

    /// Of a halo and its mirror image, the northern one, started at its top.
    pub(super) fn northern(&self) -> ClosedOrbit {
        let [first, second] = self.ends();
        let top = ClosedOrbit {
            state: if first.z.abs() < second.z.abs() { second } else { first },
            ..self.closed()
        };
        if top.state.z < 0.0 { top.mirrored() } else { top }
    }

    pub fn period(&self) -> f64 {
        self.symmetry.parts() * self.unknowns[TIME]
    }

    pub fn energy(&self) -> f64 {
        self.field.energy(&self.ends()[0])
    }

    pub fn stability(&self) -> Stability {
        Stability::of(&self.monodromy())
    }

    /// The way back to the first mirror is the mirror image of the way there, so it need not be flown.
    pub(super) fn monodromy(&self) -> Matrix6<f64> {
        let [first, second] = self.symmetry.mirrors.map(Mirror::matrix);
        let there_and_back = first * symplectic_inverse(&self.transition) * second * self.transition;
        if first == second { there_and_back } else { there_and_back * there_and_back }
    }
}

fn shoot(field: Field, symmetry: Symmetry, unknowns: Unknowns) -> Option<Shot> {
    let ends = symmetry.ends(&unknowns);
    let shares = [symmetry.meeting, symmetry.meeting - 1.0];
    if ends.iter().any(|&state| ClosedOrbit { state, period: unknowns[TIME] }.turns_too_often(field)) {
        return None;
    }
    let leeway = if unknowns[TIME] < BRIEF { Leeway::CAREFUL } else { Leeway::NONE };
    let flight = |end: usize| Flight { leeway, ..Flight::new(ends[end], shares[end] * unknowns[TIME]) };
    let mut flights = [0, 1].map(|end| flight(end).with_transition_matrix());
    boundless(field).fly(&mut flights, Tangents::Rough(6));
    if flights.iter().any(|flight| flight.outcome != Outcome::Elapsed) {
        return None;
    }
    let [ahead, behind] = &flights;

    let mut slopes = SMatrix::<f64, 6, 7>::zeros();
    for place in 0..3 {
        slopes.set_column(place, &ahead.tangents[symmetry.mirrors[0].kept()[place]]);
        slopes.set_column(3 + place, &-behind.tangents[symmetry.mirrors[1].kept()[place]]);
    }
    slopes.set_column(TIME, &(field.rate(&ahead.state) * shares[0] - field.rate(&behind.state) * shares[1]));
    let orbit = SymmetricOrbit {
        field,
        symmetry,
        unknowns,
        tangent: Unknowns::zeros(),
        transition: symplectic_inverse(&Matrix6::from_columns(&behind.tangents))
            * Matrix6::from_columns(&ahead.tangents),
        closest: ahead.min_distance.min(behind.min_distance),
        height: ahead.max_z.max(behind.max_z),
    };
    Some(Shot { orbit, gap: ahead.state - behind.state, slopes })
}

/// J Mᵀ Jᵀ, which loses no digits.
fn symplectic_inverse(matrix: &Matrix6<f64>) -> Matrix6<f64> {
    let form = Matrix6::from_fn(|i, j| f64::from(j == i + 3) - f64::from(i == j + 3));
    form * matrix.transpose() * form.transpose()
}
