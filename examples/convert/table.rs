//! The rows of a file, one at a time. Every error names the line and the cause.

use std::collections::{HashSet, VecDeque};
use std::io::Read;

use crate::fields::{Fields, Splitter};
use crate::header::{AXES, Unit};
use crate::layout::Layout;
use crate::lines::{LONGEST, Line, lines};
use crate::number::{Reading, is_numeric};
use crate::options::Options;
use crate::search::{Found, find};

/// How much of a file is read ahead to find its layout and its decimal mark.
const PREVIEW_BYTES: usize = 200_000;
const LEADING_COMMENTS: usize = 20;

pub struct Row {
    /// If the file has none, the number of the row.
    pub label: Vec<u8>,
    /// In metres, and NaN where it is missing.
    pub point: [f64; 3],
}

pub struct Table<'a> {
    lines: Box<dyn Iterator<Item = Result<Line, String>> + 'a>,
    layout: Layout,
    header: Option<Line>,
    /// The lines above the table, which may come again on a new page.
    preamble: HashSet<Vec<u8>>,
    splitter: Splitter,
    decimal: Option<char>,
    count: u64,
    /// A total, and the error for a line of prose. If no row follows them, they are the footer.
    held: VecDeque<Result<Row, String>>,
    ready: VecDeque<Result<Row, String>>,
    /// What to say if the held total turns out to be the last row.
    pub notice: Option<String>,
}

impl<'a> Table<'a> {
    pub fn read(input: impl Read + 'a, options: &Options) -> Result<Self, String> {
        let mut lines = lines(input)?.fuse();
        let (preview, error) = preview(&mut lines);
        let Found { layout, start, header } =
            find(&preview, options).map_err(|cause| error.clone().unwrap_or(cause))?;
        let (preamble, preview): (Vec<_>, Vec<_>) =
            preview.into_iter().partition(|line| line.number < start);
        let preamble = preamble.into_iter().map(|line| line.text).collect();

        let mut splitter = Splitter::new(layout.delimiter, layout.joins_dates);
        let rows = preview
            .iter()
            .filter(|line| line.comment().is_none())
            .filter_map(|line| splitter.split(&line.text));
        let mark_in = |fields: Fields| {
            layout
                .coordinates
                .iter()
                .find_map(|&column| Reading::of(fields.get(column)?).ok()?.proven_mark())
        };
        let decimal = rows.filter_map(mark_in).next();
        let lines = Box::new(preview.into_iter().map(Ok).chain(error.map(Err)).chain(lines));
        let (held, ready) = Default::default();
        Ok(Self {
            lines,
            layout,
            header,
            preamble,
            splitter,
            decimal,
            count: 0,
            held,
            ready,
            notice: None,
        })
    }

    fn take_in(&mut self, line: &Line) -> Result<(), String> {
        let is_comment = line.comment().is_some();
        if line.is_blank() || !line.may_be_row(self.header.as_ref()) {
            return Ok(());
        }
        let fields = if is_comment {
            self.splitter.split(&line.text).unwrap_or_default()
        } else {
            self.fields(line)?
        };
        if is_comment && !(fields.len() == self.layout.width && self.layout.fits(&fields)) {
            return Ok(());
        }
        // A total is marked in the first column or in that of the labels.
        let label = self.layout.label.and_then(|column| fields.get(column));
        let is_total = fields.first().into_iter().chain(label).any(|field| says_total(field));
        let Some(row) = self.parsed(&fields).map_err(|cause| line.error(cause)).transpose() else {
            return Ok(());
        };
        if row.is_err() && self.preamble.contains(&line.text) {
            return Ok(());
        }
        let is_delimited_row = self.layout.delimiter != b' '
            && (fields.len() == self.layout.width || !self.layout.numbers(&fields).is_empty());
        if row.is_ok() || is_total || is_delimited_row || self.layout.is_like_row(&fields) {
            self.ready.append(&mut self.held);
            self.notice = is_total.then(|| line.error("the last row is a total, and is left out"));
            if is_total { &mut self.held } else { &mut self.ready }.push_back(row);
        } else if self.count > 0 && self.held.back().is_none_or(Result::is_ok) {
            self.held.push_back(row);
        }
        Ok(())
    }

    /// A field in quotes may take in further lines, but not ones that look like rows.
    fn fields(&mut self, line: &Line) -> Result<Fields, String> {
        let (mut fields, mut size) = (self.splitter.split(&line.text), line.text.len());
        let is_row = |text: &[u8]| {
            text.split(|&byte| byte == self.layout.delimiter)
                .filter(|field| is_numeric(field.trim_ascii()))
                .count()
                >= 3
        };
        loop {
            if let Some(fields) = fields {
                return Ok(fields);
            }
            let inside = self.lines.next().transpose()?.filter(|next| {
                size < LONGEST
                    && !is_row(next.text.split(|&byte| byte == b'"').next().unwrap_or_default())
            });
            let next = inside.ok_or_else(|| {
                line.error("a quoted field runs on over the next rows; close or remove the quote")
            })?;
            (fields, size) = (self.splitter.resume(&next.text), size + next.text.len() + 1);
        }
    }

    fn parsed(&mut self, fields: &Fields) -> Result<Option<Row>, String> {
        let Layout { width, coordinates, units, label, .. } = self.layout;
        // Spreadsheets write an empty row so. With no column of labels, it is a missing point.
        if fields.iter().all(Vec::is_empty) && (label.is_some() || fields.len() != width) {
            return Ok(None);
        }
        if !self.layout.has_width(fields) {
            return Err(format!(
                "{} fields, where {width} are expected; check for a missing value, a decimal comma or thousands separators",
                fields.len()
            ));
        }
        let mut point = [0.0; 3];
        for (i, (column, axis)) in coordinates.into_iter().zip(AXES).enumerate() {
            let reading = Reading::of(&fields[column]);
            self.decimal = self.decimal.or(reading.ok().and_then(Reading::proven_mark));
            point[i] = reading
                .and_then(|reading| in_metres(reading.value(self.decimal)?, units[i]))
                .map_err(|cause| {
                    format!(
                        "{axis} is {:?}, which {cause}",
                        String::from_utf8_lossy(&fields[column][..fields[column].len().min(40)])
                    )
                })?;
        }
        self.count += 1;
        let label =
            self.layout.label_of(fields).unwrap_or_else(|| self.count.to_string().into_bytes());
        Ok(Some(Row { label, point }))
    }
}

fn says_total(field: &[u8]) -> bool {
    let word = field.strip_suffix(b":").unwrap_or(field);
    word.eq_ignore_ascii_case(b"total") || word.eq_ignore_ascii_case(b"sum")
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
        if size > 0 || !(line.is_blank() || line.comment().is_some()) {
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
        while self.ready.is_empty() {
            if let Err(cause) = self.lines.next()?.and_then(|line| self.take_in(&line)) {
                self.ready.push_back(Err(cause));
            }
        }
        if self.ready[0].is_err() {
            self.lines = Box::new(std::iter::empty());
            self.ready.truncate(1);
        }
        self.ready.pop_front()
    }
}
