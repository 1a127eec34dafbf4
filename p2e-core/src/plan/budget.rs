//! Sharing an error budget between polynomials, so that they have the fewest terms in all.

use crate::Error;
use crate::number::round_up;

/// The error that a user can accept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tolerance {
    /// At most this much.
    Within(f64),
    /// As little as the floating-point type allows.
    Full,
}

impl Tolerance {
    /// Runs `attempt`, which gives a result and its bound, or nothing if it cannot meet the
    /// tolerance. Returns the result with a short decimal between the bound and the tolerance.
    pub(super) fn meet<T>(
        self,
        attempt: impl Fn(Self) -> Result<Option<(T, f64)>, Error>,
    ) -> Result<(T, f64), Error> {
        let limit = match self {
            Self::Within(limit) if limit > 0.0 => limit,
            Self::Within(_) => return Err(Error::NotPositive("tol")),
            Self::Full => f64::MAX,
        };
        let found = match attempt(self)? {
            None if self != Self::Full => attempt(Self::Full)?,
            found => found,
        };
        match found.filter(|(_, bound)| bound.is_finite()) {
            Some((result, bound)) if bound <= limit => Ok((result, round_up(bound, 3).min(limit))),
            Some((_, bound)) => Err(Error::ToleranceTooTight { best: round_up(bound, 3) }),
            None => Err(Error::TooEccentric),
        }
    }
}

/// Code with some choice of terms.
pub(super) struct Draft<T> {
    pub code: T,
    /// The total error, from the approximation error of each polynomial. Rounding is built in.
    pub bound: Bound,
}

type Bound = Box<dyn Fn(&[f64]) -> f64>;

/// The best draft.
pub(super) struct Choice<T> {
    pub code: T,
    pub terms: Vec<usize>,
    pub bound: f64,
}

/// The error of one polynomial for 0, 1, 2, … terms. It never grows.
pub(super) type Ladder<'a> = &'a [f64];

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub tolerance: Tolerance,
    /// An approximation error that rounding hides.
    pub negligible: f64,
}

impl Budget {
    /// Covers the rounding of the bound's own arithmetic, and products of two rounding errors.
    const MARGIN: f64 = 1.0 + 1e-5;

    /// The draft with the fewest terms whose bound meets the tolerance.
    pub fn spend<T>(
        self,
        ladders: &[Ladder<'_>],
        draft: impl Fn(&[usize]) -> Draft<T>,
    ) -> Option<Choice<T>> {
        let first_below = |error: f64| {
            ladders
                .iter()
                .map(|ladder| ladder.partition_point(|&e| e > error).min(ladder.len() - 1))
                .collect::<Vec<_>>()
        };
        let judge = |terms: Vec<usize>| {
            let Draft { code, bound } = draft(&terms);
            let errors: Vec<_> =
                ladders.iter().zip(&terms).map(|(ladder, &count)| ladder[count]).collect();
            (Choice { code, terms, bound: bound(&errors) * Self::MARGIN }, bound)
        };
        let Tolerance::Within(limit) = self.tolerance else {
            return Some(judge(first_below(self.negligible)).0);
        };
        // Rounding depends on the code, and the code on what rounding leaves of the budget.
        let (_, mut bound) = judge(first_below(f64::MAX));
        for shrink in [1.0, 1.0, 0.99, 0.9] {
            let search =
                Search { ladders, fits: &|errors| bound(errors) * Self::MARGIN <= limit * shrink };
            let choice;
            (choice, bound) = judge(search.fewest_terms()?);
            if choice.bound <= limit {
                return Some(choice);
            }
        }
        None
    }
}

struct Search<'a> {
    ladders: &'a [Ladder<'a>],
    fits: &'a dyn Fn(&[f64]) -> bool,
}

impl Search<'_> {
    /// More terms than this, beyond the fewest that could do, free too little budget to pay off.
    const SPARE_TERMS: usize = 12;

    fn fewest_terms(&self) -> Option<Vec<usize>> {
        let mut errors: Vec<_> =
            self.ladders.iter().map(|ladder| ladder[ladder.len() - 1]).collect();
        self.complete(0, &mut errors)
    }

    /// The terms for the ladders from `index` on, which `errors` holds at their best.
    fn complete(&self, index: usize, errors: &mut [f64]) -> Option<Vec<usize>> {
        let Some(ladder) = self.ladders.get(index) else { return Some(Vec::new()) };
        let fewest = ladder.partition_point(|&error| {
            errors[index] = error;
            !(self.fits)(errors)
        });
        let spare = if index + 1 == self.ladders.len() { 0 } else { Self::SPARE_TERMS };
        let completions = (fewest..ladder.len()).take(spare + 1).filter_map(|count| {
            errors[index] = ladder[count];
            Some([vec![count], self.complete(index + 1, errors)?].concat())
        });
        let best = completions.min_by_key(|terms| terms.iter().sum::<usize>());
        errors[index] = ladder[ladder.len() - 1];
        best
    }
}

/// The end of `works..fails` that is nearest to `fails` and still works.
pub(super) fn last_working(
    mut works: f64,
    mut fails: f64,
    halvings: usize,
    test: impl Fn(f64) -> bool,
) -> f64 {
    for _ in 0..halvings {
        let middle = works.midpoint(fails);
        *(if test(middle) { &mut works } else { &mut fails }) = middle;
    }
    works
}
