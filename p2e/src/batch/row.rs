//! The result types as arrays.

use crate::{Geodetic, NVector, Nearest};

/// One point's `N` numbers.
pub(crate) trait Row<T, const N: usize>: Copy {
    fn from_array(values: [T; N]) -> Self;
    fn to_array(self) -> [T; N];
}

macro_rules! rows {
    ($($row:ty, $count:tt: $array:tt <=> { $($fields:tt)* };)*) => {$(
        impl<T: Copy> Row<T, $count> for $row {
            #[cfg_attr(optimised, inline(always))]
            fn from_array($array: [T; $count]) -> Self {
                Self { $($fields)* }
            }

            #[cfg_attr(optimised, inline(always))]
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
    #[cfg_attr(optimised, inline(always))]
    fn from_array(values: Self) -> Self {
        values
    }

    #[cfg_attr(optimised, inline(always))]
    fn to_array(self) -> Self {
        self
    }
}
