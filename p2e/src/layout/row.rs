//! A point or a result as an array.

/// One point's `N` numbers.
pub trait Row<T, const N: usize>: Copy {
    fn from_array(values: [T; N]) -> Self;
    fn to_array(self) -> [T; N];

    /// The numbers of `rows` in their order, if the type lets them be borrowed so.
    #[inline(always)]
    fn flattened(_rows: &[Self]) -> Option<&[T]> {
        None
    }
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

    #[inline(always)]
    fn flattened(rows: &[Self]) -> Option<&[T]> {
        Some(rows.as_flattened())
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
