#![deny(warnings)]

use rxmacro::{pattern, rewrite};

pattern! {
    macro byte = "(?<h>[0-9a-f]{2})";
    struct Byte = byte!() where h: u8;
}

fn main() {
    rewrite!("%(?<h>[0-9a-f]{2})" where h: u8 => |c| char::from(c.h)).try_replace_all("").ok();
    pattern!(br"(?<n>\d+)|(?<n>0x[[:xdigit:]]+)" where n: u32).try_find(b"").ok();
    pattern!(r"(?<n>\w+)" where n: u32).try_find("").ok();

    rewrite!(r"\p{Emoji}+" => "").replace_all("");
    rewrite!(r"[\s\P{emoji}]" => "").replace_all("");

    pattern!("(?<n>0x[0-9a-f]+)" where n: u32 as hex).try_find("").ok();
}
