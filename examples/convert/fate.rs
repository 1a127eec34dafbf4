//! Every line has a fate. From the header on, or from the first row if there is none, a line is passed
//! on, to become a row or an error, or it is skipped. Those that could have been rows are counted.

use std::collections::{HashSet, VecDeque};

use crate::fields::{Fields, Splitter};
use crate::layout::Layout;
use crate::lines::{LONGEST, Line};
use crate::number::is_numeric;

pub type Lines<'a> = Box<dyn Iterator<Item = Result<Line, String>> + 'a>;

enum Fate {
    Passed,
    /// With the reason, if it could have been a row.
    Skipped(Option<&'static str>),
    /// Passed on if a row follows. Otherwise it is the footer, and is skipped.
    Held(Option<&'static str>),
}

/// How many lines could have been rows, and the first with its reason.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: u64,
    first: Option<(u64, &'static str)>,
}

impl Tally {
    fn add(&mut self, line: &Line, reason: Option<&'static str>) {
        self.count += u64::from(reason.is_some());
        self.first = self.first.or(reason.map(|reason| (line.number, reason)));
    }
}

/// The lines that are passed on, with their fields.
pub struct Records<'a> {
    lines: Lines<'a>,
    layout: Layout,
    splitter: Splitter,
    /// The lines above the first row, which may come again on a new page.
    preamble: HashSet<Vec<u8>>,
    has_begun: bool,
    ready: VecDeque<(Line, Fields)>,
    held: VecDeque<(Line, Fields)>,
    skipped: Tally,
    footer: Tally,
}

impl<'a> Records<'a> {
    pub fn new(lines: Lines<'a>, layout: Layout) -> Self {
        let splitter = layout.splitter();
        let (preamble, has_begun, ready, held, skipped, footer) = Default::default();
        Self { lines, layout, splitter, preamble, has_begun, ready, held, skipped, footer }
    }

    fn fate(&mut self, line: &Line, fields: &Fields) -> Fate {
        let layout = &self.layout;
        let (fits, is_spaced) = (layout.fits(fields), layout.delimiter == b' ');
        let is_heading = line.number <= layout.top || Some(line.number) == layout.units_line;
        if is_heading || !fits && self.preamble.contains(&line.text) {
            return Fate::Skipped(None);
        }
        // Spreadsheets write an empty row so. With no column of labels, it may be a missing point.
        if line.is_blank() || fields.iter().all(Vec::is_empty) {
            let is_underline = !self.has_begun && !fields.iter().all(Vec::is_empty);
            let is_gap = layout.label.is_none() && layout.has_width(fields) && !is_underline;
            if is_gap && !line.is_blank() && fields.len() == layout.width {
                return Fate::Passed;
            }
            let is_rule = b" |".contains(&layout.delimiter);
            return Fate::Skipped((is_gap && !is_rule).then_some("it has no values"));
        }
        if let Some(rest) = line.comment() {
            let is_whole = fields.len() == layout.width || line.starts_with_error();
            if fits && is_whole && line.may_be_row(layout.header.as_ref()) {
                return Fate::Passed;
            }
            let rest = self.splitter.split(rest).unwrap_or_default();
            let was_row = [fields, &rest].into_iter().any(|fields| layout.has_coordinates(fields));
            return Fate::Skipped(
                (was_row || line.starts_with_error()).then_some("it is a comment"),
            );
        }
        let is_row =
            fits || layout.is_like_row(fields) || !is_spaced && layout.numbers(fields).count() > 0;
        let widths =
            if is_spaced { (layout.width - 1).max(3)..=layout.width } else { 2..=usize::MAX };
        let could_be_row =
            is_row || widths.contains(&fields.len()) || layout.numbers(fields).count() > 1;
        let mut labels = fields.first().into_iter().chain(layout.label.and_then(|i| fields.get(i)));
        if line.number < layout.start || !(is_row || self.has_begun) {
            Fate::Skipped(could_be_row.then_some("it is above the first row"))
        } else if labels.any(|label| says_total(label)) {
            Fate::Held(Some("the last row is a total"))
        } else if is_row {
            Fate::Passed
        } else {
            Fate::Held(could_be_row.then_some("it is below the last row, and has no coordinates"))
        }
    }

    fn take_in(&mut self, line: Line) -> Result<(), String> {
        let is_above = line.number < self.layout.start;
        let fields = match is_above || line.is_blank() || line.comment().is_some() {
            true => self.splitter.split(&line.text).unwrap_or_default(),
            false => self.fields(&line)?,
        };
        let fate = self.fate(&line, &fields);
        if is_above || Some(line.number) == self.layout.units_line {
            self.preamble.insert(line.text.clone());
        }
        // Whatever has coordinates, a total too, shows that the lines held so far were no footer.
        if matches!(fate, Fate::Passed)
            || matches!(fate, Fate::Held(_)) && self.layout.fits(&fields)
        {
            self.ready.append(&mut self.held);
            (self.footer, self.has_begun) = (Tally::default(), true);
        }
        match fate {
            Fate::Passed => self.ready.push_back((line, fields)),
            Fate::Skipped(reason) => self.skipped.add(&line, reason),
            Fate::Held(reason) => {
                self.footer.add(&line, reason);
                // The second of these would end the work with an error, so no more are needed.
                self.held.extend((self.held.len() < 2).then_some((line, fields)));
            }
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

    /// For the end of the file.
    pub fn notice(&self) -> Option<String> {
        let (line, reason) = self.skipped.first.into_iter().chain(self.footer.first).min()?;
        let subject = match self.skipped.count + self.footer.count {
            1 => "1 line that could have been a row was skipped,".to_owned(),
            count => format!("{count} lines that could have been rows were skipped. The first is"),
        };
        Some(format!("{subject} line {line}: {reason}"))
    }
}

fn says_total(field: &[u8]) -> bool {
    let word = field.strip_suffix(b":").unwrap_or(field);
    word.eq_ignore_ascii_case(b"total") || word.eq_ignore_ascii_case(b"sum")
}

impl Iterator for Records<'_> {
    type Item = Result<(Line, Fields), String>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            if let Err(cause) = self.lines.next()?.and_then(|line| self.take_in(line)) {
                return Some(Err(cause));
            }
        }
        self.ready.pop_front().map(Ok)
    }
}
