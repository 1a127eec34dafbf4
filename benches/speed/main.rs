//! The one benchmark suite.
//!
//! `cargo bench` runs its cases under criterion. With `-- --report` it times them in alternation,
//! prints times, errors and ratios, and redraws the plot in `docs`.

mod case;
mod geodesy;
mod limits;
#[cfg(feature = "peers")]
mod peers;
mod plane;
mod plot;
mod report;
mod series;

use criterion::{Criterion, Throughput};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut cases = limits::cases();
    cases.extend(series::cases());
    cases.extend(geodesy::cases());
    #[cfg(feature = "peers")]
    cases.extend(peers::cases());
    cases.extend(plane::cases());

    if std::env::args().any(|argument| argument == "--report") {
        return report::run(cases);
    }
    let mut criterion = Criterion::default().sample_size(30).configure_from_args();
    let mut group = criterion.benchmark_group("p2e");
    for case in &mut cases {
        group.throughput(Throughput::Elements(case.count as u64));
        group.bench_function(&case.name, |bencher| bencher.iter(&mut case.run));
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
