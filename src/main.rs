//! The `whytype` command.

/// A view makes millions of short lines on one thread and frees them on another, at which the usual allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    whytype::cli::main()
}
