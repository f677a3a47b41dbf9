//! `AnyRewriter` and `AnyPattern`, made of what the macros give.

use std::borrow::Cow;
use std::fmt::Debug;
use std::num::ParseIntError;
use std::thread;

use rxmacro::{
    AnyCaptures, AnyPattern, AnyRewriter, Engine, ErrorKind, Fails, MayFail, pattern, rewrite,
};

use crate::support::streamed;

static SQUEEZE: AnyRewriter = AnyRewriter::new(rewrite!(r"\s{2,}" => " "));

pattern! { struct Size = r"(?<w>\d{1,4})x(?<h>\d{1,4})(!)?" where w: u32, h: u32; }

fn chain<const N: usize>(rules: [AnyRewriter; N]) -> AnyRewriter {
    rules.into_iter().collect()
}

#[test]
fn both_are_ordinary_values() {
    fn is_ordinary<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    is_ordinary::<(AnyRewriter, AnyRewriter<[u8], Fails<std::rc::Rc<str>>>)>();
    is_ordinary::<(AnyPattern, AnyPattern<[u8], MayFail>, AnyCaptures<'static>)>();
}

#[test]
fn a_static_takes_any_rule_that_captures_nothing() {
    const FIRST: AnyRewriter<[u8]> = AnyRewriter::new(rewrite!(b"a" => b"\xFF").limit(1));
    static AREA: AnyRewriter = AnyRewriter::new(rewrite!(Size => |c| c.w * c.h));
    static CHAIN: AnyRewriter = AnyRewriter::new(
        rewrite!("a" => "b").limit(1).then(rewrite!("b" => "c")).then(rewrite!("c" => "d")),
    );
    static COUNT_DOWN: AnyRewriter<str, MayFail> = AnyRewriter::new(
        rewrite!(r"<(?<n>[1-9])>" where n: u8 => |c| (c.n, '<', c.n - 1, '>'))
            .recursive()
            .max_depth(3),
    );
    assert_eq!(*FIRST.replace_all(b"aa"), *b"\xFFa");
    assert_eq!(AREA.replace_all("4x3"), "12");
    assert_eq!(CHAIN.clone().replace_all("aab"), "dad");
    assert_eq!(COUNT_DOWN.try_replace_all("<3>").unwrap(), "321<0>");
    assert_eq!(COUNT_DOWN.try_replace_all("<4>").unwrap_err().kind(), ErrorKind::RecursionLimit);
    assert!(matches!(SQUEEZE.replace_all("a b"), Cow::Borrowed(_)));
    assert_eq!(SQUEEZE.rewriter().engine(), Engine::Linear);
}

#[test]
fn the_outcome_is_inferred_from_the_use() {
    let by = 2;
    assert_eq!(AnyRewriter::new(rewrite!("a" => move |_| by)).replace_all("a"), "2");
    assert_eq!(AnyRewriter::from(rewrite!("a" => "b")).replace_first("aa"), "ba");
    assert!(AnyPattern::new(pattern!("a")).editor("a").next_match().is_some());
    assert!(AnyPattern::from(pattern!("(?=a)")).try_is_match("a").unwrap());
}

#[test]
fn the_only_outcome_that_fits_is_known_at_once() {
    struct Holder<T>(T);
    impl Holder<AnyPattern> {
        fn find(&self, text: &str) -> bool {
            self.0.is_match(text)
        }
    }
    impl Holder<AnyPattern<str, MayFail>> {
        fn find(&self, text: &str) -> Option<bool> {
            self.0.try_is_match(text).ok()
        }
    }
    assert!(Holder(AnyPattern::parse("a").unwrap()).find("a"));
    assert_eq!(Holder(AnyPattern::new(pattern!(r"(a)\1"))).find("aa"), Some(true));

    let rule = AnyRewriter::new(rewrite!("a" => |c| c.0.parse::<u8>()));
    let cause = rule.try_replace_all("a").unwrap_err().into_inner().unwrap();
    assert_eq!(cause.kind(), &std::num::IntErrorKind::InvalidDigit);
}

#[test]
fn a_clone_shares_what_the_rule_holds_and_outlives_it() {
    let name = std::sync::Arc::<str>::from("Ada");
    let held = name.clone();
    let rule: AnyRewriter = rewrite!("@me" => move |_| &*held).into();
    let clone = rule.clone();
    drop(rule);
    assert_eq!(std::sync::Arc::strong_count(&name), 2);
    assert_eq!(thread::spawn(move || clone.replace_all("@me")).join().unwrap(), "Ada");
    assert_eq!(std::sync::Arc::strong_count(&name), 1);
}

#[test]
fn a_rule_goes_wherever_one_that_fails_more_is_wanted() {
    let parse: AnyRewriter<str, MayFail> = rewrite!(r"(?<n>\d+)%" where n: u8 => |c| c.n).into();
    let rules: [AnyRewriter<str, Fails<ParseIntError>>; 4] = [
        rewrite!("one" => "1").into(),
        SQUEEZE.clone().into(),
        parse.into(),
        rewrite!(r"0x(\w+)" => |c| u8::from_str_radix(c.1, 16)).into(),
    ];
    let all = AnyRewriter::from_iter(rules);
    assert_eq!(all.try_replace_all("one%  0x10").unwrap(), "1 16");
    assert_eq!(all.try_replace_all("300%").unwrap_err().kind(), ErrorKind::Parse);

    let mut buffer = String::from("kept");
    let error = all.try_replace_into("a   0xZ", &mut buffer).unwrap_err();
    assert_eq!((error.column(), &*buffer), (3, "kept"));
    assert!(error.into_inner().is_some());
}

#[test]
fn collected_rules_act_as_a_then_chain() {
    let (a, b, c) = (rewrite!("a" => "b").limit(2), rewrite!("b" => "cc"), rewrite!("c" => "d"));
    let nested = chain([chain([]), chain([a.then(b).into()]), c.limit(5).into()]);
    let plain = a.then(b).then(c.limit(5));
    for text in ["", "x", "aaab", "cab"] {
        let (mut ours, mut theirs) = (String::new(), String::new());
        assert_eq!(nested.replace_into(text, &mut ours), plain.replace_into(text, &mut theirs));
        assert_eq!(ours, theirs);
        assert_eq!(nested.replace_first(text), plain.replace_first(text));
        assert_eq!(streamed(nested.rewriter(), text, 1).unwrap(), theirs.as_bytes());
    }
    assert_eq!(chain([chain([a.into()])]).replace_all("aaa"), "bba");
    assert_eq!(chain([nested, c.into()]).rewriter().limit(1).replace_all("aa"), "dda");
}

#[test]
fn no_rules_change_nothing() {
    assert!(matches!(chain([]).replace_all("é"), Cow::Borrowed("é")));
    assert_eq!(streamed(chain([]).rewriter().max_undecided(0), "aé", 1).unwrap(), "aé".as_bytes());
}

#[test]
fn a_chain_that_is_built_up_rule_by_rule_does_not_nest() {
    let run = || {
        let grow = |all, _| chain([all, AnyRewriter::new(rewrite!("a$" => "aa"))]);
        (0..400).fold(chain([]), grow).replace_all("a").len()
    };
    assert_eq!(
        thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap().join().unwrap(),
        401
    );
}

#[test]
fn a_pattern_keeps_its_methods() {
    static SIZE: AnyPattern = AnyPattern::new(Size::pattern());
    let text = "1x2! 30x4";
    let c = SIZE.find_iter(text).last().unwrap();
    assert_eq!((c.as_str(), c.range(), c.index()), ("30x4", 5..9, 1));
    assert_eq!(
        [0, 2, 3, 4, usize::MAX].map(|at| c.get(at)),
        [Some("30x4"), Some("4"), None, None, None]
    );
    assert_eq!(Vec::from_iter(c.groups()), [Some("30"), Some("4"), None]);
    assert_eq!(SIZE.find_at(text, 6).unwrap().get(1), Some("0"));
    assert!(SIZE.match_start(text).is_some() && SIZE.match_start(&text[3..]).is_none());
    assert!(SIZE.match_whole(text).is_none() && SIZE.match_whole("1x2").is_some());
    assert_eq!(Vec::from_iter(SIZE.split(text)), ["", " ", ""]);
    assert_eq!(Vec::from_iter(SIZE.splitn(text, 2)), ["", " 30x4"]);
    assert_eq!((SIZE.as_str(), SIZE.group_count()), (Size::pattern().as_str(), 3));
    assert_eq!(SIZE.engine(), Size::pattern().engine());

    let mut editor = SIZE.editor(text);
    while let Some(c) = editor.next_match() {
        editor.replace(c.get(2));
    }
    assert_eq!(editor.finish(), "2 4");
}

#[test]
fn groups_are_found_by_name() {
    let patterns: [AnyPattern; 2] =
        [Size::pattern().into(), pattern!(r"#(?<h>\d)|x(?<h>\d)(?<w>!)?").into()];
    let found = patterns.map(|pattern| {
        let c = pattern.find("4x3").unwrap();
        (c.get("w"), c.get("h"), c.get("depth"), c.span("h").map(|span| span.start))
    });
    assert_eq!(found, [(Some("4"), Some("3"), None, Some(2)), (None, Some("3"), None, Some(2))]);
}

#[test]
fn a_typed_group_must_still_parse() {
    let patterns: [AnyPattern<str, MayFail>; 3] = [
        pattern!(r"(?<n>\d+)" where n: u8).into(),
        pattern!(r"\d+").into(),
        AnyPattern::parse(r"\d+").unwrap().into(),
    ];
    let found = patterns.map(|pattern| pattern.try_find("300").map(|_| ()).map_err(|e| e.kind()));
    assert_eq!(found, [Err(ErrorKind::Parse), Ok(()), Ok(())]);
}

#[test]
fn a_user_may_have_methods_with_the_names_of_regex() {
    trait Familiar: Sized {
        fn replace(self, _: &str) -> u8 {
            1
        }
        fn captures(&self, _: &str) -> u8 {
            2
        }
        fn get(&self, _: usize) -> u8 {
            3
        }
    }
    impl<T> Familiar for T {}
    let c = pattern!("(a)").find("a").unwrap();
    assert_eq!(
        [rewrite!("a" => "").replace("a"), pattern!("a").captures("a"), c.get(1)],
        [1, 2, 3]
    );
}
