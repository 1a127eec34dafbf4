//! The tables of `docs/performance.md`.

use std::time::{Duration, Instant};

use p2e::__private::for_each_level;

use crate::case::{Case, Comparison, Group};
use crate::limits::{self, FMA_PEAK};
use crate::plot;

/// Every round times every case on every unit, so that a slow spell of the machine falls on all alike.
const ROUNDS: usize = 101;
const SAMPLE: Duration = Duration::from_micros(500);

pub struct Timed<'a> {
    topic: &'a str,
    pub case: &'a Case,
    /// The least over the rounds, since a busy machine only ever adds time.
    pub nanoseconds: f64,
}

pub fn run(topics: Vec<(&str, Vec<Case>)>) -> Result<(), Box<dyn std::error::Error>> {
    let (topics, mut cases): (Vec<_>, Vec<_>) = topics
        .into_iter()
        .flat_map(|(topic, cases)| cases.into_iter().map(move |case| (topic, case)))
        .unzip();
    let mut units = Vec::new();
    for_each_level(|unit| units.push(unit.to_owned()));
    // The first does not fuse, and counts only if there is no other.
    let units = &units[usize::from(units.len() > 1)..];

    let mut least = vec![vec![f64::INFINITY; cases.len()]; units.len()];
    for _ in 0..ROUNDS {
        for (unit, least) in units.iter().zip(&mut least) {
            limits::follow(unit);
            cases
                .iter_mut()
                .zip(least)
                .for_each(|(case, least)| *least = least.min(time(case, unit)));
        }
    }

    let mut results = Vec::new();
    for (unit, least) in units.iter().zip(least) {
        let timed = topics.iter().zip(&cases).zip(least).filter(|(_, time)| time.is_finite());
        results =
            timed.map(|((topic, case), nanoseconds)| Timed { topic, case, nanoseconds }).collect();
        print(unit, &results);
    }
    if cases.iter().any(|case| matches!(case.plotted, Some((Group::Peers, _)))) {
        plot::draw(&results, concat!(env!("CARGO_MANIFEST_DIR"), "/docs/error-against-time.svg"))?;
    } else {
        eprintln!("Add `--features peers` for the ratios to other libraries, and for the plot.");
    }
    Ok(())
}

/// Nanoseconds a point, or infinity if the case needs a unit that the CPU lacks.
fn time(case: &mut Case, unit: &str) -> f64 {
    let (wanted, mut nanoseconds) = (case.unit.unwrap_or(unit), f64::INFINITY);
    for_each_level(|unit| {
        if unit == wanted {
            // Warms the caches.
            (case.run)();
            let (start, mut runs) = (Instant::now(), 0);
            while runs == 0 || start.elapsed() < SAMPLE {
                (case.run)();
                runs += 1;
            }
            nanoseconds = start.elapsed().as_secs_f64() * 1e9 / (runs * case.count) as f64;
        }
    });
    nanoseconds
}

fn print(unit: &str, results: &[Timed<'_>]) {
    for topic in results.chunk_by(|x, y| x.topic == y.topic) {
        println!(
            "\n## {}, on {unit}\n\n| Case | ns a point | Worst error | Ratio |\n|---|--:|--:|---|",
            topic[0].topic
        );
        for result @ Timed { case, nanoseconds, .. } in topic {
            let error = case.error.map_or(String::new(), |error| format!("{error:.1e}"));
            let digits = (2.0 - nanoseconds.log10().floor()).max(0.0) as usize;
            let ratio = ratio(result, results).unwrap_or_default();
            println!("| {} | {nanoseconds:.digits$} | {error} | {ratio} |", case.name);
        }
    }
}

/// Nothing if the other case did not run.
fn ratio(result: &Timed<'_>, results: &[Timed<'_>]) -> Option<String> {
    let fastest = |names: &[&str]| {
        let named = results.iter().filter(|other| names.contains(&other.case.name.as_str()));
        named
            .min_by(|x, y| x.nanoseconds.total_cmp(&y.nanoseconds))
            .map(|other| (&other.case.name, other.nanoseconds / result.nanoseconds))
    };
    match *result.case.comparison.as_ref()? {
        Comparison::SpeedOver(names) => {
            fastest(names).map(|(name, speed)| format!("{speed:.2}× the speed of {name}"))
        }
        Comparison::TimeOf(name) => {
            fastest(&[name]).map(|(name, speed)| format!("{:.2}× the time of {name}", 1.0 / speed))
        }
        Comparison::ShareOfPeak(operations) => fastest(&[FMA_PEAK])
            .map(|(_, speed)| format!("{:.0}% of the FMA peak", 100.0 * speed * operations as f64)),
    }
}
