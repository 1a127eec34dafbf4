use crate::Quantity;

/// A function of s = sin²ψ and ϱ to fit. δ is φ − ψ.
///
/// The kernels' targets have their known zeros divided out, which saves terms and makes the
/// results exact on the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    /// R in (h + a − ρ)/a = f s + s (1 − s) R, with f the flattening.
    Height,
    /// (tan φ/tan ψ − 1)/ϱ
    Tangent,
    /// sin δ / (ϱ sin ψ cos ψ)
    SinDelta,
    /// One of the paper's quantities, in the sin-power form.
    Paper(Quantity),
}
