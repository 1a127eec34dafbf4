//! The module `p2e._native`: one ufunc for each call. `python/p2e` gives them their names and docs.
//!
//! A shape reaches a ufunc as a few more arguments, each a single number. So the ufuncs hold no state,
//! and pickle by name into another process.

mod calls;
mod shape;
mod ufunc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::calls::CALLS;
use crate::shape::{Numbers, Shape};

fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// The axes of a shape, or the reason why there is no such shape.
#[pyfunction]
fn axes(numbers: Numbers) -> PyResult<Vec<f64>> {
    Ok(Shape::new(numbers).map_err(value_error)?.axes())
}

#[pyfunction]
fn are_equal(one: Numbers, other: Numbers) -> bool {
    Shape::new(one).ok() == Shape::new(other).ok()
}

/// The name in its usual spelling, and its place in the list.
#[pyfunction]
fn look_up(text: &str) -> PyResult<(&'static str, usize)> {
    text.parse::<p2e::Ellipsoid>().map_err(value_error)?;
    let found =
        p2e::Ellipsoid::names().zip(0..).find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.ok_or_else(|| value_error(text))
}

/// One point, for which NumPy's machinery would take most of the time.
#[pyfunction]
fn one(name: &str, point: Vec<f64>, numbers: Numbers) -> PyResult<Vec<f64>> {
    let call = CALLS
        .iter()
        .find(|call| call.name.to_bytes() == name.as_bytes() && call.inputs == point.len());
    let call = call.ok_or_else(|| {
        value_error(format!("there is no call {name} of {} numbers", point.len()))
    })?;
    let mut results = vec![0.0; call.outputs];
    let (inputs, mut outputs): (Vec<_>, Vec<_>) =
        (point.chunks(1).collect(), results.chunks_mut(1).collect());
    call.run(Shape::new(numbers).ok().as_ref(), &inputs, &mut outputs);
    Ok(results)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    for call in &CALLS {
        module.add(call.name.to_string_lossy(), ufunc::new(module.py(), call)?)?;
    }
    module.add_function(wrap_pyfunction!(axes, module)?)?;
    module.add_function(wrap_pyfunction!(are_equal, module)?)?;
    module.add_function(wrap_pyfunction!(look_up, module)?)?;
    module.add_function(wrap_pyfunction!(one, module)?)
}
