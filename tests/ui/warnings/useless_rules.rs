#![deny(warnings)]

use rxmacro::{pattern, rewrite};

fn main() {
    rewrite!(r"$(\w+)" => "").replace_all("");
    rewrite!("a" => "1", "ab" => "2").replace_all("");
    pattern!("(?m)a^b").is_match("");
}
