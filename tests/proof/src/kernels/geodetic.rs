//! Latitude, longitude and height.

use p2e_core::compiler::Op;

use super::Cartesian;
use crate::angles::arctangent_error;
use crate::chart::{Reach, confirm, weighted_bound};
use crate::code::exactly;
use crate::interval::Interval;
use crate::polynomial::{term, variable};

pub fn error(kernel: &Cartesian<'_>) -> Interval {
    let Cartesian { code, algebra, chart, reach: Reach { varrho, arms, .. }, .. } = kernel;
    let (body, [lat, lon, height]) = (chart.body, exactly(code.outputs.clone()));
    let [lat_fit, lon_fit, t_fit, h_fit] = code.fits[..].try_into().unwrap();
    let ([lat_size, lat_sign], [_, lon_sign]) =
        [lat, lon].map(|angle| code.operands(angle, Op::CopySign)).into();
    let has_signs =
        kernel.ideal(lat_sign) == variable('z') && kernel.ideal(lon_sign) == variable('y');
    assert!(has_signs, "an angle takes the wrong sign");

    // The latitude is the angle of (p, (1 + T) z).
    let [.., base] = code.operands::<3>(lat_size, Op::MulAdd);
    let mut legs: [usize; 2] = exactly(code.restarts(lat).into_iter().filter(|&leg| leg != base));
    legs.sort_by_key(|&leg| kernel.ideal(code.source(leg)) != variable('p'));
    let [p, lifted] = legs.map(|leg| code.source(leg));
    assert!(kernel.ideal(p) == variable('p'), "the latitude has the wrong legs");
    let [from_fit, from_rounding] = turns_from_t(kernel, lifted, t_fit);
    // A relative error in either leg turns the angle by at most half as much.
    let lat_error =
        arctangent_error(&algebra.naming(&[(legs[0], 'x'), (legs[1], 'y')]), lat, &[1.0], lat_fit)
            + (code.relative(p) + code.unit_roundoff()) / 2.0
            + from_rounding
            + &arms.underflow;

    let up = kernel.height_error(height, h_fit);
    let arm = &arms.radius + &up;
    // M = a (1 − e²)/W³ changes with the latitude by 3 M e² sin φ cos φ/W².
    let m_slope = &body.a * body.squash() * body.e2.abs() * 1.5 / body.least_w(&1.0.into()).pow(5);
    // The fit's error times ρ is largest where ρ is least.
    let fit_arm = &body.a / varrho + &up + m_slope * (&lat_error + &from_fit);
    let north = &arm * lat_error + fit_arm * from_fit;
    let east = arm * arctangent_error(algebra, lon, &[1.0, -1.0], lon_fit);
    up.hypot(&north).hypot(&east)
}

/// How far the latitude turns from the fit of T, and from the rounding in `lifted` before its last.
fn turns_from_t(kernel: &Cartesian<'_>, lifted: usize, fit: f64) -> [Interval; 2] {
    let Cartesian { code, chart, reach: Reach { inner, varrho, .. }, .. } = kernel;
    let t = kernel.ideal(lifted) * term(&[('z', -1)]) - 1.0;
    let residual = &chart.enclose_over_varrho(&t) - &chart.truths.tangent;
    let fit = confirm("tangent", weighted_bound(&residual), fit);
    // These turn the errors into those of sin ψ cos ψ T, and of T.
    let [weighted, plain] = match &chart.top {
        Some(top) => [&chart.body.a * chart.body.b() * top / inner.pow(2), 1.0.into()],
        None => [varrho.clone(), varrho.clone()],
    };

    // It is z + z T, or z + (z/ρ) (ρ T).
    let [factor, series, z] = code.operands(lifted, Op::MulAdd);
    assert!(kernel.algebra.rounded().of(z) == variable('z'), "the latitude has the wrong legs");
    let rounded = Interval::from(code.unit_roundoff()) + 1.0;
    let (size, growth) = if factor == z {
        (1.0.into(), rounded)
    } else {
        let [also_z, reciprocal] = code.operands(factor, Op::Mul);
        assert_eq!(also_z, z);
        (code.magnitude(reciprocal), (code.relative(reciprocal) + 1.0) * rounded.pow(2))
    };
    let rounding =
        size * (code.absolute(series) * &growth + code.magnitude(series) * (growth - 1.0));

    let least =
        (&chart.body.e2 * varrho).min(0.0) + 1.0 - plain * residual.bound(false) - &rounding;
    assert!(least.is_positive(), "1 + T may vanish");
    [fit * weighted, rounding / 2.0].map(|error| error / least.pow(2))
}
