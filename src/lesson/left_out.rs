//! Why a file of a course is not published.

use std::collections::BTreeMap;

/// So many files are named for each reason.
const LISTED: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    Draft,
    Excluded,
    Underscore,
    Exercise,
    UsedByUnpublished,
}

impl Reason {
    pub fn words(self) -> &'static str {
        match self {
            Self::Draft => "a draft",
            Self::Excluded => "excluded in site.toml",
            Self::Underscore => "starts with `_`, and nothing links to it",
            Self::Exercise => "its page would answer an exercise",
            Self::UsedByUnpublished => "only unpublished lessons use it",
        }
    }
}

/// A sentence for each reason.
pub fn sentences(left_out: &BTreeMap<String, Reason>) -> Vec<String> {
    let mut by_reason = BTreeMap::<Reason, Vec<&str>>::new();
    left_out.iter().for_each(|(path, reason)| by_reason.entry(*reason).or_default().push(path));
    let sentence = |(reason, paths): (Reason, Vec<&str>)| {
        let more = if paths.len() > LISTED { format!(" and {} more", paths.len() - LISTED) } else { String::new() };
        format!("Left out ({}): {}{more}", reason.words(), paths[..paths.len().min(LISTED)].join(", "))
    };
    by_reason.into_iter().map(sentence).collect()
}
