use rxmacro::rewrite;

fn main() {
    let mut count = 0;
    rewrite!("a" => |_| { count += 1; }).replace_all("");
    rewrite!("a" => |c| c.0.is_empty()).replace_all("");
    rewrite!("a" => |_| Some(std::path::Path::new("a")), "b" => "").replace_all("");
    rewrite!("a" => |c| c.0.as_bytes()).replace_all("");
    rewrite!("(a)(b)?" => |c| ("x", c.2)).replace_all("");
}
