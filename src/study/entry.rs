//! The library's front door. Each method checks its scenario and hands it to the stage that answers it.
//!
//! Scenarios go in, and sets, flights, center manifolds, landmarks and atlases come out.

use super::answer::{Answer, flight};
#[cfg(feature = "cache")]
use super::cache::SeriesSource;
use super::center::CenterManifold;
use super::mission::{self, KeptWays};
use super::store::SeriesStore;
use super::sweep::{self, Survey};
use super::transfers::Effort;
use super::{chain, describe, journey, method, real_sky, route_search, transfers};
use crate::error::{Error, Result};
use crate::itinerary::Itinerary;
use crate::keys::{Command, Settings};
use crate::manifold::Expansion;
use crate::model::{Point, System};
use crate::orbit::Families;
use crate::progress::Progress;
use crate::scenario::{
    Atlas, ConnectionSet, Journey, JourneyQuery, Landmarks, OrbitChoice, Orbits, Request, RouteQuery, Routes,
    Scenario, TransferQuery, Transfers,
};

/// Answers scenarios. It computes the expansions that it lacks and keeps them, so use one study for many.
///
/// ```
/// use heteroclinic::{Progress, Scenario, Status, Study};
///
/// let mut scenario = Scenario::at_energy(-1.585);
/// scenario.order = 16;
/// let answer = Study::default().connections(&scenario, &Progress::default())?;
/// assert_eq!((answer.set().status, answer.set().crossings), (Status::Closed, 5));
/// # Ok::<(), heteroclinic::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Study {
    pub(crate) store: SeriesStore,
    pub(crate) ways: KeptWays,
}

#[cfg(feature = "cache")]
impl Study {
    /// A study that keeps the expansions that it computes as files, and reads them again. They are in the folder
    /// `$HETEROCLINIC_CACHE`, or else in `heteroclinic` in the user's cache, which the command line and Python share.
    pub fn cached() -> Self {
        let mut study = Self::default();
        study.store.source = SeriesSource::Cache;
        study
    }

    /// A study that computes no expansions, but reads each from a folder. One that is missing or damaged there is an error.
    pub fn reading(folder: impl Into<std::path::PathBuf>) -> Self {
        let mut study = Self::default();
        study.store.source = SeriesSource::Folder(folder.into());
        study
    }
}

impl Study {
    /// Supplies an expansion, such as one read from a file, in place of the one held for its point.
    pub fn insert(&mut self, expansion: Expansion) {
        self.store.insert(expansion);
    }

    /// Whether it holds that point's expansion up to that order.
    pub fn holds(&self, system: &System, point: Point, order: usize) -> bool {
        self.store.holds(system, point, order)
    }

