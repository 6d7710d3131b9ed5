//! What can go wrong.

/// Why a table, figure or report could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option is outside its range. The message names it and the remedy.
    #[error("{0}")]
    Settings(String),
    /// The progress callback asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// A model could not be simulated.
    #[error(transparent)]
    Model(#[from] carma_statespace::Error),
    /// A study could not draw its path.
    #[error(transparent)]
    Estimation(#[from] ls_estimation::Error),
    /// The output could not be written.
    #[error("the output was refused")]
    Io(#[from] std::io::Error),
}
