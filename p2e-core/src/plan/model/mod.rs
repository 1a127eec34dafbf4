//! The kernels of one `ellipsoid!` or `ellipse!`.

mod any_shape;
mod chart;
mod depth;
mod ecef;
mod geodetic;
mod height;
mod kernel;
mod layer;
mod levers;
mod measures;
mod methods;
mod normal;
mod polar;
mod region;
mod request;

pub use self::any_shape::AnyShape;
pub use self::kernel::{Kernel, Model};
pub use self::request::{ModelRequest, Space};
use crate::Error;

impl ModelRequest {
    /// Finds the cheapest kernels that meet the request.
    pub fn plan(&self) -> Result<Model, Error> {
        methods::plan(self, |tolerance| depth::too_deep(self, tolerance))
    }
}
