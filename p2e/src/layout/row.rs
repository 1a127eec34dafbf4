//! A point or a result as an array.

/// One point's `N` numbers.
pub trait Row<T, const N: usize>: Copy {
    fn from_array(values: [T; N]) -> Self;
    fn to_array(self) -> [T; N];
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
