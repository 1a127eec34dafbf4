//! Where a row has its coordinates and its label, and whether a line is such a row.

use crate::fields::{Fields, is_date_and_time};
use crate::header::Unit;
use crate::number::{Reading, count_numbers, is_numeric};

#[derive(Clone)]
pub struct Layout {
    pub delimiter: u8,
    /// Whether a date and a time count as one column.
    pub joins_dates: bool,
    /// How many fields a row has, free text apart.
    pub width: usize,
    /// Whether the first row has free text.
    pub has_text: bool,
    pub coordinates: [usize; 3],
    pub units: [Unit; 3],
    pub label: Option<usize>,
}

impl Layout {
    /// What follows the last column that is used.
    fn rest<'f>(&self, fields: &'f Fields) -> Option<&'f [Vec<u8>]> {
        fields.get(self.coordinates.into_iter().chain(self.label).max()? + 1..)
    }

    pub fn ends_in_text(&self, fields: &Fields) -> bool {
        self.rest(fields).is_some_and(|rest| count_numbers(rest) < rest.len())
    }

    /// A stray or missing number would shift the columns unseen. Between spaces, words may come and go.
    pub fn has_width(&self, fields: &Fields) -> bool {
        let may_vary = || self.delimiter == b' ' && (self.has_text || self.ends_in_text(fields));
        self.rest(fields).is_some() && (fields.len() == self.width || may_vary())
    }

    /// Whether each coordinate is a number, or marked as missing.
    pub fn fits(&self, fields: &Fields) -> bool {
        let is_coordinate = |i: usize| is_numeric(&fields[i]) || Reading::of(&fields[i]).is_ok();
        self.has_width(fields) && self.coordinates.into_iter().all(is_coordinate)
    }

    /// The coordinates that are numbers.
    pub fn numbers<'f>(&self, fields: &'f Fields) -> Vec<&'f Vec<u8>> {
        self.coordinates
            .iter()
            .filter_map(|&i| fields.get(i))
            .filter(|field| is_numeric(field))
            .collect()
    }

    /// Whether a line is meant as a row, damaged or not. Prose has few numbers, and short ones.
    pub fn is_like_row(&self, fields: &Fields) -> bool {
        let numbers = self.numbers(fields);
        self.fits(fields)
            || numbers.iter().any(|number| number.len() > 4)
            || numbers.len() > 1 && fields.len() == self.width
            || count_numbers(fields) > 2
    }

    /// Nothing if there is no column of labels.
    pub fn label_of(&self, fields: &Fields) -> Option<Vec<u8>> {
        let rest = fields.get(self.label?..)?;
        let count = if self.delimiter == b' ' && is_date_and_time(rest) { 2 } else { 1 };
        Some(rest.get(..count)?.join(&b' '))
    }
}
