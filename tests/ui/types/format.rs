use rxmacro::rewrite;

fn main() {
    rewrite!("(a)?" => |c| format!("<{}>", c.1)).replace_all("");
    rewrite!("a" => |c| format!("<{} {}>", c.0)).replace_all("");
    rewrite!("a" => |c| format!("<>", c.0)).replace_all("");
    rewrite!("a" => |_| format!("<{unknown}>")).replace_all("");
}
