//! The result types as arrays.

use crate::{Geodetic, NVector, Nearest};

/// One point's `N` numbers.
pub trait Row<T, const N: usize>: Copy {
    fn from_array(values: [T; N]) -> Self;
    fn to_array(self) -> [T; N];
}

macro_rules! rows {
    ($($row:ty, $count:tt: $array:tt <=> { $($fields:tt)* };)*) => {$(
        impl<T: Copy> Row<T, $count> for $row {
            #[inline(always)]
            fn from_array($array: [T; $count]) -> Self {
                Self { $($fields)* }
            }

            #[inline(always)]
            fn to_array(self) -> [T; $count] {
                let Self { $($fields)* } = self;
                $array
            }
        }
    )*};
}
rows! {
    Geodetic<T>, 3: [lat, lon, height] <=> { lat, lon, height };
    NVector<T>, 4: [x, y, z, height] <=> { n: [x, y, z], height };
    Nearest<T>, 5: [u, v, nu, nv, distance] <=> { point: [u, v], normal: [nu, nv], distance };
}

impl<T: Copy, const N: usize> Row<T, N> for [T; N] {
    #[inline(always)]
    fn from_array(values: Self) -> Self {
        values
    }

    #[inline(always)]
    fn to_array(self) -> Self {
        self
    }
}

impl<T: Copy> Row<T, 1> for T {
    #[inline(always)]
    fn from_array([value]: [T; 1]) -> Self {
        value
    }

    #[inline(always)]
    fn to_array(self) -> [T; 1] {
        [self]
    }
}
