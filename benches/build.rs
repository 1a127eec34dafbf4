//! Builds the C peers of the benchmark, if they are asked for.

fn main() {
    println!("cargo::rerun-if-changed=benches/speed/c_peers.cpp");
    #[cfg(feature = "c-peers")]
    {
        cc::Build::new()
            .cpp(true)
            .cargo_metadata(false)
            .file("benches/speed/c_peers.cpp")
            .compile("c_peers");
        println!("cargo::rustc-link-search={}", std::env::var("OUT_DIR").expect("set by Cargo"));
    }
}
