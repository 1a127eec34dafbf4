p2e::ellipse!(struct Model, a = 2, b = 1, distance = -0.1..=0.1, tol = 1e-9);

fn main() {}
