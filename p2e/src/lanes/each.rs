//! Short loops, written out.
//!
//! A closure might not inline into the function that enables the vector unit. A loop is unrolled too
//! late, and leaves its array in memory.

/// The longest array of lanes.
pub const MOST: usize = 5;

/// Runs `$work` for each `$i` below `$count`, among the indices given or else those of an array.
macro_rules! unrolled {
    ($i:ident < $count:expr => $work:expr) => {{
        const { assert!($count <= $crate::lanes::MOST) };
        $crate::lanes::unrolled!([0 1 2 3 4] $i < $count => $work)
    }};
    ([$($index:literal)*] $i:ident < $count:expr => $work:expr) => {{$(
        if const { $index < $count } {
            let $i: usize = $index;
            $work;
        }
    )*}};
}
pub(crate) use unrolled;

/// The array of `$value` for each `$i` below `$count`.
macro_rules! each {
    ($i:ident < $count:ident => $value:expr) => {{
        const { assert!($count <= $crate::lanes::MOST) };
        let $i = 0;
        let mut values = [$value; $count];
        $crate::lanes::unrolled!([1 2 3 4] $i < $count => values[$i] = $value);
        values
    }};
}
pub(crate) use each;
