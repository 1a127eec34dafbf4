p2e::ellipsoid!(struct Model, WGS84, height = -7e6..=100e3, tol = 1e-3);

fn main() {}
