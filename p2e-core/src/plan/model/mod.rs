//! The kernels of one `ellipsoid!` or `ellipse!`.

mod any_shape;
mod chart;
mod depth;
mod ecef;
mod foot;
mod geodetic;
mod height;
mod kernel;
mod lever_arms;
mod measures;
mod methods;
mod normal;
mod polar;
mod region;
mod request;
mod thin;

pub use self::any_shape::AnyShape;
pub use self::kernel::{Kernel, Plan};
pub use self::measures::Measure;
pub use self::methods::Method;
pub use self::request::{ModelRequest, Space};
use crate::Error;

impl ModelRequest {
    /// Finds the cheapest kernels that meet the request.
    pub fn plan(&self) -> Result<Plan, Error> {
        methods::plan(self, |tolerance| depth::too_deep(self, tolerance))
    }
}
