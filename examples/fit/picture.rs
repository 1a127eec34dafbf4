//! The points and the fitted ellipses, side by side.

use std::f64::consts::TAU;

use plotters::prelude::*;

use crate::Trial;

pub fn draw(trials: &[Trial; 2], path: &str) -> Result<(), Box<dyn std::error::Error>> {
    let area = SVGBackend::new(path, (1000, 524)).into_drawing_area();
    area.fill(&WHITE)?;
    for (trial, panel) in trials.iter().zip(area.split_evenly((1, 2))) {
        let mut chart = ChartBuilder::on(&panel)
            .caption(trial.title, ("sans-serif", 20))
            .margin(12)
            .x_label_area_size(30)
            .y_label_area_size(30)
            .build_cartesian_2d(-3.0..3.0, -3.0..3.0)?;
        chart.configure_mesh().disable_mesh().draw()?;
        chart.draw_series(
            trial.points.iter().map(|&point| Circle::new(point.into(), 2, BLUE.mix(0.4).filled())),
        )?;
        chart.draw_series(LineSeries::new(
            (0..=120).map(|i| trial.fitted.at(TAU * f64::from(i) / 120.0).into()),
            RED,
        ))?;
    }
    Ok(area.present()?)
}
