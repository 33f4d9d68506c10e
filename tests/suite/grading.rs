//! `whytype grade`: what it says of each slip, the score, a whole class, and the marked tree.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Ran, folder_with, on, whytype, whytype_in};

const RIGHT: &str = "|- 1 + 2 : int by T-Plus\n  |- 1 : int by T-Int\n  |- 2 : int by T-Int\n";
const WRONG: &str = "|- 1 + 2 : int by T-Plus\n  |- 1 : int by T-Int\n  |- 2 : int by T-Bool\n";

/// A book, a derivation, and the slip of its first wrong step.
const SLIPS: &[(&str, &str, &str)] = &[
    ("stlc", "|- 1 : int by t-int", "unknown-rule"),
    ("stlc", "|- true : bool by T-Int", "other-rule"),
    ("stlc", "|- 1 + 2 : int by T-Plus\n  |- 2 : int ?\n  |- 1 : int ?", "swapped-premises"),
    ("stlc", "f : bool -> int |- f true : int by T-App\n  f : bool -> int |- true : bool ?", "missing-premise"),
    ("stlc", "|- 1 + 2 : int by T-Plus\n  |- 1 : int ?\n  |- 3 : int ?\n  |- 2 : int ?", "extra-premise"),
    ("stlc", "y : bool |- \\x:int. 1 : int -> int by T-Abs\n  y : bool |- 1 : int ?", "missing-binding"),
    ("stlc", "x : bool |- \\x:int. x : int -> int by T-Abs\n  x : int |- x : int by T-Var", "missing-binding"),
    ("stlc", "y : int |- x : int by T-Var", "missing-binding"),
    ("stlc", "|- fst (1, 2) : int by T-Fst\n  z : int |- (1, 2) : int * int ?", "extra-binding"),
    ("stlc", "y : bool |- \\x:int. x : int -> int by T-Abs\n  x : int, y : bool |- x : int ?", "misordered-context"),
    ("stlc", "x : int, x : bool |- x : int by T-Var", "shadowed-binding"),
    ("hm", "x : forall 'a. 'a list, x : bool |- x : int list by Var", "shadowed-binding"),
    (
        "tests/books/copl/EvalML2.md",
        "x = 1, x = 2 |- x evalto 1 by E-Var2 { x = 1 |- x evalto 1 ? }",
        "shadowed-binding",
    ),
    ("stlc", "6 * 7 --> 48 by E-Times", "arithmetic"),
    ("stlc", "2 < 1 --> true by E-Less", "arithmetic"),
    (
        "hm",
        "x : 'a |- let y = x in y : int by Let\n  x : 'a |- x : 'a ?\n  x : 'a, y : forall 'b. 'b |- y : int ?",
        "generalization",
    ),
    ("hm", "|- let y = 1 in y : bool by Let\n  |- 1 : int ?\n  y : forall 'a. 'a |- y : bool ?", "generalization"),
    ("hm", "f : forall 'a. 'a -> 'a |- f : int -> bool by Var", "instance"),
    ("systemf", "x : a |- /\\a. x : forall a. a by T-Gen\n  x : a |- x : a ?", "not-fresh"),
    ("stlc", "(\\x:int -> int. \\y:int. x) (\\z:int. y) --> \\y:int. \\z:int. y by E-Beta", "capture"),
    ("stlc", "x : int |- \\y:int. x : int -> int by T-Abs\n  x : int, x : int |- x : int ?", "capture"),
    ("imp", "|- 1 / 0 ==> 0 by Divide\n  |- 1 ==> 1 ?\n  |- 0 ==> 0 ?", "arithmetic"),
    ("stlc", "(\\x:int. x + x) 1 --> 1 + x by E-Beta", "mismatch"),
    ("stlc", "(\\x:int. x) (1 + 2) --> 1 + 2 by E-Beta", "mismatch"),
    ("stlc", "|- 1 : bool by T-Int", "mismatch"),
    ("stlc", "f : int -> int |- f : int -> bool by T-Var", "mismatch"),
    ("stlc", "|- \\x:int. x : int -> int by T-Abs\n  y : int |- y : bool ?", "mismatch"),
    ("stlc", "|- fst (fst p) : int by T-Fst\n  |- p : (int * int) * int ?", "mismatch"),
    (
        "stlc",
        "G = f : int -> int\nG |- f true : int by T-App\n  G |- f : int -> int ?\n  G |- true : bool ?",
        "mismatch",
    ),
    ("imp", "x |-> 1 |- x := 2 ==> x |-> 1, x |-> 2 by Assign\n  x |-> 1 |- 2 ==> 2 by Num", "extra-binding"),
    ("stlc", "1 + 2 + 3 --> 3 + 3 by E-PlusL\n  1 + 2 --> 3 by E-Plus\n3 + 4 --> 7 by E-Plus", "other-goal"),
];

