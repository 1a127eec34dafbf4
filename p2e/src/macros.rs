//! The macros that users call. Each passes `$crate` on, so it works under any name for this crate.

/// A truncated series of the paper, as a plain function.
///
/// ```
/// let h = p2e::series!(h, n = 6, k = 4, e2 = const 0.00669438);
///
/// let (a, u, v) = (6378137.0, 3774400.712, 5124304.349);
/// let rho = f64::hypot(u, v);
/// let height = rho - a + a * h(v / rho, a / rho);
/// assert!((height - 73.0).abs() < 1e-2);
/// ```
///
/// As an item it takes attributes, and its rustdoc states the formula, the orders and the cost:
///
/// ```
/// p2e::series!(/** For a batch. */ pub fn delta = phi, tol = 1e-9, varrho = 0.9..=1.01, e2 = const WGS84, ty = [f64]);
///
/// let mut out = [0.0; 2];
/// delta(&[0.0, 0.5], &[1.0, 0.95], &mut out)?;
/// # Ok::<(), p2e::LengthMismatch>(())
/// ```
///
#[macro_export]
macro_rules! series {
    ($($arguments:tt)*) => {
        $crate::__private::series! { $crate $($arguments)* }
    };
}

/// Declares a unit struct that implements [`Geodesy`](crate::Geodesy) to a tolerance, with the
/// cheapest polynomials that can be proven to meet it.
///
/// ```
/// use p2e::prelude::*;
///
/// p2e::ellipsoid!(pub struct Flight, WGS84, height = -5e3..=100e3, tol = 1e-3);
/// const _: () = assert!(Flight::MAX_ERROR <= 1e-3);
///
/// let g = Flight.geodetic([3771793.968, 140253.342, 5124304.349]);
/// assert!((g.height - 73.0).abs() < 1e-2);
/// ```
///
#[macro_export]
macro_rules! ellipsoid {
    ($($arguments:tt)*) => {
        $crate::__private::ellipsoid! { $crate $($arguments)* }
    };
}

/// Declares a unit struct that implements [`Proximity`](crate::Proximity) to a tolerance.
///
/// It takes the keys of [`ellipsoid!`](crate::ellipsoid), with `distance` in place of `height`.
/// `MAX_ERROR` bounds the error of the distance, of the nearest point, and a times that of the
/// normal. For an ellipse too eccentric for the series, use [`Ellipse`](crate::Ellipse).
///
/// ```
/// use p2e::prelude::*;
///
/// p2e::ellipse!(pub struct Lens, a = 1.0, b = 0.98, distance = -0.2..=0.5, tol = 1e-9);
///
/// assert!((Lens.distance([0.0, 1.0]) - 0.02).abs() <= Lens::MAX_ERROR);
/// ```
#[macro_export]
macro_rules! ellipse {
    ($($arguments:tt)*) => {
        $crate::__private::ellipse! { $crate $($arguments)* }
    };
}
