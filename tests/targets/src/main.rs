//! Checks p2e against reference values, and prints a digest of the bits of all its results.

#![cfg_attr(not(unix), no_std, no_main)]

mod checks;
#[path = "../../support/number.rs"]
mod number;
mod routes;

#[cfg(unix)]
fn main() {
    p2e::__private::for_each_level(|level| println!("{:016x} {level}", checks::all()));
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    semihosting::println!("{:016x}", checks::all());
    semihosting::process::exit(0)
}

#[cfg(target_family = "wasm")]
mod wasm {
    use core::fmt::{self, Write};

    #[link(wasm_import_module = "env")]
    unsafe extern "C" {
        safe fn put(byte: u8);
    }

    struct Host;

    impl Write for Host {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.bytes().for_each(|byte| put(byte));
            Ok(())
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn run() {
        writeln!(Host, "{:016x}", crate::checks::all()).ok();
    }

    #[panic_handler]
    fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
        writeln!(Host, "{info}").ok();
        core::arch::wasm32::unreachable()
    }
}