    /// The connections of a scenario. An empty set is an answer, not an error.
    pub fn connections(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Answer> {
        method::connections(&mut self.store, &Request::new(scenario)?, progress, None)
    }

    /// The connections of a scenario, calling `coarser` on the way with ever finer answers. Their connections are checked too.
    pub fn connections_in_stages(
        &mut self,
        scenario: &Scenario,
        progress: &Progress,
        coarser: &mut dyn FnMut(&Answer),
    ) -> Result<Answer> {
        method::connections(&mut self.store, &Request::new(scenario)?, progress, Some(coarser))
    }

    /// The routes between chosen orbits. Those of a halo or the vertical orbit, and those between two tori, are found without computing the whole set. If the
    /// scenario has no energy, a halo's amplitude sets it. [`Self::reopen`] gives their trajectories.
    pub fn routes(&mut self, scenario: &Scenario, query: &RouteQuery, progress: &Progress) -> Result<Routes> {
        route_search::find(&mut self.store, scenario, query, progress)
    }

    /// The periodic orbit or the torus that a place names in a scenario's system. A family with no size, in a scenario with no energy, is listed whole.
    ///
    /// ```
    /// use heteroclinic::{Progress, Scenario, Study};
    ///
    /// let gateway = Study::default().orbits(&Scenario::default(), "gateway".parse()?, &Progress::default())?;
    /// assert!((gateway.orbits[0].jacobi - 3.046649).abs() < 1e-6);
    /// # Ok::<(), heteroclinic::Error>(())
    /// ```
    pub fn orbits(&self, scenario: &Scenario, place: OrbitChoice, progress: &Progress) -> Result<Orbits> {
        describe::orbits(scenario, place, progress)
    }

    /// The transfers between two periodic orbits, tori or parking orbits of a scenario's system, the cheapest first.
    pub fn transfers(
        &self,
        scenario: &Scenario,
        query: &TransferQuery,
        progress: &Progress,
    ) -> Result<Transfers> {
        transfers::find(scenario, query, Effort::default(), progress)
    }

    /// One planar trajectory that goes around the large body outside the small one's orbit, through both necks, and around it
    /// again inside; or the other way, from L1 to L2. The scenario's crossings are those of its passage by the small body.
    pub fn journey(&self, scenario: &Scenario, query: &JourneyQuery, progress: &Progress) -> Result<Journey> {
        journey::find(scenario, query, progress)
    }

    /// The one flight that the settings ask for, in the model that they ask for: a route, a transfer, a chain, a mission, a journey or turns on an orbit.
    pub fn fly(&mut self, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
        real_sky::in_model(self.ideal_flight(settings, progress)?, settings, progress)
    }

    /// The flight that the settings ask for, in the circular problem. Each kind of flight has its case here.
    pub(crate) fn ideal_flight(&mut self, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
        let values = &settings.values;
        // A date or a system that the real sky lacks is refused before any search.
        let turns = settings.turns_for(&values.scenario)?;
        match values.command {
            Command::Trajectory => {
                flight::selected(&self.connections(&values.scenario, progress)?.0, settings)
            }
            Command::Transfer => {
                self.transfers(&values.scenario, &values.transfer, progress)?.selected(settings, turns)
            }
            Command::Orbit => describe::flight(
                &Families::new(&Request::timeless(&values.scenario)?.system),
                settings,
                turns,
                progress,
            ),
            Command::Chain => chain::flight(settings, turns, progress),
            Command::Mission => {
                mission::flight((&mut self.store, &mut self.ways), settings, &|_| {}, progress)
            }
            Command::Journey => self.journey(&values.scenario, &values.journey, progress)?.itinerary(),
            Command::Track => {
                Err(Error::Input("the command track needs a file: open it with Track::read".into()))
            }
            other => Err(Error::Input(format!("the command {other} gives no single flight"))),
        }
    }

    /// The answer behind a saved set, from which trajectories and figures can be had. The set is not computed again.
    pub fn reopen(&mut self, set: ConnectionSet, progress: &Progress) -> Result<Answer> {
        method::reopen(&mut self.store, set, progress)
    }

    /// The center manifold of `point` in a scenario's system, at its energy and order.
    pub fn center_manifold(
        &mut self,
        scenario: &Scenario,
        point: Point,
        progress: &Progress,
    ) -> Result<CenterManifold> {
        CenterManifold::new(&mut self.store, Request::new(scenario)?, point, progress)
    }

    /// The landmarks of a scenario's system and direction, with its order and keep-out sphere. It needs no energy.
    pub fn landmarks(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Landmarks> {
        sweep::landmarks(&mut self.store, &Request::timeless(scenario)?, progress)
    }

    /// The atlas of a scenario's system, direction and keep-out sphere. It needs no energy. Unless the scenario names
    /// a number of crossings, it has each family that is at some energy the one with the fewest.
    pub fn atlas(&mut self, scenario: &Scenario, progress: &Progress) -> Result<Atlas> {
        Survey::new(&mut self.store, scenario, progress)?.finish(&mut self.store, progress)
    }
}
