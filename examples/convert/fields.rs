//! Splitting lines into fields.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// In the order to try them. A comma may be a decimal mark, and a space may be anywhere.
pub const DELIMITERS: [u8; 5] = *b";\t|, ";

pub type Fields = Vec<Vec<u8>>;

pub struct Splitter {
    pub delimiter: u8,
    reader: Reader,
    fields: Fields,
    open: Vec<u8>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(delimiter).build();
        Self { delimiter, reader, fields: Vec::new(), open: Vec::new() }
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
                return Some(std::mem::take(&mut self.fields));
            }
        }
        None
    }
}

/// Without white space, of any kind if it is UTF-8.
fn trimmed(field: &[u8]) -> &[u8] {
    str::from_utf8(field).map_or(field.trim_ascii(), |text| text.trim().as_bytes())
}
