//! Splitting lines into fields.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// In the order to try them. A comma may be a decimal mark, and a space may be anywhere.
pub const DELIMITERS: [u8; 5] = *b";\t|, ";

pub type Fields = Vec<Vec<u8>>;

pub struct Splitter {
    delimiter: u8,
    joins_dates: bool,
    reader: Reader,
    fields: Fields,
    open: Vec<u8>,
}

impl Splitter {
    pub fn new(delimiter: u8, joins_dates: bool) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        Self { delimiter, joins_dates, reader, fields: Vec::new(), open: Vec::new() }
    }

    /// The trimmed fields of a line that is not blank. Nothing if a quote is still open.
    pub fn split(&mut self, line: &[u8]) -> Option<Fields> {
        self.reader.reset();
        self.fields.clear();
        self.open.clear();
        self.resume(line)
    }

    /// The same, for the next line of a field in quotes.
    pub fn resume(&mut self, line: &[u8]) -> Option<Fields> {
        let is_spaced = self.delimiter == b' ';
        let mut text: Vec<_> =
            line.iter().map(|&byte| if is_spaced && byte == b'\t' { b' ' } else { byte }).collect();
        text.push(b'\n');
        let (mut rest, mut piece) = (&text[..], [0; 256]);
        while !rest.is_empty() {
            let (result, read, written) = self.reader.read_field(rest, &mut piece);
            rest = &rest[read..];
            self.open.extend(&piece[..written]);
            let ReadFieldResult::Field { record_end } = result else { continue };
            // A run of spaces is one delimiter.
            if !(is_spaced && self.open.is_empty()) {
                self.fields.push(trimmed(&self.open).to_vec());
            }
            self.open.clear();
            if record_end {
                let fields = std::mem::take(&mut self.fields);
                return Some(if self.joins_dates { with_dates_joined(fields) } else { fields });
            }
        }
        None
    }
}

/// Whether the fields start as 2024/03/01 10:00 does.
pub fn is_date_and_time(fields: &[Vec<u8>]) -> bool {
    let has = |field: &[u8], marks: &[u8], count| {
        field.first().is_some_and(u8::is_ascii_digit)
            && field.iter().filter(|byte| marks.contains(byte)).count() >= count
    };
    matches!(fields, [date, time, ..] if has(date, b"/-.", 2) && has(time, b":", 1))
}

pub fn with_dates_joined(mut fields: Fields) -> Fields {
    if let Some(at) = (0..fields.len()).find(|&i| is_date_and_time(&fields[i..])) {
        let time = fields.remove(at + 1);
        fields[at].extend(b" ".iter().chain(&time));
    }
    fields
}

/// Its start, for a message.
pub fn quoted(field: &[u8]) -> String {
    format!("{:?}", String::from_utf8_lossy(&field[..field.len().min(40)]))
}

/// Without white space, of any kind if it is UTF-8.
fn trimmed(field: &[u8]) -> &[u8] {
    str::from_utf8(field).map_or(field.trim_ascii(), |text| text.trim().as_bytes())
}
