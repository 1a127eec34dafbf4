//! Finding the table among the first lines of a file.
//!
//! It starts at the first line whose coordinates are numbers. Its header is the nearest line above
//! that names x, y and z, even in a comment, and that fits the row.

use crate::fields::{DELIMITERS, Fields, Splitter, with_dates_joined};
use crate::header::{AXES, Header};
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::is_numeric;
use crate::options::Options;

/// How many lines that name the coordinates are tried above each row.
const HEADERS_TRIED: usize = 20;

pub struct Found {
    pub layout: Layout,
    /// The number of the first line that may be a row.
    pub start: u64,
    pub header: Option<Line>,
}

/// A line, as one delimiter splits it.
#[derive(Clone)]
struct Split<'a> {
    line: &'a Line,
    is_comment: bool,
    delimiter: u8,
    joins_dates: bool,
    fields: Fields,
}

/// A row, with the header above it and the columns of its coordinates.
struct Start<'a> {
    row: &'a Split<'a>,
    header: Option<&'a Split<'a>>,
    columns: Result<[usize; 3], String>,
}

pub fn find(lines: &[Line], options: &Options) -> Result<Found, String> {
    let (splits, names) = (splits(lines), options.columns.as_ref());
    let rows = || splits.iter().filter(|split| !split.is_comment);
    let start = if let Some(columns) = options.column_numbers() {
        let fitting = || rows().filter(|row| row.layout(columns).fits(&row.fields));
        let row = fitting()
            .find(|row| !row.layout(columns).numbers(&row.fields).is_empty())
            .or(fitting().next());
        row.map(|row| Start { row, header: row.heading(&splits, true), columns: Ok(columns) })
    } else {
        let plain = rows().filter(|_| names.is_none()).find_map(Split::as_plain_row);
        under_a_header(&splits, names, plain.as_ref().map(|start| start.row))
            .or(plain.filter(|start| start.row.heading(&splits, false).is_none()))
    };
    let start = start.ok_or_else(|| advice(lines, &splits, names))?;
    let named = start.header.unwrap_or(start.row).line;
    let layout = start.layout(options).map_err(|cause| named.error(cause))?;
    let header = start.header.map(|header| header.line.clone());
    match &header {
        Some(line) if line.comment().is_none() => {
            Ok(Found { layout, start: line.number + 1, header })
        }
        _ => Ok(Found { start: first_like_row(lines, start.row.line, &layout)?, layout, header }),
    }
}

/// Each way to split each line into three fields or more.
fn splits(lines: &[Line]) -> Vec<Split<'_>> {
    let (mut splitters, mut splits) =
        (DELIMITERS.map(|delimiter| Splitter::new(delimiter, false)), Vec::new());
    for line in lines.iter().filter(|line| !line.is_blank()) {
        let whole =
            (line.comment().is_none() || line.may_start_with_label()).then_some(&line.text[..]);
        for (text, splitter) in [line.comment(), whole]
            .into_iter()
            .flatten()
            .flat_map(|text| (0..DELIMITERS.len()).map(move |i| (text, i)))
        {
            let Some(fields) = splitters[splitter].split(text).filter(|fields| fields.len() >= 3)
            else {
                continue;
            };
            let (delimiter, joined) = (DELIMITERS[splitter], with_dates_joined(fields.clone()));
            let split = Split {
                line,
                is_comment: Some(text) != whole,
                delimiter,
                joins_dates: false,
                fields,
            };
            let other = (delimiter == b' ' && joined != split.fields).then(|| Split {
                joins_dates: true,
                fields: joined,
                ..split.clone()
            });
            splits.extend([split].into_iter().chain(other));
        }
    }
    splits
}

