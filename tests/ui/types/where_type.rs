use rxmacro::{pattern, rewrite};

struct Plain;

fn main() {
    rewrite!("(?<n>a)" where n: Plain => |_| "").try_replace_all("").ok();
    pattern!("(?<n>a)" where n: (u8, u8)).try_find("").ok();
}
