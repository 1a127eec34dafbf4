//! The ways to read a line before the layout of its file is known.

use crate::fields::{DELIMITERS, Fields, Splitter, with_dates_joined};
use crate::header::{Header, is_unit};
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::{Reading, count_numbers, has_mark, is_large, is_numeric, is_word};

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
        let comment = line.comment().filter(|_| !line.starts_with_error());
        for (text, is_comment) in comment.map(|text| (text, true)).into_iter().chain(whole) {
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

impl<'a> Split<'a> {
    pub fn numbers(&self) -> usize {
        count_numbers(&self.fields)
    }

    pub fn header(&self) -> Header {
        Header::new(&self.fields, self.delimiter)
    }

    /// The layout of rows like this one, in metres and without a label.
    pub fn layout(&self, coordinates: [usize; 3]) -> Layout {
        let (delimiter, joins_dates, width) = (self.delimiter, self.joins_dates, self.fields.len());
        Layout { delimiter, joins_dates, width, expected: width, coordinates, ..Layout::default() }
    }

    pub fn has_coordinates_in(&self, columns: [usize; 3]) -> bool {
        self.layout(columns).fits(&self.fields)
    }

    /// The lines above that could head these `columns`, whatever their names, from the nearest up. A row
    /// of dashes or gaps is no heading.
    pub fn headings<'s, 'c>(
        &'s self,
        splits: &'s [Self],
        columns: &'c [usize],
    ) -> impl Iterator<Item = &'s Self> + use<'s, 'c, 'a> {
        splits.iter().rev().filter(move |other| {
            let mut names = columns.iter().filter_map(|&i| other.fields.get(i));
            other.line.number < self.line.number
                && other.delimiter == self.delimiter
                && other.numbers() < 2
                && names.clone().any(|name| is_word(name))
                && !names.any(|name| is_large(name))
                && other.header().0.len() == self.fields.len()
        })
    }

    /// The units of the `coordinates`, if it is a row of units. Between spaces, a column may have none.
    pub fn units(&self, layout: &Layout) -> Option<[&Vec<u8>; 3]> {
        let [x, y, z] = layout.coordinates.map(|i| self.fields.get(i));
        let units = if self.delimiter != b' ' || self.fields.len() == layout.width {
            [x?, y?, z?]
        } else {
            let is_alike = |three: &&[Vec<u8>]| three.iter().all(|field| *field == three[0]);
            [&self.fields.windows(3).find(is_alike)?[0]; 3]
        };
        (self.delimiter == layout.delimiter && units.iter().all(|field| is_unit(field)))
            .then_some(units)
    }

    /// Whether it starts with a row name that `header` has no word for, as R's `write.table` has it.
    pub fn has_row_name(&self, header: &Self, columns: [usize; 3]) -> bool {
        let quotes =
            |split: &Self| split.line.text.iter().filter(|&&byte| byte == b'"').count() / 2;
        let is_numbered = self.fields[0].iter().all(u8::is_ascii_digit);
        self.fields.len() == header.fields.len() + 1
            && quotes(header) == header.fields.len()
            && self.line.text.starts_with(b"\"")
            && quotes(self) < header.fields.len()
            && (is_numbered || !self.has_coordinates_in(columns))
    }

    /// Its coordinates, if it is three numbers, perhaps after a label. A number can be a label only if
    /// it alone is whole.
    pub fn plain_columns(&self) -> Option<[usize; 3]> {
        let ends_after = |count: usize| match self.fields.get(count..) {
            Some([]) => true,
            // After a gap, a further one may be a coordinate too.
            Some([text, ..]) if self.delimiter == b' ' => {
                let is_whole = count_numbers(&self.fields[count - 3..count]) == 3;
                !is_numeric(text) && (is_whole || Reading::of(text).is_err())
            }
            // A delimiter may end each row.
            Some([last]) => last.is_empty(),
            _ => false,
        };
        let is_label = |first: &Vec<u8>| {
            !is_numeric(first)
                || first.iter().all(u8::is_ascii_digit)
                    && self.fields[1..4].iter().all(|x| has_mark(x))
        };
        let labelled = (ends_after(4) && is_label(&self.fields[0])).then_some([1, 2, 3]);
        let bare = ends_after(3).then_some([0, 1, 2]);
        labelled.into_iter().chain(bare).find(|&columns| self.has_coordinates_in(columns))
    }
}
