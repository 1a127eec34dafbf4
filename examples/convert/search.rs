//! Finding the table among the first lines of a file.
//!
//! It starts at the first line whose coordinates are numbers. Its header is the nearest line above
//! that names x, y and z, even in a comment, and that fits the row.

use crate::fields::{Splitter, quoted};
use crate::header::AXES;
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::count_numbers;
use crate::options::Options;
use crate::split::{Split, splits};

/// How many lines that name the coordinates are tried above each row.
const HEADERS_TRIED: usize = 20;

/// A first row, a header or both, and the columns of the coordinates.
#[derive(Clone)]
struct Start<'a> {
    /// The header itself, until a row is found that fits it.
    row: &'a Split<'a>,
    header: Option<&'a Split<'a>>,
    columns: Result<[usize; 3], String>,
}

pub fn find(lines: &[Line], options: &Options) -> Result<Layout, String> {
    let (splits, names) = (splits(lines), options.columns.as_ref());
    let rows = || splits.iter().filter(|split| !split.is_comment);
    let start = if let Some(columns) = options.column_numbers() {
        let fitting = || rows().filter(|row| row.has_coordinates_in(columns));
        let row = fitting().find(|row| row.layout(columns).numbers(&row.fields).count() > 0);
        let start = |row| Start { row, header: row.headings(&splits).next(), columns: Ok(columns) };
        row.or_else(|| fitting().next()).map(start)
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
    let start @ Start { row, header, .. } =
        &start.ok_or_else(|| advice(lines, &splits, options))?;
    let layout =
        start.layout(options).map_err(|cause| row.refusal(header.unwrap_or(row), &cause))?;
    let header = header.map(|header| header.line.clone());
    let start = match &header {
        Some(line) if line.comment().is_none() => line.number + 1,
        _ => first_like_row(lines, row.line, &layout)?,
    };
    Ok(Layout { header, start, ..layout })
}

/// The first row that fits a header above it. `plain` is the first row that could do without one.
fn under_a_header<'a>(
    splits: &'a [Split<'a>],
    names: Option<&[String; 3]>,
    plain: Option<&Split<'_>>,
) -> Option<Start<'a>> {
    let plain_line = plain.map_or(u64::MAX, |row| row.line.number);
    let is_comment = |start: &Start<'_>| start.header.is_some_and(|header| header.is_comment);
    let mut headers = Vec::<Start<'_>>::new();
    for line in splits.chunk_by(|x, y| x.line.number == y.line.number) {
        let nearest = headers.iter().rev().take(HEADERS_TRIED);
        let mut fitting = nearest.filter_map(|header| header.with_row_of(line));
        // A comment may be prose. So it gives way to a plain row, unless it has the very same width.
        let number = line[0].line.number;
        let is_sure = |start: &Start<'_>| match is_comment(start) {
            true => start.is_exact() && number <= plain_line,
            false => !start.has_spare_numbers(),
        };
        let sure = fitting.clone().find(is_sure);
        if let Some(start) =
            sure.or(fitting.find(|start| number < plain_line || !is_comment(start)))
        {
            return Some(start);
        }
        // No comment overrides a header with delimiters, which cannot be prose.
        let is_settled =
            headers.last().is_some_and(|last| !last.row.is_comment && last.row.delimiter != b' ');
        for row in line.iter().rev().filter(|row| row.numbers() < 3) {
            if row.line.comment().is_none() || row.is_comment && !is_settled {
                let start = |columns| Start { row, header: Some(row), columns };
                headers.extend(row.header().columns(names).map(start));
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
    let above = lines.iter().rev().filter(|line| line.number < row.number);
    for line in above.filter(|line| !line.is_blank() && line.comment().is_none()) {
        match splitter.split(&line.text).filter(|fields| layout.is_like_row(fields)) {
            Some(fields) if layout.has_width(&fields) && !layout.fits(&fields) => {
                let cause = "one of the three coordinates is not a number";
                return Err(line.error(format!("{cause}; {}", layout.explain(line, &fields))));
            }
            Some(_) => first = line.number,
            None => break,
        }
    }
    Ok(first)
}

impl<'a> Start<'a> {
    /// How many names the header has, or else how many fields the row has.
    fn names(&self) -> usize {
        self.header.map_or(self.row.fields.len(), |header| header.header().0.len())
    }

    fn is_exact(&self) -> bool {
        self.names() == self.row.fields.len()
    }

    /// Whether the row has more fields than names, and only numbers after the coordinates.
    fn has_spare_numbers(&self) -> bool {
        let Ok([x, y, z]) = self.columns else { return false };
        let rest = &self.row.fields[x.max(y).max(z) + 1..];
        self.row.fields.len() > self.names() && count_numbers(rest) == rest.len()
    }

    /// This header over a way to split a line that fits it, with a field for each name if possible.
    fn with_row_of(&self, line: &'a [Split<'a>]) -> Option<Self> {
        let header = self.header?;
        let rows = line.iter().rev().filter(|row| {
            !row.is_comment
                && row.delimiter == header.delimiter
                && row.line.may_be_row(Some(header.line))
        });
        let mut fitting =
            rows.map(|row| Self { row, ..self.clone() }).filter(|start| match self.columns {
                Ok(columns) => {
                    start.row.has_coordinates_in(columns)
                        && (start.is_exact() || header.delimiter == b' ')
                }
                Err(_) => start.row.numbers() >= 3 && (start.is_exact() || !header.is_comment),
            });
        fitting.clone().find(Self::is_exact).or(fitting.next())
    }

    fn layout(&self, options: &Options) -> Result<Layout, String> {
        let mut layout = self.row.layout(self.columns.clone()?);
        let header = self.header.map(Split::header);
        if self.header.is_some_and(|header| header.line.number == self.row.line.number) {
            layout.width = self.names();
        }
        let is_counted = layout.delimiter == b' ' && options.column_numbers().is_none();
        layout.counted = is_counted.then(|| self.names());
        let position = |name: &str| header.as_ref()?.0.iter().position(|other| other == name);
        layout.label =
            Some(position("name").unwrap_or(0)).filter(|i| !layout.coordinates.contains(i));
        if let Some(label) = &options.label {
            let numbered = (0..layout.width).find(|i| label.parse() == Ok(i + 1));
            let missing = format!("there is no column {label:?} for --label");
            layout.label = Some(position(label).or(numbered).ok_or(missing)?);
        }
        for (unit, column) in layout.units.iter_mut().zip(layout.coordinates) {
            let headed = header.as_ref().map_or(Ok(None), |header| header.unit(column))?;
            if headed.zip(options.unit).is_some_and(|(headed, given)| headed != given) {
                return Err(
                    "the header gives another unit than --unit does; leave --unit out".into()
                );
            }
            *unit = headed.or(options.unit).unwrap_or(0);
        }
        Ok(layout)
    }
}

