//! Which token an error of the planner belongs to.

use p2e_core::Error;
use proc_macro2::Ident;

use crate::arguments::{Arguments, error_at};

/// `error`, at the value that caused it, or else at `owner`.
pub fn locate(error: &Error, arguments: &Arguments, owner: &Ident) -> syn::Error {
    let suspects: &[&str] = match error {
        Error::OrderTooHigh(key) | Error::ZeroPower(key) | Error::NotPositive(key) => &[key],
        Error::FourierNeedsL | Error::NoFourierForm => &["form"],
        Error::NoSuchVariable => &["d"],
        Error::CoefficientOverflow => &["ty"],
        Error::EccentricityOutOfRange
        | Error::EccentricityTooLong
        | Error::FlatteningOutOfRange
        | Error::InverseFlatteningOutOfRange
        | Error::TooEccentric => &["b", "f", "inv_f", "e2"],
        Error::EmptyRange
        | Error::NegativeVarrho
        | Error::TooDeep { .. }
        | Error::VarrhoTooLarge { .. } => &["height", "distance", "varrho"],
        Error::ScaleOutOfRange { .. } => &["a", "height", "distance"],
        Error::ToleranceTooTight { .. } => &["tol"],
        Error::PowerTooLow { .. } => &["j"],
        _ => &[],
    };
    match suspects.iter().find_map(|key| arguments.get(key)) {
        Some(value) => error_at(value, error),
        None => error_at(owner, error),
    }
}
