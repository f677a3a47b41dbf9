//! Memory in proportion to the rules, whatever the text.

use rxmacro::{Engine, pattern, rewrite};

use crate::large::product;
use crate::support::counting::memory;
use crate::support::on_small_stack;

macro_rules! keyed {
    ($([$($digit:literal)*])*) => {
        rewrite!($(concat!(r"(\w+)-k", $($digit,)* r"-(\w+)") => "$2-$1"),*)
    };
}

#[test]
fn many_rules_with_groups_need_little() {
    let thousand =
        product!(keyed [[0] [1] [2] [3] [4] [5] [6] [7]] [0 1 2 3 4] [0 1 2 3 4] [0 1 2 3 4]);
    let hundred = product!(keyed [[0] [1] [6] [7]] [0 1 2 3 4] [0 1 2 3 4] );
    let used = memory(|| assert_eq!(thousand.replace_all("left-k7043-right"), "right-left"));
    assert!(used.peak < 4 << 20, "{used:?}");

    let start = "a".repeat(50_000) + "-k- ";
    let text = start.clone() + "left-k704-right";
    let used = memory(|| assert_eq!(hundred.replace_all(&text), start.clone() + "right-left"));
    assert!(used.peak < 1 << 20, "{used:?}");
}

#[test]
fn an_automaton_with_countless_states_keeps_few() {
    let bits = (0u32..40_000)
        .map(|at| if at.wrapping_mul(at).wrapping_mul(0x9E37_79B9) >> 31 == 0 { 'a' } else { 'b' });
    let text = String::from_iter(bits) + &"a".repeat(25) + "c";
    let rule = rewrite!("(?:[ab]?)*a[ab]{24}c" => "#");
    assert_eq!(rule.engine(), Engine::Automaton);
    let used = memory(|| assert_eq!(rule.replace_all(&text), "#"));
    assert!(used.peak < 4 << 20, "{used:?}");
}

#[test]
fn the_groups_of_a_long_match_need_no_more_than_those_of_a_short_one() {
    let text = "ab".repeat(150_000) + "c";
    let used = memory(|| assert_eq!(pattern!("(?:(a|ab)b?)*?(ab)c").find(&text).unwrap().2, "ab"));
    assert!(used.peak < 1 << 20, "{used:?}");
}

#[test]
fn a_group_in_a_long_loop_needs_none_for_each_round() {
    macro_rules! needs_little {
        ($($pattern:literal on $before:literal, $unit:literal => $last:literal;)*) => {$(
            let text = [$before, &$unit.repeat(100_000)].concat();
            let used = memory(|| assert_eq!(pattern!($pattern).try_find(&text).unwrap().unwrap().1, $last));
            assert!(used.peak < 1 << 20, "{}: {used:?}", $pattern);
        )*};
    }
    needs_little! {
        // With no choice open, with one from before the loop, and with one for each round.
        r"^(\w|%\d+)+$" on "", "a" => "a";
        r"^-*?(\w|%\d+)+$" on "-", "a" => "a";
        r"^(\w|%\d+)+$" on "", "%1" => "%1";
        r"^(\w|%\d+)+$(?!x+)" on "", "a" => "a";
    }
}

#[test]
fn deep_nesting_needs_no_stack_at_run_time() {
    macro_rules! nested {
        ($($open:literal $close:literal)*) => {
            rewrite!(concat!($($open,)* "((?:b*)*)", $($close),*) => "<$1>")
        };
    }
    on_small_stack(|| {
        let rule = nested!(
            "(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a" ")?)?)?)?)?)?)?)?)?)?)?)?)?)?)?)?"
            "(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a" ")?)?)?)?)?)?)?)?)?)?)?)?)?)?)?)?"
            "(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a" ")?)?)?)?)?)?)?)?)?)?)?)?)?)?)?)?"
            "(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a" ")?)?)?)?)?)?)?)?)?)?)?)?)?)?)?)?"
            "(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a(?:a" ")?)?)?)?)?)?)?)?)?)?)?)?)?)?)?)?"
        );
        assert_eq!(rule.replace_all(&("a".repeat(80) + "bb")), "<bb>");
    });
}

#[test]
fn everyday_rules_build_nothing_for_ordinary_text() {
    let text = "A <b>tag</b>, ${VAR}, <!-- note --> and \"a \\\"quote\\\"\". See [this](url).  \n"
        .repeat(300);
    macro_rules! builds_nothing {
        ($($pattern:literal),*) => {$(
            let rule = rewrite!($pattern => |_| None::<&str>);
            assert_eq!(memory(|| rule.replace_all(&text)).peak, 0, "{}", $pattern);
        )*};
    }
    builds_nothing!(
        "<[^>]+>",
        r"\$\{(.*?)\}",
        "(?s)<!--.*?-->",
        r#""(?:[^"\\]|\\.)*""#,
        r"\[([^\]]+)\]\(([^)]+)\)",
        r"(?m)\s+$"
    );
}
