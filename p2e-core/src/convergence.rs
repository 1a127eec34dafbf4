use crate::Error;

/// The radius ρ/a beyond which the series in ϱ converge, along the ray at angle `psi`.
///
/// With A = |cos ψ|^(2/3) and B = ((b/a)·|sin ψ|)^(2/3) it is |e²| / (A² − AB + B²)^(3/4). That lies
/// outside the evolute, |e²| / (A + B)^(3/2), everywhere but on the axes.
///
/// The formula is **checked numerically, not proved**, and no error bound rests on it. It is about
/// the sum over k at a fixed ψ: a series that is also truncated in n needs more room.
///
/// ```
/// let radius = p2e_core::convergence_radius(0.00669438, 45f64.to_radians())?;
/// assert_eq!((radius * 6378.137).round(), 60.0); // km from the Earth's centre
/// # Ok::<(), p2e_core::Error>(())
/// ```
///
/// # Errors
///
/// Unless −1 < `e2` < 1.
pub fn convergence_radius(e2: f64, psi: f64) -> Result<f64, Error> {
    if e2.is_nan() || e2.abs() >= 1.0 {
        return Err(Error::EccentricityOutOfRange);
    }
    let a = psi.cos().powi(2).cbrt();
    let b = ((1.0 - e2) * psi.sin().powi(2)).cbrt();
    Ok(e2.abs() / (a * a - a * b + b * b).powf(0.75))
}
