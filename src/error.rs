//! What can go wrong.
//!
//! Every function that can fail returns one [`Error`]. Its variant tells a program what kind of remedy there is,
//! and its message tells a person which value was at fault and what is allowed. A set with no connections is an
//! answer, not an error.

/// Why a request got no answer. The message names the value at fault and what is allowed.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value that is malformed, contradictory or past a limit.
    #[error("{0}")]
    Input(String),
    /// An energy at which the series no longer describe the manifolds.
    #[error("{0}")]
    OutOfReach(String),
    /// A stored file that is missing, cut off, altered or of another kind.
    #[error("{0}")]
    File(String),
    /// A computation that broke down on valid input.
    #[error("{0}")]
    Failed(String),
    /// The caller raised the cancellation flag.
    #[error("the computation was cancelled")]
    Cancelled,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// Returns an [`Error::Input`] with the formatted message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::Error::Input(format!($($message)+)));
        }
    };
}
pub(crate) use require;