fn grade(book: &str, derivation: &str, options: &[&str]) -> Ran {
    on(book, "grade", derivation, options)
}

fn graded(book: &str, derivation: &str, options: &[&str]) -> Value {
    grade(book, derivation, &[options, &["--json"]].concat()).json()
}

/// Each derivation, over what is said of its wrong steps.
fn feedback<'a>(cases: impl Iterator<Item = (&'a str, &'a str)>, options: &[&str]) -> String {
    let shown = |(book, derivation): (&str, &str)| {
        let said = grade(book, derivation, options).out;
        let remarks = said.split("\n\n").filter(|part| !part.starts_with("open goal") && !part.starts_with("<stdin>"));
        format!("{derivation}\n\n{}\n", remarks.collect::<Vec<_>>().join("\n\n"))
    };
    cases.map(shown).collect::<Vec<_>>().join("\n════\n")
}

#[test]
fn the_usual_slips_are_known_by_name() {
    for &(book, derivation, slip) in SLIPS {
        let result = graded(book, derivation, &[]);
        let wrong = result["steps"].as_array().unwrap().iter().find(|step| step["status"] == "wrong");
        assert_eq!(wrong.map(|step| &step["slip"]), Some(&json!(slip)), "{derivation}\n{result}");
    }
}

#[test]
fn feedback_with_the_answer() {
    insta::assert_snapshot!(feedback(SLIPS.iter().map(|case| (case.0, case.1)), &[]));
}

#[test]
fn feedback_with_only_the_reason() {
    insta::assert_snapshot!(feedback(SLIPS.iter().map(|case| (case.0, case.1)), &["--hints", "reason"]));
}

#[test]
fn marks_alone_tell_nothing_more() {
    let step = &graded("stlc", "6 * 7 --> 48 by E-Times", &["--hints", "marks"])["steps"][0];
    let underline = [[1, 17], [1, 24]];
    let expected = json!({"line": 1, "rule": "E-Times", "status": "wrong", "message": "this step is wrong", "slip": null, "notes": [], "underline": underline});
    assert_eq!(*step, expected);
}

#[test]
fn syntax_errors() {
    let texts = [
        "",
        "|- 1 + 2 : int by T-Plus\n  |- 1 : int\n  |- 2 : int by T-Int",
        "|- 1 + : int by T-Plus",
        "|- 1 : by T-Int",
        "|- 1 : ? by T-Int",
        "G |- x : int by T-Var",
        "G = x int\nG |- x : int by T-Var",
        "G = x : int\nG = x : bool\nG |- x : int by T-Var",
        "|- 1 + 2 : int by T-Plus\n|- 1 : int by T-Int",
        "|- 1 + 2 : int by T-Plus {\n  |- 1 : int by T-Int {}\n  |- 2 : int by T-Int {}\n}",
        "|- 1 + 2 : int by T-Plus {\n  |- 1 : int;\n  |- 2 : int by T-Int {}\n}",
        "|- 1 + 2 : int by T-Plus {\n  |- 1 : int ?;\n  |- 2 : int by T-Int {}\n",
    ];
    for text in texts {
        assert_eq!(graded("stlc", text, &[])["verdict"], "syntax-error", "{text}");
    }
    insta::assert_snapshot!(feedback(texts.into_iter().map(|text| ("stlc", text)), &[]));
}

