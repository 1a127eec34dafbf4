//! Reading x, y and z from a CSV file, as people and spreadsheets save it.

use csv::{ReaderBuilder, StringRecord, Trim};

const AXES: [&str; 3] = ["x", "y", "z"];
const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

#[derive(Debug, Default, PartialEq)]
pub struct Table {
    /// The column headed `name`, or else the first. If that is a coordinate, the number of the point.
    pub names: Vec<String>,
    pub points: Vec<[f64; 3]>,
}

/// An error names the line and the cause.
pub fn read(bytes: &[u8]) -> Result<Table, String> {
    let text = decode(bytes)?;
    let (header, rows) = DELIMITERS
        .into_iter()
        .find_map(|delimiter| {
            // A title may stand above the header.
            let mut rows = rows(&text, delimiter)
                .skip_while(|row| !AXES.iter().all(|axis| row.columns_named(axis).count() > 0));
            Some((rows.next()?, rows))
        })
        .ok_or_else(|| {
            let first = rows(&text, DELIMITERS[0]).next().map_or(1, |row| row.line);
            format!(
                "line {first}: no header; the file needs a row that names the columns x, y and z"
            )
        })?;

    let mut columns = [0; 3];
    for (column, axis) in columns.iter_mut().zip(AXES) {
        let [only] = header.columns_named(axis).collect::<Vec<_>>()[..] else {
            return Err(format!(
                "line {}: more than one column is headed {axis}; rename all but one",
                header.line
            ));
        };
        *column = only;
    }
    let name = header.columns_named("name").next().unwrap_or(0);
    let mut table = Table::default();
    for row in rows {
        table.points.push(
            row.point(&header, columns).map_err(|cause| format!("line {}: {cause}", row.line))?,
        );
        table.names.push(if columns.contains(&name) {
            table.points.len().to_string()
        } else {
            row.fields[name].to_owned()
        });
    }
    Ok(table)
}

/// UTF-8, unless a byte-order mark says otherwise. Every line then ends in LF.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let (text, _, has_errors) = encoding_rs::UTF_8.decode(bytes);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.lines().position(|line| {
        line.contains('\0') || has_errors && line.contains(char::REPLACEMENT_CHARACTER)
    }) {
        Some(index) => {
            Err(format!("line {}: not UTF-8 text; save the file as CSV in UTF-8", index + 1))
        }
        None => Ok(text),
    }
}

struct Row {
    line: u64,
    fields: StringRecord,
}

/// The rows that are not blank.
fn rows(text: &str, delimiter: char) -> impl Iterator<Item = Row> {
    let reader = ReaderBuilder::new()
        .delimiter(delimiter as u8)
        .has_headers(false)
        .flexible(true)
        .trim(Trim::All)
        .from_reader(text.as_bytes());
    let records =
        reader.into_records().map(|record| record.expect("text in memory, in rows of any length"));
    records.filter(|fields| fields.iter().any(|field| !field.is_empty())).map(|fields| {
        // The reader's position is before the empty lines that it skipped.
        let position = fields.position().expect("set by the reader");
        let skipped =
            text[position.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count();
        Row { line: position.line() + skipped as u64, fields }
    })
}

impl Row {
    fn columns_named(&self, name: &str) -> impl Iterator<Item = usize> {
        (0..self.fields.len()).filter(move |&column| self.fields[column].eq_ignore_ascii_case(name))
    }

    fn point(&self, header: &Self, columns: [usize; 3]) -> Result<[f64; 3], String> {
        if self.fields.iter().any(|field| {
            field.lines().count() > 1
                && field.matches(DELIMITERS).count() + 1 >= header.fields.len()
        }) {
            return Err(
                "a quoted field runs on over the next rows; close or remove the quote".to_owned()
            );
        }
        // A stray delimiter, such as a decimal comma, would shift the columns unseen.
        if self.fields.len() != header.fields.len() {
            let (found, expected) = (self.fields.len(), header.fields.len());
            return Err(format!(
                "{found} fields, but the header has {expected}; check for a missing value or a decimal comma"
            ));
        }
        let mut point = [0.0; 3];
        for ((coordinate, column), axis) in point.iter_mut().zip(columns).zip(AXES) {
            let field = &self.fields[column];
            *coordinate = field.replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
                format!("{axis} is {field:?}, not a finite number; write metres such as -1234.5, with a decimal point and no separators")
            })?;
        }
        Ok(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_table() {
        let plain = "name,x,y,z\nÅ,1,-2.5,3e6\nB,4,5,6\n";
        let utf16: Vec<_> =
            format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let expected = Table {
            names: vec!["Å".into(), "B".into()],
            points: vec![[1.0, -2.5, 3e6], [4.0, 5.0, 6.0]],
        };
        for file in [
            plain.as_bytes(),
            &utf16,
            "z,y,x,Name\n3e6,-2.5,1,Å\n6,5,4,B".as_bytes(),
            "\u{feff}name,X,Y,Z\r\n\r\nÅ,1,-2.5,3e6\r\n,,,\r\nB,4,5,6".as_bytes(),
            "Stations, 2026\rid; z ;Y;x\r\"Å\";3E+06;−2.5;+1\r  \rB;6;5;4\r".as_bytes(),
        ] {
            assert_eq!(read(file).as_ref(), Ok(&expected), "{}", String::from_utf8_lossy(file));
        }
        assert_eq!(read(b"x\ty\tz\n7\t8\t9").unwrap().names, ["1"]);
    }

    #[test]
    fn errors_name_the_line_and_the_cause() {
        for (file, start) in [
            (&b""[..], "line 1: no header"),
            (b"\n\nx,y,height\n1,2,3", "line 3: no header"),
            (b"x,y,z,X\n1,2,3,4", "line 1: more than one column is headed x"),
            (b"x,y,z\r\n\r\n1,2,3\r\n\r\n\r\n1,two,3", "line 6: y is \"two\""),
            (b"x,y,z\n1,2,NaN", "line 2: z is \"NaN\""),
            (b"x;y;z\n1,5;2;3", "line 2: x is \"1,5\""),
            (b"x,y,z\n1,5,2,3", "line 2: 4 fields, but the header has 3"),
            (b"x,y,z,note\n1,2,3,\"open\n4,5,6,a\n7,8,9,b", "line 2: a quoted field runs on"),
            (b"name,x,y,z\nM\xfcnchen,1,2,3", "line 2: not UTF-8"),
        ] {
            let error = read(file).unwrap_err();
            assert!(error.starts_with(start), "{error}");
        }
    }
}
