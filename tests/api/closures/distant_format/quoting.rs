//! A `format` that puts its text in quotes.

macro_rules! quoting {
    ($($arguments:tt)*) => {
        std::format!("'{}'", format_args!($($arguments)*))
    };
}

macro_rules! format {
    ($($arguments:tt)*) => {
        quoting!($($arguments)*)
    };
}

pub(super) use quoting as format;

pub fn quoted(text: &str) -> String {
    format!("{text}")
}
