use rxmacro::rewrite;

fn main() {
    rewrite!(r"(?<year>\d{4})" where yaer: u16 => |c| c.year + 1).replace_all("");
    rewrite!(r"(\d{4})" where 1: u16 => "");
    rewrite!(r"(?<n>\d)" where n: u8, n: u16 => "");
    rewrite!(r"(?<n>\d)" where n => "");
}
