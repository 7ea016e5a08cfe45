//! The one place where a scenario is checked.
//!
//! A [`Scenario`] goes in, and a [`Request`] comes out, with its system and its energy settled; or else a message that names
//! the value at fault and what is allowed.

use super::settings::{JacobiConvention, Method, Scenario};
use crate::connection::Legs;
use crate::error::{Error, Result, require};
use crate::flow::Flow;
use crate::manifold::Expansion;
use crate::model::{Eigenbasis, Point, State, System, Via};
use crate::text::check_range;
use nalgebra::Vector4;

// The limits keep a computation within a few gigabytes, and in a browser within a phone's 256 MB.
const MAX_CROSSINGS: usize = 15;
const MAX_CROSSINGS_AROUND: usize = 4;
const IN_BROWSER: bool = cfg!(target_arch = "wasm32");
pub(crate) const COUNTS: [usize; 2] = [1, if IN_BROWSER { 200_000 } else { 5_000_000 }];
pub(crate) const MAX_MESH_POINTS: usize = if IN_BROWSER { 500_000 } else { 10_000_000 };
pub(crate) const MESH_POINTS: [usize; 2] = [10, MAX_MESH_POINTS];

/// An energy that is suggested lies this far above a neck's, in local units: −1.585 for the Earth and the Moon.
const EXAMPLE_EXCESS: f64 = 1.08e-3;

/// A scenario whose values are all within their limits.
#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub scenario: Scenario,
    pub system: System,
    pub energy: f64,
}

impl Scenario {
    /// Makes every check that needs no series, so that bad input is refused before any is loaded.
    pub fn check(&self) -> Result<()> {
        Request::new(self)?.check_necks()
    }
}

impl Request {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        let system = scenario.system()?;
        let request = Self { energy: energy(scenario, &system)?, system, scenario: scenario.clone() };
        Expansion::check_order(scenario.order)?;
        check_range("count", scenario.count, COUNTS)?;
        if let Some(count) = scenario.mesh_points {
            check_range("mesh-points", count, MESH_POINTS)?;
        }
        if let Some(count) = scenario.crossings {
            check_range("crossings", count, [1, request.most_crossings()])?;
        }
        request.check_via()?;

