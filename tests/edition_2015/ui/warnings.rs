#![deny(warnings)]

#[macro_use]
extern crate rxmacro;

pattern! {
    struct Tag = r"\<(?<name>b)";
    macro tab = r"\v";
}

fn main() {
    rewrite!(tab!() => "$&").replace_all("");
    rewrite!(Tag => "$<name>").replace_all("");
    pattern!("$a").is_match("");
}
