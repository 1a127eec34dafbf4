//! Where a row has its coordinates and its label, and whether a line is such a row.

use crate::fields::{Fields, is_date_and_time};
use crate::header::Unit;
use crate::lines::Line;
use crate::number::{Reading, count_numbers, is_numeric};

#[derive(Clone, Default)]
pub struct Layout {
    pub delimiter: u8,
    /// Whether a date and a time count as one column.
    pub joins_dates: bool,
    /// How many fields the first row has.
    pub width: usize,
    /// If the columns were found by counting words between spaces, how many there were.
    pub counted: Option<usize>,
    pub coordinates: [usize; 3],
    pub units: [Unit; 3],
    pub label: Option<usize>,
    pub header: Option<Line>,
    /// The number of the first line that may be a row.
    pub start: u64,
}

impl Layout {
    /// Between spaces, whatever follows the last column that is used may come and go.
    pub fn has_width(&self, fields: &Fields) -> bool {
        self.coordinates.into_iter().chain(self.label).all(|column| column < fields.len())
            && (self.delimiter == b' ' || fields.len() == self.width)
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

    /// Whether a line is meant as a row, damaged or not. Prose has few numbers, and short ones.
    pub fn is_like_row(&self, fields: &Fields) -> bool {
        self.fits(fields)
            || self.numbers(fields).any(|number| number.len() > 4)
            || self.numbers(fields).count() > 1 && fields.len() == self.width
            || count_numbers(fields) > 2
    }

    /// The other columns that could be the coordinates, if the row has more or fewer words than were counted.
    pub fn rivals(&self, fields: &Fields) -> Vec<[usize; 3]> {
        let Some(counted) = self.counted.filter(|&counted| counted != fields.len()) else {
            return vec![];
        };
        let first = self.coordinates.into_iter().fold(usize::MAX, usize::min);
        // A longer row has not lost its first column.
        let starts = (usize::from(fields.len() > counted)..fields.len()).filter(|&at| at != first);
        let is_number = |&i: &usize| fields.get(i).is_some_and(|field| is_numeric(field));
        starts
            .map(|at| self.coordinates.map(|i| i - first + at))
            .filter(|i| i.iter().all(is_number))
            .collect()
    }

    /// What is taken from this row. As for `--columns`, a date and a time count as two.
    pub fn explain(&self, line: &Line, fields: &Fields) -> String {
        let follows_date = |i| self.joins_dates && fields.iter().take(i).any(|f| f.contains(&b' '));
        let [x, y, z] = self.coordinates.map(|i| i + 1 + usize::from(follows_date(i)));
        format!("x, y and z are taken from columns {x},{y},{z}. {}", line.shown(self.delimiter))
    }

    /// Nothing if there is no column of labels.
    pub fn label_of(&self, fields: &Fields) -> Option<Vec<u8>> {
        let rest = fields.get(self.label?..)?;
        let count = if self.delimiter == b' ' && is_date_and_time(rest) { 2 } else { 1 };
        Some(rest.get(..count)?.join(&b' '))
    }
}
