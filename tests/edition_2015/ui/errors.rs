#[macro_use]
extern crate rxmacro;

pattern! {
    struct Broken = "(a";
    macro broken = "[a";
    macro with_parameter(x) = "a";
    struct Sound = "(?<a>a)";
}

fn main() {
    rewrite!("a)" => |_| rewrite!("a" => "$1").replace_all("a"));
    rewrite!(Sound => "$b").replace_all("");
    pattern!("a**");
    Broken::pattern();
}
