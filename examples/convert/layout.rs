//! From the first lines of a file to where its coordinates are.

use crate::fields::{DELIMITERS, Fields, Splitter};
use crate::header::{AXES, Header};
use crate::lines::Line;
use crate::number::{Reading, is_numeric};

pub struct Layout {
    pub delimiter: u8,
    /// How many fields a row has.
    pub width: usize,
    pub coordinates: [usize; 3],
    pub label: Option<usize>,
    /// The number of the header's line, or 0 if it is a comment or there is none.
    pub header_line: u64,
}

/// A line that is not blank, as one delimiter splits it.
struct Split<'a> {
    line: &'a Line,
    delimiter: u8,
    fields: Fields,
}

impl Layout {
    /// `columns` are the names, or the numbers, that the user gave.
    pub fn find(lines: &[Line], columns: Option<&[String; 3]>) -> Result<Self, String> {
        let mut splitters = DELIMITERS.map(Splitter::new);
        let mut splits = Vec::new();
        for line in lines.iter().filter(|line| !line.is_blank()) {
            for splitter in &mut splitters {
                let fields = splitter
                    .split(line.comment().unwrap_or(&line.text))
                    .filter(|fields| fields.len() >= 3);
                splits.extend(fields.map(|fields| Split {
                    line,
                    delimiter: splitter.delimiter,
                    fields,
                }));
            }
        }
        let (comments, rows): (Vec<_>, Vec<_>) =
            splits.into_iter().partition(|split| split.line.comment().is_some());
        let Some(first) = lines.iter().find(|line| !line.is_blank() && line.comment().is_none())
        else {
            return Err(
                "line 1: there is no header and no row; give a table of x, y and z".to_owned()
            );
        };
        let first_rows = || rows.iter().take_while(|row| row.line.number == first.number);

        // A title may stand above the header. Prose has spaces, so they are the last resort.
        let wanted = columns.map_or(AXES, |names| names.each_ref().map(String::as_str));
        let (spaced, delimited): (Vec<_>, Vec<_>) =
            rows.iter().partition(|row| row.delimiter == b' ');
        let by_header = |row: &Split<'_>| row.as_header(wanted).filter(|_| row.numbers() < 3);
        let in_comments = comments.iter().rev().filter(|comment| {
            let width = Header::new(&comment.fields, comment.delimiter).len();
            comment.line.number < first.number
                && first_rows()
                    .any(|row| row.delimiter == comment.delimiter && row.fields.len() == width)
        });
        let numbered = columns.and_then(|names| {
            names
                .iter()
                .map(|name| name.parse::<usize>().ok()?.checked_sub(1))
                .collect::<Option<Vec<_>>>()
        });
        (delimited.into_iter().chain(in_comments).chain(spaced).find_map(by_header))
            .or_else(|| match (&numbered, columns) {
                (Some(numbers), _) => first_rows()
                    .find_map(|row| row.as_data([numbers[0], numbers[1], numbers[2]]))
                    .map(Ok),
                (None, Some(_)) => None,
                (None, None) => first_rows().find_map(Split::as_plain_data).map(Ok),
            })
            .unwrap_or_else(|| Err(advice(first, &rows, wanted)))
    }
}

impl Split<'_> {
    fn numbers(&self) -> usize {
        self.fields.iter().filter(|field| is_numeric(field)).count()
    }

    fn layout(
        &self,
        width: usize,
        coordinates: [usize; 3],
        label: usize,
        header_line: u64,
    ) -> Layout {
        let label = (!coordinates.contains(&label)).then_some(label);
        Layout { delimiter: self.delimiter, width, coordinates, label, header_line }
    }

    fn as_header(&self, wanted: [&str; 3]) -> Option<Result<Layout, String>> {
        let header = Header::new(&self.fields, self.delimiter);
        let line = if self.line.comment().is_some() { 0 } else { self.line.number };
        let coordinates = header.columns(wanted)?.map_err(|cause| self.line.error(cause));
        Some(
            coordinates
                .map(|coordinates| self.layout(header.len(), coordinates, header.label(), line)),
        )
    }

    fn as_data(&self, coordinates: [usize; 3]) -> Option<Layout> {
        let is_coordinate = |field: &Vec<u8>| is_numeric(field) || Reading::of(field).is_ok();
        let fits =
            coordinates.iter().all(|&column| self.fields.get(column).is_some_and(is_coordinate));
        fits.then(|| self.layout(self.fields.len(), coordinates, 0, 0))
    }

    /// Three numbers, perhaps after a label. A number can be a label only if it alone is whole.
    fn as_plain_data(&self) -> Option<Layout> {
        let is_whole = |field: &Vec<u8>| field.iter().all(u8::is_ascii_digit);
        let has_mark = |field: &Vec<u8>| field.iter().any(|byte| b".,".contains(byte));
        // A delimiter may end each row.
        let fields = match self.fields.split_last() {
            Some((last, rest)) if last.is_empty() && rest.len() >= 4 => rest,
            _ => &self.fields,
        };
        match fields {
            [_, _, _] => self.as_data([0, 1, 2]),
            [label, rest @ ..]
                if rest.len() == 3
                    && (!is_numeric(label) || is_whole(label) && rest.iter().all(has_mark)) =>
            {
                self.as_data([1, 2, 3])
            }
            _ => None,
        }
    }
}

/// What to do about a file whose columns are not clear.
fn advice(first: &Line, rows: &[Split<'_>], wanted: [&str; 3]) -> String {
    let data = rows.iter().find(|row| row.numbers() >= 3);
    if rows.iter().any(|row| row.line.number == first.number && row.numbers() == 2)
        && data.is_none_or(|data| data.line.number > first.number)
    {
        return first
            .error("one of the three coordinates is not a number; write metres, such as -1234.5");
    }
    let is_like_data = |row: &&Split<'_>| {
        data.is_none_or(|data| {
            row.delimiter == data.delimiter && row.line.number < data.line.number
        })
    };
    // The widest line above the data is its header. `max_by_key` takes the last of equals.
    let header = rows
        .iter()
        .filter(is_like_data)
        .filter(|row| data.is_some() || row.line.number == first.number)
        .max_by_key(|row| row.fields.len());
    match (header, data) {
        (Some(header), _) => {
            let found: Vec<_> = header.fields.iter().take(200).map(|field| format!("{:?}", String::from_utf8_lossy(field))).collect();
            let [x, y, z] = wanted;
            header.line.error(format!("no columns are headed {x}, {y} and {z}; name them with --columns NAME,NAME,NAME, from the headers found: {}", found.join(", ")))
        }
        (None, Some(data)) if data.line.number == first.number => data.line.error(format!(
            "{} fields and no header, so the coordinates are not clear; check for thousands separators or decimal commas, or number the columns as in --columns 2,3,4",
            data.fields.len()
        )),
        _ => first.error("this is neither a header that names x, y and z, nor a row of three numbers; start a comment with #"),
    }
}
