use rxmacro::{pattern, rewrite};

pattern! {
    enum Token { A = "a", B = "(?<b>b)" }
    struct Once = r"(?<n>\d{1,4})" where n: Vec<u32>;
}

fn template() {
    rewrite!(Token => "$b").replace_all("");
}

fn missing_arm() {
    rewrite!(Token => |token| match token { Token::A(_) => 1 }).replace_all("");
}

fn no_repeat() {
    rewrite!(r"(?<n>\d{1,4})" where n: Vec<u32> => |c| c.n.len()).replace_all("");
}

fn no_repeat_in_a_pattern() {
    pattern!(r"(?<n>\w+)" where n: Vec<&str>).find("").map(|c| c.n.len());
}

fn no_repeat_in_a_struct() {
    Once::pattern().find("").map(|c| c.n.len());
}

fn no_number() {
    let _ = rewrite!(r"(?<n>\w+)" where n: std::net::Ipv4Addr as hex => "");
}

fn another_vec() {
    struct Vec<T>(T);
    let _ = pattern!(r"(?<n>\d)+" where n: Vec<u8>);
}

fn main() {}
