//! The markup of a lesson's page that Markdown does not give.

use askama::Template;

#[derive(Template)]
#[template(path = "site/element.html")]
pub enum Element<'a> {
    Code(&'a str),
    /// MathML on a line of its own.
    Displayed(&'a str),
    TableStart,
    /// Of figures that stand side by side.
    RowStart,
    /// Of a table or a row.
    End,
}
