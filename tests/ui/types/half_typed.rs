use rxmacro::rewrite;

fn main() {
    // The mismatch shows that `c` has its type.
    rewrite!(r"(?<name>\w+)" => |c| { let _: () = c.name; c. }).replace_all("");
    rewrite!(r"(?<name>\w+)" => |c| c.).replace_all("");
    rewrite!(r"(?<name>\w+)" => |c| c.1.).replace_all("");
}
