//! Encloses what each fit in two or three variables stands for, from the definition of the nearest point.
//!
//! Take a = 1 and a point (p, z), scaled with the ellipse by any k > 0. Its nearest point has the normal
//! (p/m, z/(m − k e²)), where m is the one number above 0 and k e² with
//!
//! ```text
//! p²/m² + (1 − e²) z²/(m − k e²)² = 1.
//! ```
//!
//! If L is that normal's length, the height is (m/k − 1) L, and tan φ/tan ψ is m/(m − k e²).

use std::collections::HashMap;

use p2e_core::BigRational;
use p2e_core::compiler::{Evidence, Note, Origin};

use crate::MARGIN;
use crate::enclosure::Enclosure;
use crate::ideal::ideal;

/// The shape that was asked for.
#[derive(Clone)]
pub struct Body {
    /// The axis a.
    pub a: BigRational,
    /// Nothing for a range of e².
    pub e2: Option<BigRational>,
}

/// The solution on a whole chart.
struct Solution {
    m: Enclosure,
    /// 1/m, 1/(m − k e²), L and 1/L.
    across: Enclosure,
    along: Enclosure,
    length: Enclosure,
    per_length: Enclosure,
}

impl Solution {
    fn new(p2: &Enclosure, z2: &Enclosure, e2: &Enclosure, k: &Enclosure) -> Self {
        let (shift, squashed) = (k * e2, z2 * &(&one() - e2));
        // The equation, times both its denominators.
        let excess = |m: &Enclosure| {
            let rest = m - &shift;
            assert!(m.is_positive() && rest.is_positive());
            let [m2, rest2] = [m * m, &rest * &rest];
            &(&(p2 - &m2) * &rest2) + &(&squashed * &m2)
        };
        // Newton's method, with the slope at the centre of the chart for all of it.
        let improve = |m: &Enclosure| {
            let (at, rest) = (m.centre(), m.centre() - shift.centre());
            let slope =
                2.0 * (at * rest * rest + (at * at - p2.centre()) * rest - squashed.centre() * at);
            m + &(&Enclosure::of([1.0 / slope]) * &excess(m))
        };
        let m = Enclosure::root((p2 + z2).centre().sqrt(), improve, excess);
        let [across, along] = [m.inverse_root(1), (&m - &shift).inverse_root(1)];
        let squared = &(p2 * &(&across * &across)) + &(z2 * &(&along * &along));
        let per_length = squared.inverse_root(2);
        Self { m, across, along, length: &squared * &per_length, per_length }
    }
}

