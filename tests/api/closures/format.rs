//! Formatting in a closure's body.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt::{self, Display};
use std::panic::catch_unwind;

use rxmacro::{Replacement, Sink, display, rewrite};

use super::{Noisy, same};

impl Display for Noisy<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.borrow_mut().push(self.1.to_ascii_uppercase());
        self.1.fmt(f)
    }
}

#[test]
fn every_kind_of_value() {
    let (text, owned, cow) = ("é", String::from("owned"), Cow::Borrowed("cow"));
    same!(|_| format!("{text} {} {owned} {} {cow} {}", &text, &owned, '€'));
    same!(|_| format!("{} {} {} {} {}", u8::MAX, u16::MAX, u32::MAX, u64::MAX, usize::MAX));
    same!(|_| format!("{} {} {} {} {}", i8::MIN, i16::MIN, i32::MIN, i64::MIN, isize::MIN));
    same!(|_| format!("{} {} {} {} {}", u128::MAX, 1.0, true, &7, &1 as &dyn Display));
    assert_eq!(*rewrite!(b"x" => |_| format!("{text}{}", 1)).replace_all(b"x"), *"é1".as_bytes());
}

#[test]
fn every_kind_of_placeholder() {
    fn pair<A, B>() -> usize {
        size_of::<(A, B)>()
    }
    let (a, r#type, ñ) = (1, 2, 3);
    same!(|_| format!("{{{}}} }}{{ {{}}", a));
    same!(|_| format!("{1}{}{0}{}{a}{b}{a}", 4, 5, b = 6,));
    same!(|_| format!("{a}{type}", a = 9));
    same!(|_| format!("{ñ}{a }{:a$}", "x"));
    same!(|_| format!("{}{}", a == 1, a < 2));
    same!(|_| format!("{}{}", pair::<u8, i8>(), a));
    same!(|_| format!(r#""\{a}"#));
    same!(|_| format!("\x7Ba\u{7D}"));
    same!(|_| format!(concat!("{}", "!"), a));
}

#[test]
fn a_name_in_the_string_is_looked_up_where_the_string_was_written() {
    macro_rules! shown {
        ($string:literal) => {{
            let a = "inner";
            rewrite!("x" => |_| format!($string, a)).replace_all("x")
        }};
    }
    let a = "outer";
    assert_eq!(shown!("{} {a}"), "inner outer");
}

#[test]
fn the_type_of_a_value_may_be_settled_later() {
    let mut last = None;
    let mut rule = rewrite!("x" => |_| format!("{}", *last.insert(Default::default())));
    assert_eq!(rule.by_mut().replace_all("x"), "false");
    assert_eq!(last, Some(false));
}

#[test]
fn values_are_made_shown_and_dropped_in_the_same_order() {
    let log = &RefCell::new(String::new());
    let made = |name| {
        log.borrow_mut().push_str(&format!("+{name}"));
        Noisy(log, name)
    };
    macro_rules! order {
        ($($closure:tt)*) => {
            ($($closure)*)(());
            let plain = log.take();
            rewrite!("x" => $($closure)*).replace_all("x");
            assert_eq!(log.take(), plain);
        };
    }
    order!(|_| {
        let local = made('l');
        format!("{local}{b}{0}{0}", made('a'), b = made('b'))
    });
    order!(|_| {
        let local = made('l');
        format!("{1:>2}{0}{local}", made('a'), made('b').1)
    });
}

#[test]
fn a_return_from_among_the_values_writes_nothing_else() {
    let rule =
        rewrite!(r"\d" => |c| format!("<{}>", match c.0 { "0" => return "-".into(), n => n }));
    assert_eq!(rule.replace_all("a0b1"), "a-b<1>");
}

#[test]
fn a_display_that_fails_panics() {
    struct Broken;
    impl Display for Broken {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("so far").and(Err(fmt::Error))
        }
    }
    impl Replacement for Broken {
        fn write_to(&self, sink: &mut Sink) {
            write!(sink, "{self}");
        }
    }
    let message = |run: fn()| *catch_unwind(run).unwrap_err().downcast::<String>().unwrap();
    let standard = message(|| drop(format!("<{Broken}>")));
    let rules: [fn(); 6] = [
        || drop(rewrite!("x" => |_| format!("<{Broken}>")).replace_all("x")),
        || drop(rewrite!("x" => |_| format!("<{Broken:9}>")).replace_all("x")),
        || drop(rewrite!("x" => |_| display(Broken)).replace_all("x")),
        || drop(rewrite!(b"x" => |_| ('<', display(Broken))).replace_all(b"x")),
        || drop(rewrite!("x" => |_| display(Broken)).stream(&b"x"[..], Vec::new())),
        || drop(rewrite!("x" => |_| Broken).replace_all("x")),
    ];
    assert_eq!(rules.map(message), [&*standard; 6]);
}
