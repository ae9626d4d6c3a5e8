//! The one error type.

use waring_arith::Cancelled;
use waring_io::Remedy;
use waring_poly::BoxError;

/// Why there is no answer. A "no" is an answer, and never an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text or the tensor cannot be read.
    #[error(transparent)]
    Read(#[from] waring_io::read::Error),
    /// The polynomial is constant, past a limit, or not a form of its stated degree.
    #[error(transparent)]
    Polynomial(waring_poly::Error),
    /// A closure returned this error.
    #[error("the black box failed: {0}")]
    BlackBox(#[source] BoxError),
    /// The algorithms gave up.
    #[error(transparent)]
    Algorithm(waring_algorithms::Error),
    /// A saved result cannot be read.
    #[error(transparent)]
    Saved(#[from] waring_io::json::Error),
    /// A floating-point tensor cannot be fitted.
    #[cfg(feature = "approximate")]
    #[error(transparent)]
    Numeric(waring_numeric::Error),
    /// An option or an argument is out of range, or does not go with another.
    #[error("{0}")]
    Usage(String),
    /// The progress hook asked to stop.
    #[error("cancelled")]
    Cancelled,
}

impl Error {
    /// The change of options that the message asks for, if any.
    ///
    /// ```
    /// let matrix = "[[1, 2], [3, 4]]";
    /// let error = waring::Polynomial::read(matrix, &waring::ReadOptions::new()).unwrap_err();
    /// assert_eq!(error.remedy(), Some(waring::Remedy::Symmetrise));
    /// # Ok::<(), waring::Error>(())
    /// ```
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Read(error) => error.remedy().cloned(),
            #[cfg(feature = "approximate")]
            Self::Numeric(waring_numeric::Error::NotSymmetric { .. }) => Some(Remedy::Symmetrise),
            _ => None,
        }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

#[cfg(feature = "approximate")]
impl From<waring_numeric::Error> for Error {
    fn from(error: waring_numeric::Error) -> Self {
        match error {
            waring_numeric::Error::Cancelled => Self::Cancelled,
            other => Self::Numeric(other),
        }
    }
}

impl From<waring_poly::Error> for Error {
    fn from(error: waring_poly::Error) -> Self {
        match error {
            waring_poly::Error::BlackBox(error) => Self::BlackBox(error),
            waring_poly::Error::Cancelled(_) => Self::Cancelled,
            other => Self::Polynomial(other),
        }
    }
}

impl From<waring_algorithms::Error> for Error {
    fn from(error: waring_algorithms::Error) -> Self {
        match error {
            waring_algorithms::Error::Input(error) => error.into(),
            waring_algorithms::Error::Cancelled => Self::Cancelled,
            other => Self::Algorithm(other),
        }
    }
}
