use rxmacro::rewrite;

fn main() {
    rewrite!(r"(\d+)" => "$1px");
    rewrite!(r"(\w)(\w)" => "$1_$2");
    rewrite!(r"(?<w>\d+)" => "$wpx");
    rewrite!(r"\w+" => "${2}");
    rewrite!("cost" => "$5.00");
    rewrite!(r"(?<name>\w+) (?<age>\d+)" => "$nmae is ${aeg}");
    rewrite!("home" => "$HOME");
    rewrite!(r"(?<name>\w+)" => "${name");
    rewrite!(r"(\w)(\w)" => r"\2-$1");
    rewrite!(r"(\w)" => r"\U\1");
    rewrite!("a" => b"b");
}
