//! What rules cost a user in build time and binary size, beside `lazy-regex`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::Result;
use crate::timing::{heading, median, timed};

/// `@` stands for a number, which makes each rule its own. Each has a group `a`.
const PATTERNS: [&str; 10] = [
    r"\[thumb@(?<a>\d+)\]",
    r"\$@\{(?<a>[A-Za-z0-9_]+)\}",
    r"(?<a>\d{4})-(?<b>\d{2})-(?<c>\d{2})T@",
    r"\b(?<a>\d{1,3})\.(\d{1,3})\.\d{1,3}\.@\b",
    r"<t@[^>]*>(?<a>.*?)</t@>",
    r"(?i)\b(?<a>alpha@|beta|gamma|delta)\b",
    r"(?<a>[\w.+-]+)#(?<host>[\w-]+)\.example@",
    r"(?m)^\s*(?<a>\w+)\s*=\s*(?<value>.*)@$",
    r"(?<a>(?:[a-z]+\.)+)(com|net|org@)",
    r"key@:\s{2,}(?<a>\S+)(?: \((?<note>[^)]*)\))?",
];

#[derive(Clone, Copy)]
enum Library {
    Rxmacro,
    LazyRegex,
}

#[derive(Clone, Copy, Debug)]
enum Style {
    Templates,
    Closures,
}

fn program(library: Library, style: Style, rules: usize, edit: usize) -> String {
    let function = |number: usize| {
        let pattern =
            PATTERNS[number % PATTERNS.len()].replace('@', &(number + 1000 * edit).to_string());
        let replacement = match (library, style) {
            (_, Style::Templates) => r#""<$a>""#,
            (Library::Rxmacro, Style::Closures) => r#"|c| format!("<{}>", c.a)"#,
            (Library::LazyRegex, Style::Closures) => {
                r#"|c: &lazy_regex::Captures| format!("<{}>", &c["a"])"#
            }
        };
        let call = match library {
            Library::Rxmacro => {
                format!(r#"rxmacro::rewrite!(r"{pattern}" => {replacement}).replace_all(text)"#)
            }
            Library::LazyRegex => {
                format!(r#"lazy_regex::regex!(r"{pattern}").replace_all(text, {replacement})"#)
            }
        };
        format!("fn rule{number}(text: &str) -> String {{ {call}.into_owned() }}\n")
    };
    let functions: String = (0..rules).map(function).collect();
    let calls: String =
        (0..rules).map(|number| format!("let text = rule{number}(&text);\n")).collect();
    format!(
        "{functions}fn main() {{\nlet text: String = std::env::args().collect();\n{calls}println!(\"{{text}}\");\n}}\n"
    )
}

struct Project {
    library: Library,
    folder: PathBuf,
}

impl Project {
    fn new(library: Library) -> Result<Project> {
        let (name, dependency) = match library {
            Library::Rxmacro => (
                "rxmacro",
                format!(
                    "{{ path = {:?} }}",
                    Path::new(env!("CARGO_MANIFEST_DIR")).join("../rxmacro")
                ),
            ),
            Library::LazyRegex => ("lazy-regex", "\"3\"".to_owned()),
        };
        let folder = env::temp_dir().join("rxmacro-build-cost").join(name);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[profile.release]\nstrip = true\n[dependencies]\n{name} = {dependency}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(Project { library, folder })
    }

    /// The seconds that it takes.
    fn build(&self, profile: &str, style: Style, rules: usize, edit: usize) -> Result<f64> {
        fs::write(self.folder.join("src/main.rs"), program(self.library, style, rules, edit))?;
        let mut cargo = Command::new("cargo");
        cargo
            .args(["build", "-q", "--target-dir", "target", "--profile", profile])
            .current_dir(&self.folder);
        let (status, seconds) = timed(|| cargo.env("CARGO_INCREMENTAL", "0").status());
        if status?.success() { Ok(seconds) } else { Err("the user's crate does not build".into()) }
    }

    /// Of the user's crate alone, with every pattern changed.
    fn rebuild(&self, profile: &str, style: Style) -> Result<f64> {
        self.build(profile, style, 0, 0)?;
        Ok(median((0..3).map(|edit| self.build(profile, style, 100, edit)).collect::<Result<_>>()?))
    }

    fn size(&self, rules: usize) -> Result<u64> {
        self.build("release", Style::Templates, rules, 0)?;
        Ok(fs::metadata(
            self.folder.join(format!("target/release/user{}", env::consts::EXE_SUFFIX)),
        )?
        .len())
    }
}

pub fn run() -> Result<()> {
    let (ours, theirs) = (Project::new(Library::Rxmacro)?, Project::new(Library::LazyRegex)?);
    heading("cost | rxmacro | lazy-regex | ratio");
    for profile in ["dev", "release"] {
        for style in [Style::Templates, Style::Closures] {
            let (ours, theirs) = (ours.rebuild(profile, style)?, theirs.rebuild(profile, style)?);
            let what = format!("100 rules with {style:?}, {profile}").to_lowercase();
            println!("| {what} | {ours:.2} s | {theirs:.2} s | {:.1} |", ours / theirs);
        }
    }
    let added =
        |project: &Project| Result::Ok((project.size(1)? - project.size(0)?) as f64 / 1000.0);
    let (ours, theirs) = (added(&ours)?, added(&theirs)?);
    println!(
        "| stripped binary, added by `thumb` | {ours:.0} kB | {theirs:.0} kB | {:.2} |",
        ours / theirs
    );
    Ok(())
}
