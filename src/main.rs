//! The `whytype` command.

fn main() -> std::process::ExitCode {
    whytype::cli::main()
}
