//! The mass ratio of a table that gives none: the one at which its states are periodic.
//!
//! It is fitted to one state. A planar state closes at some mass ratio whatever it is, so a fit is believed only if something
//! else bears it out: the state's other components, its listed period or Jacobi constant, or another row.

use super::listed::ListedOrbit;
use crate::flow::Flow;
use crate::model::{State, System};
use crate::orbit::{ClosedOrbit, recognize};

/// Rows that are looked at, spread over the table.
const ROWS: usize = 3;
/// A listed Jacobi constant that is this near to its state's was computed in that very system.
const SAME_JACOBI: f64 = 1e-10;
/// A listed period is an orbit's own if it is within this share of it.
const SAME_PERIOD: f64 = 1e-3;
/// A correction of up to this many times a state's rounding needs no other mass ratio to explain it.
const ROUNDINGS: f64 = 10.0;
/// Nor does one of this size in local units, which is an integrator's error.
const EXACT: f64 = 1e-10;
/// Another mass ratio is believed if it fits this many times better. Chance seldom allows that.
const BETTER_FIT: f64 = 300.0;
/// This many times is enough, if what is left is only rounding.
const BETTER_FIT_TO_ROUNDING: f64 = 20.0;
/// A state's components count as two conditions if it is this far, in local units, from being planar and symmetric.
const OFF_SYMMETRY: f64 = 1e-3;
/// An error in a period counts as this share of one in a local state.
const PERIOD_WEIGHT: f64 = 0.1;
/// Other systems are tried at mass ratios that are this share apart, so that an orbit moves less between two than a state is ever
/// corrected. Large ones are closer, since the small body moves with them.
const SCAN_STEP: f64 = 0.015;
/// In those, no component of the local state may be larger than this, or it is on no orbit near L1 or L2.
const SCAN_REACH: f64 = 1.0;
/// The most fits that a scan starts.
const SCAN_FITS: usize = 6;
/// Among so many systems some orbit is always near, so such a fit must be as good as the state's digits allow, or as this, in local units.
const SCAN_MISFIT: f64 = 1e-7;
/// And those digits must tell a local state to this.
const SCAN_ROUNDING: f64 = 2e-5;

/// `None` if no system was found in which any of the rows that were tried is periodic.
pub(crate) fn infer(orbits: &[ListedOrbit]) -> Option<f64> {
    let mut rows: Vec<&ListedOrbit> =
        (0..ROWS).map(|i| &orbits[i * (orbits.len() - 1) / (ROWS - 1)]).collect();
    rows.dedup_by_key(|row| row.state);
    if let Some(system) = rows.iter().find_map(|row| with_its_jacobi(row)) {
        return Some(system.mass_ratio());
    }
    let mut named: Vec<Fit> = rows.iter().filter_map(|row| in_nearest_named(row)).collect();
    named.sort_by(|a, b| a.misfit().total_cmp(&b.misfit()));
    let Some(nearest) = named.first() else { return rows.iter().find_map(|row| scan(row, &rows)) };
    let own = nearest.system.mass_ratio();
    if nearest.misfit() <= EXACT + ROUNDINGS * nearest.rounding() {
        return Some(own);
    }
    let nearby = nearest.improved().filter(|fit| fit.is_better_than(nearest.misfit(), &rows));
    if let Some(fit) = nearby.as_ref().filter(|fit| fit.is_as_good_as_its_digits(&rows)) {
        return Some(fit.rounded_mass_ratio());
    }
    scan(nearest.listed, &rows).or(nearby.map(|fit| fit.rounded_mass_ratio())).or(Some(own))
}

/// The named system in which a row's Jacobi constant was computed.
fn with_its_jacobi(orbit: &ListedOrbit) -> Option<&'static System> {
    let listed = orbit.jacobi?;
    System::NAMED.iter().find(|system| (orbit.own_jacobi(system) - listed).abs() < SAME_JACOBI)
}

/// In the named system in which a state needs the least correction. In some it only falls through the small body, again and again.
fn in_nearest_named(orbit: &ListedOrbit) -> Option<Fit<'_>> {
    let fits =
        System::NAMED.iter().filter_map(|system| Some(Fit::new(orbit, system.clone(), orbit.close(system)?)));
    let is_credible = |fit: &Fit| {
        let has_its_period =
            orbit.period.is_some_and(|period| (period / fit.closed.period - 1.0).abs() < SAME_PERIOD);
        has_its_period
            || fit.closed.shape(fit.system.field()).distances[0] * fit.system.scale() > fit.system.radius()
    };
    fits.filter(is_credible).min_by(|a, b| a.misfit().total_cmp(&b.misfit()))
}

