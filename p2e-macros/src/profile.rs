//! Whether the crate that calls a macro is optimised.
//!
//! Vector code without optimisation is a tower of calls, and plain scalar code is many times
//! faster. No `cfg` tells which is the case: `debug_assertions` is a setting of its own, and a build
//! script sees only its own crate's level. A macro runs inside the compiler, whose arguments do tell.
//! The answer changes the speed alone, never a result.

use proc_macro2::TokenStream;
use quote::quote;

pub fn is_optimised() -> bool {
    let arguments = std::env::args_os().map(|argument| argument.to_string_lossy().into_owned());
    let expanded = arguments.flat_map(|argument| {
        match argument.strip_prefix('@').map(std::fs::read_to_string) {
            Some(Ok(file)) => file.lines().map(str::to_owned).collect(),
            _ => vec![argument],
        }
    });
    ask_for_optimisation(&expanded.collect::<Vec<_>>())
}

/// Arguments that do not look like the compiler's count as optimised, which is the cheaper mistake.
fn ask_for_optimisation(arguments: &[String]) -> bool {
    let level = arguments.iter().rev().find_map(|argument| {
        let option = ["-C", "--codegen="].iter().find_map(|flag| argument.strip_prefix(flag));
        let level = option.unwrap_or(argument).strip_prefix("opt-level=");
        level.map(|level| level != "0").or((argument == "-O").then_some(true))
    });
    level.unwrap_or_else(|| {
        !arguments.iter().any(|argument| argument.ends_with(".rs") || argument == "-")
    })
}

/// The attribute for a function that leads to vector code. Inline, it is compiled only where it is
/// used. But an optimised crate with debug assertions is often the dependency of one that is not
/// optimised, and must then compile the function itself.
pub fn entry_point() -> TokenStream {
    if is_optimised() {
        quote!(#[cfg_attr(not(debug_assertions), inline)])
    } else {
        quote!(#[inline])
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_last_level_counts() {
        for (line, expected) in [
            ("rustc --crate-name a src/main.rs -C debuginfo=2", false),
            ("rustc src/main.rs -C opt-level=3 -C debug-assertions=on", true),
            ("rustc src/main.rs -C opt-level=3 -Copt-level=0", false),
            ("rustc src/main.rs --codegen=opt-level=s", true),
            ("rustc -O main.rs", true),
            ("rust-analyzer-proc-macro-srv", true),
        ] {
            let arguments: Vec<_> = line.split(' ').map(str::to_owned).collect();
            assert_eq!(super::ask_for_optimisation(&arguments), expected, "{line}");
        }
    }
}