/// The first row that fits a header above it. A comment may be prose, so it gives way to a `plain` row
/// unless it has the same width. A header that no row fits still counts, and its rows give the error.
fn under_a_header<'a>(
    splits: &'a [Split<'a>],
    names: Option<&[String; 3]>,
    plain: Option<&Split<'_>>,
) -> Option<Start<'a>> {
    let (mut headers, plain_line) =
        (Vec::<Start<'_>>::new(), plain.map_or(u64::MAX, |row| row.line.number));
    for line in splits.chunk_by(|x, y| x.line.number == y.line.number) {
        let mut fitting = Vec::new();
        for (age, Start { row: header, columns, .. }) in
            headers.iter().rev().take(HEADERS_TRIED).enumerate()
        {
            for row in line
                .iter()
                .rev()
                .filter(|row| row.line.comment().is_none() && row.delimiter == header.delimiter)
            {
                let width = header.header().0.len();
                let is_exact = width == row.fields.len();
                let fits = match *columns {
                    Ok(columns) => {
                        Layout { width: width.min(row.fields.len()), ..row.layout(columns) }
                            .fits(&row.fields)
                            && (is_exact || row.delimiter == b' ')
                    }
                    Err(_) => row.numbers() >= 3 && (is_exact || !header.is_comment),
                };
                if fits
                    && (!header.is_comment || row.line.number + u64::from(!is_exact) <= plain_line)
                {
                    let start = Start { row, header: Some(header), columns: columns.clone() };
                    fitting.push(((header.is_comment && !is_exact, age, !is_exact), start));
                }
            }
        }
        if let Some((_, start)) = fitting.into_iter().min_by_key(|&(rank, _)| rank) {
            return Some(start);
        }
        // No comment overrides a header with delimiters, which cannot be prose.
        let is_settled =
            headers.last().is_some_and(|last| !last.row.is_comment && last.row.delimiter != b' ');
        let may_name = |split: &&Split<'_>| {
            split.numbers() < 3
                && split.is_comment == split.line.comment().is_some()
                && !(split.is_comment && is_settled)
        };
        headers.extend(line.iter().rev().filter(may_name).filter_map(|row| {
            Some(Start { row, header: Some(row), columns: row.header().columns(names)? })
        }));
    }
    let heads = |header: &Split<'_>| {
        plain.is_none_or(|row| row.delimiter == header.delimiter && header.line.number < plain_line)
    };
    headers.into_iter().rfind(|start| !start.row.is_comment && heads(start.row))
}

/// Damaged rows just above the first good one belong to the table, and are not a preamble.
fn first_like_row(lines: &[Line], row: &Line, layout: &Layout) -> Result<u64, String> {
    let (mut splitter, mut first) =
        (Splitter::new(layout.delimiter, layout.joins_dates), row.number);
    for line in lines
        .iter()
        .rev()
        .filter(|line| line.number < row.number && !line.is_blank() && line.comment().is_none())
    {
        match splitter.split(&line.text).filter(|fields| layout.is_like_row(fields)) {
            Some(fields) if layout.has_width(&fields) && !layout.fits(&fields) => {
                return Err(line.error(
                    "one of the three coordinates is not a number; write one such as -1234.5",
                ));
            }
            Some(_) => first = line.number,
            None => break,
        }
    }
    Ok(first)
}

impl<'a> Split<'a> {
    fn numbers(&self) -> usize {
        self.fields.iter().filter(|field| is_numeric(field)).count()
    }

    fn header(&self) -> Header {
        Header::new(&self.fields, self.delimiter)
    }

    fn layout(&self, coordinates: [usize; 3]) -> Layout {
        let Self { delimiter, joins_dates, .. } = *self;
        Layout {
            delimiter,
            joins_dates,
            width: self.fields.len(),
            has_text: false,
            coordinates,
            units: [0; 3],
            label: None,
        }
    }

