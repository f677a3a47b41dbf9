//! The struct that a closure gets.

use rxmacro::{Span, pattern, rewrite};

#[test]
fn a_group_is_optional_exactly_if_it_can_be_absent() {
    let c = pattern!("(a)(b)?(?:(c)|d)(e)+(?:(f)g){1,2}(h)*(i){0,2}").find("adefg").unwrap();

    assert_eq!([c.1, c.4, c.5], ["a", "e", "f"]);
    assert_eq!([c.2, c.3, c.6, c.7], [None; 4]);
}

#[test]
fn names_may_be_keywords_methods_or_in_any_script() {
    let c = pattern!("(?<type>a)(?<gen>b)(?<start>c)(?<spans>d)(?<año>e)(?<__groups>f)")
        .find("-abcdef")
        .unwrap();
    assert_eq!(
        [c.r#type, c.r#gen, c.start, c.spans, c.año, c.__groups],
        ["a", "b", "c", "d", "e", "f"]
    );
    assert_eq!((c.start(), c.spans().spans), (1, Span { start: 4, end: 5 }));
}

#[test]
fn offsets_are_bytes_and_the_index_counts_kept_matches() {
    let mut seen = Vec::new();
    let rule = rewrite!(r"(?<d>\d)(!)?" => |c| {
        seen.push((c.index(), c.range(), c.spans().d.range(), c.spans().2.map(Span::range)));
        c.2
    });
    assert_eq!(rule.replace_all("é1 2!"), "é1 !");
    assert_eq!(seen, [(0, 2..3, 2..3, None), (1, 4..6, 4..5, Some(5..6))]);
}

#[test]
fn captures_are_clone_and_debug_however_many_groups_there_are() {
    let c = pattern!(r"(?<n>\d)(x)?" where n: u8).find("7").unwrap();
    assert_eq!(
        format!("{:?}", c.clone()),
        r#"Captures { n: 7, groups: {0: "7", 1: "7", 2: None} }"#
    );

    let many =
        pattern!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(?<n>n)").find("abcdefghijklmn").unwrap();
    assert_eq!((many.clone().13, many.spans().14.start), ("m", 13));
    assert!(format!("{many:?}").ends_with(r#"14: "n"} }"#));
}

#[test]
fn text_outlives_the_captures() {
    let text = String::from("k=v");
    let (whole, key) = pattern!(r"(?<key>\w)=").find(&text).map(|c| (c.as_str(), c.key)).unwrap();
    assert_eq!((whole, key), ("k=", "k"));
}

#[test]
fn a_template_shows_absent_groups_as_nothing_and_typed_ones_as_written() {
    let rule = rewrite!(r"(?<n>\d{1,3})(px)?" where n: u16 => "$$${n}.$2 $");
    assert_eq!(rule.replace_all("007 1px"), "$007. $ $1.px $");
}

#[test]
fn groups_gives_each_group_as_text_and_outlives_the_captures() {
    let pattern = pattern!(r"(?<groups>\d)(x)?(y)" where groups: u8);
    let groups = pattern.find("1y").map(|c| (c.groups, c.groups())).unwrap();
    assert_eq!((groups.0, Vec::from_iter(groups.1)), (1, vec![Some("1"), None, Some("y")]));
    assert_eq!(pattern!(b"a").find(b"a").unwrap().groups().len(), 0);
    let first = rewrite!("'(.*?)'|<(.*?)>" => |c| c.groups().flatten().next());
    assert_eq!(first.replace_all("'a' <b>"), "a b");
}
