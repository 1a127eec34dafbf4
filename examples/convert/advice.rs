//! Advice fits the cause. It looks at where the file's lines have a position, and gives the one remedy for that.

use crate::fields::{Fields, Splitter, quoted};
use crate::header::AXES;
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::{count_numbers, is_large, is_numeric, size};
use crate::options::Options;
use crate::split::Split;

pub const SKIP: &str = "start the line with \"# \" to skip it";
const QUOTES: &str = "put quotes around each name that has a space";
const COMMAS: &str = "check for decimal commas and thousands separators";

pub struct Adviser<'a> {
    /// The start of the file.
    pub lines: Vec<Line>,
    pub options: &'a Options,
}

/// What kinds of lines a file has.
#[derive(Default)]
struct Survey<'a> {
    /// Those with a position, and its first column.
    rows: Vec<(&'a Line, usize)>,
    /// Whether there are other lines of numbers, and such comments.
    has_records: bool,
    has_marked_records: bool,
}

impl Adviser<'_> {
    /// The error for a file in which no table was found.
    pub fn no_table(&self, splits: &[Split<'_>]) -> String {
        let is_text = |line: &Line| !line.is_blank() && line.comment().is_none();
        let wanted = self.options.columns.clone().unwrap_or(AXES.map(String::from));
        let all = format!("{}, {} and {}", wanted[0], wanted[1], wanted[2]);
        let with = |count| splits.iter().find(|row| is_text(row.line) && row.numbers() >= count);
        let Some(row) = with(3).or(with(2).filter(|row| row.delimiter != b' ')) else {
            return match self.lines.iter().find(|line| is_text(line)) {
                Some(line) => {
                    line.error("no line from here on has three numbers; give each row x, y and z")
                }
                None => "line 1: there is no header and no row; give a table of x, y and z".into(),
            };
        };
        let numbers = Vec::from_iter((0..row.fields.len()).filter(|&i| is_numeric(&row.fields[i])));
        // Between spaces, any line of prose could have as many words.
        let header = row.headings(splits, &numbers).find(|above| {
            is_text(above.line)
                && (row.delimiter != b' ' || above.line.number + 2 >= row.line.number)
        });
        let cause = match (self.options.column_numbers(), header) {
            (Some(_), _) => format!("no line has numbers in columns {all}"),
            (None, None) => format!("{} fields and no header with {all}", row.fields.len()),
            (None, Some(header)) => {
                let lacks = |name: &&String| header.header().column(name).is_none();
                let cause = match &Vec::from_iter(wanted.iter().filter(lacks))[..] {
                    [one] => format!("no column is headed {one}"),
                    [one, other] => format!("no columns are headed {one} and {other}"),
                    _ => format!("no columns are headed {all}"),
                };
                let found = Vec::from_iter(header.fields.iter().take(200).map(|name| quoted(name)));
                let remedy = "name them with --columns NAME,NAME,NAME, from the headers found";
                return header.line.error(format!("{cause}; {remedy}: {}", found.join(", ")));
            }
        };
        row.line.error(format!("{cause}; {}", self.for_columns(row.line, row.delimiter)))
    }

    /// For a row with more or fewer fields than its table has.
    pub fn for_row(&self, layout: &Layout, line: &Line, fields: &Fields) -> String {
        let (is_longer, taken) = (fields.len() > layout.expected, layout.taken(fields));
        let position = self.position(fields);
        match layout.delimiter {
            b' ' if layout.is_numbered && position == Some(layout.span()[0]) => {
                format!("{taken}; if that is right, give each row as many fields")
            }
            b' ' if position.is_some() || self.survey(line, b' ').has_records => {
                format!("{taken}; {}", self.for_columns(line, b' '))
            }
            b' ' if is_longer && layout.is_like_row(fields) => format!("{taken}; {QUOTES}"),
            b',' if is_longer => format!("put quotes around a field that has a comma, or {COMMAS}"),
            other if is_longer && other != b' ' => {
                format!("put quotes around a field that has a {:?}", char::from(other))
            }
            _ => format!("give the row all its fields, or {SKIP}"),
        }
    }

    /// How to bring the coordinates into the same columns in every row, and to say which.
    pub fn for_columns(&self, culprit: &Line, delimiter: u8) -> String {
        let Survey { rows, has_records, has_marked_records } = self.survey(culprit, delimiter);
        // The table comes after any preamble.
        let usual = rows.last().map(|&(_, at)| at);
        let columns =
            usual.map_or("N,N,N".into(), |at| format!("{},{},{}", at + 1, at + 2, at + 3));
        let is_shifting = delimiter == b' ' && rows.iter().any(|&(_, at)| Some(at) != usual);
        if is_shifting && let Some(ranges) = fixed_widths(&rows) {
            format!(
                "the widths are fixed and no --columns fits every row, so pipe the file through cut -c {ranges}"
            )
        } else if is_shifting && !has_records {
            QUOTES.into()
        } else if has_records || has_marked_records {
            format!(
                "a file with several kinds of lines is not a table, so pick its rows with grep, as --help shows, and give --columns {columns}"
            )
        } else {
            let fields = Splitter::new(delimiter, false).split(&culprit.text).unwrap_or_default();
            let listed = (1..=200).zip(&fields).map(|(i, field)| format!("{i} {}", quoted(field)));
            let may_be_cut = delimiter == b',' && !fields.iter().any(|field| is_large(field));
            let check = if may_be_cut { format!("{COMMAS}, or ") } else { String::new() };
            format!(
                "{check}give --columns {columns}, of the fields {}",
                Vec::from_iter(listed).join(", ")
            )
        }
    }

    fn survey<'s>(&'s self, culprit: &'s Line, delimiter: u8) -> Survey<'s> {
        let (mut splitter, mut survey) = (Splitter::new(delimiter, false), Survey::default());
        let mut widths = Vec::new();
        for line in [culprit].into_iter().chain(&self.lines) {
            let fields = splitter.split(&line.text).unwrap_or_default();
            // A damaged row still has a coordinate.
            let is_record =
                count_numbers(&fields) >= 3 && fields.iter().all(|field| size(field) < 1e6);
            match (self.position(&fields), line.comment()) {
                (Some(at), None) => survey.rows.push((line, at)),
                (None, None) => widths.extend(is_record.then_some(fields.len())),
                (at, Some(_)) => survey.has_marked_records |= is_record && at.is_none(),
            }
        }
        // Where no line has a position, lines of one width are the rows.
        survey.has_records =
            widths.iter().any(|&width| width != widths[0] || !survey.rows.is_empty());
        survey
    }

    /// The first of three numbers side by side that look most like a point above ground, in m or km.
    fn position(&self, fields: &Fields) -> Option<usize> {
        let ground = 0.85 * self.options.ellipsoid.axes()[1];
        let triples = fields.windows(3).enumerate().filter(|(_, three)| count_numbers(three) == 3);
        let points = triples.filter_map(|(at, three)| {
            let mut sizes = [0, 1, 2].map(|i| size(&three[i]));
            sizes.sort_by(f64::total_cmp);
            let radius = sizes[0].hypot(sizes[1]).hypot(sizes[2]);
            let is_point = radius > ground || (1e-3 * ground..2e-2 * ground).contains(&radius);
            (is_point && sizes[1] >= 100.0).then_some((at, sizes[0]))
        });
        points.max_by(|one, other| one.1.total_cmp(&other.1)).map(|(at, _)| at)
    }
}

/// The places of the first word and of the coordinates, if those end alike in every row.
fn fixed_widths(rows: &[(&Line, usize)]) -> Option<String> {
    let places = rows.iter().map(|&(Line { text, .. }, at)| {
        let is_end =
            |&i: &usize| text[i - 1] != b' ' && text.get(i).is_none_or(|&next| next == b' ');
        let ends = Vec::from_iter((1..=text.len()).filter(is_end));
        let start = text[..*ends.get(at)?].iter().rposition(|&byte| byte == b' ')?;
        Some((ends[0], start, ends.get(at..at + 3)?.to_vec()))
    });
    let places = places.collect::<Option<Vec<_>>>()?;
    let (name, start) =
        (places.iter().map(|row| row.0).max()?, places.iter().map(|row| row.1).min()?);
    let ends = &places[0].2;
    places.iter().all(|row| row.2 == *ends).then(|| format!("1-{name},{}-{}", start + 1, ends[2]))
}
