use rxmacro::rewrite;

fn main() {
    let mut seen = Vec::new();
    let text = rewrite!(
        r"(?<open>\y" => |c| { seen.push(c.open.len()); c.open },
        r"(?<a>a**)" => "$b",
        r"(?<name>\w+)" => |c| c.nmae,
    )
    .replace_all("");
    println!("{text} {}", text.len());
}