        let Scenario { from, to, keep_out, .. } = *scenario;
        if let Some(crossings) = scenario.crossings.filter(|_| scenario.via.is_near()) {
            let (is, needs) = if from == to { ("odd", "even") } else { ("even", "odd") };
            require!(
                (crossings % 2 == 0) == (from == to),
                "crossings {crossings} is {is}, but a route from {from} to {to} crosses the section an {needs} number of times: try {}",
                if crossings > 1 { crossings - 1 } else { 2 }
            );
        }
        require!(
            keep_out.is_finite() && keep_out >= 0.0,
            "keep-out {keep_out} is out of range: it must be 0 or more radii"
        );
        require!(scenario.piece != Some(0), "piece 0 is out of range: it must be 1 or more");
        if let Some(longest) = scenario.longest_flight {
            require!(longest >= 0.0, "longest-flight {longest} is out of range: it must be 0 or more");
        }
        if let Some(tolerance) = scenario.match_tolerance {
            require!(
                tolerance.is_finite() && tolerance > 0.0,
                "match-tolerance {tolerance} is out of range: it must be above 0"
            );
        }
        Ok(request)
    }

    fn check_via(&self) -> Result<()> {
        let Scenario { via, from, to, resonance, method, .. } = self.scenario;
        let Some(point) = via.point() else {
            require!(
                resonance.is_none(),
                "a resonance is for routes around the large body: add via interior or via exterior"
            );
            return Ok(());
        };
        require!(
            !self.system.is_hill(),
            "via {via} goes around the large body, which in Hill’s problem is infinitely far"
        );
        require!(
            [from, to] == [point; 2],
            "via {via} cannot lead from {from} to {to}: the only neck that opens on that region is {point}'s, so from and to must both be {point}"
        );
        require!(
            method != Method::Mesh,
            "method mesh is for routes that stay near the small body, not for via {via}"
        );
        let Some(resonance) = resonance else { return Ok(()) };
        let is_faster = via == Via::Interior;
        let [pace, example] = if is_faster { ["faster", "3:2"] } else { ["slower", "2:3"] };
        require!(
            (resonance.craft > resonance.body) == is_faster && resonance.laps() > 0 && resonance.craft > 0,
            "resonance {resonance} cannot be {via}, where a craft goes round {pace} than the small body: give one such as {example}"
        );
        require!(
            resonance.laps() as usize <= MAX_CROSSINGS_AROUND,
            "resonance {resonance} is out of range: its two numbers may differ by 1 to {MAX_CROSSINGS_AROUND}"
        );
        Ok(())
    }

    fn most_crossings(&self) -> usize {
        if self.scenario.via.is_near() { MAX_CROSSINGS } else { MAX_CROSSINGS_AROUND }
    }

    /// For a question that needs no energy: at the one from which both necks are open.
    pub fn timeless(scenario: &Scenario) -> Result<Self> {
        let any = Self::new(&Scenario { energy: Some(0.0), jacobi: None, ..scenario.clone() })?;
        Ok(any.at(any.opening()))
    }

    /// Refuses an energy at which one of the two points has no orbits.
    pub fn check_necks(&self) -> Result<()> {
        // L2's energy is the higher one, so it is the one to name.
        [Point::L2, Point::L1]
            .into_iter()
            .filter(|point| self.points().contains(point))
            .try_for_each(|point| self.check_neck(point))
    }

    pub fn check_neck(&self, point: Point) -> Result<()> {
        let own = self.system.energy_at(point);
        // The local energy is the one that is computed with, and may round the other way.
        let field = self.system.field();
        let local_own = field.energy(&Eigenbasis::new(&field, point).origin);
        require!(
            self.energy > own && self.local_energy() > local_own,
            "{} is {} {point}'s own, {}, so the neck at {point} is closed: try {}{}",
            self.describe_energy(),
            if self.scenario.jacobi.is_some() { "above" } else { "below" },
            self.spell(own, 6),
            self.spell(own + EXAMPLE_EXCESS * self.system.scale().powi(2), 3),
            self.other_convention(own),
        );
        Ok(())
    }

    /// A hint, if the Jacobi constant would lie above the energy `own` were it read as the other convention's.
    fn other_convention(&self, own: f64) -> &'static str {
        let other = self.energy + 0.5 * JacobiConvention::Koon.offset(&self.system);
        if self.scenario.jacobi.is_some()
            && self.scenario.jacobi_convention == JacobiConvention::Jpl
            && other > own
        {
            ". If your value includes μ(1 − μ), as in Koon, Lo, Marsden and Ross, the neck is open: add --jacobi-convention koon"
        } else {
            ""
        }
    }

    /// An energy as a Jacobi constant in the scenario's convention.
    pub fn jacobi_of(&self, energy: f64) -> f64 {
        -2.0 * energy + self.scenario.jacobi_convention.offset(&self.system)
    }

    pub fn local_energy(&self) -> f64 {
        self.system.local_energy(self.energy)
    }

    /// The energy as it was given.
    pub fn describe_energy(&self) -> String {
        self.scenario.jacobi.map_or_else(
            || format!("energy {:?}", self.energy),
            |jacobi| format!("Jacobi constant {jacobi:?}"),
        )
    }

    /// Another energy in the same terms, with as many digits as `decimals` gives in the Earth–Moon system.
    pub fn spell(&self, energy: f64, decimals: usize) -> String {
        let decimals = self.system.energy_decimals(decimals);
        format!("{:.decimals$}", if self.scenario.jacobi.is_some() { self.jacobi_of(energy) } else { energy })
    }

    /// A local state in the frame that was asked for.
    pub fn in_frame(&self, local: &State) -> [f64; 6] {
        self.system.in_frame(self.scenario.frame, local)
    }

    /// The inverse of [`Self::in_frame`].
    pub fn to_local(&self, state: [f64; 6]) -> State {
        self.system.to_local(self.scenario.frame.to_paper_state(state))
    }

    /// A [`Connection::key`](super::Connection::key) in local units.
    pub fn local_key(&self, [along, z, momentum, pz]: [f64; 4]) -> Vector4<f64> {
        self.legs().key(&self.system.to_local([along, along, z, momentum, momentum, pz]))
    }

    /// The energy from which both necks are open.
    pub fn opening(&self) -> f64 {
        self.system.energy_at(self.scenario.from).max(self.system.energy_at(self.scenario.to))
    }

    /// This request at another energy.
    pub fn at(&self, energy: f64) -> Self {
        let scenario = Scenario {
            energy: Some(energy),
            jacobi: None,
            jacobi_convention: JacobiConvention::Jpl,
            ..self.scenario.clone()
        };
        Self { scenario, system: self.system.clone(), energy }
    }

    pub fn points(&self) -> [Point; 2] {
        [self.scenario.from, self.scenario.to]
    }

    /// The numbers of crossings to try, in turn.
    pub fn crossings(&self) -> Vec<u32> {
        let Scenario { from, to, via, resonance, crossings, .. } = self.scenario;
        let (fewest, step) = if via.is_near() { (if from == to { 2 } else { 1 }, 2) } else { (1, 1) };
        let given = crossings.or(resonance.map(|resonance| resonance.laps() as usize));
        let range = given.map_or(fewest..=self.most_crossings(), |given| given..=given);
        range.step_by(step).map(|crossings| crossings as u32).collect()
    }

    /// What is asked of the legs, with the first number of crossings to try.
    pub fn legs(&self) -> Legs {
        let system = &self.system;
        let via = self.scenario.via;
        let (flow, defect_weight) = if via.is_near() {
            (Flow::new(system.field(), self.keep_out()), system.scale().max(1.0))
        } else {
            let far_keep_out = self.scenario.keep_out * system.large_radius() / system.scale();
            (Flow::around(system.field(), via, [self.keep_out(), far_keep_out]), system.scale())
        };
        Legs {
            points: self.points(),
            energy: self.local_energy(),
            flow,
            crossings: self.crossings()[0],
            defect_weight,
        }
    }

    /// The longest flight that was asked for, nondimensional.
    pub fn longest_flight(&self) -> Option<f64> {
        Some(self.scenario.longest_flight? / self.system.time_days().unwrap_or(1.0))
    }

    /// The radius of the keep-out sphere, in local units.
    pub fn keep_out(&self) -> f64 {
        self.scenario.keep_out * self.system.radius() / self.system.scale()
    }
}

