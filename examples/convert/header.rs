//! Which columns a row of names means.

use crate::fields::Fields;

pub const AXES: [&str; 3] = ["x", "y", "z"];
const METRES: [&str; 5] = ["m", "metre", "metres", "meter", "meters"];
const OTHER_UNITS: [&str; 18] = [
    "km",
    "kilometre",
    "kilometres",
    "kilometer",
    "kilometers",
    "dm",
    "cm",
    "mm",
    "ft",
    "ftus",
    "feet",
    "yd",
    "mi",
    "miles",
    "nmi",
    "au",
    "deg",
    "rad",
];

/// In lower case.
pub struct Header(Vec<String>);

impl Header {
    /// Between spaces, a unit in brackets belongs to the name before it.
    pub fn new(fields: &Fields, delimiter: u8) -> Self {
        let mut names: Vec<String> = Vec::new();
        for name in fields.iter().map(|field| String::from_utf8_lossy(field).to_lowercase()) {
            match names.last_mut() {
                Some(last) if delimiter == b' ' && name.starts_with(['(', '[']) => {
                    *last += &format!(" {name}")
                }
                _ => names.push(name),
            }
        }
        Self(names)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn label(&self) -> usize {
        self.0.iter().position(|name| name == "name").unwrap_or(0)
    }

    /// The columns of `wanted`, or nothing if this is not a row that names them.
    pub fn columns(&self, wanted: [&str; 3]) -> Option<Result<[usize; 3], String>> {
        let [x, y, z] = wanted.map(|wanted| self.column(wanted));
        let (x, y, z) = (x?, y?, z?);
        Some(x.and_then(|x| Ok([x, y?, z?])))
    }

    fn column(&self, wanted: &str) -> Option<Result<usize, String>> {
        let named = (0..self.len())
            .filter(|&i| self.0[i] == wanted || without_unit(&self.0[i]).0 == wanted);
        let unit_of = |column: usize| without_unit(&self.0[column]).1;
        let (in_metres, others): (Vec<_>, Vec<_>) =
            named.partition(|&column| METRES.contains(&unit_of(column)));
        Some(match in_metres[..] {
            [column] => Ok(column),
            [] => Err(format!(
                "the header gives {wanted} in {}; convert the coordinates to metres",
                unit_of(*others.first()?)
            )),
            _ => Err(format!("more than one column is headed {wanted}; rename all but one")),
        })
    }
}

/// The name, and its unit. That is metres unless it ends as `x (km)`, `x [km]`, `x_km` or `x in km` do.
fn without_unit(name: &str) -> (&str, &str) {
    const JOINTS: [char; 7] = [' ', '_', '(', '[', '/', '-', '.'];
    match name.trim_end_matches([')', ']', ' ']).rsplit_once(JOINTS) {
        Some((stem, unit)) if METRES.contains(&unit) || OTHER_UNITS.contains(&unit) => {
            let stem = stem.trim_end_matches(JOINTS);
            (stem.strip_suffix(" in").unwrap_or(stem), unit)
        }
        _ => (name, METRES[0]),
    }
}
