//! Finding the table among the first lines of a file.
//!
//! It starts at the first line whose coordinates are numbers. Its header is the nearest line above
//! that names x, y and z, even in a comment, and that fits the row.

use crate::fields::Splitter;
use crate::header::AXES;
use crate::layout::Layout;
use crate::lines::Line;
use crate::options::Options;
use crate::split::{Split, splits};

/// How many lines that name the coordinates are tried above each row.
const HEADERS_TRIED: usize = 20;

pub struct Found {
    pub layout: Layout,
    /// The number of the first line that may be a row.
    pub start: u64,
    pub header: Option<Line>,
}

/// A first row, a header or both, and the columns of the coordinates.
#[derive(Clone)]
struct Start<'a> {
    /// The header itself, until a row is found that fits it.
    row: &'a Split<'a>,
    header: Option<&'a Split<'a>>,
    columns: Result<[usize; 3], String>,
}

pub fn find(lines: &[Line], options: &Options) -> Result<Found, String> {
    let (splits, names) = (splits(lines), options.columns.as_ref());
    if let Some(kind) = lines.first().filter(|_| names.is_none()).and_then(kind_of_records) {
        return Err(lines[0].error(format!(
            "{kind} file is not a table; copy its positions into one, with a point on each line"
        )));
    }
    let rows = || splits.iter().filter(|split| !split.is_comment);
    let start = if let Some(columns) = options.column_numbers() {
        let fitting = rows().filter(|row| row.has_coordinates_in(columns));
        let row = fitting.min_by_key(|row| row.layout(columns).numbers(&row.fields).is_empty());
        let [x, y, z] = columns.map(|column| column + 1);
        let row = row.ok_or(format!("no line has numbers in columns {x}, {y} and {z}"))?;
        Some(Start { row, header: row.headings(&splits).next(), columns: Ok(columns) })
    } else {
        let plain = rows()
            .find_map(|row| Some(Start { row, header: None, columns: Ok(row.plain_columns()?) }));
        let plain = plain.filter(|_| names.is_none());
        // Three numbers under other names, such as lat, lon and h, are not x, y and z.
        let is_unnamed = |start: &Start<'_>| {
            start.row.headings(&splits).all(|above| above.line.comment().is_some())
        };
        under_a_header(&splits, names, plain.as_ref().map(|start| start.row))
            .or(plain.filter(is_unnamed))
    };
    let start = start.ok_or_else(|| advice(lines, &splits, names))?;
    let layout = start
        .layout(options)
        .map_err(|cause| start.header.unwrap_or(start.row).line.error(cause))?;
    let header = start.header.map(|header| header.line.clone());
    let start = match &header {
        Some(line) if line.comment().is_none() => line.number + 1,
        _ => first_like_row(lines, start.row.line, &layout)?,
    };
    Ok(Found { layout, start, header })
}

/// The first row that fits a header above it. `plain` is the first row that could do without one.
fn under_a_header<'a>(
    splits: &'a [Split<'a>],
    names: Option<&[String; 3]>,
    plain: Option<&Split<'_>>,
) -> Option<Start<'a>> {
    let plain_line = plain.map_or(u64::MAX, |row| row.line.number);
    let mut headers = Vec::<Start<'_>>::new();
    for line in splits.chunk_by(|x, y| x.line.number == y.line.number) {
        let nearest = headers.iter().rev().take(HEADERS_TRIED).enumerate();
        let pairs = nearest.flat_map(|(distance, header)| {
            line.iter().rev().map(move |row| (distance, header, row))
        });
        let ranked = pairs.filter_map(|(distance, header, row)| {
            let is_loose = header.fit(row)? == Fit::Loose;
            // A comment may be prose. So it gives way to a plain row, unless it has the very same width.
            let may_be_prose = header.row.is_comment;
            (!may_be_prose || row.line.number + u64::from(is_loose) <= plain_line).then(|| {
                ((may_be_prose && is_loose, distance, is_loose), Start { row, ..header.clone() })
            })
        });
        if let Some((_, start)) = ranked.min_by_key(|&(rank, _)| rank) {
            return Some(start);
        }
        // No comment overrides a header with delimiters, which cannot be prose.
        let is_settled =
            headers.last().is_some_and(|last| !last.row.is_comment && last.row.delimiter != b' ');
        for row in line.iter().rev().filter(|row| row.numbers() < 3) {
            if row.line.comment().is_none() || row.is_comment && !is_settled {
                headers.extend(row.header().columns(names).map(|columns| Start {
                    row,
                    header: Some(row),
                    columns,
                }));
            }
        }
    }
    // A header that no row fits still counts, and its rows give the error.
    let is_above_plain = |header: &Split<'_>| {
        plain.is_none_or(|row| row.delimiter == header.delimiter && header.line.number < plain_line)
    };
    headers.into_iter().rfind(|start| !start.row.is_comment && is_above_plain(start.row))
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

#[derive(PartialEq)]
enum Fit {
    /// The row has as many fields as the header has names.
    Exact,
    Loose,
}

impl Start<'_> {
    /// Nothing if `row` cannot be the first under this header.
    fn fit(&self, row: &Split<'_>) -> Option<Fit> {
        let header = self.header?;
        if row.is_comment
            || row.delimiter != header.delimiter
            || !row.line.may_be_row(Some(header.line))
        {
            return None;
        }
        let width = header.header().0.len();
        let (has_coordinates, may_be_loose) = match self.columns {
            Ok(columns) => {
                let layout = Layout { width: width.min(row.fields.len()), ..row.layout(columns) };
                (layout.fits(&row.fields), row.delimiter == b' ')
            }
            Err(_) => (row.numbers() >= 3, !header.is_comment),
        };
        let fit = if width == row.fields.len() { Fit::Exact } else { Fit::Loose };
        (has_coordinates && (fit == Fit::Exact || may_be_loose)).then_some(fit)
    }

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
        layout.has_text = !is_header_alone && layout.ends_in_text(&self.row.fields);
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
    let rows: Vec<_> =
        splits.iter().filter(|row| row.line.comment().is_none() && row.numbers() >= 3).collect();
    let Some(first) = rows.first() else {
        return match lines.iter().find(|line| !line.is_blank() && line.comment().is_none()) {
            Some(line) => line.error(
                "no line from here on has three numbers, so this is not a table of x, y and z",
            ),
            None => "line 1: there is no header and no row; give a table of x, y and z".to_owned(),
        };
    };
    if let Some(header) = first.headings(splits).find(|above| above.line.comment().is_none()) {
        let [x, y, z] = names.map_or(AXES, |names| names.each_ref().map(String::as_str));
        let found: Vec<_> = header
            .fields
            .iter()
            .take(200)
            .map(|field| format!("{:?}", String::from_utf8_lossy(field)))
            .collect();
        let (advice, found) = ("name them with --columns NAME,NAME,NAME", found.join(", "));
        return header.line.error(format!(
            "no columns are headed {x}, {y} and {z}; {advice}, from the headers found: {found}"
        ));
    }
    first.line.error(format!(
        "{} fields and no header, so the coordinates are not clear; check for thousands separators or decimal commas, or number the columns as in --columns 2,3,4",
        first.fields.len()
    ))
}

/// The kind of a file that has records of several sorts, from its first line. Some may look like rows.
fn kind_of_records(first: &Line) -> Option<&'static str> {
    match first.text[..] {
        [b'#', b'a'..=b'd', b'P' | b'V', b'0'..=b'9', ..] => Some("an SP3"),
        _ => first.text.starts_with(b"%=SNX").then_some("a SINEX"),
    }
}
