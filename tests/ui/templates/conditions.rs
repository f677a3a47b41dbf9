use rxmacro::{pattern, rewrite};

pattern!(struct Size = r"\d+(?<unit>px)?";);

fn main() {
    rewrite!("(x)?y" => "${1:+a:b}");
    rewrite!("(x)?y" => "${1:-a}");
    rewrite!("(x*)y" => "${1:+a}");
    rewrite!("(?<n>x*)y" => "${n:-a:b}");
    rewrite!("(x)?(y)" => "${1:-${2}}!");
    rewrite!(Size => "${unit:-em}");
    rewrite!("(x)" => "${1^^}");
    rewrite!("home" => "${HOME:-/}");
}
