//! The ways to read a line before the layout of its file is known.

use crate::fields::{DELIMITERS, Fields, Splitter, with_dates_joined};
use crate::header::Header;
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::{count_numbers, is_numeric};

/// A line, as one delimiter splits it.
#[derive(Clone)]
pub struct Split<'a> {
    pub line: &'a Line,
    /// Whether a comment's mark was taken off.
    pub is_comment: bool,
    pub delimiter: u8,
    joins_dates: bool,
    pub fields: Fields,
}

/// Each way to split each line into three fields or more.
pub fn splits(lines: &[Line]) -> Vec<Split<'_>> {
    let mut splitters = DELIMITERS.map(|delimiter| Splitter::new(delimiter, false));
    let mut splits = Vec::new();
    for line in lines.iter().filter(|line| !line.is_blank()) {
        let whole = line.may_be_row(None).then_some((&line.text[..], false));
        for (text, is_comment) in line.comment().map(|text| (text, true)).into_iter().chain(whole) {
            for (splitter, delimiter) in splitters.iter_mut().zip(DELIMITERS) {
                let Some(fields) = splitter.split(text).filter(|fields| fields.len() >= 3) else {
                    continue;
                };
                let split = Split { line, is_comment, delimiter, joins_dates: false, fields };
                let joined = with_dates_joined(split.fields.clone());
                splits.push(split.clone());
                if delimiter == b' ' && joined != split.fields {
                    splits.push(Split { joins_dates: true, fields: joined, ..split });
                }
            }
        }
    }
    splits
}

impl Split<'_> {
    pub fn numbers(&self) -> usize {
        count_numbers(&self.fields)
    }

    pub fn header(&self) -> Header {
        Header::new(&self.fields, self.delimiter)
    }

    /// The layout of rows like this one, in metres and without a label.
    pub fn layout(&self, coordinates: [usize; 3]) -> Layout {
        let (delimiter, joins_dates, width) = (self.delimiter, self.joins_dates, self.fields.len());
        Layout { delimiter, joins_dates, width, coordinates, ..Layout::default() }
    }

    /// An error at `cause_at`, which shows this line.
    pub fn refusal(&self, cause_at: &Self, cause: &str) -> String {
        cause_at.line.error(format!("{cause}. {}", self.line.shown(self.delimiter)))
    }

    pub fn has_coordinates_in(&self, columns: [usize; 3]) -> bool {
        self.layout(columns).fits(&self.fields)
    }

    /// The lines above that could head this row, whatever their names, from the nearest up.
    pub fn headings<'s>(&'s self, splits: &'s [Self]) -> impl Iterator<Item = &'s Self> {
        splits.iter().rev().filter(|other| {
            other.line.number < self.line.number
                && other.delimiter == self.delimiter
                && other.numbers() < 2
                && other.header().0.len() == self.fields.len()
        })
    }

    /// Its coordinates, if it is three numbers, perhaps after a label. A number can be a label only if
    /// it alone is whole.
    pub fn plain_columns(&self) -> Option<[usize; 3]> {
        let ends_after = |count: usize| match self.fields.get(count..) {
            Some([]) => true,
            Some([text, ..]) if self.delimiter == b' ' => !is_numeric(text),
            // A delimiter may end each row.
            Some([last]) => last.is_empty() && count == 4,
            _ => false,
        };
        let has_mark = |field: &Vec<u8>| field.iter().any(|byte| b".,".contains(byte));
        let is_label = |first: &Vec<u8>| {
            !is_numeric(first)
                || first.iter().all(u8::is_ascii_digit) && self.fields[1..4].iter().all(has_mark)
        };
        let labelled = (ends_after(4) && is_label(&self.fields[0])).then_some([1, 2, 3]);
        let bare = ends_after(3).then_some([0, 1, 2]);
        labelled.into_iter().chain(bare).find(|&columns| self.has_coordinates_in(columns))
    }
}
