use rxmacro::rewrite;

fn main() {
    rewrite!("a+?+" => "").replace_all("");
    rewrite!("e**" => "").replace_all("");
    rewrite!(r"(?=a)\d{2}{3}" => "").replace_all("");
}
