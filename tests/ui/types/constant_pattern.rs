use rxmacro::rewrite;

const PATTERN: &str = "a";

fn main() {
    rewrite!(PATTERN => |c| c.0).replace_all("");
    rewrite!(PATTERN => "$1").replace_all("");
}
