//! The markup of a lesson's page that Markdown does not give.

use askama::Template;

use crate::lesson::Picture;
use crate::view::{Class, Listing};

#[derive(Template)]
#[template(path = "site/markup.html")]
pub enum Markup<'a> {
    /// With the markup of its caption.
    Code(Listing<'a>, &'a str),
    /// Markup, and that of its caption.
    Captioned(&'a str, &'a str),
    /// MathML on a line of its own.
    Displayed(&'a str),
    /// With its address in the site, and its description.
    Picture(&'a Picture, &'a str, &'a str),
    Anchor(&'a str),
    /// The name of the element, and its class or nothing.
    Start(&'a str, &'a str),
    /// Whether it starts open.
    DetailsStart(bool),
    TableStart,
    End(&'a str),
}

fn colour(class: &Class) -> Option<&'static str> {
    match class {
        Class::Keyword => Some("keyword"),
        Class::Literal => Some("literal"),
        Class::Comment => Some("comment"),
        _ => None,
    }
}
