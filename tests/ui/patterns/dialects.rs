use rxmacro::rewrite;

fn main() {
    rewrite!(r"${(\w+)}" => "").replace_all("");
    rewrite!(r"\${name}" => "").replace_all("");
    rewrite!(r"{{(\w+)}}" => "").replace_all("");
    rewrite!("a{,3}" => "").replace_all("");
    rewrite!(r"\G|\cA|\0" => "").replace_all("");
    rewrite!(r"\033|\101|\o{777}" => "").replace_all("");
    rewrite!("(?|a)" => "").replace_all("");
    rewrite!("(?'n'a)" => "").replace_all("");
    rewrite!("a(*SKIP)(*FAIL)|b" => "").replace_all("");
    rewrite!("(*UTF8)a" => "").replace_all("");
    rewrite!("(*pla:a)" => "").replace_all("");
    rewrite!(r"(?[\w - [a]])" => "").replace_all("");
    rewrite!("(a)(?-1)" => "").replace_all("");
    rewrite!(r"(a)\g<1>" => "").replace_all("");
    rewrite!("a(?R)?b" => "").replace_all("");
}
