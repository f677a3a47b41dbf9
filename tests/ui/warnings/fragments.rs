#![deny(warnings)]

use rxmacro::{pattern, rewrite};

pattern! {
    macro hex = "0-9a-f";
    // Warned of here, and not again where it is used.
    macro not_hex = concat!("[^", hex!(), "]");
}

fn main() {
    rewrite!(concat!("[", hex!(), "]+") => "#").replace_all("");
    pattern!(concat!(r"\Q", hex!(), r"\E")).is_match("");
    pattern!(concat!("(?x) a # a letter", hex!())).is_match("");
    pattern!(concat!("[a]", not_hex!(), hex!())).is_match("");
}
