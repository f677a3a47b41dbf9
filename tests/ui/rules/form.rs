use rxmacro::{pattern, rewrite};

fn main() {
    rewrite!();
    rewrite!("a");
    rewrite!("a", "b" => "c");
    rewrite!("a" => );
    rewrite!(=> "b");
    rewrite!("a" => "b" "c" => "d");
    rewrite!("a" => "b", "c");
    rewrite!("a" => str::to_uppercase);
    rewrite!("a" => || "b");
    rewrite!("(a)" => |all, first| first);
    rewrite!("a" => |c|);
    rewrite!("a" => async |c| "b");
    rewrite!("(?<n>a)" => |c| c.n where n: char);
    rewrite!("a" | "b" => "c");
    rewrite!(#[cfg(unix)] "a" => "b");
    pattern!("a" => "b");
    let template = "$0";
    rewrite!("a" => template);
}