fn energy(scenario: &Scenario, system: &System) -> Result<f64> {
    let (key, value) = match (scenario.energy, scenario.jacobi) {
        (Some(energy), None) => ("energy", energy),
        (None, Some(jacobi)) => ("jacobi", jacobi),
        (None, None) => {
            let decimals = system.energy_decimals(3);
            let example: f64 = format!(
                "{:.decimals$}",
                system.energy_at(Point::L2) + EXAMPLE_EXCESS * system.scale().powi(2)
            )
            .parse()
            .unwrap_or_default();
            return Err(Error::Input(format!(
                "no energy is given: use --energy {example} or --jacobi {}",
                -2.0 * example
            )));
        }
        (Some(energy), Some(jacobi)) => {
            return Err(Error::Input(format!(
                "energy {energy} and jacobi {jacobi} are both given: give only one"
            )));
        }
    };
    require!(value.is_finite(), "{key} {value} is not a finite number");
    let is_near = |energy: f64| (energy / system.energy_at(Point::L2) - 1.0).abs() < 0.25;
    if key == "energy" {
        require!(!is_near(-0.5 * value), "energy {value} looks like a Jacobi constant: use --jacobi {value}");
        require!(!is_near(-value), "energy {value} looks like it has lost its sign: use --energy -{value}");
        Ok(value)
    } else {
        require!(!is_near(value), "jacobi {value} looks like an energy: use --energy {value}");
        Ok(-0.5 * (value - scenario.jacobi_convention.offset(system)))
    }
}
