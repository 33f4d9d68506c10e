//! What kind of LaTeX to write, and for what page.

use crate::view::Portion;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Package {
    #[default]
    Ebproof,
    Bussproofs,
    Mathpartir,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Wrapper {
    /// To \input into your own document
    #[default]
    Fragment,
    /// A document that compiles alone
    Article,
    /// A document that is cropped to its content
    Figure,
    /// Slides that show one step after the other
    Beamer,
    /// Just the frames of those slides, to \input into your own talk
    Frames,
}

/// The size option of the document class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Size {
    #[default]
    #[cfg_attr(feature = "cli", value(name = "10pt", alias = "10"))]
    Ten = 10,
    #[cfg_attr(feature = "cli", value(name = "11pt", alias = "11"))]
    Eleven = 11,
    #[cfg_attr(feature = "cli", value(name = "12pt", alias = "12"))]
    Twelve = 12,
    #[cfg_attr(feature = "cli", value(name = "14pt", alias = "14"))]
    Fourteen = 14,
    #[cfg_attr(feature = "cli", value(name = "17pt", alias = "17"))]
    Seventeen = 17,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub package: Package,
    pub wrapper: Wrapper,
    pub size: Size,
    /// In points, if not those of the document class.
    pub width: Option<f64>,
    pub height: Option<f64>,
    /// Whether slides take one rule and one step of the solver at a time.
    pub every_step: bool,
    /// What the figures of a lesson leave out.
    pub omit: Vec<Portion>,
    /// Whether the exercises of a lesson are filled in.
    pub solution: bool,
}

impl Size {
    pub fn points(self) -> f64 {
        f64::from(self as u8)
    }

    /// How much wider and taller than at 10pt a formula is, at most.
    pub(super) fn scale(self) -> (f64, f64) {
        match self {
            Self::Ten => (1.0, 1.0),
            Self::Eleven => (1.115, 1.14),
            Self::Twelve => (1.22, 1.22),
            Self::Fourteen => (1.46, 1.46),
            Self::Seventeen => (1.75, 1.84),
        }
    }
}

impl Options {
    /// Whether the file compiles by itself.
    pub fn is_document(&self) -> bool {
        !matches!(self.wrapper, Wrapper::Fragment | Wrapper::Frames)
    }

    /// In points.
    pub fn line_width(&self) -> f64 {
        self.width.unwrap_or(match (self.wrapper, self.size) {
            (Wrapper::Beamer, _) => 407.0,
            (Wrapper::Frames, _) => 307.0,
            (_, Size::Ten) => 345.0,
            (_, Size::Eleven) => 360.0,
            (_, Size::Twelve | Size::Fourteen | Size::Seventeen) => 390.0,
        })
    }

    /// In points: the text of a page, or what a slide has below its title.
    pub(super) fn page_height(&self) -> f64 {
        self.height.unwrap_or(match (self.wrapper, self.size) {
            (Wrapper::Beamer | Wrapper::Frames, Size::Fourteen) => 205.0,
            (Wrapper::Beamer | Wrapper::Frames, Size::Seventeen) => 195.0,
            (Wrapper::Beamer | Wrapper::Frames, _) => 215.0,
            (_, Size::Ten) => 550.0,
            (_, Size::Fourteen | Size::Seventeen) => 510.0,
            _ => 541.0,
        })
    }

    pub fn is_slides(&self) -> bool {
        matches!(self.wrapper, Wrapper::Beamer | Wrapper::Frames)
    }
}

impl Package {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Ebproof => "ebproof",
            Self::Bussproofs => "bussproofs",
            Self::Mathpartir => "mathpartir",
        }
    }
}
