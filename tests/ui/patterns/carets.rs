use rxmacro::rewrite;

fn main() {
    rewrite!("\t\u{e9}\\d\\y" => "");
    rewrite!(r##"日本語"#(" "## => "");
    rewrite!(b"\xE9\xE9(" => "");
    rewrite!(concat!(r"\d+", r"(\w") => "");
    rewrite!(r"(?x)
        (?<year>\d{4})   # the year
        -(?<month>\d{,2}) # the month
    " => "");
    rewrite!("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa)bbb" => "");
}
