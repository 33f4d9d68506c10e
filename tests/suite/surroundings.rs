//! Streams, limits on memory, and files in other encodings.

use std::fs;

use encoding_rs::{EUC_KR, GBK, WINDOWS_1251, WINDOWS_1252};

use crate::support::{folder_with, whytype_in};

#[cfg(target_os = "linux")]
fn shell(folder: &std::path::Path, script: &str) -> crate::support::Ran {
    let mut command = std::process::Command::new("sh");
    crate::support::run(command.args(["-c", script, env!("CARGO_BIN_EXE_whytype")]).current_dir(folder), b"")
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_is_written_to_and_never_replaced() {
    for output in ["/dev/stdout >>", "/dev/stderr 2>>", "/dev/fd/3 3>>", "/proc/self/fd/1 >>", "link >>"] {
        let folder = folder_with(&[("log", "before\n")]);
        shell(folder.path(), &format!("ln -s /dev/stdout link; \"$0\" run -l picoml -e '1 + 2' -o {output} log")).ok();
        assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), "before\n3\n", "{output}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn small_inputs_need_little_address_space() {
    let folder = folder_with(&[("a.md", "$\\frac{a}{b}$\n\n```picoml explain error\n1 + true\n```")]);
    let limited = |arguments: &str| shell(folder.path(), &format!("ulimit -v 131072; \"$0\" {arguments}"));
    limited("check -l picoml -e '1 + true'").assert_fails(1, "expects `int`");
    assert!(limited("why -l picoml -e 'fun x -> x + 1' --at 1:10").ok().contains("int"));
    assert!(limited("latex a.md").ok().contains("\\frac{a}{b}"));
    assert!(limited("site .").ok().contains("Wrote"));
}

#[test]
fn the_most_deeply_nested_formulas_fit_their_stack() {
    let nests = [("{", "}"), ("x^{", "}"), ("\\hat", ""), ("\\left(", "\\right)"), ("\\frac1", ""), ("\\rm", "")];
    let nested = |(open, close): (&str, &str)| {
        let levels = 3990 / (open.len() + close.len());
        format!("```math\n{} x{}\n```\n", open.repeat(levels), close.repeat(levels))
    };
    for lesson in nests.map(nested) {
        let ran = whytype_in(folder_with(&[("a.md", &lesson)]).path(), &["latex", "a.md"], b"");
        assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    }
}

#[test]
fn an_encoding_that_is_guessed_is_named() {
    let texts = [
        (WINDOWS_1251, "Тип этого выражения выводится"),
        (GBK, "这个表达式的类型是字符串"),
        (EUC_KR, "이 식의 타입은 문자열입니다"),
        (WINDOWS_1252, "naïve café"),
    ];
    for (encoding, text) in texts {
        let folder = folder_with(&[]);
        fs::write(folder.path().join("a.pml"), encoding.encode(&format!("\"{text}\"")).0).unwrap();
        fs::write(folder.path().join("a.md"), encoding.encode(text).0).unwrap();
        let warning = format!(": this is not UTF-8; it is read as {}", encoding.name());
        let ran = whytype_in(folder.path(), &["run", "a.pml"], b"");
        assert!(ran.out.contains(text) && ran.err.contains(&warning), "{}{}", ran.out, ran.err);
        for command in [["latex", "a.md"], ["site", "."]] {
            assert!(whytype_in(folder.path(), &command, b"").err.contains(&format!("a.md{warning}")));
        }
        assert!(crate::site::page(folder.path(), "a.html").contains(text));
    }
}

#[test]
fn a_stray_byte_is_named_and_the_rest_stays_utf8() {
    let program = ["(* τ → τ *)\n\"λ caf".as_bytes(), b"\xE9\""].concat();
    let ran = whytype_in(crate::support::root(), &["run", "-l", "picoml", "-"], &program);
    assert!(ran.err.contains("the byte 0xE9 in line 2 is not UTF-8"), "{}", ran.err);
    assert_eq!(ran.ok(), "\"λ café\"\n");
}

#[test]
fn latex_is_the_same_for_accents_that_are_saved_apart() {
    let latex = |program: &str| crate::support::on("picoml", "latex", program, &[]).ok();
    assert_eq!(latex("(* nai\u{308}ve *) \"cafe\u{301}\""), latex("(* naïve *) \"café\""));
}
