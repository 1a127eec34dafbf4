//! Draws `docs/convergence.svg`: where the series converge, beside the evolute.

use std::f64::consts::TAU;

use p2e_core::convergence_radius;
use plotters::prelude::*;

const E2: f64 = 0.4;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let b = (1.0 - E2).sqrt();
    let angles = || (0..=360).map(|degrees| TAU * f64::from(degrees) / 360.0);
    let ellipse = angles().map(|t| (t.cos(), b * t.sin())).collect();
    let evolute = angles().map(|t| (E2 * t.cos().powi(3), E2 / b * t.sin().powi(3))).collect();
    let limit = angles()
        .map(|psi| convergence_radius(E2, psi).map(|rho| (rho * psi.cos(), rho * psi.sin())))
        .collect::<Result<Vec<_>, _>>()?;

    let area =
        SVGBackend::new(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/convergence.svg"), (760, 740))
            .into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(format!("Where the series in a/ρ converge, for e² = {E2}"), ("sans-serif", 22))
        .margin(14)
        .x_label_area_size(46)
        .y_label_area_size(56)
        .build_cartesian_2d(-1.1..1.1, -0.9..1.2)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|u: &f64| format!("{:.1}", (u * 10.0).round() / 10.0 + 0.0))
        .x_desc("u/a")
        .y_desc("v/a")
        .draw()?;
    chart.draw_series([Polygon::new(limit.clone(), RED.mix(0.08))])?;
    let curves = [
        (ellipse, BLACK, "the ellipse"),
        (limit, RED, "they converge outside this (checked numerically, not proved)"),
        (evolute, BLUE, "the evolute"),
    ];
    for (curve, colour, label) in curves {
        let style = colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(curve, style))?
            .label(label)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 18))
        .draw()?;
    Ok(area.present()?)
}
