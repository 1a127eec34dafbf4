//! Two readings are never settled in silence: of which columns are meant, of their unit, or of a row.
//! The file decides, or it is refused, or one reading is taken and reported as a *doubt*.

use crate::fields::Fields;
use crate::header::{AXES, Header, Triple, Unit, is_foreign_unit, unit, without_unit, words};
use crate::layout::Layout;
use crate::lines::Line;
use crate::number::{is_large, is_numeric};

const CHOOSE: &str = "could be a coordinate; choose with --columns NAME,NAME,NAME";
/// Beside the axis, these name a rate, a normal or an uncertainty.
const NO_POSITION: &str =
    "v vel velocity a acc d dot rate n s sd sig sigma std stdev err error rms";
/// In brackets, a word that starts so is no unit.
const FRAMES: &str =
    "ecef ecf itr igs etr wgs nad gda geocentric cartesian earth centred centered fixed";

/// The columns, and any doubt about them.
pub type Columns = Result<([usize; 3], Option<String>), String>;

/// The triple that says ECEF wins, and then the one with the plainest names. Nothing if there is none.
pub fn columns(header: &Header, given: Option<&[String; 3]>) -> Option<Columns> {
    if let Some(names) = given {
        return Some(header.named(names)?.map(|columns| (columns, None)));
    }
    let is_position = |triple: &Triple| {
        let rest = triple.rest.replace("ecef", " ");
        !words(&rest).any(|word| NO_POSITION.split(' ').any(|other| other == word))
    };
    let says_ecef = |triple: &Triple| triple.rest.contains("ecef") && is_position(triple);
    let rank = |triple: &Triple| (!says_ecef(triple), triple.form);
    let mut triples = header.triples();
    triples.sort_by_key(rank);
    let (best, others) = triples.split_first()?;
    let both = |other: &str| format!("both {:?} and {other:?} {CHOOSE}", best.x);
    let rival =
        others.iter().find(|other| is_position(other) && says_ecef(other) == says_ecef(best));
    let equal = others.first().filter(|next| rank(next) == rank(best));
    Some(match equal.or(rival.filter(|_| !is_position(best))) {
        Some(other) => Err(both(&other.x)),
        None => {
            // The triple that says ECEF may have lost a column.
            let is_ecef = |name: &&String| {
                AXES.contains(&name.replace("ecef", "").trim_matches(['_', '-', ' ']))
                    && name.contains("ecef")
            };
            let stray = header.0.iter().find(is_ecef).filter(|_| !says_ecef(best));
            let other = rival.map(|other| &other.x).or(stray);
            let doubt = other.map(|other| format!("{:?} is taken, but {}", best.x, both(other)));
            best.columns.clone().map(|columns| (columns, doubt))
        }
    })
}

/// The unit of `axis`. Each of its `headings` and `--unit` may give one, and they must agree.
pub fn unit_of(axis: &str, headings: &[String], given: Option<Unit>) -> Result<Unit, String> {
    let mut units = Vec::new();
    for name in headings {
        let aside = name.rsplit_once(['(', '[']).or(name.rsplit_once(" in "));
        let aside = aside.map_or("", |(_, text)| text.trim_end_matches([')', ']']));
        let refusal =
            |word| format!("the header gives {axis} in {word}; convert it to m, km, cm or mm");
        // As in x_ft_us, or in xft.
        let mut parts =
            words(name).skip(1).chain(words(name).filter_map(|word| word.strip_prefix(axis)));
        if let Some(word) = parts.find(|word| is_foreign_unit(word)) {
            return Err(refusal(if aside.contains(word) { aside } else { word }));
        }
        let is_known = |word: &str| {
            let is_frame = FRAMES.split(' ').any(|frame| word.starts_with(frame));
            is_frame || unit(word).is_some() || word == axis || word.contains(char::is_numeric)
        };
        let last = without_unit(name).1;
        if last.is_none() && given.is_none() && !words(aside).all(is_known) {
            return Err(refusal(aside) + ", or give --unit if that is no unit");
        }
        units.extend(last.into_iter().chain(words(aside)).find_map(unit));
    }
    match (&units[..], given) {
        ([one, other], _) if one != other => {
            Err(format!("the header gives {axis} two units; remove one"))
        }
        ([headed, ..], Some(given)) if *headed != given => {
            Err("the header gives another unit than --unit does; leave --unit out".into())
        }
        _ => Ok(units.first().copied().or(given).unwrap_or(0)),
    }
}

/// The other columns that could be the coordinates, if a name between spaces has more or fewer words.
pub fn shifts(layout: &Layout, fields: &Fields) -> Vec<[usize; 3]> {
    let [first, last] = layout.span();
    // A longer row has not lost its first column.
    let starts = usize::from(fields.len() > layout.expected)..fields.len();
    // A shift would have brought in a stray number at this end. A large one shows that there was none.
    let ends_large = |column| fields.get(column).is_some_and(|field: &Vec<u8>| is_large(field));
    let is_ruled_out = |at| match at > first {
        true => layout.is_numbered && ends_large(first),
        false => (layout.is_numbered || layout.has_full_row) && ends_large(last),
    };
    let is_number = |&i: &usize| fields.get(i).is_some_and(|field| is_numeric(field));
    starts
        .filter(|&at| layout.delimiter == b' ' && at != first && !is_ruled_out(at))
        .map(|at| layout.coordinates.map(|i| i - first + at))
        .filter(|columns| columns.iter().all(is_number))
        .collect()
}

/// Whether a row may have lost a coordinate, so that the number after them has moved in.
pub fn may_have_lost_one(layout: &Layout, fields: &Fields) -> bool {
    let [first, last] = layout.span().map(|column| &fields[column]);
    // With no full row to go by, that number is taken to be a small one.
    let guess = (!layout.has_full_row && is_large(first)).then_some(false);
    let is_like_next = layout.next_is_large.or(guess) == Some(is_large(last));
    fields.len() < layout.expected && is_numeric(last) && is_like_next
}

/// A row that starts with a comment's mark is a label, or was commented out.
#[derive(Default)]
pub struct Marks {
    first_marked: Option<u64>,
    has_unmarked: bool,
}

impl Marks {
    pub fn note(&mut self, row: &Line) {
        match row.mark().filter(|_| !row.starts_with_error()) {
            None => self.has_unmarked = true,
            // A star often flags the first station, which the others are tied to.
            Some("*") if !self.has_unmarked => {}
            Some(_) => self.first_marked = self.first_marked.or(Some(row.number)),
        }
    }

    /// If all rows have a mark, it is part of their labels.
    pub fn doubt(&self) -> Option<String> {
        let line = self.first_marked.filter(|_| self.has_unmarked)?;
        Some(format!(
            "line {line} is taken as a row; if it is a comment, put a space after its mark"
        ))
    }
}
