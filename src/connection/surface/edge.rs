//! Why a traced surface ends where it does. One that has no edge is closed.

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Edge {
    /// The connections beyond enter a keep-out sphere.
    KeepOut,
    /// They graze the section, and then have this other number of crossings, if that is known.
    Graze(Option<u32>),
    /// They take longer than the longest flight.
    LongestFlight,
    /// They are so sensitive that rounding keeps them from the tolerance.
    Rounding,
    /// No step, however short, could be taken.
    Stuck,
    /// The surface went on, but had taken all the steps that one may.
    Unfinished,
}

impl Edge {
    /// Whether the set goes on beyond it.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Rounding | Self::Stuck | Self::Unfinished)
    }
}
