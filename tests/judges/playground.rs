//! The browsers type into the playground. Needs `npm ci`, and the module from `scripts/build-playground`.

use crate::browser::in_browser;

#[test]
fn the_playground_explains_as_a_module_and_under_serve() {
    in_browser("playground");
}

#[test]
fn the_rules_can_be_edited_beside_the_program() {
    in_browser("rules");
}

#[test]
fn a_reader_derives_a_goal_in_the_page() {
    in_browser("derive");
}

#[test]
fn an_edit_reaches_an_open_page() {
    in_browser("serve");
}
