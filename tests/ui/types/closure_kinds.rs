use rxmacro::{Rewriter, Rule, Sure, rewrite};

fn without_move(name: String) -> Rewriter<impl Rule<Input = str, Outcome = Sure>> {
    rewrite!("a" => |_| name.len())
}

fn main() {
    let name = String::new();
    rewrite!("a" => |_| name).replace_all("");
}
