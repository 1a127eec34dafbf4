//! Cauchy estimates: how many Chebyshev nodes pin a target down, and what is left over.

use super::{Domain, Target};
use crate::Quantity;
use crate::bound::{Bound, Certificate};
use crate::precision::Precision;

/// Complex arguments |Im ψ| ≤ `strip` and |ϱ| ≤ `disc`, on which δ is analytic and |δ| < `delta`.
#[derive(Clone, Copy)]
struct Neighbourhood {
    strip: f64,
    disc: f64,
    delta: f64,
}

impl Neighbourhood {
    /// The largest disc for which Rouché's theorem applies to sin δ = e² ϱ sin 2φ / (2 √(1 − e² sin²φ)).
    fn new(domain: &Domain, strip: f64, delta: f64) -> Option<Self> {
        let e2 = domain.largest_e2();
        let im_phi = strip + delta;
        let radicand = 1.0 - e2 * im_phi.cosh().powi(2);
        let disc = 0.999 * 2.0 * delta.sin() * radicand.sqrt() / (e2 * (2.0 * im_phi).cosh());
        (radicand > 1e-6 && disc > domain.highest()).then_some(Self {
            strip,
            disc: disc.min(1e9 * domain.highest().max(1.0)),
            delta,
        })
    }

    /// A bound on |target|. By the maximum principle it is enough to look at the rim, where the
    /// factors that were divided out are not small.
    fn bound(self, target: Target, e2: f64) -> Bound {
        let Self { strip, disc, delta } = self;
        let sin_cos_psi = (2.0 * strip).sinh() / 2.0;
        let sin_phi = (strip + delta).cosh();
        let (versine, w) = (delta.cosh() - 1.0, e2 * sin_phi.powi(2));
        let h = versine / disc + w;
        Bound::new(match target {
            Target::Height => (h + e2 * strip.cosh().powi(2)) / sin_cos_psi.powi(2),
            Target::Tangent => e2 * sin_phi / (strip.sinh() * (1.0 - w).sqrt()),
            Target::SinDelta => delta.sinh() / (disc * sin_cos_psi),
            Target::Paper(Quantity::H) => h,
            Target::Paper(Quantity::Phi) => delta / sin_cos_psi,
            Target::Paper(Quantity::PhiPow(power)) => (delta / sin_cos_psi).powi(power as i32),
            Target::Paper(Quantity::Sin | Quantity::Cos) => sin_phi / strip.sinh() + 1.0,
            Target::Paper(Quantity::CosDelta) => versine,
            Target::Paper(Quantity::W) => w,
        })
    }
}

/// Where to sample a target.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub(super) s_nodes: usize,
    pub(super) varrho_nodes: usize,
    /// How far to sum the series in ϱ.
    pub(super) order: usize,
    /// A bound on the error of interpolating at these nodes.
    pub(super) tail: Bound,
}

impl Grid {
    const MAX_ORDER: f64 = 160.0;
    /// Bounds the Lebesgue constant, 1 + (2/π) ln n, for up to 100 nodes.
    const LEBESGUE: f64 = 4.0;

    /// A grid whose tail is a negligible part of `tolerance`, unless convergence is too slow.
    pub fn new(
        domain: &Domain,
        target: Target,
        tolerance: f64,
        precision: Precision,
    ) -> Option<Self> {
        // With more nodes, the polynomial would lose to cancellation what it gains in degree.
        let max_nodes = match precision {
            Precision::Single => 30.0,
            Precision::Double => 58.0,
        };
        let tail = tolerance / 128.0;
        let strips = (0..40).map(|i| 0.02 * 1.15f64.powi(i));
        let candidates = strips.flat_map(|strip| {
            (1..=10).filter_map(move |i| Neighbourhood::new(domain, strip, 0.07 * f64::from(i)))
        });

        let [mut s_nodes, mut varrho_nodes, mut order] = [f64::INFINITY; 3];
        for near in candidates {
            let bound = near.bound(target, domain.largest_e2());
            let reach = 1.0 + (near.disc - domain.highest()) / domain.half_width;
            if near.disc > domain.highest_on_strip(near.strip) {
                s_nodes = s_nodes.min(nodes(bound, (2.0 * near.strip).exp(), tail / 2.0));
            }
            varrho_nodes =
                varrho_nodes.min(nodes(bound, reach.acosh().exp(), tail / (2.0 * Self::LEBESGUE)));
            // An estimate only: the sum is certified by its residual.
            order = order
                .min((1e-6 * tail).clamp(1e-32, 1e-12).ln() / (domain.highest() / near.disc).ln());
        }
        (s_nodes.max(varrho_nodes) <= max_nodes && order <= Self::MAX_ORDER).then(|| Self {
            s_nodes: s_nodes as usize,
            varrho_nodes: varrho_nodes as usize,
            order: order.ceil() as usize,
            tail: Certificate::ChebyshevTail.grants(tail.into()),
        })
    }
}

/// Interpolation at n + 1 nodes is within 4 M r⁻ⁿ/(r − 1) of a function that M bounds inside the
/// Bernstein ellipse r.
fn nodes(bound: Bound, ellipse: f64, error: f64) -> f64 {
    let degree = (4.001 * bound.or_infinite() / ((ellipse - 1.0) * error)).ln() / ellipse.ln();
    if degree.is_nan() { f64::INFINITY } else { degree.ceil().max(1.0) + 1.0 }
}
