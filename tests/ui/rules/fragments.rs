use rxmacro::{pattern, rewrite};

pattern! {
    macro broken = r"(\d+";
    macro built_on_it = concat!(broken!(), "x");
    struct BuiltOnIt = broken!();
    macro typed = r"(?<n>\d)" where n: u8;
    macro with_parameter(x) = "a";
    macro named = r"(?<n>\d)";
    macro recursive = r"<(?0)?>";
}

macro_rules! not_a_fragment {
    () => {
        "a"
    };
}

fn main() {
    rewrite!(broken!() => |c| c.1).replace_all("");
    rewrite!(built_on_it!() => "").replace_all("");
    BuiltOnIt::pattern().is_match("");
    rewrite!(concat!(named!(), "-", named!()) => "").replace_all("");
    rewrite!(named!() => "$m").replace_all("");
    rewrite!(concat!("a", recursive!()) => "").try_replace_all("").ok();
    rewrite!(not_a_fragment!() => "").replace_all("");
}
