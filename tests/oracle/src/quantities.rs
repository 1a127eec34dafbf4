use crate::Body;
use crate::real::{Real, atan2};

/// The paper's quantities at one point, from the nearest point and without any series.
#[derive(Clone, Copy, Debug)]
pub struct Quantities {
    /// (h + a − ρ)/a
    pub h: Real,
    /// φ − ψ
    pub delta: Real,
    /// (φ − ψ)/(cos ψ sin ψ)
    pub phi: Real,
    /// sin φ/sin ψ − 1
    pub sin: Real,
    /// cos φ/cos ψ − 1
    pub cos: Real,
    /// cos(φ − ψ) − 1
    pub cos_delta: Real,
    /// √(1 − e² sin²φ) − 1
    pub w: Real,
}

impl Quantities {
    /// For cos ψ > 0, sin ψ ≠ 0 and ϱ > 0.
    pub fn at(sin_psi: Real, varrho: Real, e2: Real) -> Self {
        let (one, rho) = (Real::ONE, Real::ONE / varrho);
        let cos_psi = (one - sin_psi * sin_psi).sqrt();
        let foot = Body::from_e2(1.0, e2).foot(rho * cos_psi, rho * sin_psi);
        let [cos_phi, sin_phi] = foot.normal;
        let cos_delta = cos_phi * cos_psi + sin_phi * sin_psi;
        let delta = atan2(sin_phi * cos_psi - cos_phi * sin_psi, cos_delta);
        Self {
            h: foot.distance + one - rho,
            delta,
            phi: delta / (cos_psi * sin_psi),
            sin: sin_phi / sin_psi - one,
            cos: cos_phi / cos_psi - one,
            cos_delta: cos_delta - one,
            w: (one - e2 * sin_phi * sin_phi).sqrt() - one,
        }
    }
}
