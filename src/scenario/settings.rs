//! What to compute: a scenario's settings, and its link.
//!
//! One name serves as the field, the flag and the link's key. `keys/table.rs` says how each is read, and whether they make sense
//! together is the request's concern.

use crate::error::{Error, Result, require};
use crate::manifold::Expansion;
use crate::model::{Frame, Point, Resonance, System, Via};
use crate::text::{choice, word};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The paper's nine Earth–Moon energies: three each with five, three and one crossing.
pub(crate) const PAPER_ENERGIES: [f64; 9] =
    [-1.58606, -1.5855, -1.585, -1.5845, -1.5844, -1.5843, -1.5755, -1.575, -1.574];

pub(crate) const POINTS: [(&str, Point); 2] = [("L1", Point::L1), ("L2", Point::L2)];

impl std::str::FromStr for Point {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        choice("point", text, &POINTS)
    }
}

/// How the set is found.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Trace it from pole to pole, and spread connections evenly over it.
    #[default]
    Surface,
    /// The paper's search: mesh both slices, match them on the section, and refine the close pairs.
    Mesh,
    /// Trace it with no series at any energy, as `Surface` does where the series do not reach.
    Fates,
}

impl Method {
    pub(crate) const NAMED: [(&str, Self); 3] =
        [("surface", Self::Surface), ("mesh", Self::Mesh), ("fates", Self::Fates)];
}

/// What is meant by the Jacobi constant that a scenario is given. Results always have C = −2h.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum JacobiConvention {
    /// C = −2h, as in JPL's catalog.
    #[default]
    Jpl,
    /// C = −2h + μ(1 − μ), as in the book of Koon, Lo, Marsden and Ross, which makes it 3 at L4.
    Koon,
}

impl JacobiConvention {
    pub(crate) const NAMED: [(&str, Self); 2] = [("jpl", Self::Jpl), ("koon", Self::Koon)];

    /// What it adds to −2h.
    pub(crate) fn offset(self, system: &System) -> f64 {
        match self {
            Self::Jpl => 0.0,
            Self::Koon => system.mass_ratio() * (1.0 - system.mass_ratio()),
        }
    }

    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// A question about connections. The command line's flags and a link's keys are its fields.
///
/// Start from [`Scenario::at_energy`] or the default and change what you need. It is checked when it is used.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// The energy h. Give this or `jacobi`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy: Option<f64>,
    /// The Jacobi constant C = −2h.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jacobi: Option<f64>,
    /// Whether `jacobi` includes μ(1 − μ).
    #[serde(skip_serializing_if = "JacobiConvention::is_default")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub jacobi_convention: JacobiConvention,
    /// The name of one of [`System::NAMED`], or `hill`. With neither this nor `mass_ratio`, it is `earth-moon`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub system: Option<String>,
    /// μ, for a system without a name. With `system` too, it must be within 1% of that one's (2% for Sun–Earth), whose names and units it gets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass_ratio: Option<f64>,
    /// The distance between the two bodies in km, in place of the system's own. Hill's problem takes μ^⅓ times it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length_km: Option<f64>,
    /// Their period over 2π in seconds, in place of the system's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_s: Option<f64>,
    /// The small body's radius in km, in place of the system's own. The keep-out sphere grows with it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius_km: Option<f64>,
    /// The point whose orbits the connections leave.
    pub from: Point,
    /// The point whose orbits they reach.
    pub to: Point,
    /// Which way the connections go. Around the large body, `from` and `to` must both be [`Via::point`].
    #[serde(skip_serializing_if = "Via::is_near")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub via: Via,
    /// Around the large body, the pieces of the set that are wanted. Left out, all are.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(type = "string"))]
    pub resonance: Option<Resonance>,
    /// The one piece of the set that is wanted, counted from 1 for the quickest. Left out, all are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub piece: Option<usize>,
    /// How often a connection crosses the section: the plane x = μ − 1, or around the large body the half-plane y = 0 beyond
    /// it. Left out, it is the fewest that has connections.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crossings: Option<usize>,
    /// How the set is found.
    pub method: Method,
    /// The least number of connections wanted. The time grows in proportion.
    pub count: usize,
    /// The order of the series. A lower one is less accurate, and reaches fewer energies.
    pub order: usize,
    /// The closest that a connection may come to either body's center, in radii of that body.
    pub keep_out: f64,
    /// The set is traced up to the connections that take this long, in days if the system has them. Left out, it is one turn in a neck
    /// more than the quickest planar connection takes; around the large body there is then no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest_flight: Option<f64>,
    /// For the mesh search, about how many points each slice gets. Left out, it follows from `count`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mesh_points: Option<usize>,
    /// For the mesh search, ξ: every pair this close on the section is refined. Left out, the closest pairs
    /// are, until there are `count` connections.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub match_tolerance: Option<f64>,
    /// Whether to bring each connection to the accuracy of the integrator, at many times the cost.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub polish: bool,
    /// The frame of the states in the result.
    pub frame: Frame,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            energy: None,
            jacobi: None,
            jacobi_convention: JacobiConvention::default(),
            system: None,
            mass_ratio: None,
            length_km: None,
            time_s: None,
            radius_km: None,
            from: Point::L2,
            to: Point::L1,
            via: Via::Near,
            resonance: None,
            piece: None,
            crossings: None,
            method: Method::default(),
            count: 1000,
            order: Expansion::DEFAULT_ORDER,
            keep_out: 2.0,
            longest_flight: None,
            mesh_points: None,
            match_tolerance: None,
            polish: false,
            frame: Frame::default(),
        }
    }
}

