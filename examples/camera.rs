//! What a geostationary camera sees: the globe with a line every 15°, and the air above its limb.
//! It writes `camera.png`.

use p2e::prelude::*;
use p2e::{Look, Wgs84};

const SIZE: usize = 640;
/// The tangent of half the angle of view.
const HALF_VIEW: f64 = 0.165;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let camera = Wgs84.local_frame(Geodetic::try_from_degrees(0.0, 10.0, 35_786e3)?);
    let sun = camera.for_vectors().ecef_from_look(Look::from_degrees(300.0, 50.0, 1.0));

    // The colour at a place in the picture, which runs from −1 to 1 each way.
    let colour = |right: f64, up: f64| {
        let ray = camera.for_vectors().ecef_from_enu([right * HALF_VIEW, up * HALF_VIEW, -1.0]);
        let Some(ground) = Wgs84.ray_at_height(camera.origin, ray, 0.0) else {
            let glow = (-Wgs84.lowest_on_ray(camera.origin, ray).height / 90e3).exp();
            return [110.0, 170.0, 255.0].map(|full| 8.0 + 0.95 * full * glow);
        };
        let (g, normal) = (Wgs84.geodetic(ground.point), Wgs84.nvector(ground.point).n);
        let light = 0.15 + 0.85 * (0..3).map(|i| normal[i] * sun[i]).sum::<f64>().max(0.0);
        let off_line = |degrees: f64| (degrees - 15.0 * (degrees / 15.0).round()).abs();
        let is_line = off_line(g.lat_degrees()).min(off_line(g.lon_degrees()) * g.lat.cos()) < 0.13;
        if is_line { [245.0, 235.0, 200.0] } else { [30.0, 100.0, 190.0] }.map(|full| full * light)
    };

    // Four rays a pixel smooth the lines.
    let place =
        |pixel: usize, part: usize| (4 * pixel + 2 * part + 1) as f64 / (2 * SIZE) as f64 - 1.0;
    let pixels = (0..SIZE * SIZE).flat_map(|i| {
        let rays = [0, 1, 2, 3].map(|k| colour(place(i % SIZE, k % 2), -place(i / SIZE, k / 2)));
        [0, 1, 2].map(|channel| (rays.iter().map(|ray| ray[channel]).sum::<f64>() / 4.0) as u8)
    });

    let mut picture =
        png::Encoder::new(std::fs::File::create("camera.png")?, SIZE as u32, SIZE as u32);
    picture.set_color(png::ColorType::Rgb);
    picture.write_header()?.write_image_data(&pixels.collect::<Vec<_>>())?;
    println!("Wrote camera.png");
    Ok(())
}
