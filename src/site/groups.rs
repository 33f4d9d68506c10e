//! The languages of a site, in the groups in which its lists show them.

use crate::lang::Language;
use crate::lang::registry::Origin;
use crate::lesson::Edition;

/// The languages under their headings.
pub type Groups<'a> = Vec<(&'static str, Vec<&'a Language>)>;

/// The languages of `edition` that are `wanted`.
pub fn groups<'a>(edition: &'a Edition, wanted: impl Fn(&Language) -> bool) -> Groups<'a> {
    let headings =
        [("This course", Origin::Own), ("Built in", Origin::BuiltIn), ("Bundled rule books", Origin::Bundled)];
    let group = |(heading, origin)| (heading, edition.registry.of_origin(origin).filter(|it| wanted(it)).collect());
    headings.into_iter().map(group).filter(|group: &(_, Vec<_>)| !group.1.is_empty()).collect()
}
