//! Converts ECEF positions in metres to WGS 84 latitude, longitude and height.
//!
//! `cargo run --release --example convert [-- FILE.csv]`
//!
//! The file needs columns headed x, y and z. A column headed name, or else the first, labels the rows.

mod table;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use p2e::prelude::*;

const BUILT_IN: &str = "name,x,y,z
equator,6378137,0,0
north pole,0,0,6356752.314245179
North Sea,3771793.968,140253.342,5124304.349
geostationary,0,-42164000,0
centre,0,0,0
";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("convert: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let paths: Vec<std::path::PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    let table = match &paths[..] {
        [] => table::read(BUILT_IN.as_bytes())?,
        [path] => {
            let bytes = std::fs::read(path).map_err(|error| error.to_string());
            bytes
                .and_then(|bytes| table::read(&bytes))
                .map_err(|error| format!("{}: {error}", path.display()))?
        }
        _ => return Err("give one CSV file, or none for the built-in points".into()),
    };

    let mut positions = vec![Geodetic::default(); table.points.len()];
    p2e::Wgs84.geodetic_slice(&table.points, &mut positions)?;

    let mut csv = csv::Writer::from_writer(Vec::new());
    csv.write_record(["name", "lat_deg", "lon_deg", "height_m"])?;
    for (name, g) in table.names.into_iter().zip(positions) {
        csv.write_record([
            name,
            format!("{:.13}", g.lat_degrees()),
            format!("{:.13}", g.lon_degrees()),
            format!("{:.7}", g.height),
        ])?;
    }
    match io::stdout().write_all(&csv.into_inner()?) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result?),
    }
}
