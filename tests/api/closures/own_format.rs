//! A macro of the user's named `format` is called like any other.

use rxmacro::rewrite;

macro_rules! shout {
    ($($arguments:tt)*) => {
        std::format!($($arguments)*).to_uppercase()
    };
}

#[test]
fn one_that_is_imported() {
    use shout as format;
    assert_eq!(rewrite!(r"\w" => |c| format!("<{}>", c.0)).replace_all("a"), "<A>");
}

#[test]
fn one_with_a_syntax_of_its_own() {
    macro_rules! format {
        (after $captures:ident $($rest:tt)*) => {
            ($captures.1, $captures.0)
        };
    }
    assert_eq!(rewrite!(r"(\w)\w" => |c| format!(after c.0)).replace_all("ab"), "aab");
}
