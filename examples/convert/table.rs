//! The rows of a file, one at a time. Every error names the line and the cause.

use std::io::Read;

use crate::fields::{Fields, Splitter};
use crate::header::AXES;
use crate::layout::Layout;
use crate::lines::{LONGEST, Line, lines};
use crate::number::{Reading, is_numeric};

/// How much of a file is read ahead to find its layout and its decimal mark.
const PREVIEW_BYTES: usize = 200_000;
const LEADING_COMMENTS: usize = 20;

pub struct Row {
    /// If the file has none, the number of the row.
    pub label: Vec<u8>,
    /// NaN where it is missing.
    pub point: [f64; 3],
}

pub struct Table<'a> {
    lines: Box<dyn Iterator<Item = Result<Line, String>> + 'a>,
    layout: Layout,
    splitter: Splitter,
    decimal: Option<char>,
    count: u64,
}

impl<'a> Table<'a> {
    pub fn read(input: impl Read + 'a, columns: Option<&[String; 3]>) -> Result<Self, String> {
        let mut lines = lines(input)?.fuse();
        let (mut preview, error) = preview(&mut lines);
        let layout =
            Layout::find(&preview, columns).map_err(|cause| error.clone().unwrap_or(cause))?;
        preview.retain(|line| line.number > layout.header_line);

        let mut splitter = Splitter::new(layout.delimiter);
        let rows = preview
            .iter()
            .filter(|line| line.comment().is_none())
            .filter_map(|line| splitter.split(&line.text));
        let mark_in = |fields: Fields| {
            layout
                .coordinates
                .iter()
                .find_map(|&column| Reading::of(fields.get(column)?).ok()?.proven_mark())
        };
        let decimal = rows.filter_map(mark_in).next();
        let lines = Box::new(preview.into_iter().map(Ok).chain(error.map(Err)).chain(lines));
        Ok(Self { lines, layout, splitter, decimal, count: 0 })
    }

    /// Nothing for a line that is not a row.
    fn row(&mut self, line: &Line) -> Result<Option<Row>, String> {
        if line.is_blank() {
            return Ok(None);
        }
        // Below a header, a label may start with #.
        if line.comment().is_some() {
            let fields = self.splitter.split(&line.text).filter(|_| self.layout.header_line > 0);
            return Ok(fields.and_then(|fields| self.parsed(fields).ok()).flatten());
        }
        let fields = self.fields(line)?;
        self.parsed(fields).map_err(|cause| line.error(cause))
    }

    /// A field in quotes may take in further lines, but not ones that look like rows.
    fn fields(&mut self, line: &Line) -> Result<Fields, String> {
        let (mut fields, mut size) = (self.splitter.split(&line.text), line.text.len());
        let is_row = |text: &[u8]| {
            text.split(|&byte| byte == self.layout.delimiter)
                .filter(|field| is_numeric(field.trim_ascii()))
                .count()
                >= 3
        };
        loop {
            if let Some(fields) = fields {
                return Ok(fields);
            }
            let inside = self.lines.next().transpose()?.filter(|next| {
                size < LONGEST
                    && !is_row(next.text.split(|&byte| byte == b'"').next().unwrap_or_default())
            });
            let next = inside.ok_or_else(|| {
                line.error("a quoted field runs on over the next rows; close or remove the quote")
            })?;
            (fields, size) = (self.splitter.resume(&next.text), size + next.text.len() + 1);
        }
    }

    fn parsed(&mut self, mut fields: Fields) -> Result<Option<Row>, String> {
        let Layout { width, coordinates, label, .. } = self.layout;
        // Spreadsheets write an empty row so. With no column of labels, it is a missing point.
        if fields.iter().all(Vec::is_empty) && (label.is_some() || fields.len() != width) {
            return Ok(None);
        }
        // A stray delimiter would shift the columns unseen.
        if fields.len() != width {
            return Err(format!(
                "{} fields, where {width} are expected; check for a missing value, a decimal comma or thousands separators",
                fields.len()
            ));
        }
        let mut point = [0.0; 3];
        for ((coordinate, column), axis) in point.iter_mut().zip(coordinates).zip(AXES) {
            let reading = Reading::of(&fields[column]);
            self.decimal = self.decimal.or(reading.ok().and_then(Reading::proven_mark));
            *coordinate =
                reading.and_then(|reading| reading.value(self.decimal)).map_err(|cause| {
                    format!(
                        "{axis} is {:?}, which {cause}",
                        String::from_utf8_lossy(&fields[column][..fields[column].len().min(40)])
                    )
                })?;
        }
        self.count += 1;
        let label = label.map_or_else(
            || self.count.to_string().into_bytes(),
            |column| fields.swap_remove(column),
        );
        Ok(Some(Row { label, point }))
    }
}

/// The first lines, and the error that ended them, if any.
fn preview(lines: impl Iterator<Item = Result<Line, String>>) -> (Vec<Line>, Option<String>) {
    let (mut preview, mut size) = (Vec::new(), 0);
    for line in lines {
        let line = match line {
            Ok(line) => line,
            Err(error) => return (preview, Some(error)),
        };
        // Of what comes before the table, only the last few comments could be its header.
        if size > 0 || !(line.is_blank() || line.comment().is_some()) {
            size += line.text.len() + 1;
        } else if preview.len() == LEADING_COMMENTS {
            preview.remove(0);
        }
        preview.push(line);
        if size > PREVIEW_BYTES {
            break;
        }
    }
    (preview, None)
}

impl Iterator for Table<'_> {
    type Item = Result<Row, String>;

    /// It ends after an error.
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(row) = self.lines.next()?.and_then(|line| self.row(&line)).transpose() {
                if row.is_err() {
                    self.lines = Box::new(std::iter::empty());
                }
                return Some(row);
            }
        }
    }
}
