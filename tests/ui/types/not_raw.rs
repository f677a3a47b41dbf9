use rxmacro::rewrite;

fn main() {
    rewrite!("(?<n>\d+)" => |c| c.n).replace_all("");
}
