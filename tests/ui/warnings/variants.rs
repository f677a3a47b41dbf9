#![deny(deprecated)]

rxmacro::pattern! {
    enum Token { Word = r"\w+", Keyword = "if|else" }
}

fn main() {}
