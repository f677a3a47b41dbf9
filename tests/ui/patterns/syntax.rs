use rxmacro::rewrite;

fn main() {
    rewrite!("(a" => "").replace_all("");
    rewrite!("a)" => "").replace_all("");
    rewrite!("[a" => "").replace_all("");
    rewrite!("[z-a]" => "").replace_all("");
    rewrite!(r"[\w-.]" => "").replace_all("");
    rewrite!(r"[\b]" => "").replace_all("");
    rewrite!("*a" => "").replace_all("");
    rewrite!("a{3,1}" => "").replace_all("");
    rewrite!("a{99999999999}" => "").replace_all("");
    rewrite!("a{2" => "").replace_all("");
    rewrite!("a\\" => "").replace_all("");
    rewrite!(r"\xZZ" => "").replace_all("");
    rewrite!("(?z)" => "").replace_all("");
    rewrite!("(?ii)" => "").replace_all("");
    rewrite!(r"\p{Klingon}" => "").replace_all("");
    rewrite!("(?-u:.)" => "").replace_all("");
    rewrite!(br"\pL" => "").replace_all("");
    rewrite!(r"\b{middle}" => "").replace_all("");
}
