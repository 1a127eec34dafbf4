//! `f64` or `f32`, with conversions. The program for other targets shares this file.

pub trait Number: p2e::Float + Into<f64> {
    fn of(value: f64) -> Self;
}

impl Number for f64 {
    fn of(value: f64) -> Self {
        value
    }
}

impl Number for f32 {
    fn of(value: f64) -> Self {
        value as f32
    }
}
