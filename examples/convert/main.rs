//! Converts ECEF positions to latitude, longitude and height.
//!
//! `cargo run --release --example convert [-- --help]`

mod fields;
mod header;
mod layout;
mod lines;
mod number;
mod options;
mod output;
mod search;
mod split;
mod table;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};
use std::process::ExitCode;

use p2e::prelude::*;

use crate::options::Options;
use crate::output::{Output, Stop};
use crate::table::Table;

fn main() -> ExitCode {
    let options = match Options::parse(std::env::args_os().skip(1)) {
        Ok(Some(options)) => options,
        Ok(None) => return options::help(),
        Err(error) => return options::misuse(&error),
    };
    let mut output = Output::new(io::stdout().lock());
    let outcome =
        options.open().map_err(Stop::Input).and_then(|input| convert(input, &options, &mut output));
    output.close(outcome, &options)
}

fn convert(
    input: impl Read,
    options: &Options,
    output: &mut Output<impl Write>,
) -> Result<(), Stop> {
    let mut rows = Table::read(input, options).map_err(Stop::Input)?;
    output.start()?;
    // A row without a point gives NaN, which spoils no other.
    let point_of =
        |row: &Result<table::Row, _>| row.as_ref().map_or([f64::NAN; 3], |row| row.point);
    for (row, position) in options.ellipsoid.geodetic_iter(&mut rows, point_of) {
        output.write(&row.map_err(Stop::Input)?.label, position)?;
    }
    output.messages.extend(rows.notice);
    Ok(())
}
