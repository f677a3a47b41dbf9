use rxmacro::rewrite;

const PATTERN: &str = "a";

fn main() {
    rewrite!(PATTERN => |c| c.0).replace_all("");
}