impl Scenario {
    /// With nothing but its system and the units of that.
    pub(crate) fn of_system(self) -> Self {
        let Self { system, mass_ratio, length_km, time_s, radius_km, .. } = self;
        Self { system, mass_ratio, length_km, time_s, radius_km, ..Self::default() }
    }

    /// The Earth–Moon connections from L2 to L1 at the energy h.
    pub fn at_energy(energy: f64) -> Self {
        Self { energy: Some(energy), ..Self::default() }
    }

    /// This scenario by another way, and between the points which that joins.
    pub fn going(self, via: Via) -> Self {
        let [from, to] = via.point().map_or([self.from, self.to], |point| [point; 2]);
        Self { via, from, to, ..self }
    }

    /// What follows `index.html` in a link to this scenario, such as `#energy=-1.585&crossings=5`. Defaults are left out.
    pub fn link(&self) -> String {
        let usual = Self { via: Via::Near, ..Self::default().going(self.via) };
        let [own, usual] = [self, &usual].map(|scenario| serde_json::to_value(scenario).unwrap_or_default());
        let mut settings: Vec<_> = own
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, value)| usual.get(key) != Some(value))
            .collect();
        settings.sort_by_key(|&(key, _)| (!matches!(key.as_str(), "energy" | "jacobi"), key));
        let setting = |(key, value): (&String, &Value)| {
            let text = value.as_str().map_or_else(|| value.to_string().replace('+', ""), word);
            format!("{}={text}", word(key))
        };
        format!("#{}", settings.into_iter().map(setting).collect::<Vec<_>>().join("&"))
    }

    /// From an object with its fields, as the npm package is given one.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn from_json(text: &str) -> Result<Self> {
        let wrong = |cause| Error::Input(format!("the scenario is wrong: {cause}"));
        let scenario: Self = serde_json::from_str(text).map_err(wrong)?;
        let given: Value = serde_json::from_str(text).map_err(wrong)?;
        let implied = scenario.clone().going(scenario.via);
        let point =
            |key: &str, own: Point, implied: Point| if given.get(key).is_some() { own } else { implied };
        Ok(Self {
            from: point("from", scenario.from, implied.from),
            to: point("to", scenario.to, implied.to),
            ..scenario
        })
    }

    /// Whether its set may be found with series, which a [`Study`](crate::Study) then needs.
    pub fn uses_series(&self) -> bool {
        self.method != Method::Fates && self.via.is_near()
    }

    /// Refuses a way around the large body, for something that has none.
    pub(crate) fn require_near(&self, what: &str) -> Result<()> {
        let via = self.via;
        require!(via.is_near(), "{what} is for routes that stay near the small body, not for via {via}");
        Ok(())
    }

    /// A warning for each setting that the others leave without effect.
    pub(crate) fn unused(&self) -> Vec<String> {
        let usual = Self::default();
        let is_mesh = self.method == Method::Mesh;
        let sets_mesh = self.mesh_points.is_some() && self.match_tolerance.is_some();
        let has_count = self.count != usual.count;
        let has_order = self.order != usual.order;
        let idle_convention = !self.jacobi_convention.is_default() && self.jacobi.is_none();
        let settings = [
            ("mesh-points", self.mesh_points.is_some() && !is_mesh, "it is for method mesh"),
            ("match-tolerance", self.match_tolerance.is_some() && !is_mesh, "it is for method mesh"),
            ("count", has_count && is_mesh && sets_mesh, "mesh-points and match-tolerance decide the number"),
            ("order", has_order && self.method == Method::Fates, "method fates uses no series"),
            ("order", has_order && !self.via.is_near(), "routes around the large body use no series"),
            ("jacobi-convention", idle_convention, "the energy is not given as a Jacobi constant"),
        ];
        let unused = settings.into_iter().filter(|&(_, is_unused, _)| is_unused);
        unused.map(|(key, _, why)| format!("The setting {key} is ignored: {why}.")).collect()
    }

    /// The system that `system` or `mass_ratio` gives, with the physical units that are asked for.
    pub fn system(&self) -> Result<System> {
        match (&self.system, self.mass_ratio) {
            (None, None) => Ok(System::EARTH_MOON),
            (Some(name), None) => System::named(name),
            (None, Some(mass_ratio)) => System::with_mass_ratio(mass_ratio),
            (Some(name), Some(mass_ratio)) => System::named(name)?.with_own_mass_ratio(mass_ratio),
        }?
        .with_units([self.length_km, self.time_s, self.radius_km])
    }
}
