use rxmacro::{pattern, rewrite};

fn main() {
    rewrite!(r"\d+" => |c| c.0.parse::<u8>()).replace_all("");
    rewrite!(r"(?<n>\d{1,5})" where n: u16 => |c| c.n).replace_first("");
    rewrite!("a(?=b+c)" => "").replace_into("", &mut String::new());
    rewrite!("a" => "b").recursive().replace_all("");
    pattern!(r"(a)\1").find("");
}
