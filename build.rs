//! Tells cargo what it cannot see for itself.

fn main() {
    // The bundled course is embedded in the binary, so a change to it must cause a rebuild.
    println!("cargo::rerun-if-changed=site");
    println!("cargo::rerun-if-changed=examples");
    // `cargo fuzz` sets this.
    println!("cargo::rustc-check-cfg=cfg(fuzzing)");
}
