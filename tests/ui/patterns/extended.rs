use rxmacro::rewrite;

fn main() {
    rewrite!(r"(?<=a)${(\w+)}" => "").replace_all("");
    rewrite!(r"(?=a)[\R]" => "").replace_all("");
    rewrite!("(?=a" => "").replace_all("");
    rewrite!(r"(a)\2" => "").replace_all("");
    rewrite!(r"(?<quote>.)\k<qoute>" => "").replace_all("");
    rewrite!(r"(a)[^\1]" => "").replace_all("");
}
