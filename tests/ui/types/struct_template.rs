#![deny(deprecated)]

use rxmacro::{pattern, rewrite};

pattern!(struct Size = r"(?<w>\d+)x(?<h>\d+)";);

fn main() {
    rewrite!(Size => "$width ${3}").replace_all("");
    rewrite!(Size => "$1px").replace_all("");
    rewrite!(Size => r"\1").replace_all("");
    rewrite!(Size => "${w").replace_all("");
    rewrite!(Size => "$<w>").replace_all("");
    rewrite!(Size => r"\U$w").replace_all("");
    rewrite!(Size => b"$w!").replace_all("");
}
