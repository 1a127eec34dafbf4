//! A stream as numbered lines of bytes.
//!
//! UTF-16 with a byte-order mark becomes UTF-8. Any other bytes pass through, so a label in a legacy
//! code page comes out as it went in.

use std::io::{self, BufReader, Cursor, Read};

use crate::fields::DELIMITERS;
use crate::number::is_spreadsheet_error;

pub const LONGEST: usize = 1_000_000;

#[derive(Clone)]
pub struct Line {
    pub number: u64,
    pub text: Vec<u8>,
}

impl Line {
    pub fn error(&self, cause: impl std::fmt::Display) -> String {
        format!("line {}: {cause}", self.number)
    }

    /// A rule of dashes or equal signs counts too.
    pub fn is_blank(&self) -> bool {
        let is_rule = self.text.iter().all(|byte| b"-=+|:,; \t".contains(byte))
            && self.text.windows(3).any(|three| three == b"---" || three == b"===");
        is_rule || self.text.trim_ascii().is_empty()
    }

    pub fn mark(&self) -> Option<&'static str> {
        ["#", "%", "*", "//"]
            .into_iter()
            .find(|mark| self.text.trim_ascii_start().starts_with(mark.as_bytes()))
    }

    /// What follows the mark, if it is a comment.
    pub fn comment(&self) -> Option<&[u8]> {
        Some(&self.text.trim_ascii_start()[self.mark()?.len()..])
    }

    /// Such as `#REF!`, which is a cell and not a comment.
    pub fn starts_with_error(&self) -> bool {
        let mut cells = self.text.trim_ascii_start().split(|byte| DELIMITERS.contains(byte));
        cells.next().is_some_and(is_spreadsheet_error)
    }

    /// A comment's mark may instead start a label that it is joined to, as in `*A`. It may not if it is
    /// the header's own, and `#` only may below a header that is no comment.
    pub fn may_be_row(&self, header: Option<&Self>) -> bool {
        let (Some(mark), Some(rest)) = (self.mark(), self.comment()) else { return true };
        let may_be_label = match header.map(Self::mark) {
            Some(None) => true,
            of_header => mark != "#" && Some(mark) != of_header.flatten(),
        };
        let is_joined = rest.first().is_some_and(|&next| next != b' ');
        may_be_label && is_joined || self.starts_with_error()
    }
}

type ByteOrder = fn([u8; 2]) -> u16;

/// They end in LF, CR or both.
pub fn lines<'a>(
    mut input: impl Read + 'a,
) -> Result<impl Iterator<Item = Result<Line, String>> + 'a, String> {
    let mut start = Vec::new();
    input.by_ref().take(3).read_to_end(&mut start).map_err(|error| error.to_string())?;
    let (mark, unit): (_, Option<ByteOrder>) = match start[..] {
        [0xef, 0xbb, 0xbf] => (3, None),
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    let raw = BufReader::new(Cursor::new(start.split_off(mark)).chain(input)).bytes();
    let mut bytes: Box<dyn Iterator<Item = io::Result<u8>>> = match unit {
        Some(unit) => Box::new(from_utf16(raw, unit)),
        None => Box::new(raw),
    };

    let (mut number, mut previous) = (0, 0);
    Ok(std::iter::from_fn(move || {
        number += 1;
        let mut line = Line { number, text: Vec::new() };
        for byte in &mut bytes {
            let byte = match byte {
                Ok(byte) => byte,
                Err(error) => return Some(Err(line.error(error))),
            };
            match (std::mem::replace(&mut previous, byte), byte) {
                (b'\r', b'\n') => {}
                (_, b'\r' | b'\n') => return Some(Ok(line)),
                (_, 0) => return Some(Err(line.error(
                    "not text, or UTF-16 without a byte-order mark; save the file as CSV in UTF-8",
                ))),
                _ if line.text.len() == LONGEST => {
                    return Some(Err(line
                        .error("the line is longer than 1 MB; a table has one row on each line")));
                }
                _ => line.text.push(byte),
            }
        }
        (!line.text.is_empty()).then_some(Ok(line))
    }))
}

fn from_utf16(
    mut bytes: impl Iterator<Item = io::Result<u8>>,
    unit: ByteOrder,
) -> impl Iterator<Item = io::Result<u8>> {
    const UNPAIRED: u16 = 0xdc00;

    // A failed read or half a unit becomes an unpaired surrogate, and so an error.
    let units = std::iter::from_fn(move || match (bytes.next()?, bytes.next()) {
        (Ok(first), Some(Ok(second))) => Some(unit([first, second])),
        _ => Some(UNPAIRED),
    });
    char::decode_utf16(units).flat_map(|decoded| {
        let mut utf8 = [0; 4];
        let length = decoded.as_ref().map_or(0, |character| character.encode_utf8(&mut utf8).len());
        let broken =
            decoded.err().map(|_| io::Error::other("the UTF-16 text is broken or cut off"));
        utf8.into_iter().take(length).map(Ok).chain(broken.map(Err))
    })
}
