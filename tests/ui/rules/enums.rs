use rxmacro::{pattern, rewrite};

pattern! {
    enum Twice { Word = "a", Other = "b", Word = "c" }
    enum Empty {}
    enum Fields { Word(String), Other = "b" }
    enum NoComma { A = "a" B = "b" }
    enum Arrow { A => "a" }
    enum Mixed { A = "a", B = b"b" }
    enum Broken { A = "(", B = "(?<n>b)" where m: u8 }
    enum Conditional { #[cfg(test)] A = "a", B = "b" }
    #[derive(PartialEq)]
    enum Token { A = "a", B = "b" }
}

fn main() {
    let _ = Twice::pattern().find("").map(|token| matches!(token, Twice::Word(_)));
    let _ = rewrite!(Token => |_| "", "c" => "");
    pattern!(enum Hiding { pattern = "a" });
    Hiding::pattern().find("");
}
