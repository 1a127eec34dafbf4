//! The macros that users call. Each passes `$crate` on, so it works under any name for this crate.

#[doc = include_str!("../docs/series.md")]
#[macro_export]
macro_rules! series {
    ($($arguments:tt)*) => {
        $crate::__private::series! { $crate $($arguments)* }
    };
}

#[doc = include_str!("../docs/ellipsoid.md")]
#[macro_export]
macro_rules! ellipsoid {
    ($($arguments:tt)*) => {
        $crate::__private::ellipsoid! { $crate $($arguments)* }
    };
}

#[doc = include_str!("../docs/ellipse.md")]
#[macro_export]
macro_rules! ellipse {
    ($($arguments:tt)*) => {
        $crate::__private::ellipse! { $crate $($arguments)* }
    };
}
