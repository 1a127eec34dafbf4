//! Finds the table in the first lines of a file.
//!
//! The first row is the first line whose coordinates are numbers. Its header is the nearest line above
//! that names x, y and z, even in a comment, and that fits the row.

use crate::advice::{Adviser, SKIP};
use crate::header::Header;
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::{count_numbers, is_numeric, is_word};
use crate::readings;
use crate::split::{Split, splits};
use crate::start::Start;

/// How many lines that name the coordinates are tried above each row.
const HEADERS_TRIED: usize = 20;

pub fn find(adviser: &Adviser<'_>) -> Result<Layout, String> {
    let Adviser { lines, options } = adviser;
    let splits = splits(lines);
    let start = match options.column_numbers() {
        Some(columns) => by_number(&splits, columns),
        None => by_name(&splits, options.columns.as_ref()),
    };
    let start = start.ok_or_else(|| adviser.no_table(&splits))?;
    let header = start.header.as_ref().map(|(header, _)| header.line);
    let blame = |cause| header.unwrap_or(start.row.line).error(cause);
    let mut layout = start.layout(&splits, options).map_err(blame)?;
    (layout.header, layout.doubt) = (header.cloned(), layout.doubt.map(blame));
    layout.start = match header.filter(|line| line.comment().is_none()) {
        Some(line) if !layout.is_numbered || start.is_exact() => line.number + 1,
        _ => first_like_row(lines, start.row.line, &layout)?,
    };
    layout.top = header.map_or(u64::MAX, |line| line.number).min(layout.start - 1);
    // What heads the table by its shape alone may be a damaged row, if another heading is right above it.
    if layout.is_numbered
        && !start.header.is_some_and(|(_, names)| has_axes_in(&names, layout.coordinates))
    {
        let above = start.row.headings(&splits, &layout.coordinates).map(|above| above.line);
        for line in above.filter(|line| line.comment().is_none()) {
            layout.top -= u64::from(line.number + 1 == layout.top);
        }
    }
    Ok(layout)
}

fn has_axes_in(names: &Header, columns: [usize; 3]) -> bool {
    names.triples().into_iter().any(|triple| triple.columns == Ok(columns))
}

fn by_number<'a>(splits: &'a [Split<'a>], columns: [usize; 3]) -> Option<Start<'a>> {
    let mut fitting =
        splits.iter().filter(|row| !row.is_comment && row.has_coordinates_in(columns));
    let has_number = |row: &&Split<'_>| columns.iter().any(|&i| is_numeric(&row.fields[i]));
    let row = fitting.clone().find(has_number).or(fitting.next())?;
    let mut above = splits.iter().rev().filter(|above| above.line.number < row.line.number);
    let named = above
        .find(|above| above.delimiter == row.delimiter && has_axes_in(&above.header(), columns));
    let header = named
        .into_iter()
        .chain(row.headings(splits, &columns).next())
        .max_by_key(|above| above.line.number);
    Some(Start {
        row,
        header: header.map(|header| (header, header.header())),
        columns: Ok((columns, None)),
    })
}

fn by_name<'a>(splits: &'a [Split<'a>], names: Option<&[String; 3]>) -> Option<Start<'a>> {
    let rows = splits.iter().filter(|split| !split.is_comment && names.is_none());
    let mut plain = rows.filter_map(|row| Some((row, row.plain_columns()?)));
    // Gaps could be in any column, so a row without them shows best where the coordinates are.
    let is_whole = |(row, columns): &(&Split<'_>, [usize; 3])| {
        columns.iter().all(|&i| is_numeric(&row.fields[i]))
    };
    let plain = plain.clone().find(is_whole).or(plain.next());
    // Three numbers under other names, such as lat, lon and h, are not x, y and z.
    let is_unnamed = |(row, columns): &(&Split<'_>, [usize; 3])| {
        row.headings(splits, columns).all(|above| {
            above.line.comment().is_some() || above.units(&row.layout(*columns)).is_some()
        })
    };
    let start = |(row, columns)| Start { row, header: None, columns: Ok((columns, None)) };
    under_a_header(splits, names, plain.map(|(row, _)| row)).or(plain.filter(is_unnamed).map(start))
}

/// The first row that fits a header above it. `plain` is the first row that could do without one.
fn under_a_header<'a>(
    splits: &'a [Split<'a>],
    names: Option<&[String; 3]>,
    plain: Option<&Split<'_>>,
) -> Option<Start<'a>> {
    let plain_line = plain.map_or(u64::MAX, |row| row.line.number);
    let is_comment =
        |start: &Start<'_>| start.header.as_ref().is_some_and(|(header, _)| header.is_comment);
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
                let header = row.header();
                let columns = readings::columns(&header, names);
                headers.extend(columns.map(|columns| Start {
                    row,
                    header: Some((row, header)),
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
    let (mut splitter, mut first, header) = (layout.splitter(), row.number, layout.header.as_ref());
    let top = layout.units_line.unwrap_or(0);
    let above = lines.iter().rev().filter(|line| (top + 1..row.number).contains(&line.number));
    for line in above.filter(|line| !line.is_blank() && line.may_be_row(header)) {
        let fields = splitter.split(&line.text).unwrap_or_default();
        let has_word =
            layout.coordinates.iter().any(|&i| fields.get(i).is_some_and(|x| is_word(x)));
        let is_heading = has_word && count_numbers(&fields) < 2 && !layout.has_coordinates(&fields);
        if line.comment().is_some() && !layout.fits(&fields) {
            continue;
        } else if is_heading || !layout.is_like_row(&fields) {
            break;
        } else if layout.has_width(&fields) && !layout.fits(&fields) {
            let cause = "one of the three coordinates is not a number";
            return Err(line.error(format!("{cause}; mend it, or {SKIP}")));
        }
        first = line.number;
    }
    Ok(first)
}
