//! Runs the code in the README as doctests. The macro reference runs as part of `p2e`.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
