//! Latitude and height straight from the paper's series, for a batch of points (u, v).

const A: f64 = 6378137.0;

p2e::series!(fn offset = h, n = 6, k = 4, e2 = const WGS84, ty = [f64]);
p2e::series!(fn deflection = phi, n = 7, k = 6, e2 = const WGS84, ty = [f64]);

fn main() -> Result<(), p2e::LengthMismatch> {
    let points: [[f64; 2]; 3] = [[A, 0.0], [3774400.712, 5124304.349], [15e6, -21e6]];
    let radii = points.map(|[u, v]| u.hypot(v));
    let sin_psi = [0, 1, 2].map(|i| points[i][1] / radii[i]);
    let varrho = radii.map(|rho| A / rho);

    let (mut h, mut phi) = ([0.0; 3], [0.0; 3]);
    offset(&sin_psi, &varrho, &mut h)?;
    deflection(&sin_psi, &varrho, &mut phi)?;

    for (i, [u, v]) in points.into_iter().enumerate() {
        let lat = v.atan2(u) + phi[i] * sin_psi[i] * u / radii[i];
        let height = radii[i] - A + A * h[i];
        println!("latitude {:13.9}°, height {height:15.6} m", lat.to_degrees());
    }
    Ok(())
}
