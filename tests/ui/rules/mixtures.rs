use rxmacro::{pattern, rewrite};

pattern!(struct Word = r"(?<w>\w+)";);

fn main() {
    let name = String::new();
    rewrite!("a" => move |_| &name, "b" => |_| "c").replace_all("");
    rewrite!("a" => "", b"b" => |c| c.as_bytes(), b"c" => "").replace_all("");
    rewrite!(Word where w: u8 => |c| c.w + 1).replace_all("");
    rewrite!(Word => |c| c.w, " " => "").replace_all("");
}
