use rxmacro::rewrite;

fn shout(text: &str) -> String {
    text.to_uppercase()
}

fn main() {
    rewrite!(r"(?<name>\w+)" => |c| c.nmae).replace_all("");
    rewrite!(r"(?<key>\w+)=(?<value>\w+)" => |c| c.other).replace_all("");
    rewrite!(r"(\w+)" => |c| c.2).replace_all("");
    rewrite!(r"(?<unit>px)?" => |c| shout(c.unit)).replace_all("");
}
