//! Which columns a row of names means, and in what unit.

use crate::fields::Fields;

pub const AXES: [&str; 3] = ["x", "y", "z"];

/// The power of ten that turns it into metres.
pub type Unit = i32;

const UNITS: [(&str, Unit); 4] = [("m", 0), ("km", 3), ("cm", -2), ("mm", -3)];
const OTHER_UNITS: &str = "dm ft ftus feet yd mi miles nmi au deg rad";

pub fn unit(word: &str) -> Option<Unit> {
    let long = ["metres", "meters", "metre", "meter"].iter().find_map(|end| word.strip_suffix(end));
    let place =
        long.and_then(|long| ["", "kilo", "centi", "milli"].iter().position(|&p| p == long));
    Some(UNITS[place.or(UNITS.iter().position(|&(name, _)| name == word))?].1)
}

/// In lower case.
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
            let joins =
                |last: &String| delimiter == b' ' && (is_bracketed(word) || Some(last) == prefix);
            match names.last_mut().filter(|last| joins(last)) {
                Some(last) => *last += &format!(" {word}"),
                None => names.push(word.clone()),
            }
        }
        Self(names)
    }

    /// The columns of the `given` names, or else of x, y and z. Nothing if this row does not name them.
    pub fn columns(&self, given: Option<&[String; 3]>) -> Option<Result<[usize; 3], String>> {
        let named = self.named(given.cloned().unwrap_or(AXES.map(String::from)));
        named.or_else(|| given.is_none().then(|| self.alike_but_for_the_axis())?)
    }

    /// Three names that differ only in that letter. Where it is a word, as in x-ecef, it goes before sdx.
    fn alike_but_for_the_axis(&self) -> Option<Result<[usize; 3], String>> {
        let mut triples = Vec::new();
        for stem in self.0.iter().take(1000).map(|name| without_unit(name).0) {
            for (at, _) in stem.match_indices('x').take(9) {
                let (before, after) = (&stem[..at], &stem[at + 1..]);
                let is_part = before.ends_with(char::is_alphabetic) && !before.ends_with("ecef")
                    || after.starts_with(char::is_alphabetic);
                let found = self.named(AXES.map(|axis| format!("{before}{axis}{after}")));
                triples.extend(found.map(|found| (is_part, stem, found)));
            }
        }
        triples.sort();
        triples.dedup();
        match &triples[..] {
            [(one, first, _), (other, second, _), ..] if one == other => Some(Err(format!(
                "both {first:?} and {second:?} could be x; choose with --columns NAME,NAME,NAME"
            ))),
            _ => triples.into_iter().next().map(|(.., found)| found),
        }
    }

    fn named(&self, wanted: [String; 3]) -> Option<Result<[usize; 3], String>> {
        let [x, y, z] = wanted.map(|wanted| {
            let named = (0..self.0.len())
                .filter(|&i| self.0[i] == wanted || without_unit(&self.0[i]).0 == wanted);
            let (in_metres, others): (Vec<_>, _) =
                named.partition(|&i| matches!(self.unit(i), Ok(None | Some(0))));
            match (&in_metres[..], &others[..]) {
                ([], []) => None,
                ([column], _) | ([], [column]) => Some(Ok(*column)),
                _ => Some(Err(format!(
                    "more than one column is headed {wanted}; number them, as in --columns 2,3,4"
                ))),
            }
        });
        let (x, y, z) = (x?, y?, z?);
        Some(x.and_then(|x| Ok([x, y?, z?])))
    }

    /// The unit of a column, if its name has one.
    pub fn unit(&self, column: usize) -> Result<Option<Unit>, String> {
        let (name, word) = without_unit(&self.0[column]);
        let refusal =
            |word| format!("the header gives {name} in {word}; convert it to m, km, cm or mm");
        word.map(|word| unit(word).ok_or_else(|| refusal(word))).transpose()
    }
}

/// The name, and its unit if it ends as `x (km)`, `x [km]`, `x_km` or `x in km` do.
fn without_unit(name: &str) -> (&str, Option<&str>) {
    const JOINTS: [char; 7] = [' ', '_', '(', '[', '/', '-', '.'];
    match name.trim_end_matches([')', ']', ' ']).rsplit_once(JOINTS) {
        Some((stem, word))
            if unit(word).is_some() || OTHER_UNITS.split(' ').any(|other| other == word) =>
        {
            let stem = stem.trim_end_matches(JOINTS);
            (stem.strip_suffix(" in").unwrap_or(stem), Some(word))
        }
        _ => (name, None),
    }
}
