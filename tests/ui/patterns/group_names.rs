use rxmacro::rewrite;

fn main() {
    rewrite!("(?<self>a)" => "").replace_all("");
    rewrite!("(?<a.b>a)" => "").replace_all("");
    rewrite!("(?<n>a)(?<n>b)" => "").replace_all("");
    rewrite!("(?:(?<n>a)|(?<n>b))+" => "").replace_all("");
    rewrite!("(?<1st>a)" => "").replace_all("");
    rewrite!("(?<_>a)(?<crate>b)" => "").replace_all("");
}