/// Values of the graph as functions on the chart, and for each subject its truth, the unit of its
/// polynomial, and whether it has the weight √(s (1 − s)).
type Chart = (HashMap<usize, Enclosure>, Vec<(&'static str, Enclosure, Enclosure, bool)>);

/// Confirms the error of every fit of the graph, on the whole domain of its chart.
pub fn check(evidence: &Evidence, body: &Body) -> Result<usize, String> {
    let find = |subject| evidence.notes.iter().find(|note| note.subject == subject);
    let (mut known, truths) = match (find("polar chart"), find("thin chart")) {
        (Some(note), _) => polar(evidence, note, body),
        (_, Some(note)) => thin(note, body),
        _ => return Ok(0),
    };
    let mut count = 0;
    for (subject, truth, per_unit, is_weighted) in truths {
        let Some(note) = find(subject) else { continue };
        let fitted = &ideal(&evidence.values, note.values["value"], &mut known) * &per_unit;
        // √(s (1 − s)) is half of √(1 − x²), with s = (1 + x)/2.
        let error = (&fitted - &truth).bound(is_weighted) / if is_weighted { 2.0 } else { 1.0 };
        let claim = note.numbers["error"][0];
        if error > claim * MARGIN {
            return Err(format!(
                "the fit of the {subject} claims {claim:e}, but only {error:e} is shown"
            ));
        }
        count += 1;
    }
    Ok(count)
}

fn one() -> Enclosure {
    Enclosure::of([1.0])
}

/// The first variable, from 0 to 1.
fn share() -> Enclosure {
    &(&one() + &Enclosure::variable(0)) * &Enclosure::of([0.5])
}

/// `centre` ± `half_width`, across this axis.
fn spanning(note: &Note, [centre, half_width]: [&str; 2], axis: usize) -> Enclosure {
    let [centre, half_width] = [centre, half_width].map(|name| Enclosure::of(note.numbers[name]));
    &centre + &(&half_width * &Enclosure::variable(axis))
}

/// With k = ϱ the point is (cos ψ, sin ψ).
fn polar(evidence: &Evidence, note: &Note, body: &Body) -> Chart {
    let (s, [a, per_a]) =
        (share(), [body.a.clone(), body.a.recip()].map(|x| Enclosure::rational(&x)));
    let shear = &Enclosure::of(note.numbers["shear"]) * &(&s - &Enclosure::of([0.5]));
    let varrho = &spanning(note, ["centre", "half_width"], 1) + &shear;
    let e2 = body
        .e2
        .as_ref()
        .map_or_else(|| spanning(note, ["e2_centre", "e2_half_width"], 2), Enclosure::rational);
    let Solution { m, across, along, length, per_length } =
        Solution::new(&(&one() - &s), &s, &e2, &varrho);

    // (h + 1 − ρ) = (m L − 1)/ϱ + 1 − L, and (m L)² − 1 is ϱ times this.
    let numerator = &(&(&s * &e2) * &(&(&m + &m) - &(&varrho * &e2))) * &(&along * &along);
    let height = &(&numerator * &(&(&m * &length) + &one()).inverse_root(1)) + &(&one() - &length);
    let tangent = &e2 * &along;
    let sin_delta = &tangent * &(&across * &per_length);

    let mut known =
        HashMap::from([(note.values["s"], s), (note.values["reciprocal"], &varrho * &per_a)]);
    if body.e2.is_none() {
        // The measures of a run-time shape follow e² among the inputs: a, a − b, and two scales.
        let squared = &one() - &e2;
        let measures = [e2, one(), &one() - &(&squared * &squared.inverse_root(2)), one(), one()];
        let inputs = (note.values["e2"]..)
            .take_while(|&i| matches!(evidence.values[i].origin, Origin::Input(_)));
        known.extend(inputs.zip(measures));
    }
    // With a in place of ρ, what is left of the height is h + a − ρ.
    known.extend(
        evidence.notes.iter().filter_map(|note| Some((*note.values.get("rho")?, a.clone()))),
    );
    let truths =
        [("height", height, false), ("tangent", tangent, true), ("sine of δ", sin_delta, true)];
    (
        known,
        truths
            .map(|(subject, truth, is_weighted)| (subject, truth, per_a.clone(), is_weighted))
            .into(),
    )
}

/// With k = 1, p² is q − v and z² is (1 − e²) v.
fn thin(note: &Note, body: &Body) -> Chart {
    let e2 = Enclosure::rational(body.e2.as_ref().expect("a thin chart is for one shape"));
    let v = &Enclosure::of(note.numbers["top"]) * &share();
    let (p2, z2) = (&spanning(note, ["centre", "half_width"], 1) - &v, &(&one() - &e2) * &v);
    let Solution { m, along, length, .. } = Solution::new(&p2, &z2, &e2, &one());
    let [a2, per_a] = [body.a.pow(2), body.a.recip()].map(|x| Enclosure::rational(&x));
    let known =
        [(note.values["across_squared"], &a2 * &p2), (note.values["along_squared"], &a2 * &z2)];
    (
        known.into(),
        vec![
            ("height", &(&m - &one()) * &length, per_a, false),
            ("tangent", &e2 * &along, one(), true),
        ],
    )
}
