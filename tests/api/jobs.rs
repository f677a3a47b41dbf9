//! What people do with Java's `Matcher`, PHP's `preg_replace_callback` and Lasso's `RegExp`.

use std::borrow::Cow;
use std::collections::HashMap;

use rxmacro::{Dictionary, pattern, rewrite};

#[test]
fn j01_a_callback_looks_up_a_map() {
    let photos = HashMap::from([("2", "cat.jpg")]);
    let rule = rewrite!(r"\[thumb(?<id>\d+)\]" => |c| photos.get(c.id).map(|file| ("<img src=\"thumbs/", file, "\">")));
    assert_eq!(
        rule.replace_all("See [thumb2] and [thumb9]."),
        "See <img src=\"thumbs/cat.jpg\"> and [thumb9]."
    );
}

#[test]
fn j02_a_replacement_is_not_scanned_again() {
    assert_eq!(rewrite!("a" => "aa").replace_all("aba"), "aabaa");
}

#[test]
fn j03_an_unknown_variable_stays() {
    let variables = HashMap::from([("A", r"$1\".to_owned()), ("B", "x".to_owned())]);
    let rule = rewrite!(r"\$\{(?<name>\w+)\}" => |c| variables.get(c.name));
    assert_eq!(rule.replace_all("${A}${B}/${C}"), r"$1\x/${C}");
}

#[test]
fn j04_an_unknown_variable_is_an_error() {
    let variables = HashMap::from([("A", "1")]);
    let rule = rewrite!(r"\$\{(?<name>\w+)\}" => |c| variables.get(c.name).ok_or("not set"));
    let error = rule.try_replace_all("ok\nkey = ${NOPE}").unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 7, at `${NOPE}`: not set");
}

#[test]
fn j05_three_spellings_in_one_pass() {
    let variables = HashMap::from([("A", "%A%")]);
    let rule = rewrite!(
        r"\$(\w+)" => |c| variables.get(c.1),
        r"\$\{(\w+)\}" => |c| variables.get(c.1),
        r"%(\w+)%" => |c| variables.get(c.1),
    );
    let mut out = String::new();
    assert_eq!(rule.replace_into("$A ${A} %A%", &mut out), 3);
    assert_eq!(out, "%A% %A% %A%");
}

#[test]
fn j06_arithmetic() {
    let rule = rewrite!(r"(?<n>\d+)" where n: u64 => |c| c.n * 3);
    assert_eq!(rule.try_replace_all("2 kinds, 56 MB").unwrap(), "6 kinds, 168 MB");
}

#[test]
fn j07_the_index_of_a_match() {
    assert_eq!(rewrite!(r"\*" => |c| c.index() + 1).replace_all("* a * b"), "1 a 2 b");
}

#[test]
fn j08_limit_and_count() {
    let (rule, mut out) = (rewrite!(r"\d" => "#").limit(2), String::new());
    assert_eq!((rule.replace_into("1 2 3", &mut out), &*out), (2, "# # 3"));
    assert_eq!(rule.replace_into("none", &mut out), 0);
    assert!(matches!(rule.replace_all("none"), Cow::Borrowed("none")));
}

#[test]
fn j09_first_only() {
    assert_eq!(rewrite!("cat" => "dog").replace_first("cat cat"), "dog cat");
}

#[test]
fn j10_selective() {
    let rule = rewrite!("red|blue|green" => |c| match c.as_str() {
        "red" => Some("rouge"),
        "blue" => Some("bleu"),
        _ => None,
    });
    assert_eq!(rule.replace_all("red, green"), "rouge, green");
}

#[test]
fn j11_reordered_groups() {
    assert_eq!(
        rewrite!(r"(\d{3})(\d{3})(\d{3})" => "$3-$2-$1").replace_all("123456789"),
        "789-456-123"
    );
    let by_name = rewrite!(r"(?<a>\d{3})(?<b>\d{3})(?<c>\d{3})" => "$c-${b}-$a");
    assert_eq!(by_name.replace_all("123456789"), "789-456-123");
}

#[test]
fn j12_two_passes() {
    let dates = rewrite!(r"(\d{2})/(\d{2})/(\d{4})" => "$2-$1-$3");
    let amounts = rewrite!(r"\$([\d,]+\.\d\d)" => |c| (c.1.replace(',', ""), " USD"));
    assert_eq!(dates.then(amounts).replace_all("12/31/2023 $1,250.75"), "31-12-2023 1250.75 USD");
}

#[test]
fn j13_stripped_tags() {
    assert_eq!(rewrite!("<[^>]+>" => "").replace_all("<p>a <b>b</b></p>"), "a b");
}

#[test]
fn j14_emphasis_by_backreference() {
    let rule = rewrite!(r"\*(\*?)(.*?)\1\*" => |c| {
        let tag = if c.1.is_empty() { "em" } else { "strong" };
        format!("<{tag}>{}</{tag}>", c.2)
    });
    let html = rule.try_replace_all("a *soft* and **loud** word").unwrap();
    assert_eq!(html, "a <em>soft</em> and <strong>loud</strong> word");
}

#[test]
fn j15_between_characters() {
    assert_eq!(rewrite!("(?<=.)(?=.)" => "-").try_replace_all("rust").unwrap(), "r-u-s-t");
}

#[test]
fn j16_resources_that_name_resources() {
    let strings = HashMap::from([("a", "<@string/b>"), ("b", "x")]);
    let rule = rewrite!(r"@string/(?<key>[\w-]+)" => |c| strings.get(c.key)).recursive();
    assert_eq!(rule.try_replace_all("@string/a").unwrap(), "<x>");
}

#[test]
fn j17_simultaneous_swaps() {
    assert_eq!(Dictionary::new([("a", "b"), ("b", "c")]).unwrap().replace_all("abcd"), "bccd");
}

#[test]
fn j18_a_backslash_before_each_dollar() {
    assert_eq!(rewrite!(r"\$" => r"\$$").replace_all("a $ b"), r"a \$ b");
}

#[test]
fn j19_all_matches_with_positions() {
    let found: Vec<_> =
        pattern!("[abc]").find_iter("cab").map(|c| (c.as_str(), c.start())).collect();
    assert_eq!(found, [("c", 0), ("a", 1), ("b", 2)]);
}

#[test]
fn j20_the_nth_match() {
    assert_eq!(pattern!(r"\d+").find_iter("1 22 333").nth(2).unwrap().as_str(), "333");
}

#[test]
fn j21_matches_and_looking_at() {
    let time = pattern!(r"((\d+):(\d+))am");
    assert_eq!(time.match_whole("11:59am").unwrap().spans().3.range(), 3..5);
    assert!(time.match_whole("11:59am!").is_none());
    assert_eq!(time.match_start("11:59am!").unwrap().1, "11:59");
}

#[test]
fn j22_split() {
    let separator = pattern!(r"\s*[,;]\s*");
    assert_eq!(Vec::from_iter(separator.split("a, b; c")), ["a", "b", "c"]);
    assert_eq!(Vec::from_iter(separator.splitn("a, b; c", 2)), ["a", "b; c"]);
}

#[test]
fn j23_append_replacement_and_append_tail() {
    let mut editor = pattern!(r"(\w)(\w+)").editor("the lazy dog");
    while let Some(c) = editor.next_match() {
        editor.replace((c.1.to_uppercase(), c.2));
        if c.index() == 1 {
            break;
        }
    }
    assert_eq!(editor.finish(), "The Lazy dog");
}

#[test]
fn j24_links_in_any_case() {
    let link = pattern!(r#"(?i)<a\s+href\s*=\s*"(?<url>[^"]*)""#);
    assert_eq!(link.find(r#"<A HREF = "x">"#).unwrap().url, "x");
}
