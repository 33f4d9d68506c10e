//! Where a view stands, and so where its links lead.

#[derive(Clone, Default)]
pub(super) struct Placement {
    /// The page that has the rules. Without one, the view fills a page and has its rules with it.
    pub reference: Option<String>,
    /// Keeps the anchors of several figures on one page apart.
    pub prefix: String,
    /// Whether it has half the usual width.
    pub narrow: bool,
}

impl Placement {
    pub fn address_of(&self, rule: &str) -> String {
        format!("{}#{rule}", self.reference.as_deref().unwrap_or_default())
    }
}
