//! `pattern!`.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use rxmacro::{AnyPattern, ErrorKind, Pattern, Replacement, Sink, pattern, rewrite};

use crate::support::regex;

mod markers {
    rxmacro::pattern! {
        /// A thumbnail marker.
        pub struct Thumb = r"\[thumb(?<id>\d{1,4})(?<big>!)?\]" where id: usize;

        pub(crate) struct IP = br"(\d+)\.(\d+)";

        #[cfg(any())]
        struct Absent = "x";
    }
}

#[test]
fn a_declared_struct_is_a_type_that_functions_take() {
    use markers::Thumb;
    const THUMBS: Pattern<Thumb<'static>> = Thumb::pattern();
    fn image(thumb: Thumb<'_>) -> String {
        format!("<{}{}>", thumb.id, thumb.big.unwrap_or_default())
    }
    assert_eq!(rewrite!(Thumb => |c| image(c)).replace_all("[thumb07!] [thumb1]"), "<7!> <1>");
    assert_eq!(rewrite!(Thumb => |Thumb { id, .. }| id).replace_all("[thumb07]"), "7");
    assert_eq!(rewrite!(markers::Thumb => |c: Thumb<'_>| c.1).replace_all("[thumb07]"), "07");
    assert_eq!(*rewrite!(markers::IP => |c| c.2).replace_all(b"1.2"), *b"2");

    let thumb = THUMBS.find("a [thumb3]").unwrap().clone();
    assert_eq!((thumb.range(), thumb.spans().id.start, thumb.spans().2), (2..10, 8, None));
    assert!(format!("{thumb:?}").starts_with("Thumb { id: 3, big: None,"));
    assert_eq!((THUMBS.group_count(), markers::IP::pattern().as_str()), (2, r"(\d+)\.(\d+)"));
}

#[test]
fn find_at_takes_any_offset_and_sees_what_comes_before() {
    let start = |offset| pattern!("").find_at("aé", offset).map(|c| c.start());
    assert_eq!(
        [0, 1, 2, 3, 4, usize::MAX].map(start),
        [Some(0), Some(1), Some(3), Some(3), None, None]
    );
    assert_eq!(pattern!(r"\b\w").find_at("ab c", 1).unwrap().0, "c");
    assert!(pattern!("^b").find_at("ab", 1).is_none());
    assert_eq!(pattern!("(?<=a)b").try_find_at("ab", 1).unwrap().unwrap().start(), 1);
    assert_eq!(pattern!("(?:.|)*").find_at("éa", 1).unwrap().0, "a");
}

#[test]
fn match_whole_tries_every_way() {
    assert_eq!(pattern!("a|ab").match_whole("ab").unwrap().0, "ab");
    assert_eq!(pattern!("(a*?)(?x) # comment").match_whole("aa").unwrap().1, "aa");
    assert_eq!(pattern!("(?x)(?:a|ab|)* # comment").match_whole("abab").unwrap().0, "abab");
    assert!(pattern!("(?m)a$").match_whole("a\n").is_none());
    assert!(pattern!("(?:b|)*c").match_start("abc").is_none());
}

#[test]
fn split_is_as_in_regex() {
    for text in ["", ",", "a,,b,", "é"] {
        for count in 0..5 {
            assert!(
                pattern!(",").splitn(text, count).eq(regex(",").splitn(text, count)),
                "{text:?} {count}"
            );
            assert!(
                pattern!(",*").splitn(text, count).eq(regex(",*").splitn(text, count)),
                "{text:?} {count}"
            );
        }
    }
}

#[test]
fn a_try_iterator_ends_after_its_first_error() {
    let bytes = pattern!(r"(?<n>\d+)" where n: u8).try_find_iter("1 300 2");
    let found: Vec<_> =
        bytes.map(|c| c.map(|c| c.n).map_err(|error| (error.kind(), error.column()))).collect();
    assert_eq!(found, [Ok(1), Err((ErrorKind::Parse, 3))]);
}

#[test]
fn the_editor_takes_the_last_word_on_each_match() {
    let mut editor = pattern!(r"\d").editor("1 2 3 4");
    editor.replace("too early");
    editor.next_match();
    editor.replace("one");
    editor.replace("uno");
    editor.next_match();
    editor.replace("two");
    editor.replace(None::<&str>);
    editor.next_match();
    editor.next_match();
    editor.replace(44);
    assert!(editor.next_match().is_none());
    editor.replace("too late");
    assert_eq!(editor.finish(), "uno 2 3 44");
    assert!(matches!(pattern!("a").editor("a").finish(), Cow::Borrowed("a")));
}

#[test]
fn the_editor_is_held_across_an_await_in_a_send_future() {
    async fn edit(text: &str) -> String {
        let mut editor = pattern!(r"(?<n>\d{1,3})(?!\d)" where n: u32).editor(text);
        while let Some(c) = editor.try_next_match().unwrap() {
            let doubled = std::future::ready(c.n * 2).await;
            editor.replace((doubled, '/', c.0));
        }
        editor.finish().into_owned()
    }
    pattern! { struct Word = r"(?<w>\w+)"; }
    async fn declared(text: &str, any: &AnyPattern) -> usize {
        let held = (
            Word::pattern().find_iter(text).peekable(),
            Word::pattern().split(text),
            Word::pattern().editor(text),
            (any.find_iter(text), any.split(text), any.editor(text), any.find(text)),
        );
        std::future::ready(()).await;
        held.0.count()
    }
    assert_eq!(poll(declared("a b", &Word::pattern().into())), Poll::Ready(2));
    fn poll<T>(future: impl Future<Output = T> + Send) -> Poll<T> {
        pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    }
    assert_eq!(poll(edit("a 21")), Poll::Ready("a 42/21".into()));
}

#[test]
fn a_replacement_that_panics_leaves_its_match_as_it_was() {
    struct Broken;
    impl Replacement for Broken {
        fn write_to(&self, sink: &mut Sink) {
            sink.push_str("half");
            resume_unwind(Box::new(()));
        }
    }
    for (broken, expected) in [(0, "a1 b- c-"), (1, "a- b2 c-"), (2, "a- b- c3")] {
        let mut editor = pattern!(r"\d").editor("a1 b2 c3");
        while let Some(c) = editor.next_match() {
            editor.replace('-');
            if c.index() == broken {
                assert!(catch_unwind(AssertUnwindSafe(|| editor.replace(Broken))).is_err());
            }
        }
        assert_eq!(editor.finish(), expected);
    }
}
