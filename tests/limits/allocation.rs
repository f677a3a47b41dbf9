//! What is allocated, and when.

use std::io::{self, Read, Write};

use rxmacro::{Dictionary, display, rewrite};

use crate::support::counting::{allocated, memory};
use crate::support::prose;

#[test]
fn even_a_first_call_allocates_nothing_if_it_replaces_nothing() {
    let text = prose(10_000);
    assert_eq!(allocated(|| rewrite!(r"(?:\w+ )+zebra" => "").replace_all(&text)), 0);
    assert_eq!(allocated(|| rewrite!(r"\w+" => |_| None::<&str>).replace_all(&text)), 0);
    assert_eq!(allocated(|| rewrite!("zz" => "").then(rewrite!("qq" => "")).replace_all(&text)), 0);
}

#[test]
fn a_tuple_and_display_write_straight_to_the_output() {
    let (text, mut out) = (prose(10_000), String::with_capacity(50_000));
    let rule = rewrite!(r"\w+" => |c| ('<', display(c.0), ">"));
    assert_eq!(allocated(|| rule.replace_into(&text, &mut out)), 0);
    assert!(out.starts_with("<The> <fog>"));
}

#[test]
fn a_stream_needs_little_memory_even_without_line_ends() {
    let input = io::repeat(b'x').take(20 << 20).chain(&b"1"[..]);
    let bytes =
        allocated(|| assert_eq!(rewrite!(r"\d+" => "#").stream(input, io::sink()).unwrap(), 1));
    assert!(bytes < 1 << 20, "{bytes} bytes");
}

#[test]
fn small_writes_allocate_nothing() {
    let rule = rewrite!(r"\b\w+, " => "$0$0").then(rewrite!(r"\d+" => "#"));
    let (mut writer, text) = (rule.writer(io::sink()), prose(200_000));
    let mut write_all = || text.as_bytes().chunks(3).for_each(|it| writer.write_all(it).unwrap());
    write_all();
    assert_eq!(allocated(write_all), 0);
}

#[test]
fn a_stream_at_rest_is_small_whatever_came_before() {
    let rule = rewrite!("<[^>]+>" => "", r"\d+" => "#");
    let long_match = format!("<{}> and <on", "x".repeat(500_000));
    for text in ["", "a line\n", &prose(3_000), &prose(500_000), &long_match] {
        let writer = memory(|| {
            let mut writer = rule.writer(io::sink());
            writer.write_all(text.as_bytes()).map(|()| writer).unwrap()
        });
        let chunks = memory(|| {
            let mut chunks = rule.chunks();
            chunks.push(text.as_bytes(), &mut Vec::new()).map(|()| chunks).unwrap()
        });
        assert!(writer.kept.max(chunks.kept) < 8_000, "{}: {writer:?}, {chunks:?}", text.len());
    }
}

#[test]
fn an_idle_reader_is_small_whatever_came_before() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    let rule = rewrite!("<[^>]+>" => "", r"\d+" => "#");
    let long_match = format!("<{}>", "x".repeat(500_000));
    for text in ["", "a line\n", &prose(500_000), &long_match] {
        let len = rule.replace_all(text).len() as u64;
        // It has given all that there is; and it has then been told to wait.
        for wanted in [len, len + 1] {
            let used = memory(|| {
                let mut reader = rule.reader(text.as_bytes().chain(Silent));
                let copied = io::copy(&mut reader.by_ref().take(wanted), &mut io::sink());
                assert_eq!(copied.is_ok(), wanted == len);
                reader
            });
            assert!(used.kept < 8_000, "{wanted} of {}: {used:?}", text.len());
        }
    }
}

#[test]
fn one_huge_push_needs_no_memory_beyond_its_output() {
    let (rule, text) = (rewrite!(r"\d+" => "#").then(rewrite!("fog" => "")), prose(5_000_000));
    let mut out = Vec::with_capacity(text.len());
    let chunks = memory(|| rule.chunks().push(text.as_bytes(), &mut out).unwrap());
    let writer = memory(|| rule.writer(io::sink()).write_all(text.as_bytes()).unwrap());
    assert!(chunks.peak.max(writer.peak) < 500_000, "{chunks:?}, {writer:?}");
    assert!(out.len() > 4_000_000);
}

#[test]
fn a_dictionary_takes_memory_in_proportion_to_its_keys() {
    let mut seed = 1u32;
    let mut printable = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        char::from(b' ' + (seed >> 16) as u8 % 95)
    };
    for (count, len) in [(1, 100_000), (10, 10_000), (100, 1_000), (101, 1_000), (1_000, 100)] {
        let keys: Vec<String> =
            (0..count).map(|_| (0..len).map(|_| printable()).collect()).collect();
        let used = memory(|| Dictionary::new(keys.iter().map(|key| (key, ""))).unwrap());
        let (bytes, tables) = (count * len, 1024 * count);
        assert!(used.kept < 15 * bytes + tables, "{count} keys of {len}: {used:?}");
        assert!(used.peak < 100 * bytes + tables, "{count} keys of {len}: {used:?}");
    }
}

#[cfg(target_pointer_width = "64")]
#[test]
fn keys_past_the_limit_are_refused_before_they_take_memory() {
    // Pages that are never written take no memory.
    let key = String::from_utf8(vec![0; 1 << 31]).unwrap();
    let used = memory(|| {
        let error = Dictionary::new([("a", ""), (&*key, "")]).unwrap_err();
        assert!(error.to_string().starts_with("the dictionary is too large"));
    });
    assert!(used.peak < 1_000, "{used:?}");
}

#[test]
fn streams_at_rest_share_the_tables_of_their_rule() {
    let (rule, count) = (rewrite!("(?:a|b*)*c" => ""), 100);
    let start = |_| {
        let mut writer = rule.writer(io::sink());
        writer.write_all(b"abc ab").map(|()| writer).unwrap()
    };
    let used = memory(|| Vec::from_iter((0..count).map(start)));
    assert!(used.kept / count < 2_000, "{used:?}");
}
