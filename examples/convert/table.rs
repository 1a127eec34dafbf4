//! The rows of a file, one at a time. Every error names the line and the cause.

use std::collections::VecDeque;
use std::io::Read;

use p2e::Geodesy;

use crate::advice::Adviser;
use crate::fate::Records;
use crate::fields::{Fields, quoted};
use crate::header::{AXES, Unit};
use crate::layout::Layout;
use crate::lines::{Line, lines};
use crate::number::{Reading, proven_mark};
use crate::options::Options;
use crate::readings::{Marks, may_have_lost_one, shifts};
use crate::search::find;

/// How much of a file is read ahead to find its layout and its decimal mark.
const PREVIEW_BYTES: usize = 200_000;
const LEADING_COMMENTS: usize = 20;

pub struct Row {
    /// If the file has none, the number of the row.
    pub label: Vec<u8>,
    /// In metres, and NaN where it is missing.
    pub point: [f64; 3],
    pub line: u64,
}

pub struct Table<'a> {
    records: Records<'a>,
    adviser: Adviser<'a>,
    layout: Layout,
    decimal: Option<char>,
    count: u64,
    /// The first rows, which are read ahead.
    ready: VecDeque<Result<Row, String>>,
    has_failed: bool,
    marks: Marks,
    /// What to say of the first row whose fields may have shifted.
    doubt: Option<String>,
}

impl<'a> Table<'a> {
    pub fn read(input: impl Read + 'a, options: &'a Options) -> Result<Self, String> {
        let mut lines = lines(input)?.fuse();
        let (preview, error) = preview(&mut lines);
        let adviser = Adviser { lines: preview.clone(), options };
        let layout = find(&adviser).map_err(|cause| error.clone().unwrap_or(cause))?;

        let mut splitter = layout.splitter();
        let rows =
            preview.iter().filter(|line| line.number >= layout.start && line.comment().is_none());
        let mark_in = |fields: Fields| layout.numbers(&fields).find_map(proven_mark);
        let decimal = rows.filter_map(|line| splitter.split(&line.text)).find_map(mark_in);
        let lines = preview.into_iter().map(Ok).chain(error.map(Err)).chain(lines);
        let records = Records::new(Box::new(lines), layout.clone());
        let (count, ready, has_failed, marks, doubt) = Default::default();
        let mut table =
            Self { records, adviser, layout, decimal, count, ready, has_failed, marks, doubt };

        // A deep first point soon before an error was likely a preamble, and must not be printed.
        let first: VecDeque<_> = table.by_ref().take(100).collect();
        if let (Some(Ok(Row { point, line, .. })), Some(Err(error))) = (first.front(), first.back())
            && table.is_deep(*point)
        {
            return Err(format!("line {line}, the first row, lies deep inside the body; {error}"));
        }
        Ok(Self { ready: first, ..table })
    }

    /// For standard error. What is skipped is known only if the whole file was read.
    pub fn notices(self, is_whole: bool) -> impl Iterator<Item = String> {
        let skipped = self.records.notice().filter(|_| is_whole);
        [self.layout.doubt, self.doubt, self.marks.doubt(), skipped].into_iter().flatten()
    }

    fn is_deep(&self, point: [f64; 3]) -> bool {
        let options = self.adviser.options;
        options.is_deep(options.ellipsoid.height(point))
    }

    fn row(&mut self, line: &Line, fields: &Fields) -> Result<Row, String> {
        let layout = &self.layout;
        let (count, expected) = (fields.len(), layout.expected);
        let miscount = |effect: &str| {
            let advice = self.adviser.for_row(layout, line, fields);
            line.error(format!("{count} fields, where {expected} are expected{effect}; {advice}"))
        };
        let is_uneven = count != expected && (layout.delimiter == b' ' || count < expected);
        if !layout.has_width(fields) || is_uneven && !layout.fits(fields) {
            return Err(miscount(""));
        }
        self.decimal = self.decimal.or_else(|| layout.numbers(fields).find_map(proven_mark));
        let point = self.point(fields, layout.coordinates).map_err(|cause| line.error(cause))?;
        if is_uneven {
            let shifts = shifts(layout, fields);
            let is_better =
                |&other: &_| self.point(fields, other).is_ok_and(|point| !self.is_deep(point));
            if !layout.is_numbered && shifts.iter().any(is_better) && self.is_deep(point) {
                return Err(miscount(", and the point would lie deep inside the body"));
            }
            if self.doubt.is_none() && (!shifts.is_empty() || may_have_lost_one(layout, fields)) {
                self.doubt = Some(miscount(", so the columns are a guess"));
            }
        }
        self.marks.note(line);
        self.count += 1;
        let label = layout.label_of(fields).unwrap_or_else(|| self.count.to_string().into());
        Ok(Row { label, point, line: line.number })
    }

    fn point(&self, fields: &Fields, columns: [usize; 3]) -> Result<[f64; 3], String> {
        let [x, y, z] = [0, 1, 2].map(|i| {
            let (field, unit) = (&fields[columns[i]], self.layout.units[i]);
            let metres = Reading::of(field).and_then(|x| in_metres(x.value(self.decimal)?, unit));
            metres.map_err(|cause| format!("{} is {}, which {cause}", AXES[i], quoted(field)))
        });
        Ok([x?, y?, z?])
    }
}

fn in_metres(value: f64, unit: Unit) -> Result<f64, &'static str> {
    let power = 10f64.powi(unit.abs());
    let metres = if unit < 0 { value / power } else { value * power };
    if metres.is_infinite() { Err("is too large in metres") } else { Ok(metres) }
}

/// The first lines, and the error that ended them, if any.
fn preview(lines: impl Iterator<Item = Result<Line, String>>) -> (Vec<Line>, Option<String>) {
    let (mut preview, mut size) = (Vec::new(), 0);
    for line in lines {
        let line = match line {
            Ok(line) => line,
            Err(error) => return (preview, Some(error)),
        };
        // Of what comes before the table, only the last few comments could be its header.
        if size > 0 || !line.is_blank() && (line.comment().is_none() || line.starts_with_error()) {
            size += line.text.len() + 1;
        } else if preview.len() == LEADING_COMMENTS {
            preview.remove(0);
        }
        preview.push(line);
        if size > PREVIEW_BYTES {
            break;
        }
    }
    (preview, None)
}

impl Iterator for Table<'_> {
    type Item = Result<Row, String>;

    /// It ends after an error.
    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed || !self.ready.is_empty() {
            return self.ready.pop_front();
        }
        let row = self.records.next()?.and_then(|(line, fields)| self.row(&line, &fields));
        self.has_failed = row.is_err();
        Some(row)
    }
}
