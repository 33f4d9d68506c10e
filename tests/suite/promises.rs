//! The two promises of `DEVELOPERS.md`, held against what the first release read and wrote.
//!
//! Add to the files in `saved/`, and never change what is in them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use whytype::{Error, Report, Verdict};

use crate::support::{folder_with, root, whytype_in};

/// The keys whose values are for people to read, and may improve.
const FOR_PEOPLE: [&str; 6] = ["message", "notes", "chain", "conclusion", "metavariables", "meaning"];

fn saved() -> PathBuf {
    root().join("tests/suite/saved")
}

fn read(name: &str) -> String {
    fs::read_to_string(saved().join(name)).unwrap()
}

/// Where `now` would break a reader of `then`. It may have more keys. Unless it must be `exact`, it may have other
/// words, numbers and lengths of lists too.
fn breaks(then: &Value, now: &Value, path: &str, exact: bool) -> Vec<String> {
    match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            let of_key = |(key, then): (&String, &Value)| match now.get(key) {
                Some(now) => breaks(then, now, &format!("{path}.{key}"), exact && !FOR_PEOPLE.contains(&key.as_str())),
                None => vec![format!("{path}.{key} is gone")],
            };
            then.iter().flat_map(of_key).collect()
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() || !(exact || now.is_empty()) => {
            then.iter().zip(now).flat_map(|(then, now)| breaks(then, now, path, exact)).collect()
        }
        (Value::String(_), Value::String(_)) | (Value::Number(_), Value::Number(_)) if !exact => vec![],
        _ if then == now => vec![],
        _ => vec![format!("{path} was {then} and is {now}")],
    }
}

#[test]
fn a_changed_value_or_a_lost_key_is_a_break_and_a_new_key_or_wording_is_none() {
    let then = serde_json::json!({"type": "int", "chain": [{"message": "old", "line": 1}]});
    let count = |now: Value| breaks(&then, &now, "", true).len();
    assert_eq!(count(serde_json::json!({"type": "int", "more": 1, "chain": [{"message": "new", "line": 2}, {}]})), 0);
    assert_eq!(count(serde_json::json!({"type": "Int", "chain": [{"message": "old"}]})), 2);
    assert_eq!(count(serde_json::json!({"chain": []})), 2);
}

/// Each line of `commands.jsonl` has a command, and the status and the JSON that the first release gave for it.
#[test]
fn commands_keep_their_flags_statuses_and_json() {
    let mut broken = Vec::new();
    for line in read("commands.jsonl").lines() {
        let (then, folder): (Value, _) = (serde_json::from_str(line).unwrap(), folder_with(&[]));
        let out = folder.path().join("out");
        let arguments = then["arguments"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
        let arguments: Vec<&str> = arguments.map(|it| if it == "OUT" { out.to_str().unwrap() } else { it }).collect();
        let ran = whytype_in(&saved(), &arguments, b"");
        let printed = serde_json::Deserializer::from_str(&ran.out).into_iter::<Value>().map_while(Result::ok);
        let now =
            serde_json::json!({"arguments": then["arguments"], "status": ran.status, "json": Vec::from_iter(printed)});
        broken.extend(breaks(&then, &now, &format!("{arguments:?}"), true));
        // A flag that has gone would give status 2 too.
        if ran.err.contains("unexpected argument") {
            broken.push(format!("{arguments:?}: {}", ran.err));
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn the_library_keeps_its_functions_and_types() {
    let check: fn(&str, &str) -> Result<Report, Error> = whytype::check;
    let run: fn(&str, &str, u64) -> Result<Report, Error> = whytype::run;
    let report = run("picoml", "1 + 2", 10).unwrap();
    let answers: [Option<String>; 2] = [report.type_text(), report.value_text()];
    assert_eq!(answers, [Some("int".to_owned()), Some("3".to_owned())]);
    let (explanation, findings): (Result<String, Error>, Vec<String>) = (report.explain(), report.audit());
    assert!(explanation.unwrap().contains("E-Binop") && findings.is_empty() && format!("{report:?}").contains("Ok"));

    let verdicts = ["1", "(", "1 1", "hd []", "1.5", "let rec f x = f x in f 0"];
    let verdicts = verdicts.map(|program| run("picoml", program, 10).unwrap().verdict());
    use Verdict::*;
    assert_eq!(verdicts, [Ok, SyntaxError, TypeError, RunError, Unsupported, Limit]);
    assert_eq!(check("flang", "a + b").unwrap().messages().collect::<Vec<&str>>().len(), 2);
    let error: Box<dyn std::error::Error + Send + Sync> = Box::new(check("cobol", "1").unwrap_err().clone());
    assert!(error.to_string().contains("cobol"));

    // A report could always be sent to another thread.
    assert_eq!(std::thread::spawn(move || report.verdict()).join().unwrap(), Ok);
}

#[test]
fn the_playground_keeps_its_question_and_its_answer() {
    let answer: fn(&str) -> String = whytype::playground::answer;
    let question = r#"{"lang": "picoml", "code": "f 1", "mode": "check", "assume": ["f : int -> bool"], "full": true}"#;
    let answered: Value = serde_json::from_str(&answer(question)).unwrap();
    assert_eq!((&answered["summary"]["type"], answered.get("error")), (&"bool".into(), Some(&Value::Null)));
    assert!(answered["markup"].is_string() && answered["engine"].is_string());
}

/// Each line of `addresses` has a page, and the anchors that it had.
#[track_caller]
fn assert_has_addresses(site: &Path, addresses: &str) {
    let mut lost = Vec::new();
    for line in read(addresses).lines() {
        let (page, anchors) = line.split_once(' ').unwrap_or((line, ""));
        let Ok(text) = fs::read_to_string(site.join(page)) else {
            lost.push(page.to_owned());
            continue;
        };
        let missing = anchors.split_whitespace().filter(|anchor| !text.contains(&format!("id=\"{anchor}\"")));
        lost.extend(missing.map(|anchor| format!("{page}#{anchor}")));
    }
    assert_eq!(lost, [""; 0]);
}

/// The course is what `init` wrote, and a lesson with every option of a block.
#[test]
fn a_saved_course_builds_with_every_page_and_anchor_where_it_was() {
    let folder = folder_with(&[]);
    let built = whytype_in(folder.path(), &["site", saved().to_str().unwrap()], b"");
    assert_eq!((built.status, built.err.as_str()), (0, ""));
    assert_has_addresses(&folder.path().join("public"), "course-addresses.txt");
}

#[test]
fn the_bundled_course_keeps_its_addresses() {
    let folder = folder_with(&[]);
    whytype_in(folder.path(), &["site"], b"").ok();
    assert_has_addresses(&folder.path().join("public"), "bundled-addresses.txt");
}