/// Looks through all mass ratios, for a system that has no name.
fn scan(orbit: &ListedOrbit, rows: &[&ListedOrbit]) -> Option<f64> {
    let ratios =
        std::iter::successors(Some(0.499), |ratio| Some(ratio / (1.0 + SCAN_STEP / (1.0 + 20.0 * ratio))));
    let systems = ratios.map_while(|ratio| System::with_mass_ratio(ratio).ok());
    let gaps: Vec<(f64, System)> = systems
        .filter(|system| orbit.local(system).iter().all(|value| value.abs() <= SCAN_REACH))
        .map(|system| (recognize::least_gap(&Flow::to_surface(&system), orbit.local(&system)), system))
        .collect();
    let valleys = gaps.windows(3).filter(|three| three[1].0 < three[0].0 && three[1].0 <= three[2].0);
    let mut starts: Vec<(f64, System)> = valleys.map(|three| three[1].clone()).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let fits = starts.into_iter().take(SCAN_FITS).filter_map(|(_, system)| {
        let closed = orbit.close(&system)?;
        Fit::new(orbit, system, closed).improved()
    });
    // The longer an orbit, the likelier it is to be near by chance.
    let good = fits.filter(|fit| fit.is_as_good_as_its_digits(rows));
    good.min_by(|a, b| a.closed.period.total_cmp(&b.closed.period)).map(|fit| fit.rounded_mass_ratio())
}

/// A listed state, and the periodic orbit next to it in one system.
struct Fit<'a> {
    listed: &'a ListedOrbit,
    system: System,
    closed: ClosedOrbit,
    correction: State,
}

impl<'a> Fit<'a> {
    fn new(listed: &'a ListedOrbit, system: System, closed: ClosedOrbit) -> Self {
        let correction = listed.correction(&system, &closed);
        Self { listed, system, closed, correction }
    }

    /// In local units, like all that is compared here.
    fn misfit(&self) -> f64 {
        self.correction.amax() / self.system.scale()
    }

    fn rounding(&self) -> f64 {
        self.listed.rounding() / self.system.scale()
    }

    fn at(&self, mass_ratio: f64) -> Option<Self> {
        let system = System::with_mass_ratio(mass_ratio).ok()?;
        let guess = ClosedOrbit { state: self.listed.local(&system), period: self.closed.period };
        let closed = recognize::near(system.field(), guess)?;
        Some(Self::new(self.listed, system, closed))
    }

    /// At the mass ratio that needs the least correction, by Gauss–Newton steps.
    fn improved(&self) -> Option<Self> {
        let mut fit = self.at(self.system.mass_ratio())?;
        for _ in 0..5 {
            let mass_ratio = fit.system.mass_ratio();
            let step = 1e-5 * mass_ratio;
            let slope = (fit.at(mass_ratio + step)?.correction - fit.correction) / step;
            fit = fit.at(mass_ratio - slope.dot(&fit.correction) / slope.norm_squared())?;
        }
        Some(fit)
    }

    /// The least misfit of anything that it was not free to match. `None` if there is no such thing.
    fn independent_misfit(&self, rows: &[&ListedOrbit]) -> Option<f64> {
        let Self { listed, system, closed, .. } = self;
        let scale = system.scale();
        let [_, y, z, vx, _, vz] = listed.state;
        let is_general = [y, z, vx, vz].iter().any(|value| value.abs() >= OFF_SYMMETRY * scale);
        let others = rows.iter().filter(|row| row.state != listed.state);
        let mut misfits: Vec<f64> = others
            .filter_map(|row| Some(row.correction(system, &row.close(system)?).amax() / scale))
            .collect();
        misfits.extend(is_general.then(|| self.misfit()));
        misfits.extend(listed.period.map(|period| PERIOD_WEIGHT * (period - closed.period).abs()));
        misfits
            .extend(listed.jacobi_miss(system, listed.own_jacobi(system)).map(|miss| miss / scale.powi(2)));
        Some(misfits.into_iter().reduce(f64::min)?.max(self.misfit()))
    }

    fn is_as_good_as_its_digits(&self, rows: &[&ListedOrbit]) -> bool {
        let bound = SCAN_MISFIT + 2.0 * self.rounding();
        self.rounding() <= SCAN_ROUNDING
            && self.independent_misfit(rows).is_some_and(|misfit| misfit <= bound)
    }

    fn is_better_than(&self, rival_misfit: f64, rows: &[&ListedOrbit]) -> bool {
        let factor = if self.is_as_good_as_its_digits(rows) { BETTER_FIT_TO_ROUNDING } else { BETTER_FIT };
        self.independent_misfit(rows).is_some_and(|misfit| factor * misfit < rival_misfit)
    }

    /// With the fewest digits that fit about as well.
    fn rounded_mass_ratio(&self) -> f64 {
        let exact = self.system.mass_ratio();
        let bound = (2.0 * self.misfit()).max(self.rounding()).max(0.1 * EXACT);
        let mut rounded = (3..12).filter_map(|decimals| format!("{exact:.decimals$e}").parse().ok());
        rounded.find(|&ratio| self.at(ratio).is_some_and(|fit| fit.misfit() <= bound)).unwrap_or(exact)
    }
}
