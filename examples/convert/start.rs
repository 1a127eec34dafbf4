//! How a table could start, and the layout that follows from that.

use crate::fields::Fields;
use crate::header::{AXES, Header};
use crate::layout::Layout;
use crate::number::{count_numbers, is_large, is_numeric};
use crate::options::Options;
use crate::readings::{self, Columns};
use crate::split::Split;

/// A first row, a header or both, and the columns of the coordinates.
#[derive(Clone)]
pub struct Start<'a> {
    /// The header itself, until a row is found that fits it.
    pub row: &'a Split<'a>,
    pub header: Option<(&'a Split<'a>, Header)>,
    pub columns: Columns,
}

impl<'a> Start<'a> {
    /// How many names the header has, or else how many fields the row has.
    fn names(&self) -> usize {
        self.header.as_ref().map_or(self.row.fields.len(), |(_, names)| names.0.len())
    }

    /// Whether the row has a field for each name. A delimiter may end it.
    pub fn is_exact(&self) -> bool {
        self.row.fields.get(self.names()..).is_some_and(|rest| rest.iter().all(Vec::is_empty))
    }

    /// Whether the row has more fields than names, and only numbers after the coordinates.
    pub fn has_spare_numbers(&self) -> bool {
        let Ok(([x, y, z], _)) = self.columns else { return false };
        let rest = &self.row.fields[x.max(y).max(z) + 1..];
        self.row.fields.len() > self.names() && count_numbers(rest) == rest.len()
    }

    /// This header over a way to split a line that fits it, with a field for each name if possible.
    pub fn with_row_of(&self, line: &'a [Split<'a>]) -> Option<Self> {
        let header = self.row;
        let rows = line.iter().rev().filter(|row| {
            !row.is_comment
                && row.delimiter == header.delimiter
                && row.line.may_be_row(Some(header.line))
        });
        let mut fitting = rows.map(|row| self.over(row)).filter(|start| match start.columns {
            Ok((columns, _)) => {
                let is_short = !header.is_comment && start.row.fields.len() < start.names();
                start.row.has_coordinates_in(columns)
                    && (start.is_exact() || is_short || header.delimiter == b' ')
            }
            Err(_) => start.row.numbers() >= 3 && (start.is_exact() || !header.is_comment),
        });
        fitting.clone().find(Self::is_exact).or(fitting.next())
    }

    fn over(&self, row: &'a Split<'a>) -> Self {
        let mut start = Self { row, ..self.clone() };
        if let (Some((header, names)), Ok((columns, _))) = (&mut start.header, &mut start.columns)
            && row.has_row_name(header, *columns)
        {
            names.0.insert(0, String::new());
            *columns = columns.map(|i| i + 1);
        }
        start
    }

    pub fn layout(&self, splits: &[Split<'_>], options: &Options) -> Result<Layout, String> {
        let (coordinates, doubt) = self.columns.clone()?;
        let is_numbered = options.column_numbers().is_some();
        let mut layout = Layout { is_numbered, doubt, ..self.row.layout(coordinates) };
        self.count_fields(splits, &mut layout);
        let names = self.header.as_ref().map_or(&[][..], |(_, names)| &names.0);

        let position = |name: &str| names.iter().position(|other| other == name);
        let named = position("name").filter(|_| !is_numbered || self.is_exact());
        layout.label = Some(named.unwrap_or(0)).filter(|i| !coordinates.contains(i));
        if let Some(label) = &options.label {
            let numbered = (0..layout.width).find(|i| label.parse() == Ok(i + 1));
            let missing =
                format!("there is no column {label:?} for --label; give its header or its number");
            layout.label = Some(position(label).or(numbered).ok_or(missing)?);
        }

        // A row of units is the last line of the header, or all of it.
        let row = self.row.line.number;
        let top = self.header.as_ref().map_or(row - 1, |(header, _)| header.line.number);
        let mut above = splits.iter().filter(|split| (top..row).contains(&split.line.number));
        let units = above.find_map(|split| Some((split.line.number, split.units(&layout)?)));
        layout.units_line = units.map(|(line, _)| line);
        for (i, axis) in AXES.into_iter().enumerate() {
            let below = units.map(|(_, units)| String::from_utf8_lossy(units[i]).to_lowercase());
            let below =
                below.map(|unit| format!("{axis} ({})", unit.trim_matches(['(', '[', ']', ')'])));
            let headings =
                Vec::from_iter(names.get(coordinates[i]).cloned().into_iter().chain(below));
            layout.units[i] = readings::unit_of(axis, &headings, options.unit)?;
        }
        Ok(layout)
    }

    /// How many fields a row should have, and what follows its coordinates then.
    fn count_fields(&self, splits: &[Split<'_>], layout: &mut Layout) {
        let top = self.header.as_ref().map_or(0, |(header, _)| header.line.number);
        let is_alike =
            |row: &&Split<'_>| row.delimiter == self.row.delimiter && row.line.number > top;
        let rows =
            splits.iter().filter(is_alike).filter(|row| !row.is_comment).map(|row| &row.fields);
        layout.width = match (layout.delimiter, &self.header) {
            _ if top == self.row.line.number => self.names(),
            (b' ', _) => layout.width,
            _ if layout.is_numbered => layout.width.max(self.names()),
            // A fourth field would show that the first is a label.
            (_, None) if layout.coordinates[0] == 0 => 3,
            _ => self.names(),
        };
        layout.expected = if layout.delimiter == b' ' { self.names() } else { layout.width };
        // With no header to count by, the first row may itself be the one that has shifted.
        let is_prose =
            self.header.as_ref().is_none_or(|(header, _)| header.is_comment && !self.is_exact());
        if layout.is_numbered && layout.delimiter == b' ' && is_prose {
            let is_sure =
                |row: &&Fields| layout.fits(row) && readings::shifts(layout, row).is_empty();
            layout.expected = rows.clone().find(is_sure).map_or(layout.width, Vec::len);
        }
        let full = rows.filter(|row| row.len() == layout.expected && layout.fits(row));
        let has_full_row = full.clone().next().is_some();
        let next =
            full.filter_map(|row| row.get(layout.span()[1] + 1)).find(|field| is_numeric(field));
        (layout.has_full_row, layout.next_is_large) = (has_full_row, next.map(|x| is_large(x)));
    }
}
