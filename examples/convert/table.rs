//! The rows of a file, one at a time. Every error names the line and the cause.

use std::collections::{HashSet, VecDeque};
use std::io::Read;

use p2e::Geodesy;

use crate::fields::{Fields, Splitter, quoted};
use crate::header::{AXES, Unit};
use crate::layout::Layout;
use crate::lines::{LONGEST, Line, lines};
use crate::number::{Reading, is_numeric, proven_mark};
use crate::options::Options;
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
    lines: Box<dyn Iterator<Item = Result<Line, String>> + 'a>,
    options: &'a Options,
    layout: Layout,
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
    /// What to say of the first row whose columns are in doubt.
    pub doubt: Option<String>,
}

impl<'a> Table<'a> {
    pub fn read(input: impl Read + 'a, options: &'a Options) -> Result<Self, String> {
        let mut lines = lines(input)?.fuse();
        let (preview, error) = preview(&mut lines);
        let layout = find(&preview, options).map_err(|cause| error.clone().unwrap_or(cause))?;
        let (preamble, preview): (Vec<_>, Vec<_>) =
            preview.into_iter().partition(|line| line.number < layout.start);
        let preamble = preamble.into_iter().map(|line| line.text).collect();

        let mut splitter = Splitter::new(layout.delimiter, layout.joins_dates);
        let rows = preview.iter().filter(|line| line.comment().is_none());
        let mark_in = |fields: Fields| layout.numbers(&fields).find_map(proven_mark);
        let decimal = rows.filter_map(|line| splitter.split(&line.text)).find_map(mark_in);
        let lines = Box::new(preview.into_iter().map(Ok).chain(error.map(Err)).chain(lines));
        let (count, held, ready, notice, doubt) = Default::default();
        let mut table = Self {
            lines,
            options,
            layout,
            preamble,
            splitter,
            decimal,
            count,
            held,
            ready,
            notice,
            doubt,
        };

        // A deep first point soon before an error was likely a preamble, and must not be printed.
        let mut first: VecDeque<_> = table.by_ref().take(100).collect();
        if let (Some(Ok(Row { point, line, .. })), Some(Err(error))) = (first.front(), first.back())
            && options.is_deep(options.ellipsoid.height(*point))
        {
            return Err(format!("line {line}, the first row, lies deep inside the body; {error}"));
        }
        first.append(&mut table.ready);
        Ok(Self { ready: first, ..table })
    }

    fn take_in(&mut self, line: &Line) -> Result<(), String> {
        let is_comment = line.comment().is_some();
        if line.is_blank() || !line.may_be_row(self.layout.header.as_ref()) {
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
        // Spreadsheets write an empty row so. With no column of labels, it is a missing point.
        if fields.iter().all(Vec::is_empty)
            && (self.layout.label.is_some() || fields.len() != self.layout.width)
        {
            return Ok(());
        }
        let row = self.parsed(line, &fields);
        let row = row.map_err(|why| line.error(why + "; " + &self.layout.explain(line, &fields)));
        if row.is_err() && self.preamble.contains(&line.text) {
            return Ok(());
        }
        let is_delimited_row = self.layout.delimiter != b' '
            && (fields.len() == self.layout.width || self.layout.numbers(&fields).count() > 0);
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
        while fields.is_none() {
            let inside = self.lines.next().transpose()?.filter(|next| {
                let quoted = next.text.split(|&byte| byte == b'"').next().unwrap_or_default();
                let pieces = quoted.split(|&byte| byte == self.layout.delimiter);
                size < LONGEST && pieces.filter(|piece| is_numeric(piece.trim_ascii())).count() < 3
            });
            let next = inside.ok_or_else(|| {
                line.error("a quoted field runs on over the next rows; close or remove the quote")
            })?;
            (fields, size) = (self.splitter.resume(&next.text), size + next.text.len() + 1);
        }
        Ok(fields.unwrap_or_default())
    }

    fn parsed(&mut self, line: &Line, fields: &Fields) -> Result<Row, String> {
        let Layout { width, counted, coordinates, .. } = self.layout;
        let (count, expected) = (fields.len(), counted.unwrap_or(width));
        let miscount = || format!("{count} fields, where {expected} are expected");
        let rivals = self.layout.rivals(fields);
        if !self.layout.has_width(fields) || !rivals.is_empty() && !self.layout.fits(fields) {
            return Err(miscount());
        }
        self.decimal = self.decimal.or_else(|| self.layout.numbers(fields).find_map(proven_mark));
        let point = self.point(fields, coordinates)?;
        let is_deep = |point| self.options.is_deep(self.options.ellipsoid.height(point));
        let is_better = |&rival: &_| self.point(fields, rival).is_ok_and(|point| !is_deep(point));
        if rivals.iter().any(is_better) && is_deep(point) {
            return Err(miscount() + ", and the point would lie deep inside the body");
        }
        if !rivals.is_empty() && self.doubt.is_none() {
            let guess =
                format!("so the columns are a guess; {}", self.layout.explain(line, fields));
            self.doubt = Some(line.error(format!("{}, {guess}", miscount())));
        }
        self.count += 1;
        let label = self.layout.label_of(fields).unwrap_or_else(|| self.count.to_string().into());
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
