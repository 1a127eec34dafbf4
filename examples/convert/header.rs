//! Which columns a row of names means, and in what unit.

use crate::fields::Fields;

pub const AXES: [&str; 3] = ["x", "y", "z"];

/// The power of ten that turns it into metres.
pub type Unit = i32;

const UNITS: [(&str, Unit); 4] = [("m", 0), ("km", 3), ("cm", -2), ("mm", -3)];
/// After a joint, as in x_ft, any other word is taken as part of the name.
const FOREIGN_UNITS: &str = "dm um nm ft ftus usft sft ift foot feet usfeet inch inches yd yard yards \
    fathom fathoms chain chains furlong furlongs mi mile miles nmi au deg rad";

pub fn unit(word: &str) -> Option<Unit> {
    let long = ["metres", "meters", "metre", "meter"].iter().find_map(|end| word.strip_suffix(end));
    let place =
        long.and_then(|long| ["", "kilo", "centi", "milli"].iter().position(|&p| p == long));
    Some(UNITS[place.or(UNITS.iter().position(|&(name, _)| name == word))?].1)
}

pub fn is_foreign_unit(word: &str) -> bool {
    FOREIGN_UNITS.split(' ').any(|other| other == word)
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

/// Whether a field is only a unit, as in a row of units.
pub fn is_unit(field: &[u8]) -> bool {
    let text = String::from_utf8_lossy(field).to_lowercase();
    let is_bracketed = text.starts_with(['(', '[']) && text.contains(char::is_alphabetic);
    is_bracketed || unit(&text).is_some() || is_foreign_unit(&text)
}

/// How the names of a triple have the letter of their axis, from the plainest on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Bare,
    /// As in x-ecef.
    Word,
    /// As in sdx.
    Part,
}

/// Three names that differ only in the axis.
#[derive(PartialEq)]
pub struct Triple {
    pub x: String,
    /// That name, with a space for the letter.
    pub rest: String,
    pub form: Form,
    pub columns: Result<[usize; 3], String>,
}

/// In lower case.
#[derive(Clone)]
pub struct Header(pub Vec<String>);

impl Header {
    /// Between spaces, a name takes in a unit in brackets, and a word that stands before each axis.
    pub fn new(fields: &Fields, delimiter: u8) -> Self {
        let words: Vec<_> =
            fields.iter().map(|field| String::from_utf8_lossy(field).to_lowercase()).collect();
        let before =
            AXES.map(|axis| words.windows(2).find(|two| two[1] == axis).map(|two| &two[0]));
        let is_bracketed = |word: &str| word.starts_with(['(', '[']);
        let prefix = before[0].filter(|word| before == [Some(*word); 3] && !is_bracketed(word));
        let mut names: Vec<String> = Vec::new();
        for word in &words {
            let joins = |last: &String| {
                let is_open = last.rfind(['(', '[']) > last.rfind([')', ']']);
                delimiter == b' ' && (is_bracketed(word) || is_open || Some(last) == prefix)
            };
            match names.last_mut().filter(|last| joins(last)) {
                Some(last) => *last += &format!(" {word}"),
                None => names.push(word.clone()),
            }
        }
        Self(names)
    }

    pub fn triples(&self) -> Vec<Triple> {
        let mut triples = Vec::new();
        let stems = self.0.iter().take(1000).map(|name| without_unit(name).0);
        for stem in ["x"].into_iter().chain(stems) {
            for (at, _) in stem.match_indices('x').take(9) {
                let (before, after) = (&stem[..at], &stem[at + 1..]);
                let is_part = before.ends_with(char::is_alphabetic) && !before.ends_with("ecef")
                    || after.starts_with(char::is_alphabetic);
                let form = if is_part {
                    Form::Part
                } else if stem == "x" {
                    Form::Bare
                } else {
                    Form::Word
                };
                let columns = self.named(&AXES.map(|axis| format!("{before}{axis}{after}")));
                let triple = |columns| Triple {
                    x: stem.into(),
                    rest: format!("{before} {after}"),
                    form,
                    columns,
                };
                triples.extend(columns.map(triple).filter(|triple| !triples.contains(triple)));
            }
        }
        triples
    }

    /// Nothing if one of them is missing.
    pub fn named(&self, [x, y, z]: &[String; 3]) -> Option<Result<[usize; 3], String>> {
        let (x, y, z) = (self.column(x)?, self.column(y)?, self.column(z)?);
        Some(x.and_then(|x| Ok([x, y?, z?])))
    }

    /// Of one name in several units, the metres count.
    pub fn column(&self, wanted: &str) -> Option<Result<usize, String>> {
        let named = (0..self.0.len())
            .filter(|&i| self.0[i] == wanted || without_unit(&self.0[i]).0 == wanted);
        let (in_metres, others): (Vec<_>, _) = named
            .partition(|&i| without_unit(&self.0[i]).1.is_none_or(|word| unit(word) == Some(0)));
        match (&in_metres[..], &others[..]) {
            ([], []) => None,
            ([column], _) | ([], [column]) => Some(Ok(*column)),
            _ => Some(Err(format!(
                "more than one column is headed {wanted}; number them, as in --columns 2,3,4"
            ))),
        }
    }
}

/// The name, and its unit if it ends as `x (km)`, `x [km]`, `x_km` or `x in km` do.
pub fn without_unit(name: &str) -> (&str, Option<&str>) {
    const JOINTS: [char; 7] = [' ', '_', '(', '[', '/', '-', '.'];
    match name.trim_end_matches([')', ']', ' ']).rsplit_once(JOINTS) {
        Some((stem, word)) if unit(word).is_some() || is_foreign_unit(word) => {
            let stem = stem.trim_end_matches(JOINTS);
            (stem.strip_suffix(" in").unwrap_or(stem), Some(word))
        }
        _ => (name, None),
    }
}
