//! Generated V programs.

use whytype::Verdict;

#[test]
fn a_well_typed_program_is_never_stuck_and_its_value_has_its_type() {
    let mut well_typed = 0;
    for seed in 0..15_000 {
        let program = crate::support::v::program(seed);
        let (checked, ran) = (whytype::check("v", &program).unwrap(), whytype::run("v", &program, 10_000).unwrap());
        assert_eq!([checked.audit(), ran.audit()].concat(), Vec::<String>::new(), "{program}");
        if checked.verdict() == Verdict::TypeError {
            continue;
        }
        // If the value has the program's type, making the two the arms of one match changes nothing.
        let value = ran.value_text().unwrap_or_else(|| panic!("{program}: {:?}", ran.messages().next()));
        let both = format!("match 0 with 0 -> {program} | _ -> {}", value.replace("<fun>", "(fn _ => raise)"));
        assert_eq!(whytype::check("v", &both).unwrap().type_text(), checked.type_text(), "{both}");
        well_typed += usize::from(program.len() > 30);
    }
    assert!(well_typed > 1000, "{well_typed}");
}
