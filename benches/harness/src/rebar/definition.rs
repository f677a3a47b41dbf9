//! Reading rebar's definitions, and the patterns and texts that they name.

use std::fs;
use std::path::{Path, PathBuf};

use regex_automata::meta::Regex;
use serde::Deserialize;

use crate::Result;

/// What is counted.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
pub enum Model {
    /// Matches.
    Count,
    /// The bytes of all matches.
    CountSpans,
    /// The groups that take part, over all matches. The whole match is one.
    CountCaptures,
    /// The lines that have a match.
    Grep,
    /// As `CountCaptures`, with each line a text of its own.
    GrepCaptures,
    /// Such as `compile`, which for us is no work at run time.
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
struct File {
    bench: Vec<Definition>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Definition {
    pub name: String,
    pub model: Model,
    #[serde(default)]
    pub unicode: bool,
    #[serde(default)]
    pub case_insensitive: bool,
    regex: Either<Strings, Patterns>,
    haystack: Either<String, Haystack>,
    count: Either<usize, Vec<EngineCount>>,
    /// Rebar's `benchmarks`.
    #[serde(skip)]
    folder: PathBuf,
}

/// Most settings have a short form and a long one.
#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Either<A, B> {
    Short(A),
    Long(B),
}

type Strings = Either<String, Vec<String>>;

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Patterns {
    patterns: Option<Strings>,
    path: Option<PathBuf>,
    per_line: Option<PerLine>,
    literal: bool,
    prepend: String,
    append: String,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "kebab-case")]
enum PerLine {
    Alternate,
    Pattern,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Haystack {
    contents: String,
    path: Option<PathBuf>,
    utf8_lossy: bool,
    trim: bool,
    line_start: usize,
    line_end: Option<usize>,
    repeat: Option<usize>,
    prepend: String,
    append: String,
}

#[derive(Deserialize)]
struct EngineCount {
    /// A pattern for the names of engines.
    engine: String,
    count: usize,
}

/// The curated benchmarks that search. `checkout` is rebar's root, or its `benchmarks`.
pub fn curated(checkout: &Path) -> Result<Vec<Definition>> {
    const CURATED: &str = "definitions/curated";
    let folders = [checkout.join("benchmarks"), checkout.to_owned()];
    let folder = folders.into_iter().find(|folder| folder.join(CURATED).is_dir());
    let folder = folder.ok_or_else(|| {
        format!("{} is not a checkout of rebar: it has no benchmarks/{CURATED}", checkout.display())
    })?;
    let mut definitions = Vec::new();
    for entry in fs::read_dir(folder.join(CURATED))? {
        let path = entry?.path();
        let Some(group) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".toml"))
        else {
            continue;
        };
        let file: File = toml::from_str(&String::from_utf8(read(&path)?)?)
            .map_err(|error| format!("{}: {error}", path.display()))?;
        definitions.extend(file.bench.into_iter().map(|definition| Definition {
            name: format!("{group}/{}", definition.name),
            folder: folder.clone(),
            ..definition
        }));
    }
    definitions.retain(|definition| definition.model != Model::Other);
    definitions.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(definitions)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    Ok(fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?)
}

impl Definition {
    /// A file that it needs and that the checkout lacks.
    pub fn absent_file(&self) -> Option<PathBuf> {
        [self.pattern_file(), self.text_file()]
            .into_iter()
            .flatten()
            .find(|file| !self.folder.join(file).exists())
    }

    fn pattern_file(&self) -> Option<PathBuf> {
        let Either::Long(Patterns { path: Some(path), .. }) = &self.regex else { return None };
        Some(Path::new("regexes").join(path))
    }

    fn text_file(&self) -> Option<PathBuf> {
        let Either::Long(Haystack { path: Some(path), .. }) = &self.haystack else { return None };
        Some(Path::new("haystacks").join(path))
    }

    pub fn patterns(&self) -> Result<Vec<String>> {
        let how = match self.regex.clone() {
            Either::Short(patterns) => Patterns { patterns: Some(patterns), ..Patterns::default() },
            Either::Long(how) => how,
        };
        let mut patterns = match (self.pattern_file(), how.patterns) {
            (Some(file), _) => match String::from_utf8(read(&self.folder.join(file))?)? {
                text if how.per_line.is_some() => text.lines().map(String::from).collect(),
                text => vec![text.trim().to_owned()],
            },
            (None, Some(Either::Short(pattern))) => vec![pattern],
            (None, Some(Either::Long(patterns))) => patterns,
            (None, None) => return Err(format!("{} has no pattern", self.name).into()),
        };
        for pattern in &mut patterns {
            let body = if how.literal { &regex_syntax::escape(pattern) } else { &*pattern };
            *pattern = format!("{}{body}{}", how.prepend, how.append);
            if how.per_line == Some(PerLine::Alternate) && !how.literal {
                *pattern = format!("(?:{pattern})");
            }
        }
        Ok(if how.per_line == Some(PerLine::Alternate) {
            vec![patterns.join("|")]
        } else {
            patterns
        })
    }

    pub fn text(&self) -> Result<Vec<u8>> {
        let how = match &self.haystack {
            Either::Short(text) => return Ok(text.clone().into()),
            Either::Long(how) => how,
        };
        let mut text = match self.text_file() {
            Some(file) => read(&self.folder.join(file))?,
            None => how.contents.clone().into(),
        };
        if how.utf8_lossy {
            text = String::from_utf8_lossy(&text).into_owned().into();
        }
        let lines = if how.trim { text.trim_ascii() } else { &text }
            .split_inclusive(|&byte| byte == b'\n')
            .take(how.line_end.unwrap_or(usize::MAX))
            .skip(how.line_start);
        let body = Vec::from_iter(lines).concat().repeat(how.repeat.unwrap_or(1));
        Ok([how.prepend.as_bytes(), &body, how.append.as_bytes()].concat())
    }

    /// The count that rebar expects of the `regex` crate, whose matches are ours.
    pub fn count(&self) -> Result<usize> {
        match &self.count {
            Either::Short(count) => return Ok(*count),
            Either::Long(counts) => {
                for EngineCount { engine, count } in counts {
                    if Regex::new(&format!("^(?:{engine})$"))?.is_match("rust/regex") {
                        return Ok(*count);
                    }
                }
            }
        }
        Err(format!("{} has no count for rust/regex", self.name).into())
    }
}
