//! The commands and their flags. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::flags::{Destination, Program};
use super::language::{self, LanguageChoice};
use super::latex;
use super::programs::ExplainFormat;
use crate::request::Request;
use crate::source::Position;
use crate::source::limits::FUEL;

/// Shows why a program has its type
#[derive(Parser)]
#[command(name = "whytype", version, max_term_width = 100)]
#[command(after_help = format!("{}\n\nExamples:\n  whytype explain -l picoml -e \"fun f -> fun x -> f (f x)\"\n  \
    whytype explain -l stlc -e '\\x:int. x + 1'\n\n\
    Exit status: 0 fine; 1 an error in the program; 2 bad usage or I/O; 3 past a limit, or unsupported", language::help()))]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the types of programs, or what is wrong with them
    #[command(after_help = "Example:\n  whytype check twice.pml")]
    Check {
        /// The programs; - is standard input
        #[arg(value_name = "FILE", required_unless_present = "text")]
        files: Vec<PathBuf>,
        /// The text of a program, in place of files
        #[arg(short = 'e', value_name = "TEXT", conflicts_with = "files", allow_hyphen_values = true)]
        text: Option<String>,
        /// A language's name or a rule book's path, if a file's extension does not tell it
        #[arg(short, long, hide_possible_values = true)]
        lang: Option<LanguageChoice>,
        /// Print one JSON object for each program, one a line
        #[arg(long)]
        json: bool,
        /// Print the typed syntax tree (Flang)
        #[arg(long)]
        ast: bool,
        /// Start from this context, as in "f : int -> int" (repeatable)
        #[arg(long, value_name = "NAME : TYPE")]
        assume: Vec<String>,
        #[command(flatten)]
        output: Destination,
    },

    /// Print the value of a program
    #[command(after_help = "Example:\n  whytype run -l picoml -e \"let double x = 2 * x in double 21\"")]
    Run {
        #[command(flatten)]
        program: Program,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// Allow this many rule applications
        #[arg(long, value_name = "N", default_value_t = FUEL)]
        fuel: u64,
        /// For a rule book: start from this context, store or environment (repeatable)
        #[arg(long, value_name = "ENTRIES")]
        assume: Vec<String>,
        #[command(flatten)]
        output: Destination,
    },

    /// Print the derivation and the unification trace
    #[command(after_help = "Example:\n  whytype explain twice.pml --format html -o twice.html")]
    Explain {
        #[command(flatten)]
        program: Program,
        /// What to write
        #[arg(long, value_enum, default_value_t = ExplainFormat::Text)]
        format: ExplainFormat,
        /// For svg: the widest that the picture may be, in pt, mm, cm or in [default: 540pt]
        #[arg(long, value_name = "LENGTH", value_parser = latex::points)]
        width: Option<f64>,
        #[command(flatten)]
        output: Destination,
        #[command(flatten)]
        request: Request,
    },

    /// Print the derivation and the unification trace, or a lesson, as LaTeX
    #[command(after_help = "Example:\n  whytype latex twice.pml --as article -o twice.tex\n  pdflatex twice")]
    Latex(latex::Arguments),

    /// Walk through the derivation step by step, forwards and back
    #[command(after_help = "Example:\n  whytype step twice.pml")]
    Step {
        #[command(flatten)]
        program: Program,
        /// Read one command a line and print each step, even on a terminal
        #[arg(long)]
        plain: bool,
        #[command(flatten)]
        request: Request,
    },

    /// Print the reasons why one expression has its type
    #[command(after_help = "Example:\n  whytype why -l picoml -e \"fun n -> n + 1\" --at 1:10")]
    Why {
        #[command(flatten)]
        program: Program,
        /// The innermost expression at this place
        #[arg(long, value_name = "LINE:COL")]
        at: Position,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// Start from this context, as in "f : int -> int" (repeatable)
        #[arg(long, value_name = "NAME : TYPE")]
        assume: Vec<String>,
        #[command(flatten)]
        output: Destination,
    },

    /// Mark the derivations that students wrote, step by step
    #[command(after_help = "Example:\n  whytype grade answer.txt -l stlc --goal \"|- 1 + 2 : ?\"")]
    Grade(super::grade::Arguments),

    /// Print a language's rules, each with its explanation
    #[command(after_help = "Example:\n  whytype rules picoml T-App")]
    Rules(super::rules::Rules),

    /// Build a static site from lessons and programs
    #[command(after_help = "Example:\n  whytype site my-course -o public")]
    Site(super::site::Site),

    /// Write a small course to start from
    #[command(after_help = "Example:\n  whytype init my-course\n  whytype site my-course")]
    Init(super::site::Init),

    /// Preview a course with its playground, rebuilding it on every change
    #[command(after_help = "Example:\n  whytype serve my-course --port 8080")]
    Serve(super::serve::Serve),

    /// Print a script that completes whytype's commands and flags in a shell
    #[command(
        after_help = "Example:\n  source <(whytype completions bash)\n  whytype completions powershell | Out-String | Invoke-Expression"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
