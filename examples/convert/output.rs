//! The results as CSV, and what standard error says about them.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use p2e::Geodetic;

use crate::number::is_numeric;
use crate::options::Options;

const ROWS_BETWEEN_PROGRESS: u64 = 100_000;

/// Why the work ended early.
pub enum Stop {
    Input(String),
    Output(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub struct Output<W: Write> {
    csv: BufWriter<W>,
    rows: u64,
    missing: u64,
    lowest: f64,
    highest: f64,
    shows_progress: bool,
    /// For standard error, at the end.
    pub messages: Vec<String>,
}

impl<W: Write> Output<W> {
    pub fn new(csv: W) -> Self {
        // Rows on a terminal show the progress themselves.
        let shows_progress = io::stderr().is_terminal() && !io::stdout().is_terminal();
        Self {
            csv: BufWriter::new(csv),
            rows: 0,
            missing: 0,
            lowest: f64::INFINITY,
            highest: f64::NEG_INFINITY,
            shows_progress,
            messages: Vec::new(),
        }
    }

    pub fn start(&mut self) -> io::Result<()> {
        writeln!(self.csv, "name,lat_deg,lon_deg,height_m")
    }

    pub fn write(&mut self, label: &[u8], position: Geodetic) -> io::Result<()> {
        self.csv.write_all(&as_text(label))?;
        if position.height.is_nan() {
            self.missing += 1;
            writeln!(self.csv, ",,,")?;
        } else {
            (self.lowest, self.highest) =
                (self.lowest.min(position.height), self.highest.max(position.height));
            let [lat, lon, height] =
                [(position.lat_degrees(), 13), (position.lon_degrees(), 13), (position.height, 7)]
                    .map(fixed);
            writeln!(self.csv, ",{lat},{lon},{height}")?;
        }
        self.rows += 1;
        if self.shows_progress && self.rows.is_multiple_of(ROWS_BETWEEN_PROGRESS) {
            eprint!("\rconvert: {} rows", self.rows);
        }
        Ok(())
    }

    pub fn close(self, outcome: Result<(), Stop>, options: &Options) -> ExitCode {
        if self.shows_progress && self.rows >= ROWS_BETWEEN_PROGRESS {
            eprintln!("\rconvert: {} rows", self.rows);
        }
        let (messages, is_whole) = self.finish(outcome, options);
        messages.iter().for_each(|message| eprintln!("convert: {message}"));
        if is_whole { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    /// The messages, and whether the output is whole.
    pub fn finish(mut self, outcome: Result<(), Stop>, options: &Options) -> (Vec<String>, bool) {
        let (rows, missing, mut messages) = (self.rows, self.missing, self.messages);
        if missing > 0 {
            messages.push(format!(
                "{missing} of {rows} rows had no coordinates, and their results are empty"
            ));
        }
        // The Moon is 60 of the Earth's radii away, and centimetres put the ground at 100.
        let radius = options.ellipsoid.axes()[1];
        let doubts = [
            (self.highest < -radius / 2.0, "deep inside", "kilometres"),
            (self.lowest > 70.0 * radius, "very far from", "centimetres or millimetres"),
        ];
        for (_, place, unit) in
            doubts.into_iter().filter(|&(applies, ..)| applies && missing < rows)
        {
            messages.push(format!(
                "every point lies {place} the body; if they are in {unit}, say so with --unit"
            ));
        }
        let flushed = self.csv.flush();
        let failure = match outcome.and(flushed.map_err(Stop::Output)) {
            Ok(()) => return (messages, true),
            // A reader such as `head` has seen enough.
            Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return (Vec::new(), true);
            }
            Err(Stop::Output(error)) => format!("cannot write: {error}. The output is cut short."),
            Err(Stop::Input(cause)) if rows == 0 => {
                format!("{}: {cause}. The output is cut short, with no rows.", options.source())
            }
            Err(Stop::Input(cause)) => {
                format!("{}: {cause}. The output is cut short after row {rows}.", options.source())
            }
        };
        messages.push(failure);
        (messages, false)
    }
}

/// With so many decimals, and no sign on a zero.
fn fixed((value, decimals): (f64, usize)) -> String {
    let text = format!("{value:.decimals$}");
    if text.bytes().all(|byte| b"-0.".contains(&byte)) { text.replace('-', "") } else { text }
}

/// As a field that a spreadsheet shows as it is, and does not run as a formula.
fn as_text(label: &[u8]) -> Vec<u8> {
    let is_formula =
        label.first().is_some_and(|first| b"=+-@".contains(first)) && !is_numeric(label);
    let text = [if is_formula { &b"'"[..] } else { b"" }, label].concat();
    if !text.iter().any(|byte| b",;\t\"\n".contains(byte)) {
        return text;
    }
    [b"\"", &text.split(|&byte| byte == b'"').collect::<Vec<_>>().join(&b"\"\""[..])[..], b"\""]
        .concat()
}
