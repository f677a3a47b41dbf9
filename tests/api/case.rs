//! `with_case_of`.

use rxmacro::{pattern, rewrite, with_case_of};

use crate::support::streamed;

fn cased(model: &str, text: &str) -> String {
    rewrite!("(?s)^.*" => |c| with_case_of(c.0, text)).replace_all(model).into_owned()
}

#[test]
fn the_model_decides_among_three_cases() {
    for (model, expected) in [
        ("cat", "hot dOg"),
        ("cAT", "hot dOg"),
        ("", "hot dOg"),
        ("42", "hot dOg"),
        ("_Cat", "hot dOg"),
        ("猫猫", "hot dOg"),
        ("Cat", "Hot dOg"),
        ("CAt", "Hot dOg"),
        ("I", "Hot dOg"),
        ("A1", "Hot dOg"),
        ("Été", "Hot dOg"),
        ("ǅep", "Hot dOg"),
        ("CAT", "HOT DOG"),
        ("_R2-D2", "HOT DOG"),
        ("КОТ", "HOT DOG"),
        ("E\u{301}TE\u{301}", "HOT DOG"),
    ] {
        assert_eq!(cased(model, "hot dOg"), expected, "{model}");
    }
}

#[test]
fn a_capital_may_be_several_characters() {
    assert_eq!(cased("AB", "straße"), "STRASSE");
    assert_eq!(cased("Ab", "ﬁne"), "Fine");
    assert_eq!(cased("Ab", "ǆep"), "ǅep");
    assert_eq!(cased("Ab", "კატა"), "კატა");
    assert_eq!(cased("Ab", "1st"), "1st");
    assert_eq!([cased("Ab", ""), cased("AB", "")], ["", ""]);
}

#[test]
fn it_goes_wherever_a_replacement_does() {
    let bytes = rewrite!(b"(?i)ca.t" => |c| with_case_of(c.0, "é"));
    assert_eq!(bytes.replace_all(b"CA\xE9T Ca\xE9t ca\xE9t"), "É É é".as_bytes());
    let owned = rewrite!("(?i)cat" => |c| Some((with_case_of(c.0, String::from("dog")), '!')));
    assert_eq!(streamed(owned, "cat Cat CAT", 2).unwrap(), b"dog! Dog! DOG!");

    let mut editor = pattern!("(?i)cat").editor("a Cat");
    while let Some(c) = editor.next_match() {
        editor.replace(with_case_of(c.0, "dog"));
    }
    assert_eq!(editor.finish(), "a Dog");
}