#[test]
fn what_is_right_may_be_written_in_many_ways() {
    for (book, derivation) in [
        ("stlc", "\u{feff}⊢\u{a0}λx:int.x:int→int\tby (T-Abs)\r\n\tx:int⊢x:int   by [T-Var] // done\r\n"),
        ("stlc", "{} |- \\x:int. x : int -> int by T-Abs { y : int |- y : int by T-Var {}; }"),
        ("stlc", "T = int -> int\nΓ₁ = f : T\nΓ₁ ⊢ λx:T. f : T → T by T-Abs\n  Γ₁, x : T ⊢ f : T by T-Var"),
        ("stlc", "(\\x:int -> int. \\y:int. x) (\\z:int. y) --> \\w:int. \\z:int. y by E-Beta"),
        ("stlc", "1 + 2 + 3 --> 3 + 3 by E-PlusL\n  1 + 2 --> 3 by E-Plus\n3 + 3 --> 6 by E-Plus"),
        ("hm", "|- let x = [] in 1 : int by Let\n  |- [] : ’a list by Nil\n  x : 'a list |- 1 : int by Int"),
        (
            "hm",
            "|- let x = [] in 1 : int by Let\n  |- [] : 'a list by Nil\n  x : forall 'c 'b. 'b list |- 1 : int by Int",
        ),
    ] {
        grade(book, derivation, &[]).ok();
    }
}

#[test]
fn a_sign_of_the_book_starts_no_comment() {
    let book = "# C\n```syntax\nx : name\ne ::= x | *e\n  | e // e\n```\n```judgment\ne ok\n```\n```rule\n---- Any\ne ok\n```\n";
    let folder = folder_with(&[("c.md", book)]);
    whytype_in(folder.path(), &["grade", "-l", "c.md", "-e", "(*p) // q ok by Any"], b"").ok();
}

#[test]
fn a_goal_may_be_a_judgment_or_a_program() {
    for (goal, verdict) in
        [("|- 1 + 2 : int", "correct"), ("|- 1 + 2 : ?", "correct"), ("1 + 2", "correct"), ("2 + 1", "wrong")]
    {
        assert_eq!(graded("stlc", RIGHT, &["--goal", goal])["verdict"], verdict, "{goal}");
    }
    grade("stlc", RIGHT, &["--goal", "|- 1 +"]).assert_fails(2, "the goal is no judgment");
}

#[test]
fn a_missing_input_is_reported_when_the_marks_go_to_a_file() {
    let folder = folder_with(&[("ann.txt", RIGHT), ("marks.csv", "earlier")]);
    let marks = || fs::read_to_string(folder.path().join("marks.csv")).unwrap();
    let run = |files: &[&str]| {
        whytype_in(
            folder.path(),
            &[&["grade", "-l", "stlc", "--format", "csv", "-o", "marks.csv"], files].concat(),
            b"",
        )
    };
    run(&["clas"]).assert_fails(2, "cannot read clas: there is no such file or folder");
    assert_eq!(marks(), "earlier");
    run(&["ann.txt", "bo.txt"]).assert_fails(2, "not every file could be read; marks.csv says which");
    assert!(marks().contains("ann.txt,correct") && marks().contains("bo.txt,unreadable"));
}

#[test]
fn a_control_character_in_the_name_of_a_rule_reaches_no_output() {
    for format in ["text", "table", "csv", "html", "svg", "latex"] {
        let ran = grade("stlc", "|- 1 : int by T-\u{1b}Int", &["--format", format]);
        assert!(ran.status == 1 && !ran.out.is_empty() && !ran.out.contains('\u{1b}'), "{format}: {}", ran.err);
    }
}

#[test]
fn a_built_in_checker_names_the_nearest_book() {
    grade("picoml", RIGHT, &[]).assert_fails(2, "the nearest bundled book is `hm`");
    on("flang", "explain", "1", &["--format", "outline"]).assert_fails(2, "`systemf`");
}

