//! The additions to the pattern language that come from PCRE2, which gave the expected values.

use rxmacro::{pattern, rewrite};

use crate::support::streamed;

/// Checks a rule on a whole text, and on that text read byte by byte.
macro_rules! check {
    ($($pattern:literal => $template:literal),+; $text:expr, $expected:expr) => {{
        let rule = rewrite!($($pattern => $template),+);
        assert_eq!(rule.try_replace_all($text).unwrap(), &$expected[..]);
        assert_eq!(streamed(rule, $text, 1).unwrap(), AsRef::<[u8]>::as_ref(&$expected[..]));
    }};
}

#[test]
fn the_shorthands_cannot_fail() {
    let all = rewrite!(r"(?#note)\Q.\E\h\H\V\N\e\R" => "-");
    assert_eq!(all.replace_all(". abc\x1B\r\n"), "-");
}

#[test]
fn a_quote_is_taken_as_it_is() {
    check!(r"\Qa.(\b\E+" => "-"; r"a.(\bb ax(\b", r"- ax(\b");
    check!(r"(?xi)a \Q #é\E b" => "-"; "A #Éb", "-");
    check!(r"[\Q^a-c]\E]" => "_"; "^ab-c]", "__b___");
    check!(r"a\E+\Q\E|\Q|*" => "-"; "aa|*|", "--|");
    check!(b"\\Q\xE9\\\xE9\\xE9\\E" => "-"; b"\xE9\\\xE9\\xE9", b"-");
}

#[test]
fn a_comment_is_nothing_at_all() {
    check!(r"a(?#[(\)+b" => "-"; "aab", "-");
    check!(r"(a)\1(?#)0|[(?#)]" => "-"; "aa0#", "--");
}

#[test]
fn a_line_end_is_never_cut_in_two() {
    check!(r"\R" => "|"; "\r\n\n\r\r\n\x0B\x0C\u{85}\u{2028}\u{2029}\t", "|||||||||\t");
    check!(r"(?-R)\R\n|\R{2}x" => "-"; "\r\nx\r\r\nx\r\n\n", "\r\nx--");
    check!(br"\R" => "|"; b"\r\n\x85\xA0", b"||\xA0");
}

#[test]
fn spaces_are_those_of_pcre2() {
    let all = String::from_iter('\0'..='\u{3001}');
    let horizontal = "\t \u{A0}\u{1680}\u{180E}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\
                      \u{2006}\u{2007}\u{2008}\u{2009}\u{200A}\u{202F}\u{205F}\u{3000}";
    assert_eq!(rewrite!(r"\H+" => "").replace_all(&all), horizontal);
    assert_eq!(rewrite!(r"[^\h]+" => "").replace_all(&all), horizontal);
    assert_eq!(rewrite!(r"\V+" => "").replace_all(&all), "\n\x0B\x0C\r\u{85}\u{2028}\u{2029}");
    assert_eq!(rewrite!(r"(?s)\N+" => "").replace_all(&all), "\n\r");
    check!(r"(?-u)\h" => "_"; "\t \u{A0}", "__\u{A0}");
    check!(br"[\h\e]" => "_"; b" \xA0\x1B\x85", b"___\x85");
}

#[test]
fn the_end_may_have_one_line_end_after_it() {
    let ends = ["a", "a\n", "a\r\n", "a\r", "a\n\n", "a\nb"];
    let found = ends.map(|text| pattern!(r"(?m)a\Z").try_is_match(text).unwrap());
    assert_eq!(found, [true, true, true, false, false, false]);
    check!(r"\w\Z" => "-"; "a\nb\r\n", "a\n-\r\n");
}

#[test]
fn a_possessive_repeat_gives_nothing_back() {
    check!("a++a|b*+b|c?+c|d{2,}+d" => "-"; "aaa bbb c ddd cc", "aaa bbb c ddd -");
    check!("(?U)(a|b)++" => "$1"; "aab", "b");
    check!("(?x) a{1,2} + a" => "-"; "aa aaa", "aa -");
}

#[test]
fn a_name_in_several_branches_is_the_group_that_took_part() {
    check!(r"(?<n>\d)a|b(?<n>\w)|c" => "<$n|$1|$2>"; "1a bx c", "<1|1|> <x||x> <||>");
    check!(r"(?:(?<q>')|<(?<q>!))\w\k<q>" => "-"; "'a' <!a! 'a!", "- - 'a!");
}

#[test]
fn a_shared_name_is_one_field() {
    let number = pattern!(r"#(?<n>\d{1,2})|(?<n>\d)(?<unit>th)?" where n: u8);
    let found = number.find_iter("#12 4th").map(|c| (c.n, c.unit, c.1, c.2, c.spans().n.start));
    assert!(found.eq([(12, None, Some("12"), None, 1), (4, Some("th"), None, Some("4"), 4)]));
    assert_eq!(pattern!("(?<n>a)|(?<n>b)|c").find("c").unwrap().n, None);
}

#[test]
fn the_match_starts_at_a_keep() {
    assert_eq!(rewrite!(r"(\w+)=\K\d+" => "<$1:$0>").replace_all("a=1 b="), "a=<a:1> b=");
    check!(r"a\Kb|c\K|(?i:d\K)e" => "-"; "ab c De", "a- c- D-");
    let c = pattern!(r"(a)\Kb").find("-ab").unwrap();
    assert_eq!((c.range(), c.spans().1.range()), (2..3, 1..2));
}

#[test]
fn a_call_matches_nested_text() {
    check!(r"\((?:[^()]++|(?0))*+\)" => "-"; "(a(b)(c(d))) (e(f)", "- (e-");
    check!(r"(?<t><(\w)>(?&t)*</>)=(?P>t)" => "$2"; "<a><b></></>=<c></>", "a");
    check!(r"(a|b(?1))(?1){2}" => "[$1]"; "bbaaba", "[bba]");
    check!(r"(?<byte>\d{1,3}){0}(?&byte)\.(?&byte)" => "<$0$byte>"; "10.200", "<10.200>");
}

#[test]
fn a_look_ahead_recurs_no_deeper_than_it_is_written_to() {
    let text = "b".repeat(60) + "ac";
    let found = pattern!("a|(?=b+(?0)+?c)b").try_find(&text).unwrap();
    assert_eq!(found.unwrap().range(), 0..1);
}
