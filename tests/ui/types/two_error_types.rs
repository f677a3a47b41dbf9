use rxmacro::rewrite;

fn main() {
    rewrite!("a" => |c| c.0.parse::<u8>(), "b" => |c| c.0.parse::<f32>()).try_replace_all("").ok();
    let first = rewrite!("a" => |c| c.0.parse::<u8>());
    first.then(rewrite!("b" => |c| c.0.parse::<f32>())).try_replace_all("").ok();
}
