//! From a sensor's own points to latitude, longitude and height.

use p2e::prelude::*;
use p2e::{PositionError, Wgs84};

/// Metres east, north and up of the sensor.
const RETURNS: [(&str, [f64; 3]); 3] = [
    ("mast", [0.0, 0.0, 12.0]),
    ("buoy", [850.0, -420.0, -35.0]),
    ("aircraft", [-31e3, 54e3, 9e3]),
];

fn main() -> Result<(), PositionError> {
    let sensor = Wgs84.local_frame(Geodetic::try_from_degrees(59.33, 18.07, 35.0)?);
    for ((name, _), g) in Wgs84.geodetic_iter(RETURNS, |&(_, enu)| sensor.ecef_from_enu(enu)) {
        println!("{name:9} {:.7}° {:.7}° {:8.2} m", g.lat_degrees(), g.lon_degrees(), g.height);
    }
    Ok(())
}
