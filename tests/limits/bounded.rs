//! Bounded look-around, which cannot fail.

use rxmacro::__private::with_budget;
use rxmacro::{AnyPattern, AnyRewriter, Engine, MayFail, Rewriter, Rule, Sure, pattern, rewrite};

use crate::support::{assert_linear, on_small_stack, streamed};

pattern! {
    struct Dot = r"\.(?!\d)";
}

#[test]
fn it_has_the_methods_without_try() {
    let stops = rewrite!(r"(?<![A-Z])\.(?=\s[A-Z])" => ".\n");
    assert_eq!(stops.replace_all("Go. Now J. Doe"), "Go.\n Now J. Doe");
    assert_eq!(stops.by_ref().limit(1).replace_first("Go. Now"), "Go.\n Now");
    let chain = stops.then(rewrite!(r"\n " => "|")).then(rewrite!(Dot => |_| '!'));
    assert_eq!(chain.replace_into("Go. Now 1.5", &mut String::new()), 3);

    let unit = pattern!(r"(?<n>\d{1,3}+)(?=px|em)" where n: u16);
    assert_eq!(unit.find("1 22em").unwrap().n, 22);
    assert_eq!(Vec::from_iter(Dot::pattern().split("a.b1.5")), ["a", "b1.5"]);
    assert_eq!(pattern!(r"\w++\Z").editor("a bc\n").next_match().unwrap().0, "bc");
}

#[test]
fn it_goes_where_a_rule_that_cannot_fail_is_wanted() {
    static DOT: AnyPattern = AnyPattern::new(pattern!(r"\.(?!\d)"));
    static RULES: [AnyRewriter; 2] =
        [AnyRewriter::new(rewrite!("a(?=b)" => "x")), AnyRewriter::new(rewrite!(Dot => "!"))];
    let by = String::from("y");
    let owned: AnyRewriter = rewrite!("(?<=x)b" => move |_| &by).into();
    let all = AnyRewriter::from_iter(RULES.iter().cloned().chain([owned]));
    assert_eq!((DOT.find("1.5.").unwrap().start(), &*all.replace_all("ab.")), (3, "xy!"));
    let erased: AnyPattern = pattern!("a(?=b)").into();
    assert!(erased.is_match("ab") && AnyPattern::new(pattern!("a(?=b)")).is_match("ab"));
}

#[test]
fn programs_that_take_it_to_be_fallible_still_compile() {
    fn rule() -> Rewriter<impl Rule<Input = str, Outcome = MayFail>> {
        rewrite!("a(?=b)" => "x")
    }
    fn sure(rule: Rewriter<impl Rule<Input = str, Outcome = Sure>>) -> String {
        rule.replace_all("ab").into()
    }
    static NAMED: AnyPattern<str, MayFail> = AnyPattern::new(pattern!("a(?=b)"));
    let erased: AnyRewriter<str, MayFail> = rewrite!("a(?=b)" => "x").into();
    assert_eq!(rule().try_replace_all("ab").unwrap(), sure(rewrite!("a" => "x")));
    assert_eq!(erased.try_replace_all("ab").unwrap(), "xb");
    assert!(NAMED.try_is_match("ab").unwrap());

    // Here the outcome is inferred.
    let inferred = [AnyPattern::new(pattern!("a")), AnyPattern::new(pattern!("a(?=b)"))];
    assert!(inferred.iter().all(|pattern| pattern.try_is_match("ab").unwrap()));
    assert!(AnyPattern::from(pattern!("a(?=b)")).try_find("ab").unwrap().is_some());
    assert!(AnyPattern::new(Dot::pattern()).try_is_match(".").unwrap());
}

