//! What every page has around its content.

use askama::Template;

use super::{assets, signs};

/// What surrounds the content of a page.
#[derive(Template)]
#[template(path = "html/page.html")]
pub struct Page<'a> {
    pub title: &'a str,
    /// Without a site, the page stands alone and holds its own style and script.
    pub site: Option<Site<'a>>,
    /// Markup.
    pub content: &'a str,
}

impl Page<'_> {
    /// A user's text cannot pass for this, as its quotes are escaped.
    fn is_exercise(&self) -> bool {
        self.content.contains(r#"class="workspace exercise""#)
    }

    fn has_rare_signs(&self) -> bool {
        self.content.chars().any(signs::is_rare)
    }
}

pub struct Site<'a> {
    pub title: &'a str,
    /// Of its text, as in `de-CH`.
    pub language: &'a str,
    /// From the page to the site's top folder: empty, or ending in `/`.
    pub root: String,
    pub menu: &'a [Link],
}

#[derive(Clone)]
pub struct Link {
    pub text: String,
    pub address: String,
}
