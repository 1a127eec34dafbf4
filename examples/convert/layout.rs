//! Where a row has its coordinates and its label, and whether a line is such a row.

use crate::fields::{Fields, Splitter, is_date_and_time};
use crate::header::Unit;
use crate::lines::Line;
use crate::number::{Reading, count_numbers, is_numeric, size};

#[derive(Clone, Default)]
pub struct Layout {
    pub delimiter: u8,
    /// Whether a date and a time count as one column.
    pub joins_dates: bool,
    /// How many fields the first row has, or would have with all that it leaves out.
    pub width: usize,
    /// How many a row has if its columns are not in doubt.
    pub expected: usize,
    pub coordinates: [usize; 3],
    /// Whether the user gave those by number.
    pub is_numbered: bool,
    /// Whether some row has the expected count, which shows that it is right.
    pub has_full_row: bool,
    /// If a number follows them in a full row, whether that is large.
    pub next_is_large: Option<bool>,
    pub units: [Unit; 3],
    pub label: Option<usize>,
    pub header: Option<Line>,
    /// The numbers of lines: the last that needs no fate, the row of units, and the first that may be a row.
    pub top: u64,
    pub units_line: Option<u64>,
    pub start: u64,
    /// What to say about the choice of the coordinates.
    pub doubt: Option<String>,
}

impl Layout {
    pub fn splitter(&self) -> Splitter {
        Splitter::new(self.delimiter, self.joins_dates)
    }

    /// The first and the last column of the coordinates.
    pub fn span(&self) -> [usize; 2] {
        let [x, y, z] = self.coordinates;
        [x.min(y).min(z), x.max(y).max(z)]
    }

    /// Whatever follows the last column that is used may be left out. Between spaces it may also be added,
    /// and elsewhere a delimiter may end the row.
    pub fn has_width(&self, fields: &Fields) -> bool {
        self.coordinates.into_iter().chain(self.label).all(|column| column < fields.len())
            && (self.delimiter == b' ' || fields.iter().skip(self.width).all(Vec::is_empty))
    }

    /// Whether each coordinate is a number, or marked as missing.
    pub fn fits(&self, fields: &Fields) -> bool {
        let is_coordinate = |i: usize| is_numeric(&fields[i]) || Reading::of(&fields[i]).is_ok();
        self.has_width(fields) && self.coordinates.into_iter().all(is_coordinate)
    }

    /// The coordinates that are numbers.
    pub fn numbers<'f>(&self, fields: &'f Fields) -> impl Iterator<Item = &'f [u8]> {
        self.coordinates
            .into_iter()
            .filter_map(|i| Some(&fields.get(i)?[..]))
            .filter(|field| is_numeric(field))
    }

    /// Whether it has numbers for coordinates, and not just those of prose, which are few and short.
    pub fn has_coordinates(&self, fields: &Fields) -> bool {
        self.numbers(fields).any(|number| number.len() > 4 || size(number) >= 1e4)
            || self.delimiter != b' ' && self.fits(fields) && self.numbers(fields).count() > 0
    }

    /// Whether a line is meant as a row, damaged or not.
    pub fn is_like_row(&self, fields: &Fields) -> bool {
        let has_all_fields = fields.len() == self.width;
        let is_dash = |i: usize| {
            fields.get(i).is_some_and(|field| matches!(&field[..], b"-" | b"--" | b"?" | b"."))
        };
        self.fits(fields)
            || self.has_coordinates(fields)
            || self.coordinates.into_iter().all(is_dash)
            || has_all_fields && (self.delimiter != b' ' || self.numbers(fields).count() > 1)
            || count_numbers(fields) > 2
    }

    /// As for `--columns`, a date and a time count as two.
    pub fn taken(&self, fields: &Fields) -> String {
        let follows_date = |i| self.joins_dates && fields.iter().take(i).any(|f| f.contains(&b' '));
        let [x, y, z] = self.coordinates.map(|i| i + 1 + usize::from(follows_date(i)));
        format!("x, y and z are taken from columns {x},{y},{z}")
    }

    /// Nothing if there is no column of labels.
    pub fn label_of(&self, fields: &Fields) -> Option<Vec<u8>> {
        let rest = fields.get(self.label?..)?;
        let count = if self.delimiter == b' ' && is_date_and_time(rest) { 2 } else { 1 };
        Some(rest.get(..count)?.join(&b' '))
    }
}
