//! The screen on ratatui's test backend, driven by keys.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::Modifier;

use super::*;
use crate::derivation::Recording;
use crate::lang::Task;
use crate::step::Stepper;
use crate::tests::{examples, record};
use crate::view::Options;

fn screen(recording: &Recording) -> Screen<'_> {
    Screen::new(Stepper::new(recording, &Options::default()).unwrap().unwrap(), true)
}

fn press(screen: &mut Screen<'_>, keys: &str) {
    for key in keys.chars() {
        assert!(screen.press(if key == '\n' { KeyCode::Enter } else { KeyCode::Char(key) }.into()));
    }
}

fn shown(screen: &Screen<'_>, width: u16, height: u16) -> TestBackend {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| screen.draw(frame)).unwrap();
    terminal.backend().clone()
}

fn after(language: &str, task: Task, program: &str, keys: &str) -> String {
    let recording = record(language, task, program);
    let mut screen = screen(&recording);
    press(&mut screen, keys);
    shown(&screen, 80, 24).to_string()
}

const TWICE: &str = "fun f -> fun x -> f (f x)";

#[test]
fn a_rule_is_applied() {
    insta::assert_snapshot!(after("picoml", Task::Check, TWICE, "rT-App\nr\no"));
}

#[test]
fn the_solver_takes_a_step() {
    insta::assert_snapshot!(after("picoml", Task::Check, TWICE, "uu"));
}

#[test]
fn the_store_grows() {
    insta::assert_snapshot!(after("simplescala", Task::Check, "n => n + 1", "u"));
}

#[test]
fn a_failure_says_why() {
    insta::assert_snapshot!(after("picoml", Task::Check, "fun n -> if n then n + 1 else 0", "fw"));
}

#[test]
fn a_tall_rule_takes_room_from_the_other_panes() {
    insta::assert_snapshot!(after("flang", Task::Check, "data T with con A con B;\n0", "rDef-Data\no"));
}

#[test]
fn every_rule_is_whole_on_a_screen_of_24_rows() {
    for rule in crate::tests::languages().iter().flat_map(|language| language.calculus.book().rules()) {
        for screen in [Rect::new(0, 0, 80, 24), Rect::new(0, 0, 160, 24)] {
            let pane = |rule| Panes::new(screen, Subject::Rule, Needs { rule, ..Needs::default() }).rule;
            let width = pane(0).width;
            let schema = crate::step::card::schema(rule, width);
            let rows = pane(schema.len() as u16 + 1).height - 1;
            assert!(schema.len() <= rows.into(), "{} has {} rows", rule.name, schema.len());
            assert!(schema.iter().all(|line| Row::raw(line).width() <= width.into()), "{}", rule.name);
        }
    }
}

#[test]
fn a_long_line_of_source_breaks_between_words() {
    let screen = after("picoml", Task::Check, "(* A function cannot be its own argument. *) 1", "");
    assert!(screen.contains("\"  argument. *) 1"), "{screen}");
}

#[test]
fn keys_toggle_list_and_complain() {
    let after = |keys| after("picoml", Task::Check, TWICE, keys);
    assert!(
        after("g9\n").contains("f : α₁") && after("g9\ns").contains("f : 'a → 'a") && after("g9\nss") == after("g9\n")
    );
    assert!(KEYS.iter().all(|(_, what)| after("?").contains(what)) && after("?x") == after(""));
    assert!(
        after("f").contains("Nothing fails")
            && after("g99\n").contains("no step 99")
            && after("rT-If\n").contains("not used")
    );
    assert!(after(">").contains("step 30/30") && after("><").contains("step 1/30"));
    assert!(after("rT-Var\nw").contains("Why f has type 'a -> 'a"));
}

