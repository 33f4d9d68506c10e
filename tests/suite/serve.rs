//! `whytype serve` over its socket, and the playground as a part of a site.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::book_commands::BOOK;
use crate::support::{folder_with, whytype, whytype_in};

struct Server {
    process: Child,
    log: BufReader<ChildStdout>,
    port: u16,
}

impl Server {
    fn start(course: &Path) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_whytype"));
        command.args(["serve", "--port", "0"]).arg(course).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().unwrap();
        let mut server = Self { log: BufReader::new(process.stdout.take().unwrap()), process, port: 0 };
        server.port = server.await_line("Serving at http://127.0.0.1:").split('/').next().unwrap().parse().unwrap();
        server
    }

    /// The rest of the next line of the log that begins with `start`.
    fn await_line(&mut self, start: &str) -> String {
        self.log.by_ref().lines().find_map(|line| line.unwrap().strip_prefix(start).map(str::to_owned)).unwrap()
    }

    /// The status and the body of the response.
    fn send(&self, request: &str) -> (u16, String) {
        let (mut stream, mut response) = (TcpStream::connect(("127.0.0.1", self.port)).unwrap(), String::new());
        stream.write_all(request.as_bytes()).unwrap();
        stream.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, target: &str) -> (u16, String) {
        self.send(&format!("GET {target} HTTP/1.1\r\nHost: localhost:{}\r\n\r\n", self.port))
    }

    fn status(&self) -> Value {
        serde_json::from_str(&self.get("/.whytype/status").1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn post(body: &str) -> String {
    format!("POST /.whytype/answer HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}\r\n\r\n{body}", body.len())
}

fn answer(question: &Value) -> Value {
    serde_json::from_str(&whytype::playground::answer(&question.to_string())).unwrap()
}

#[test]
fn a_changed_rule_book_is_read_again() {
    let book = |ty: &str| BOOK.replace("⊢ n : int", &format!("⊢ n : {ty}"));
    let folder = folder_with(&[("site.toml", "books = ['tiny.md']"), ("tiny.md", &book("int")), ("a.tiny", "1")]);
    let mut server = Server::start(folder.path());
    let says_truth = |server: &Server| {
        let page = server.get("/a.tiny.html").1;
        page.split_once("class=\"outcome").unwrap().1.split_once("</p>").unwrap().0.contains("truth")
    };
    assert!(!says_truth(&server));
    fs::write(folder.path().join("tiny.md"), book("truth")).unwrap();
    server.await_line("Built");
    assert!(says_truth(&server));
}

#[test]
fn a_question_may_bring_its_own_rules() {
    let ask = |rules: &str| answer(&json!({"lang": "stlc", "rules": rules, "code": "1 + 2"}));
    assert_eq!(ask(&BOOK.replace("e₁ + e₂ : int", "e₁ + e₂ : truth"))["summary"]["type"], "truth");
    let refused = ask(&BOOK.replace("⊢ n : int", "⊢ n : real"));
    assert_eq!((&refused["error"], &refused["markup"]), (&json!("the rule book has 1 error"), &Value::Null));
    let error = &refused["book_errors"][0];
    assert_eq!([&error["line"], &error["column"], &error["end_column"]], [26, 7, 11]);
}

#[test]
fn only_the_built_site_is_served() {
    let files =
        [("course/a b.md", "# One"), ("course/marks.txt", "secret"), ("course/.env", "secret"), ("out", "secret")];
    let folder = folder_with(&files);
    let server = Server::start(&folder.path().join("course"));
    for target in ["/", "/a%20b.html?x=1", "/rules/", "/playground.html", "/style.css"] {
        assert_eq!(server.get(target).0, 200, "{target}");
    }
    let absolute = format!("/{}", folder.path().join("out").display());
    for target in ["/a%20b.md", "/marks.txt", "/.env", "/../out", "/%2e%2e/out", "/..%5cout", "/%ff%00", &absolute] {
        let (status, body) = server.get(target);
        assert!(status == 404 && !body.contains("secret"), "{target}");
    }
    assert!(!server.get("/%3Cblink%3E").1.contains("<blink>"));
    assert_eq!(fs::read_dir(folder.path().join("course")).unwrap().count(), 3, "serving writes nothing");
}

#[test]
fn a_folder_is_redirected_and_a_draft_is_shown_marked() {
    let folder = folder_with(&[("week 1/index.md", "# One"), ("a.md", "---\ndraft: true\n---\nUnfinished.")]);
    let server = Server::start(folder.path());
    let mut stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
    stream.write_all(b"GET /week%201?q=1 HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
    let reply = std::io::read_to_string(stream).unwrap();
    assert!(reply.starts_with("HTTP/1.1 301") && reply.contains("Location: /week%201/?q=1\r\n"), "{reply}");
    assert_eq!(server.get("/week").0, 404);
    assert!([">Draft<", "Unfinished."].iter().all(|part| server.get("/a.html").1.contains(part)));
    assert!(server.get("/").1.contains(">Draft<"));
}

#[test]
fn an_exercise_does_not_lead_to_the_playground() {
    let folder = folder_with(&[("a.md", "```picoml explain blank=types\n1\n```\n```picoml explain\n2\n```")]);
    let server = Server::start(folder.path());
    let invites = |figure| server.get(&format!("/a/figure-{figure}.html")).1.contains("playground.html#");
    assert_eq!([1, 2].map(invites), [false, true]);
}

#[test]
fn foreign_malformed_and_oversized_requests_are_refused() {
    let folder = folder_with(&[("a.pml", "1")]);
    let server = Server::start(folder.path());
    let long = format!("GET / HTTP/1.1\r\nHost: localhost\r\nCookie: {}", "x".repeat(40_000));
    let table = [
        ("GET / HTTP/1.1\r\nHost: 127.0.0.1:1\r\nOrigin: http://127.0.0.1:1", 200),
        ("GET / HTTP/1.1\r\nHost: other.invalid", 403),
        ("GET / HTTP/1.1\r\nHost: localhost.other.invalid:80", 403),
        ("GET / HTTP/1.1\r\nHost: localhost:80@other.invalid", 403),
        ("GET / HTTP/1.1\r\nHost: localhost\r\nHost: other.invalid", 403),
        ("GET / HTTP/1.0", 403),
        ("POST /.whytype/answer HTTP/1.1\r\nHost: localhost\r\nOrigin: http://other.invalid", 403),
        ("DELETE /index.html HTTP/1.1\r\nHost: localhost", 405),
        ("POST /.whytype/answer HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999999", 413),
        ("POST /.whytype/answer HTTP/1.1\r\nHost: localhost\r\nContent-Length: -1", 400),
        ("POST /.whytype/answer HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked", 411),
        ("good morning", 400),
        (&long, 431),
    ];
    for (head, status) in table {
        assert_eq!(server.send(&format!("{head}\r\n\r\n")).0, status, "{head:.100}");
    }
    assert_eq!(server.send(&post(&" ".repeat(2 << 20))).0, 413);
    assert_eq!(server.send("HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n"), (200, String::new()));
    let question = json!({"lang": "picoml", "code": "1"});
    assert_eq!(server.send(&post(&question.to_string())), (200, whytype::playground::answer(&question.to_string())));
}

#[test]
fn a_course_that_starts_broken_is_served_once_it_is_mended() {
    let folder = folder_with(&[("a.md", "# A\n```picoml explain\n1 + true\n```\n")]);
    let mut server = Server::start(folder.path());
    assert!(server.status()["error"].as_str().unwrap().starts_with("a.md:2"));
    assert!(server.get("/a.html").1.contains("No site yet"));
    // In one move, or the server might build the file while it is empty.
    fs::write(folder.path().join(".draft"), "# Mended").unwrap();
    fs::rename(folder.path().join(".draft"), folder.path().join("a.md")).unwrap();
    server.await_line("Built");
    assert_eq!(server.status()["error"], Value::Null);
    assert!(server.get("/a.html").1.contains("Mended"));
}

#[test]
fn a_taken_port_and_a_missing_course_are_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    whytype(&["serve", "--port", &port]).assert_fails(2, &format!("port {port} is taken"));
    whytype(&["serve", "nowhere", "--port", "0"]).assert_fails(2, "there is no such folder");
}

#[test]
fn without_a_module_a_site_has_no_trace_of_the_playground() {
    let folder = folder_with(&[("course/a.pml", "1"), ("other.wasm", "\0asm")]);
    assert!(whytype_in(folder.path(), &["site", "course"], b"").ok().contains("--playground"));
    for file in crate::support::files_under(&folder.path().join("public")) {
        assert!(!String::from_utf8_lossy(&fs::read(&file).unwrap()).contains("playground.html"), "{file:?}");
    }
    let refused = whytype_in(folder.path(), &["site", "course", "--playground", "other.wasm"], b"");
    refused.assert_fails(2, "other.wasm is not the playground module");
}

#[test]
fn a_question_that_cannot_be_answered_gets_the_reason() {
    let table = [
        (json!({"code": "1"}), "missing field `lang`"),
        (json!({"lang": "cobol", "code": "1"}), "there is no language `cobol`"),
        (json!({"lang": "flang", "code": "1", "mode": "eval"}), "no evaluation rules"),
        (json!({"lang": "picoml", "code": "1", "assume": ["f :"]}), "cannot assume `f :`"),
        (json!({"lang": "picoml", "code": " ".repeat(70_000)}), "limit of 64 kB"),
    ];
    for (question, reason) in table {
        let answer = answer(&question);
        assert!(answer["error"].as_str().unwrap().contains(reason), "{answer}");
    }
}

#[test]
fn an_endless_evaluation_is_not_sent_to_a_flag_that_the_playground_lacks() {
    let answer = answer(&json!({"lang": "picoml", "code": "let rec f x = f x in f 0", "mode": "eval"}));
    let message = answer["summary"]["diagnostics"][0]["message"].as_str().unwrap();
    assert!(message.ends_with("1000 rule applications; `whytype run` allows more"), "{message}");
    assert!(!answer.to_string().contains("--fuel"));
}
