//! What rules cost a user in build time and binary size, beside `lazy-regex`.

use std::fs;

use rxmacro_harness::Result;
use rxmacro_harness::timing::{heading, median, timed};

use crate::project::{Project, local};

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

/// Of the kinds that most programs have.
const EVERYDAY: [&str; 6] = [
    r"<[^>]+>",
    r"\$\{(.*?)\}",
    r"(?s)<!--.*?-->",
    r#""(?:[^"\\]|\\.)*""#,
    r"\[([^\]]+)\]\(([^)]+)\)",
    r"(?m)\s+$",
];

#[derive(Clone, Copy)]
enum Library {
    Rxmacro,
    LazyRegex,
}

#[derive(Clone, Copy, Debug)]
enum Style {
    /// A template that suits any pattern.
    Whole,
    Templates,
    Closures,
}

/// Different for each `edit`.
fn numbered(rules: usize, edit: usize) -> Vec<String> {
    let patterns = PATTERNS.iter().cycle().take(rules).zip(1000 * edit..);
    patterns.map(|(pattern, number)| pattern.replace('@', &number.to_string())).collect()
}

fn program(library: Library, style: Style, patterns: &[impl AsRef<str>]) -> String {
    let rules = patterns.len();
    let function = |number: usize| {
        let pattern = patterns[number].as_ref();
        let replacement = match (library, style) {
            (_, Style::Whole) => r#""<$0>""#,
            (_, Style::Templates) => r#""<$a>""#,
            (Library::Rxmacro, Style::Closures) => r#"|c| format!("<{}>", c.a)"#,
            (Library::LazyRegex, Style::Closures) => {
                r#"|c: &lazy_regex::Captures| format!("<{}>", &c["a"])"#
            }
        };
        let call = match library {
            Library::Rxmacro => {
                format!("rxmacro::rewrite!({pattern:?} => {replacement}).replace_all(text)")
            }
            Library::LazyRegex => {
                format!("lazy_regex::regex!({pattern:?}).replace_all(text, {replacement})")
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

/// A crate that uses one of the libraries.
struct User {
    library: Library,
    project: Project,
}

impl User {
    fn both() -> Result<[User; 2]> {
        let ours = Project::new("rxmacro", &local("rxmacro", "../rxmacro"))?;
        let theirs = Project::new("lazy-regex", "lazy-regex = \"3\"")?;
        Ok([
            User { library: Library::Rxmacro, project: ours },
            User { library: Library::LazyRegex, project: theirs },
        ])
    }

    /// The seconds that it takes.
    fn build(&self, profile: &str, style: Style, patterns: &[impl AsRef<str>]) -> Result<f64> {
        self.project.write(&program(self.library, style, patterns))?;
        let (built, seconds) = timed(|| self.project.run(&["build", "--profile", profile]));
        built.map(|()| seconds)
    }

    /// Of one rule and all the dependencies, which are downloaded already.
    fn clean_build(&self, profile: &str) -> Result<f64> {
        self.project.write("")?;
        self.project.run(&["fetch"])?;
        self.project.run(&["clean", "--profile", profile])?;
        self.build(profile, Style::Templates, &numbered(1, 0))
    }

    /// Of the user's crate alone, with every pattern changed.
    fn rebuild(&self, profile: &str, style: Style) -> Result<f64> {
        let times = (0..3).map(|edit| self.build(profile, style, &numbered(100, edit)));
        Ok(median(times.collect::<Result<_>>()?))
    }

    /// The kB that these rules add to a stripped program.
    fn added(&self, patterns: &[impl AsRef<str>]) -> Result<f64> {
        let size = |patterns| {
            self.build("release", Style::Whole, patterns)?;
            Result::Ok(fs::metadata(self.project.binary())?.len())
        };
        Ok((size(patterns)? - size(&[])?) as f64 / 1000.0)
    }
}

pub fn times() -> Result<()> {
    let users = User::both()?;
    let row = |what: String, measure: &dyn Fn(&User) -> Result<f64>| {
        let (ours, theirs) = (measure(&users[0])?, measure(&users[1])?);
        println!("| {what} | {ours:.2} s | {theirs:.2} s | {:.1} |", ours / theirs);
        Result::Ok(())
    };
    heading("build | rxmacro | lazy-regex | ratio");
    for profile in ["dev", "release"] {
        // This comes first, so that the rebuilds find the dependencies built.
        row(format!("one rule, from clean, {profile}"), &|user| user.clean_build(profile))?;
        for style in [Style::Templates, Style::Closures] {
            let what = format!("100 rules with {style:?}, {profile}").to_lowercase();
            row(what, &|user| user.rebuild(profile, style))?;
        }
    }
    Ok(())
}

pub fn sizes() -> Result<()> {
    let [ours, theirs] = User::both()?;
    heading("added to a stripped program by | rxmacro | lazy-regex | ratio");
    for (what, patterns) in
        [("`thumb`", &[r"\[thumb(\d+)\]"][..]), ("six everyday rules", &EVERYDAY)]
    {
        let (ours, theirs) = (ours.added(patterns)?, theirs.added(patterns)?);
        println!("| {what} | {ours:.0} kB | {theirs:.0} kB | {:.2} |", ours / theirs);
    }
    Ok(())
}