#[test]
fn the_current_span_is_marked() {
    let recording = record("picoml", Task::Evaluate { fuel: 100 }, "let é = 1 in\n\té + 22");
    let mut screen = screen(&recording);
    press(&mut screen, "rE-Binop\n");
    let backend = shown(&screen, 80, 24);
    let marked = backend.buffer().content[80..].iter().filter(|cell| cell.modifier.contains(Modifier::REVERSED));
    assert_eq!(marked.map(|cell| cell.symbol()).collect::<String>(), "é + 22");
}

const EACH: &str = "let rec each fs v = match fs with [] -> [] | g :: gs -> g v :: each gs v";

fn each_after(keys: &str, width: u16, height: u16) -> String {
    let recording = record("picoml", Task::Check, EACH);
    let mut screen = screen(&recording);
    press(&mut screen, keys);
    shown(&screen, width, height).to_string()
}

#[test]
fn the_last_step_shows_the_finished_tree() {
    let screen = each_after(">", 160, 50);
    assert_eq!([screen.matches("─ T-").count(), screen.matches("─ P-").count()], [16, 2], "{screen}");
    assert!(!screen.contains("more row") && !screen.contains("in each"), "{screen}");
}

#[test]
fn what_is_cut_off_is_marked_and_can_be_scrolled_to() {
    let (top, bottom) = (each_after(">", 80, 24), each_after(&format!(">{}", "j".repeat(20)), 80, 24));
    assert!(top.contains("T-Rec") && top.contains("more rows (j scrolls)") && !top.contains("k scrolls"), "{top}");
    assert!(bottom.contains("more rows (k scrolls)") && !bottom.contains("j scrolls"), "{bottom}");
    assert_eq!(each_after(">jk", 80, 24), top);
}

#[test]
fn the_solver_has_room_for_all_its_constraints() {
    let screen = each_after("u", 80, 24);
    assert!(["c₂:", "c₅:", "c₈:"].iter().all(|name| screen.contains(name)), "{screen}");
}

#[test]
fn f_goes_to_the_step_that_has_no_solution() {
    let screen = after("picoml", Task::Check, "fun pick -> (pick \"s\", pick ())", "f");
    assert!(
        screen.contains("Rule Clash") && screen.contains("no solution ✗") && screen.contains("w why it fails"),
        "{screen}"
    );
}

#[test]
fn a_sign_that_is_typed_with_alt_gr_is_a_key_like_any_other() {
    let recording = record("picoml", Task::Check, TWICE);
    let mut screen = screen(&recording);
    assert!(screen.press(KeyEvent::new(KeyCode::Char('>'), KeyModifiers::CONTROL | KeyModifiers::ALT)));
    assert!(screen.stepper.is_last());
}

thread_local! {
    /// For each language.
    static EXAMPLES: Vec<Vec<Recording>> = crate::tests::languages().iter().map(examples).collect();
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(0), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_route_to_a_step_gives_the_same_screen_of_any_size(
        language: Index,
        example: Index,
        route in prop::collection::vec(select(&["n", "nnnnn", "b", "o", "O", "<", ">", "u", "f", "ss", "wx", "g7\n"][..]), 0..25),
        (width, height) in (0..170u16, 0..50u16),
    ) {
        EXAMPLES.with(|all| {
            let recording = example.get(language.get::<Vec<Recording>>(all));
            let (mut wanderer, mut direct) = (screen(recording), screen(recording));
            for keys in route {
                press(&mut wanderer, keys);
                shown(&wanderer, width, height);
            }
            press(&mut wanderer, "x");
            let steps = wanderer.stepper.index();
            press(&mut direct, &"n".repeat(steps));
            prop_assert_eq!(shown(&wanderer, width, height), shown(&direct, width, height));
            Ok(())
        })?;
    }
}

#[test]
fn a_reduction_sequence_stands_in_for_the_source() {
    let factorial = r"(fix fact:int -> int. \n:int. if n < 2 then 1 else n * fact (n - 1)) 2";
    insta::assert_snapshot!(after("stlc", Task::Evaluate { fuel: 100 }, factorial, "rE-IfFalse\n"));
}
