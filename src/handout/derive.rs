//! A `derive` block on paper: the goal with room to write, or its tree.

use askama::Template;

use crate::lesson::{Derive, Finding};
use crate::render::fill;
use crate::render::latex::{self, Options};
use crate::view::{self, Portion, Scene};

/// The room for one step in handwriting, and for all of them, in points.
const STEP: usize = 30;
const MOST: usize = 420;

#[derive(Template)]
#[template(path = "latex/derive.tex", syntax = "latex", escape = "none")]
struct Posed {
    goal: String,
    room: usize,
}

pub fn latex(derive: &Derive, options: &Options) -> Result<String, Finding> {
    if options.solution {
        let view = view::Options { omit: vec![Portion::Source, Portion::Verdict], ..view::Options::default() };
        return Ok(latex::embedded(&Scene::new(&derive.solution()?, &view)?, options)?);
    }
    Ok(fill(&Posed { goal: latex::prose(&derive.exercise.goal), room: (STEP * derive.exercise.height).min(MOST) }))
}
