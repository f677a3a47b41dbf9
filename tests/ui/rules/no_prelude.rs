#![no_implicit_prelude]

mod core {}

::rxmacro::pattern!(struct Broken = "(a";);

fn main() {
    ::rxmacro::rewrite!("a" => "$1");
}
