use rxmacro::rewrite;

fn main() {
    rewrite!("a|(?0)b" => "").replace_all("");
    rewrite!("(a(?<=(?1)))" => "").replace_all("");
    rewrite!("(?<list>a)(?&lsit)" => "").replace_all("");
    rewrite!(r"(?:a\K)+" => "").replace_all("");
    rewrite!(r"a\K(?0)?" => "").replace_all("");
}
