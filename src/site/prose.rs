//! Plain text for summaries and the search.

use crate::source::visible;

pub fn first_sentence(text: &str) -> String {
    let text = squeeze(text);
    let end = [". ", "? "].iter().filter_map(|stop| text.find(stop)).min();
    text[..end.map_or(text.len(), |end| end + 1)].to_owned()
}

/// With one space between words.
pub fn squeeze(text: &str) -> String {
    visible(text).split_whitespace().collect::<Vec<_>>().join(" ")
}
