//! `\X`.

use rxmacro::__private::with_budget;
use rxmacro::{AnyPattern, pattern, rewrite};

use crate::support::{assert_linear, streamed};

/// No two in a row form one cluster.
const CLUSTERS: [&str; 19] = [
    "e\u{301}\u{345}",
    "🇩🇪",
    "🇫🇷\u{301}",
    "🇺",
    "👩🏽\u{200D}👩\u{200D}👧",
    "😀\u{200D}\u{200D}",
    "😀",
    "a\u{200D}",
    "❤\u{FE0F}",
    "\u{1100}\u{1100}\u{1161}\u{1161}\u{11A8}\u{11A8}",
    "\u{1100}각\u{11A8}",
    "\u{1161}",
    "\u{1100}\u{1100}",
    "\u{600}\u{600}कि",
    "\u{600}",
    "\r\n",
    "\u{301}\u{301}",
    "\r",
    "\0",
];

#[test]
fn it_matches_one_cluster() {
    let (text, stars) = (CLUSTERS.concat(), rewrite!(r"\X" => "*"));
    assert_eq!(stars.replace_all(&text), "*".repeat(CLUSTERS.len()));
    assert_eq!(streamed(stars, &text, 1).unwrap(), "*".repeat(CLUSTERS.len()).as_bytes());
    let guarded = pattern!(r"(?iU)\X(?:)");
    for any in [AnyPattern::new(guarded), AnyPattern::parse(r"\X").unwrap()] {
        assert_eq!(Vec::from_iter(any.find_iter(&text).map(|c| c.as_str())), CLUSTERS);
    }
    let all = pattern!(r"(?<x>\X)+" where x: Vec<&str>);
    assert_eq!(all.match_whole(&text).unwrap().x, CLUSTERS);
}

#[test]
fn it_gives_no_part_of_a_cluster_back() {
    let more = rewrite!(r"(?s)^\X." => "!");
    for cluster in CLUSTERS {
        assert_eq!(more.replace_all(cluster), cluster);
        assert_eq!(with_budget(more, 0).replace_all(cluster), cluster);
        assert_eq!(streamed(more, cluster, 1).unwrap(), cluster.as_bytes());
    }
    assert_eq!(more.replace_all("e\u{301}xy"), "!y");
    let text = |len| "\u{600}".repeat(len / 4) + &"\u{301}".repeat(len / 4);
    assert_linear(r"\X+!", text, |text| assert!(!pattern!(r"\X+[!?]").is_match(text)));
}

#[test]
fn parse_takes_it_anywhere() {
    let whole = |pattern, text| AnyPattern::parse(pattern).unwrap().match_whole(text).is_some();
    for (pattern, fit, unfit) in [
        (r"^(\X){1,2}$", "🇩🇪e\u{301}", "🇩🇪🇫🇷🇺"),
        (r"\X\X", "e\u{301}a", "e\u{301}"),
        (r"\X{2}", "🇩🇪🇫🇷", "🇩🇪"),
        (r"(?:a\X)+", "a🇩🇪a\r\n", "a🇩🇪🇫🇷"),
        (r"(\X|a)\pM?b", "e\u{301}\u{301}b", "eeb"),
        (r"(?x) \X+? # comment", "ab", ""),
    ] {
        assert!(whole(pattern, fit) && !whole(pattern, unfit), "{pattern}");
    }
}

#[test]
fn in_bytes_it_needs_unicode_to_be_on() {
    let text = b"e\xCC\x81\r\n\xFF";
    assert_eq!(*rewrite!(br"\X" => "*").replace_all(text), *b"*****");
    assert_eq!(*rewrite!(br"(?u)\X" => "*").replace_all(text), *b"**\xFF");
}
