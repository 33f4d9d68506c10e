//! The stack in the module's memory must outlast the browser's own, whose overflow can be caught.

fn main() {
    println!("cargo::rustc-link-arg-cdylib=-zstack-size={}", 16 << 20);
}
