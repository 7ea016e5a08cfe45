//! What a user's program can ask of a computed set. Each method hands its question to the file that answers it.
//!
//! The set itself is plain data, and can be taken out and kept.

use super::solved::SolvedSet;
use super::{flight, grid, label, orbit_routes, routes, select};
use crate::connection::Side;
use crate::error::{Result, require};
use crate::itinerary::Itinerary;
use crate::keys::Settings;
use crate::progress::Progress;
use crate::scenario::{
    CatalogOrbit, Connection, ConnectionSet, EphemerisFlight, EphemerisQuery, RouteQuery, Routes, Selector,
    Trajectory,
};
use crate::study::real_sky;

/// A set of connections, with the surfaces and equations behind it.
#[derive(Clone)]
pub struct Answer(pub(crate) SolvedSet);

impl Answer {
    /// The connections, and what is known of them.
    pub fn set(&self) -> &ConnectionSet {
        &self.0.set
    }

    /// The connections and what is known of them, by value.
    pub fn into_set(self) -> ConnectionSet {
        self.0.set
    }

    /// Fills in the `departure_orbit` and `arrival_orbit` of every connection.
    pub fn label(&mut self, progress: &Progress) -> Result<()> {
        label::label_all(&mut self.0, progress)
    }

    /// One connection of the set.
    pub fn select(&self, selector: Selector) -> Result<Connection> {
        select::connection(&self.0, selector)
    }

    /// The connection, anywhere on the set, whose last crossing is nearest to this y, z, py and pz of the
    /// `paper` frame. It is refined on demand, so it need not be in the list.
    pub fn nearest(&self, y_z_py_pz: [f64; 4]) -> Option<Connection> {
        self.select(Selector::Near(y_z_py_pz)).ok()
    }

    /// The routes that leave or reach an orbit of this set's energy, marked as [`Connection::exact`], and then the few
    /// connections that come nearest to it. What counts is the distance in phase space from the orbit to the nearer of a
    /// connection's two fibers. If the exact routes need more crossings than this set has, they are all that is given.
    pub fn nearest_to(&self, orbit: &CatalogOrbit, progress: &Progress) -> Result<ConnectionSet> {
        orbit_routes::exact_and_nearest(&self.0, orbit, progress)
    }

    /// The connections of this set that leave and reach the chosen orbits, each refined onto them. For other numbers of
    /// crossings than its own, ask [`Study::routes`](crate::Study::routes).
    pub fn routes(&self, query: &RouteQuery, progress: &Progress) -> Result<Routes> {
        let query = &query.within(&self.0.set.scenario);
        let (own, placed) = (&self.0.request, query.placed_in(&self.0.request.scenario)?);
        require!(
            [placed.from, placed.to] == own.points(),
            "the ends lie at {} and {}, but this set leads from {} to {}: ask the study for their routes",
            placed.from,
            placed.to,
            own.scenario.from,
            own.scenario.to
        );
        match query.own_tube() {
            Some(end) => Ok(orbit_routes::find(&self.0, query, end, progress)?.0),
            None => Ok(routes::find(&self.0, query, progress)?.0),
        }
    }

    /// The whole flight of one of this set's connections, with the orbits that it leaves and reaches.
    pub fn trajectory(&self, connection: &Connection) -> Result<Trajectory> {
        flight::trajectory(&self.0, connection)
    }

    /// The flight of the connection that the settings select, in the model that they ask for. Of their scenario, only a frame counts.
    pub fn fly(&self, settings: &Settings, progress: &Progress) -> Result<Itinerary> {
        real_sky::in_model(flight::selected(&self.0, settings)?, settings, progress)
    }

    /// One of this set's connections as a trajectory among the real Sun, Earth and Moon. It is an error, which names the nearest date
    /// that works, if at that epoch it cannot stay the same route.
    pub fn ephemeris_flight(
        &self,
        connection: &Connection,
        query: &EphemerisQuery,
        progress: &Progress,
    ) -> Result<EphemerisFlight> {
        let set = self.set();
        query.check(&set.scenario)?;
        real_sky::fly(&flight::itinerary(&self.0, connection, set.frame, Some(query.turns))?, query, progress)
    }

    /// The paper's regular grid: the connections whose s₁ and s₄ at the departure are multiples of `spacing`.
    pub fn departure_grid(&self, spacing: f64, progress: &Progress) -> Result<Vec<Connection>> {
        grid::connections(&self.0, Side::Departure, spacing, progress)
    }

    /// The paper's regular grid at the other end: the connections whose s₁ and s₄ at the arrival are multiples of `spacing`.
    pub fn arrival_grid(&self, spacing: f64, progress: &Progress) -> Result<Vec<Connection>> {
        grid::connections(&self.0, Side::Arrival, spacing, progress)
    }
}
