use rxmacro::{pattern, rewrite};

const PATTERN: &str = "a";

fn main() {
    let pattern = "a";
    rewrite!(pattern => "b").replace_all("");
    rewrite!(&format!("{pattern}+") => |c| c.0).replace_all("");
    rewrite!(concat!(PATTERN, "+") => "b").replace_all("");
    pattern!(PATTERN).is_match("");
}
