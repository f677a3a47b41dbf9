//! A macro named `format` is also honoured if it is declared in another file.

mod imported {
    use rxmacro::rewrite;

    use super::quoting::{
        // Not the standard one.
        format,
        quoted,
    };

    #[test]
    fn one_in_a_list_with_a_comment() {
        assert_eq!(rewrite!(r"\w" => |c| format!("<{}>", c.0)).replace_all("a"), quoted("<a>"));
    }
}

#[macro_use]
mod quoting;

#[test]
fn one_that_comes_by_macro_use() {
    assert_eq!(rxmacro::rewrite!(r"\w" => |c| format!("<{}>", c.0)).replace_all("a"), "'<a>'");
    assert_eq!(rxmacro::rewrite!(r"\w" => |c| std::format!("<{}>", c.0)).replace_all("a"), "<a>");
}
