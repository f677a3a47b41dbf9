use rxmacro::rewrite;

fn main() {
    let mut words = Vec::new();
    rewrite!(r"\w+" => |c| { words.push(c.0); "" }).replace_all("");
}
