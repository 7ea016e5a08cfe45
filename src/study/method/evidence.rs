//! What tracing has shown of a set, from which its status and its message follow.

/// What is known of a set besides its surfaces.
#[derive(Default)]
pub(super) struct Evidence {
    pub longest_flight: f64,
    /// The quickest connection that was found to take longer.
    pub later_flight: Option<f64>,
    /// Of the seeds that are not poles.
    pub others: Tally,
    /// Of the soundings, if any were taken.
    pub soundings: Option<Tally>,
    /// How many more soundings could not be refined, and so were not tested.
    pub unchecked: usize,
    /// How many pieces were traced, of which only one may have been kept.
    pub pieces: usize,
}

/// What became of some connections that the surfaces were tested against.
#[derive(Default, Clone, Copy)]
pub(super) struct Tally {
    pub tested: usize,
    /// How many lay on the surfaces that were known.
    pub on_surface: usize,
    /// The surfaces that the rest began.
    pub further_surfaces: usize,
}
