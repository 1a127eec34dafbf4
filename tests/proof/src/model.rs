//! The whole chain for one model: from the programs that ship to the bound that users are given.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_8, PI};

use num_traits::ToPrimitive;
use p2e_core::compiler::{Evidence, Kernel, Method, ModelRequest};

use crate::code::Code;
use crate::evaluation::{computed, witness};
use crate::interval::Interval;
use crate::shape::Body;
use crate::{kernels, rounding};

/// The axes, the poles, the edges of sectors and points between them, in every quadrant.
const DIRECTIONS: [[f64; 2]; 10] = [
    [0.0, 0.0],
    [FRAC_PI_2, 0.0],
    [1e-3, PI],
    [-1.569, 2.0],
    [FRAC_PI_8, -FRAC_PI_8],
    [0.3, 1.2],
    [-0.6, -2.9],
    [0.79, 6.0],
    [-1.0, -1.7],
    [1.3, -4.0],
];

/// Runs a method as `p2e` has compiled it, and gives the outputs of each route.
type Compiled = fn(Method, &[f64]) -> Vec<Vec<f64>>;

pub struct Model {
    pub kernels: Vec<(Kernel, Code)>,
    pub body: Body,
    heights: [f64; 2],
    /// That of the declared type.
    pub max_error: f64,
    compiled: Compiled,
}

impl Model {
    pub fn new(request: &ModelRequest, body: Body, max_error: f64, compiled: Compiled) -> Self {
        let (plan, drafts) = (request.plan().unwrap(), Evidence::take());
        let kernels = plan.kernels.into_iter().map(|kernel| {
            let evidence = drafts.iter().rfind(|draft| draft.program == kernel.program);
            let code =
                Code::new(&kernel.program, None, evidence.expect("a program has its claims"));
            (kernel, code)
        });
        let heights = request.heights.each_ref().map(|height| height.to_f64().unwrap());
        Self { kernels: kernels.collect(), body, heights, max_error, compiled }
    }

    pub fn confirm(&self) {
        for (kernel, code) in &self.kernels {
            assert!(
                kernel.bound <= self.max_error,
                "MAX_ERROR is below the bound of {:?}",
                kernel.method
            );
            let points = confirm_kernel(kernel, code, &self.body, self.heights);
            // The tokens, the stages and the pairs must give the bits of the program.
            let agree = |is_fused| {
                points.iter().all(|point| {
                    let values = computed(code, point, is_fused);
                    let is_same = |(&i, x): (&usize, &f64)| values[i].to_bits() == x.to_bits();
                    (self.compiled)(kernel.method, point)
                        .iter()
                        .all(|route| code.outputs.iter().zip(route).all(is_same))
                })
            };
            assert!(
                agree(true) || agree(false),
                "the compiled {:?} is another program",
                kernel.method
            );
        }
    }
}

/// Confirms a kernel's bound, and returns the inputs at which it has been run.
pub fn confirm_kernel(
    kernel: &Kernel,
    code: &Code,
    body: &Body,
    heights: [f64; 2],
) -> Vec<Vec<f64>> {
    let error = kernels::position_error(kernel.method, code, body);
    assert_covers(kernel.bound, &error, &format!("the bound of {:?}", kernel.method));
    let points = accepted_points(kernel.method, code, body, heights);
    witness(code, &points);
    rounding::confirm(code);
    points
}

pub fn assert_covers(bound: f64, error: &Interval, subject: &str) {
    println!("{subject} is {bound:e}, and {:.6} of it is needed", error.rounded() / bound);
    assert!(error.is_at_most(bound), "{subject} is {bound:e}, but only {error} is shown");
}

/// In each direction, the middle of the range, and the lowest and the highest point that the mask accepts.
fn accepted_points(
    method: Method,
    code: &Code,
    body: &Body,
    [low, high]: [f64; 2],
) -> Vec<Vec<f64>> {
    let (a, b, e2) = (body.a.rounded(), body.b().rounded(), body.e2.rounded());
    let inputs = |[lat, lon]: [f64; 2], height: f64| -> Vec<f64> {
        let radius = a / (1.0 - e2 * lat.sin().powi(2)).sqrt();
        // Not quite on the axis, where the smallest coordinate would underflow in `f32`.
        let (p, z) =
            ((radius + height) * lat.cos().max(1e-9), (radius * (1.0 - e2) + height) * lat.sin());
        let point = match method {
            Method::Geodetic | Method::Nvector | Method::Height => {
                vec![p * lon.cos(), p * lon.sin(), z]
            }
            Method::Ecef => vec![lat, lon, height],
            Method::Nearest | Method::Distance => vec![p.copysign(lon.cos()), z],
        };
        point
            .into_iter()
            .chain([e2, a, (a - b) * (1.0 - 1e-12), 1.0, 1.0])
            .map(|x| code.round(x))
            .collect()
    };
    let mut points = Vec::new();
    for direction in DIRECTIONS {
        let accepts =
            |height| computed(code, &inputs(direction, height), true)[code.mask.unwrap()] == 1.0;
        let edge = |mut outside: f64| {
            let mut inside = low.midpoint(high);
            for _ in 0..80 {
                let middle = inside.midpoint(outside);
                *(if accepts(middle) { &mut inside } else { &mut outside }) = middle;
            }
            inside
        };
        let heights = [low.midpoint(high), edge(-0.999 * a.min(b)), edge(10.0 * (a + high))];
        points.extend(
            heights
                .into_iter()
                .filter(|&height| accepts(height))
                .map(|height| inputs(direction, height)),
        );
    }
    // A run-time shape leaves the axes to the solver.
    assert!(points.len() >= 3 * (DIRECTIONS.len() - 2), "the mask refuses points of the range");
    points
}