/// What to do about a file in which no table was found.
fn advice(lines: &[Line], splits: &[Split<'_>], options: &Options) -> String {
    let Some(row) = splits.iter().find(|row| row.line.comment().is_none() && row.numbers() >= 3)
    else {
        return match lines.iter().find(|line| !line.is_blank() && line.comment().is_none()) {
            Some(line) => {
                line.error(format!("no line from here on has three numbers. {}", line.shown(b' ')))
            }
            None => "line 1: there is no header and no row; give a table of x, y and z".to_owned(),
        };
    };
    let [x, y, z] = options.columns.clone().unwrap_or(AXES.map(String::from));
    // Between spaces, any line of prose could have as many words.
    let header = row.headings(splits).find(|above| {
        above.line.comment().is_none()
            && (row.delimiter != b' ' || above.line.number + 2 >= row.line.number)
    });
    if options.column_numbers().is_some() {
        row.refusal(row, &format!("no line has numbers in columns {x}, {y} and {z}"))
    } else if let Some(header) = header {
        let found =
            Vec::from_iter(header.fields.iter().take(200).map(|name| quoted(name))).join(", ");
        let advice = "name them with --columns NAME,NAME,NAME, from the headers found";
        row.refusal(header, &format!("no columns are headed {x}, {y} and {z}; {advice}: {found}"))
    } else {
        row.refusal(
            row,
            &format!("{} fields and no header with {x}, {y} and {z}", row.fields.len()),
        )
    }
}
