//! A closure's body means what it does in a plain closure.

mod distant_format;
mod format;
mod own_format;

use std::cell::RefCell;
use std::str::FromStr;

use rxmacro::{AnyRewriter, pattern, rewrite};

/// Asserts that a closure gives the same text in a rule as it does alone. It comes to `rewrite!` once
/// as tokens, and once as one expression.
macro_rules! same {
    ($($closure:tt)*) => {{
        let plain = ($($closure)*)(()).to_string();
        assert_eq!(rewrite!("x" => $($closure)*).replace_all("x"), plain);
        $crate::closures::same_as_one!($($closure)*, plain);
    }};
}

macro_rules! same_as_one {
    ($closure:expr, $plain:expr) => {
        assert_eq!(rewrite!("x" => $closure).replace_all("x"), $plain)
    };
}

use {same, same_as_one};

/// Notes its name when it is dropped.
struct Noisy<'a>(&'a RefCell<String>, char);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut().push(self.1);
    }
}

#[test]
#[deny(unused_parens, unused_braces)]
fn an_expression_stays_one_operand() {
    macro_rules! cases {
        ($e:expr, $negative:literal, $cast:expr) => {
            same!(|_| $e * 2);
            same!(|_| $e);
            same!(|_| -$e.pow(2));
            same!(|_| $negative.abs());
            same!(|_| if $cast < 3 { $e * 2 } else { ($e * 3, 0).0 });
            same!(|_| match $e {
                n => n * $e,
            });
            same!(|_| stringify!($e * 2));
            same!(|_| format!("{} {x}", $e * 2, x = 2 * $e));
            same!(|_| format!("{:>3}", $e * 2));
            same!(|_| format!("{}", stringify!($e * 2)));
        };
    }
    macro_rules! nested {
        ($e:expr) => {
            cases!($e * 3 + 1, -4i32, 1u8 as usize);
        };
    }
    nested!(1i32 + 2);
}

#[test]
fn a_field_in_a_fragment_is_no_method() {
    struct Both {
        get: fn() -> u8,
    }
    impl Both {
        fn get(&self) -> u8 {
            2
        }
    }
    let both = Both { get: || 1 };
    macro_rules! call {
        ($f:expr) => {
            same!(|_| $f() * 10 + both.get())
        };
    }
    call!(both.get);
}

#[test]
#[deny(unused_parens, unused_braces)]
fn types_patterns_paths_and_blocks_stay_whole() {
    struct Wrapper<T>(T);
    fn constant<const N: i32>() -> i32 {
        N
    }
    macro_rules! cases {
        ($t:ty, $r:ty, $p:pat, $path:path, $b:block, $l:lifetime, $e:expr, $n:literal) => {
            same!(|_| 3u8 as $t << 7);
            same!(|_| <$t>::MAX);
            same!(|_| -> $r { "a" });
            same!(|_| size_of::<$r>());
            same!(|_| if let all @ $p = 2 { all } else { 0 });
            same!(|_| if let $n..=0 = -1 { 1 } else { 0 });
            same!(|_| $path(1).0);
            same!(|_| if true $b else { 0 });
            same!(|_| $l: loop { break $l 1 });
            same!(|_| constant::<$e>() * constant::<$n>());
        };
    }
    cases!(u16, &'static str, 1 | 2, Wrapper<u8>, { 1 + 1 }, 'outer, 3, -5);
}

#[test]
fn a_statement_stays_one_statement() {
    macro_rules! cases {
        ($name:ident, $s:stmt, $e:expr, $i:item, $m:meta) => {
            same!(|_| {
                $s
                format!("{}", $name)
            });
            same!(|_| {
                #[$m]
                $i
                let n = $e * one();
                let n = n + $e * 2;
                format!("{n}")
            });
        };
    }
    cases!(a, let a = 1 + 2, 1 + 2, fn one() -> i32 { 1 }, inline);
}

#[test]
fn a_where_type_and_the_parameter_stay_whole() {
    struct Scaled<const N: usize>;
    impl<const N: usize> FromStr for Scaled<N> {
        type Err = String;
        fn from_str(_: &str) -> Result<Self, String> {
            Err(N.to_string())
        }
    }
    pattern!(struct Pair = r"(?<a>\w)(?<b>\w)";);
    macro_rules! cases {
        ($e:expr, $t:ty, $p:pat_param, $whole:ty, $body:expr) => {
            let rule = rewrite!("(?<n>x)" where n: Scaled<{ $e * 2 }> => "");
            assert!(rule.try_replace_all("x").unwrap_err().to_string().ends_with(": 6"));
            let error = pattern!("(?<n>x)" where n: Scaled<{ $e }>).try_find("x").err().unwrap();
            assert!(error.to_string().ends_with(": 3"));
            assert_eq!(rewrite!(r"(?<n>\d)" where n: $t => |c| c.n + 1).replace_all("1"), "2");
            assert_eq!(rewrite!(Pair => |$p: $whole| $body).replace_all("xy"), "y");
        };
    }
    cases!(1 + 2, u8, (Pair { a: one, b: "" | "z", .. } | Pair { b: one, .. }), Pair<'_>, one);
}

#[test]
fn a_dot_or_a_quote_in_valid_code_misleads_nothing() {
    fn second<const A: u8, const C: char>() -> String {
        format!("{A}{C}")
    }
    same!(|_| second::<1, '"'>());
    same!(|_| 1.);
    #[allow(unreachable_code, unused_macros)]
    {
        same!(|_| -> &str {
            return "kept";
            macro_rules! dotted {
                () => { a. }
            }
        });
    }
}

#[test]
fn what_the_parameter_does_not_bind_is_dropped_after_the_body() {
    thread_local!(static LOG: RefCell<String> = const { RefCell::new(String::new()) });
    struct Group;
    impl FromStr for Group {
        type Err = String;
        fn from_str(_: &str) -> Result<Group, String> {
            Ok(Group)
        }
    }
    impl Drop for Group {
        fn drop(&mut self) {
            LOG.with_borrow_mut(|log| log.push('d'));
        }
    }
    let body = || LOG.with_borrow(String::len);
    pattern!(struct Two = "(?<a>a)(?<b>b)" where a: Group;);
    let ignoring = rewrite!("(?<a>a)b" where a: Group => |_| body());
    assert_eq!(ignoring.try_replace_all("ab").unwrap(), "0");
    let partial = rewrite!(Two => |Two { b, .. }| (b, body()));
    assert_eq!(partial.try_replace_all("ab").unwrap(), "b1");
    assert_eq!(body(), 2);
}

#[test]
fn the_captures_can_be_cloned_and_printed_however_they_are_reached() {
    assert_eq!(rewrite!("(?<clone>a)" => |c| c.clone().clone).replace_all("a"), "a");
    assert_eq!(rewrite!("b(?<n>a)" => |c| c.spans().n.start).replace_all("ba"), "1");
    let printed = rewrite!("(?<n>a)" => |c| format!("{c:?}")).replace_all("a");
    assert!(printed.starts_with(r#"Captures { n: "a""#), "{printed}");
}

#[test]
fn a_rule_can_be_made_in_a_static() {
    pattern!(struct Word = r"(?<w>\w+)"; macro digit = r"\d";);
    static DIGITS: AnyRewriter = AnyRewriter::new(rewrite!(digit!() => |c| format!("<{}>", c.0)));
    static WORDS: AnyRewriter = AnyRewriter::new(rewrite!(Word => "$w."));
    assert_eq!(WORDS.replace_all(&DIGITS.replace_all("a 1")), "a. <1.>");
}
