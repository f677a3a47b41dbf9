#![deny(warnings)]

use rxmacro::{pattern, rewrite};

fn main() {
    rewrite!(r"(\w+)" => r"<\U$1\E>").replace_all("");
    rewrite!(r"(\w+)" => r"\u$1").replace_all("");
    rewrite!(r"\w+" => "[$&]").replace_all("");
    rewrite!(r"(?<n>\w+)" => "$<n>").replace_all("");
    rewrite!(r"(?<n>\w+)" => "$+{n}").replace_all("");
    rewrite!(r"(\d+)" => r"\$$1").replace_all("");

    pattern!(r"\((?:[^()]|(?R))*\)").is_match("");
    pattern!(r"\<b\>").is_match("");
    pattern!(r"a\v").is_match("");
    pattern!("(?x) a [ ,] b").is_match("");
    pattern!("[+--]").is_match("");
}
