//! Short polynomials with proven errors. `docs/error-proof.md` gives the argument.

mod chebyshev;
mod domain;
mod economised;
mod elementary;
mod ray;
mod tail;
mod target;

pub(crate) use self::domain::Domain;
pub(crate) use self::economised::{Economised, Weight};
pub(crate) use self::elementary::Elementary;
pub(crate) use self::tail::Grid;
pub(crate) use self::target::Target;
