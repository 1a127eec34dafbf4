//! The table of `docs/performance.md`.

use std::time::{Duration, Instant};

use crate::case::{Case, Comparison};
use crate::limits::FMA_PEAK;
use crate::plot;

/// Every round times every case, so that a slow spell of the machine falls on all alike.
const ROUNDS: usize = 101;
const SAMPLE: Duration = Duration::from_millis(2);

pub struct Timed {
    pub case: Case,
    /// The median over the rounds.
    pub nanoseconds: f64,
}

pub fn run(cases: Vec<Case>) -> Result<(), Box<dyn std::error::Error>> {
    let results = time(cases);
    println!("| Case | ns a point | Worst error | Ratio |\n|---|--:|--:|---|");
    for result in &results {
        let error = result.case.error.map_or(String::new(), |error| format!("{error:.1e}"));
        let digits = if result.nanoseconds < 0.1 {
            4
        } else if result.nanoseconds < 10.0 {
            2
        } else {
            1
        };
        println!(
            "| {} | {:.digits$} | {error} | {} |",
            result.case.name,
            result.nanoseconds,
            ratio(result, &results).unwrap_or_default()
        );
    }
    if results.iter().any(|result| result.case.is_peer) {
        plot::draw(&results, concat!(env!("CARGO_MANIFEST_DIR"), "/docs/error-against-time.svg"))?;
    } else {
        eprintln!("Add `--features peers` for the ratios to other libraries, and for the plot.");
    }
    Ok(())
}

fn time(mut cases: Vec<Case>) -> Vec<Timed> {
    let mut samples = vec![Vec::new(); cases.len()];
    for _ in 0..ROUNDS {
        for (case, samples) in cases.iter_mut().zip(&mut samples) {
            // Warms the caches.
            (case.run)();
            let (start, mut runs) = (Instant::now(), 0);
            while runs == 0 || start.elapsed() < SAMPLE {
                (case.run)();
                runs += 1;
            }
            samples.push(start.elapsed().as_secs_f64() * 1e9 / (runs * case.count) as f64);
        }
    }
    let median =
        |mut samples: Vec<f64>| *samples.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1;
    cases
        .into_iter()
        .zip(samples)
        .map(|(case, samples)| Timed { case, nanoseconds: median(samples) })
        .collect()
}

/// Nothing if the other case did not run.
fn ratio(result: &Timed, results: &[Timed]) -> Option<String> {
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
