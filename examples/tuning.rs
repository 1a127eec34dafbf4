//! Prints the tables of `docs/tuning.md`: error and cost on WGS 84, from −5 to 100 km.

use num_traits::ToPrimitive;
use p2e_core::compiler::{
    ModelRequest, Output, Precision, SeriesRequest, Shape, Space, Tolerance, Truncation,
};
use p2e_core::{Error, Form, Orders, Quantity, Series, parse_decimal};
use p2e_oracle::{Body, Quantities, Real, worst};

const A: f64 = 6378137.0;

fn main() -> Result<(), Error> {
    let shape = Shape::named("WGS84")?;
    println!("| n, k | `h`, m | operations | `phi`, m | operations |\n|---|--:|--:|--:|--:|");
    for (n, k) in [(2, 1), (3, 2), (4, 3), (5, 4), (6, 4), (6, 5), (7, 6), (8, 8)] {
        let orders = Orders { n, k, l: None };
        println!(
            "| {n}, {k} | {} | {} |",
            truncation(&shape, Quantity::H, orders)?,
            truncation(&shape, Quantity::Phi, orders)?
        );
    }

    println!(
        "\n| `tol`, m | `MAX_ERROR`, m | `geodetic` | `nvector` | `height` | `ecef` |\n|---|--:|--:|--:|--:|--:|"
    );
    let limits = [10.0, 0.1, 1e-3, 1e-5, 1e-7]
        .map(|limit| (format!("{limit:e}"), Tolerance::Within(limit), Precision::Double));
    let full = [("full", Precision::Double), ("full, `f32`", Precision::Single)]
        .map(|(label, precision)| (label.to_owned(), Tolerance::Full, precision));
    for (label, tolerance, precision) in limits.into_iter().chain(full) {
        let heights = [parse_decimal("-5e3")?, parse_decimal("100e3")?];
        let model = ModelRequest {
            space: Space::Solid,
            shape: shape.clone(),
            heights,
            tolerance,
            precision,
        }
        .plan()?;
        let costs: Vec<_> =
            model.kernels.iter().map(|kernel| kernel.program.cost().total().to_string()).collect();
        println!("| {label} | {:e} | {} |", model.max_error, costs.join(" | "));
    }
    Ok(())
}

/// The worst error on a grid, as a length and without rounding, and the operation count.
fn truncation(shape: &Shape, quantity: Quantity, orders: Orders) -> Result<String, Error> {
    let real = |value: &p2e_core::BigRational| {
        let high = value.to_f64().unwrap_or(f64::NAN);
        Real::from(high)
            + Real::from(
                p2e_core::BigRational::from_float(high)
                    .and_then(|high| (value - high).to_f64())
                    .unwrap_or(f64::NAN),
            )
    };
    let rows: Vec<Vec<_>> = Series::new(quantity, Form::SinPower, orders)?
        .fold(shape.e2())?
        .iter()
        .map(|row| row.iter().map(real).collect())
        .collect();
    let error = |[lat, height]: [f64; 2]| {
        let [u, _, v] = Body::wgs84().ecef([lat, 0.0, height]);
        let rho = (u * u + v * v).sqrt();
        let (sin, varrho) = (v / rho, Real::from(A) / rho);
        let value = rows.iter().rev().fold(Real::ZERO, |sum, row| {
            sum * sin * sin + row.iter().rev().fold(Real::ZERO, |sum, &c| sum * varrho + c)
        });
        let truth = Quantities::at(sin, varrho, real(shape.e2()));
        if quantity == Quantity::H {
            A * (value - truth.h).0.abs()
        } else {
            (u * sin * (value - truth.phi)).0.abs()
        }
    };
    let grid = (0..180).flat_map(|i| {
        [-5e3, 100e3].map(|height| [(0.25 + 0.5 * f64::from(i)).to_radians(), height])
    });
    let truncation = Truncation::Orders { orders, e2: Some(shape.e2().clone()), derivative: None };
    let function = SeriesRequest {
        output: Output::Single(quantity),
        form: Form::SinPower,
        truncation,
        precision: Precision::Double,
    }
    .plan()?;
    Ok(format!("{:.1e} | {}", worst(grid.map(error)), function.program.cost().total()))
}
