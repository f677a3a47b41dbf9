use rxmacro::{pattern, rewrite};

pattern! {
    struct Broken = r"(?<id>\d+";
    #[derive(Debug, PartialEq)]
    struct Sound = "a";
    struct Generic<'t> = "a";
}

fn id(broken: Broken<'_>) -> &str {
    broken.id
}

fn main() {
    rewrite!(Broken => |c| id(c)).replace_all("");
    Broken::pattern().is_match("");
    Sound::pattern().is_match("");
}