    /// The nearest line above that has as many names as this row has fields.
    fn heading(&self, splits: &'a [Self], even_a_comment: bool) -> Option<&'a Self> {
        let above = splits.iter().rev().filter(|other| {
            other.line.number < self.line.number && other.delimiter == self.delimiter
        });
        above
            .filter(|other| even_a_comment || other.line.comment().is_none())
            .find(|other| other.numbers() < 2 && other.header().0.len() == self.fields.len())
    }

    /// Three numbers, perhaps after a label. A number can be a label only if it alone is whole.
    fn as_plain_row(&'a self) -> Option<Start<'a>> {
        let is_whole = |field: &Vec<u8>| field.iter().all(u8::is_ascii_digit);
        let has_mark = |field: &Vec<u8>| field.iter().any(|byte| b".,".contains(byte));
        // A delimiter may end each row, and so may free text.
        let is_spare =
            |field: &Vec<u8>| field.is_empty() || self.delimiter == b' ' && !is_numeric(field);
        let ends_at = |count: usize| {
            self.fields.len() == count
                || self.fields.get(count).is_some_and(is_spare)
                    && (self.delimiter == b' ' || self.fields.len() == 5 && count == 4)
        };
        let is_label = |label: &Vec<u8>| {
            !is_numeric(label) || is_whole(label) && self.fields[1..4].iter().all(has_mark)
        };
        let choices =
            [(ends_at(4) && is_label(&self.fields[0]), [1, 2, 3]), (ends_at(3), [0, 1, 2])];
        let (_, columns) = choices
            .into_iter()
            .find(|&(is_clear, columns)| is_clear && self.layout(columns).fits(&self.fields))?;
        Some(Start { row: self, header: None, columns: Ok(columns) })
    }
}

impl Start<'_> {
    fn layout(&self, options: &Options) -> Result<Layout, String> {
        let (mut layout, header) =
            (self.row.layout(self.columns.clone()?), self.header.map(Split::header));
        let is_header_alone =
            self.header.is_some_and(|header| header.line.number == self.row.line.number);
        if let Some(header) = header.as_ref().filter(|_| is_header_alone) {
            layout.width = header.0.len();
        }
        let position = |name: &str| header.as_ref()?.0.iter().position(|other| other == name);
        layout.label = match &options.label {
            Some(label) => {
                let numbered = label
                    .parse::<usize>()
                    .ok()
                    .filter(|number| (1..=layout.width).contains(number));
                Some(
                    position(label)
                        .or(numbered.map(|number| number - 1))
                        .ok_or(format!("there is no column {label:?} for --label"))?,
                )
            }
            None => Some(position("name").unwrap_or(0))
                .filter(|column| !layout.coordinates.contains(column)),
        };
        layout.has_text = !is_header_alone
            && layout
                .rest(&self.row.fields)
                .is_some_and(|rest| !rest.iter().all(|field| is_numeric(field)));
        for (unit, column) in layout.units.iter_mut().zip(layout.coordinates) {
            *unit = match (
                header.as_ref().map_or(Ok(None), |header| header.unit(column))?,
                options.unit,
            ) {
                (Some(headed), Some(given)) if headed != given => {
                    return Err("the header gives another unit than --unit does; leave --unit out"
                        .to_owned());
                }
                (headed, given) => headed.or(given).unwrap_or(0),
            };
        }
        Ok(layout)
    }
}

/// What to do about a file in which no table was found.
fn advice(lines: &[Line], splits: &[Split<'_>], names: Option<&[String; 3]>) -> String {
    const NO_TABLE: &str = "so this is not a table of x, y and z that convert can read. An SP3 or SINEX file is not a table";
    let mut rows = splits.iter().filter(|split| split.line.comment().is_none());
    let [x, y, z] = names.map_or(AXES, |names| names.each_ref().map(String::as_str));
    match rows.find(|row| row.numbers() >= 3).map(|row| (row, row.heading(splits, false))) {
        Some((_, Some(header))) => {
            let found: Vec<_> = header.fields.iter().take(200).map(|field| format!("{:?}", String::from_utf8_lossy(field))).collect();
            header.line.error(format!("no columns are headed {x}, {y} and {z}; name them with --columns NAME,NAME,NAME, from the headers found: {}", found.join(", ")))
        }
        Some((row, None)) => row.line.error(format!(
            "{} fields and no header that fits them, {NO_TABLE}. In a table, check for thousands separators or decimal commas, or number the columns as in --columns 2,3,4",
            row.fields.len()
        )),
        None => match lines.iter().find(|line| !line.is_blank() && line.comment().is_none()) {
            Some(first) => first.error(format!("no line from here on has three numbers, {NO_TABLE}")),
            None => "line 1: there is no header and no row; give a table of x, y and z".to_owned(),
        },
    }
}
