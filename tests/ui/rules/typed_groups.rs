use rxmacro::{pattern, rewrite};

fn main() {
    rewrite!(r"(?<n>\w+)" where n: f32 as hex => "").replace_all("");
    rewrite!(r"(?<n>\w)+" where n: Vec<String as bin> => "").replace_all("");
    rewrite!(r"(?<n>\w+)" where n: u8 as dec => "").replace_all("");
    rewrite!(r"(?<n>\w+)" where n: Vec<u8> as hex => "").replace_all("");
    pattern!(r"(?<n>\w+)?" where n: std::vec::Vec<u8>).find("");
    pattern!(br"(?<n>\w)+" where n: Vec<&str>).find(b"");
    pattern!(r"[\X]").find("");
    pattern!(r"\G\w").find("");
    pattern!(r"(?<n>\d)?" where n: Option<u8> as hex).find("");
    pattern!(r"(?<n>\d)?" where n: Option<u8 as hex>).find("");
    pattern!(r"(?<n>\d)+" where n: Vec<u8 as hex> as hex).find("");
    pattern!(r"(?<n>\d)" where n: u8 hex).find("");
}
