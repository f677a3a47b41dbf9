use rxmacro::rewrite;

fn main() {
    rewrite!(r"${(\w+)}" => "").replace_all("");
    rewrite!(r"\${name}" => "").replace_all("");
    rewrite!(r"{{(\w+)}}" => "").replace_all("");
    rewrite!(r"a\h+" => "").replace_all("");
    rewrite!(r"\Qa.b(\E+" => "").replace_all("");
    rewrite!(r"a\Z" => "").replace_all("");
    rewrite!("a{,3}" => "").replace_all("");
    rewrite!(r"\R|\e|\0" => "").replace_all("");
    rewrite!("(?#note)a" => "").replace_all("");
    rewrite!("(a)(?1)" => "").replace_all("");
    rewrite!("(?|a)" => "").replace_all("");
    rewrite!("(?'n'a)" => "").replace_all("");
}