#[test]
fn the_score_is_for_right_steps_that_lead_to_the_goal() {
    let score = |book: &str, goal: &str, derivation: &str| graded(book, derivation, &["--goal", goal])["score"].clone();
    assert_eq!(score("stlc", "1 + 2", RIGHT), 1.0);
    assert_eq!(score("stlc", "1 + 2", WRONG), 0.6667);
    assert_eq!(score("stlc", "2 + 1", RIGHT), 0.0);
    // An open goal costs all the steps that it stands for.
    assert_eq!(
        score("stlc", "fst (1 + 2, 3)", "|- fst (1 + 2, 3) : int by T-Fst\n |- (1 + 2, 3) : int * int ?"),
        0.1667
    );
    // A slip costs only the steps that it touches.
    assert_eq!(score("stlc", "1 + 2", &RIGHT.replace("2 : int by T-Plus", "2 : int by T-Minus")), 0.6667);

    let started = "|- 1 + 2 : int by T-Plus\n  |- 1 : int by T-Int\n";
    let padding =
        "  |- 7 + 8 : int by T-Plus\n    |- 7 : int by T-Int\n    |- 8 : int by T-Int\n  |- 1 : int by T-Int\n";
    assert_eq!(score("stlc", "1 + 2", started), 0.3333);
    assert_eq!(score("stlc", "1 + 2", &format!("{started}{padding}")), 0.3333);

    let (book, goal) = ("tests/books/copl/ReduceNatExp.md", "Z + Z -*-> Z");
    let detour = format!("{goal} by MR-Multi {{ Z + Z -*-> Z + Z by MR-Zero {{}}; {goal} ? }}");
    assert_eq!(score(book, goal, &detour), 0.0);

    let (book, goal) = ("tests/books/copl/CompareNat1.md", "Z is less than S(S(Z))");
    let by_way_of = |n: &str, first: &str| {
        format!("{goal} by L-Trans {{ Z is less than {n} {first}; {n} is less than S(S(Z)) ? }}")
    };
    assert_eq!(score(book, goal, &by_way_of("S(Z)", "by L-Succ {}")), 0.6667);
    assert_eq!(score(book, goal, &by_way_of("S(S(S(Z)))", "?")), 0.0);
}

#[test]
fn a_class_gives_one_table_whatever_is_handed_in() {
    let huge = "|- 1 : int by T-Int\n".repeat(500_000);
    let files = [
        ("class/=cmd|'x',\"y\";@z.txt", RIGHT),
        ("class/.hidden", ""),
        ("class/bo/answer.txt", WRONG),
        ("class/cy.txt", "|- 1 + 2 : int ?"),
        ("class/di.txt", "|- 1 + 2 by T-Plus"),
        ("class/ed.docx", "PK\0\0\u{1}"),
        ("class/flo.txt", &huge),
    ];
    let folder = folder_with(&files);
    let run = |arguments: &[&str]| {
        let all = [&["grade", "-l", "stlc", "--goal", "1 + 2"], arguments].concat();
        whytype_in(&folder.path().join("class"), &all, b"")
    };
    let (table, csv) = (run(&[".", "gone.txt"]), run(&[&files[0].0[6..], "bo", "di.txt", "--format", "csv"]));
    assert_eq!((table.status, csv.status), (2, 1));
    insta::assert_snapshot!(table.out + "\n" + &csv.out);
    assert_eq!(run(&[".", "--json"]).out.lines().count(), 6);

    assert_eq!(run(&[".", "--format", "html", "-o", "back"]).status, 2);
    let page = fs::read_to_string(folder.path().join("class/back/bo-answer.html")).unwrap();
    assert!(page.contains("T-Int would fit"));
    run(&["cy.txt", "-o", "cy.txt"]).assert_fails(2, "is the input too");
}

#[test]
fn autograders_get_their_results() {
    let folder = folder_with(&[("a.txt", RIGHT), ("b.txt", WRONG), ("c.txt", "|- by")]);
    let results = |format: &str, files: [&str; 2]| {
        let arguments = ["grade", "-l", "stlc", "--points", "3", "--format", format, files[0], files[1]];
        whytype_in(folder.path(), &arguments, b"").ok()
    };
    let all = [("gradescope", "b.txt"), ("prairielearn", "b.txt"), ("prairielearn", "c.txt")];
    insta::assert_snapshot!(all.map(|(format, other)| results(format, ["a.txt", other])).concat());
}