#[test]
fn the_syntax_alone_decides() {
    macro_rules! is_extended {
        ($($pattern:literal),*) => { [$(pattern!($pattern).engine() == Engine::Backtracking),*] };
    }
    let plain = is_extended!(
        "a(?=.{255})",
        "(?<!é{100}b{0,155})a",
        "a(?=.{200}(?=.{200}))",
        r"(a)\Z",
        "[ab]*+c",
        r"\N{2,}+c",
        "(?:a(?!b)|){2,5}c"
    );
    assert_eq!(plain, [false; 7]);
    let extended = is_extended!(
        "a(?=.{256})",
        "a(?=b+)",
        "a(?=(b))",
        "a(?=(b){0})",
        "a(?=(?>b))",
        "a(?=b(?!c*d))",
        "(?>a+)b",
        "(?:ab)++",
        "(?:a|b)++",
        "(?:a*)*(?=b)"
    );
    assert_eq!(extended, [true; 10]);
}

#[test]
fn it_is_linear_on_texts_that_punish_backtracking() {
    macro_rules! linear {
        ($($pattern:literal on $unit:literal => $matches:expr;)*) => {$({
            let text = |len| $unit.repeat(len / $unit.len());
            let rule = rewrite!($pattern => "");
            assert_linear($pattern, text, |text| drop(rule.replace_all(text)));
            assert_linear($pattern, text, |text| drop(streamed(rule, text, text.len() / 5).unwrap()));
            assert_eq!(rule.replace_into(&text(3000), &mut String::new()), $matches, "{}", $pattern);
        })*};
    }
    linear! {
        "(?:a|aa)+(?=bc)" on "a" => 0;
        "(?<=(?:a|aa){1,20}(?:b|c))a" on "a" => 0;
        "a(?=(?:a|aa){1,20}[bc])" on "a" => 0;
        "(?:(?<!b)a(?=a|$))*[bc]|a" on "a" => 3000;
        r".*(?=\d\d)|[A-Z](?!\d)" on "A" => 3000;
        r"\w*+(?:-|=)" on "é" => 0;
        // What may be spent on a long body is not for the run before it.
        "(?s:.*)^(?=.{0,100}b.{0,100}c)|.*[kl]" on "a" => 0;
    }
}

/// The automaton would have to run the body at each place as well, so generated code must not give way.
#[test]
fn a_long_body_does_not_hand_ordinary_text_to_the_automaton() {
    let text = crate::support::prose(100_000);
    macro_rules! keeps_to_its_code {
        ($($pattern:literal),*) => {$({
            let rule = rewrite!($pattern => "");
            let memory = crate::support::counting::memory(|| assert_eq!(rule.replace_all(&text), text));
            assert_eq!((rule.engine(), memory.peak), (Engine::Guarded, 0), "{}", $pattern);
        })*};
    }
    keeps_to_its_code!(
        r"\w(?=[^.]{0,100}e[^.]{20}[~^])",
        r"(?s)(?=.{0,240}[~^])\w",
        r"(?s)(?<=q.{0,50}e.{0,150}[~^])\s",
        r"(?s)e(?=.{250}[~^])"
    );
}

#[test]
fn nesting_adds_to_the_work_and_does_not_multiply_it() {
    let rule = rewrite!("a(?=.{0,30}(?=.{0,30}(?<=(?=.{0,30}(?=.{0,30}[bc])).{0,30})))" => "");
    let (text, work) = ("a".repeat(2000), |text: &str| {
        rxmacro::__private::prelude::testing::counted(|| assert_eq!(rule.replace_all(text), text)).1
    });
    assert!(work(&text) < 1000 * text.len());
}

#[test]
fn deep_nesting_runs_on_a_small_stack() {
    macro_rules! nested {
        ($($open:literal $close:literal)*) => {
            rewrite!(concat!("a", $($open,)* "b", $($close),*) => "x")
        };
    }
    on_small_stack(|| {
        let rule = nested!(
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
            "(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=(?=" ")))))))))))))))))))))))))"
        );
        assert_eq!(with_budget(rule, 0).replace_all("ac ab"), "ac xb");
    });
}