#[test]
fn the_marked_tree_is_shown_in_every_format() {
    let derivation = "|- 1 + (2 + 3) : int by T-Plus\n  |- 1 : int by <i>\\Num\n  |- 2 + 3 : int ?";
    let shown = |command: &str, options: &[&str]| {
        let ran = on("stlc", command, derivation, &[options, &["--derivation"]].concat());
        assert_eq!(ran.status, 1, "{}", ran.err);
        ran.out
    };
    insta::assert_snapshot!(shown("explain", &[]) + &shown("latex", &["--omit", "source"]));
    let graph: Value = serde_json::from_str(&shown("explain", &["--format", "json"])).unwrap();
    let statuses: Vec<_> = graph["nodes"].as_array().unwrap().iter().map(|node| &node["status"]).collect();
    assert_eq!(statuses, ["holds", "failed", "not-reached"]);
    for format in ["html", "svg"] {
        let markup = shown("explain", &["--format", format]);
        assert!(markup.contains("Num") && !markup.contains("<i>\\"), "{format}");
    }
    assert!(shown("explain", &["--format", "dot"]).contains("Num"));
}

#[test]
fn the_outline_of_a_derivation() {
    let outline = whytype(&["explain", "-l", "stlc", "-e", "(\\x:int. x + 1) 2", "--format", "outline"]).ok();
    insta::assert_snapshot!(outline);
    assert_eq!(on("stlc", "explain", "1 2", &["--format", "outline"]).out, "");
}

#[test]
fn a_derive_block_needs_a_book_and_a_goal_that_can_be_derived() {
    let build = |block: &str, command: &[&str]| {
        let folder = folder_with(&[("course/one.md", &format!("# One\n```{block}\n```\n"))]);
        whytype_in(folder.path(), command, b"")
    };
    let site = |block: &str| build(block, &["site", "course"]);
    site("stlc derive\n|- 1 : bool").assert_fails(2, "no derivation of this goal");
    site("stlc derive\n|- 1 :").assert_fails(2, "the goal is no judgment");
    site("stlc derive hints=all\n1").assert_fails(2, "marks, reason, answer");
    site("picoml derive\n1").assert_fails(0, "the nearest bundled book is `hm`");

    let notes = |options: &[&str]| build("stlc derive\n1 < 2", &[&["latex", "course/one.md"], options].concat()).ok();
    let (sheet, key) = (notes(&[]), notes(&["--solution"]));
    assert!(sheet.contains("\\vspace{60pt}") && !sheet.contains("T-Less") && !sheet.contains("bool"), "{sheet}");
    assert!(key.contains("T-Less") && key.contains("bool"), "{key}");
}

#[test]
fn a_hint_points_at_the_gap_that_leads_nowhere() {
    let sheet = |hints: &str, gap: &str| {
        let root = json!({"rule": "T-App", "gaps": {"τ₁": gap}, "premises": []});
        let derive = json!({"hints": hints, "work": {"gaps": {}, "root": root}, "hint": [1]});
        let question = json!({"lang": "stlc", "code": "f : bool -> int |- f true : int", "derive": derive});
        serde_json::from_str::<Value>(&whytype::playground::answer(&question.to_string())).unwrap()["sheet"].take()
    };
    assert_eq!(sheet("reason", "int")["hint"], "Line 3 leads nowhere. Work out the gap `τ₁` from the rest of line 2.");
    assert_eq!(sheet("answer", "")["hint"], "Try `bool` for the gap `τ₁`.");
    assert_eq!(sheet("reason", "bool")["hint"], "Try T-Bool for line 3.");
    assert_eq!(sheet("marks", "int")["hint"], Value::Null);
    // Unfinished work can be handed in.
    assert_eq!(graded("stlc", sheet("reason", "")["outline"].as_str().unwrap(), &[])["verdict"], "incomplete");
}
