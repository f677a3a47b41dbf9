//! Writes the Unicode tables, and tells the crate whether it is being optimised and has vectors.
//!
//! The tables come from the `regex-syntax` that reads the patterns, so both agree on the Unicode
//! version.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// The properties that get a table beside `\w`, the more usual ones first.
const PROPERTIES: [&str; 11] =
    ["ND", "L", "LU", "LL", "M", "N", "P", "S", "ALPHABETIC", "LOWERCASE", "UPPERCASE"];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(optimized)");
    if env::var("OPT_LEVEL")? != "0" {
        println!("cargo::rustc-cfg=optimized");
    }

    println!("cargo::rustc-check-cfg=cfg(vectors)");
    if has_vectors()? {
        println!("cargo::rustc-cfg=vectors");
    }

    let mut code = String::new();
    write_table(&mut code, "WORD", r"\w")?;
    for name in PROPERTIES {
        write_table(&mut code, name, &format!(r"\p{{{name}}}"))?;
    }
    writeln!(code, "pub static TABLES: &[&Table] = &[&WORD, &{}];", PROPERTIES.join(", &"))?;
    write_folds(&mut code)?;
    fs::write(Path::new(&env::var("OUT_DIR")?).join("unicode.rs"), code)?;
    Ok(())
}

/// Whether `scan::vector` has instructions for the target.
fn has_vectors() -> Result<bool> {
    let features = env::var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
    let has = |feature| features.split(',').any(|given| given == feature);
    Ok(match &*env::var("CARGO_CFG_TARGET_ARCH")? {
        "x86_64" => has("sse2"),
        "aarch64" => has("neon") && env::var("CARGO_CFG_TARGET_ENDIAN")? == "little",
        _ => false,
    })
}

fn class(pattern: &str) -> Result<ClassUnicode> {
    match regex_syntax::parse(pattern).map_err(|error| error.to_string())?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Ok(class),
        _ => Err(format!("{pattern} is not a class").into()),
    }
}

fn write_table(code: &mut String, name: &str, pattern: &str) -> Result<()> {
    let mut words = [0u64; 1024];
    let mut edges = Vec::new();
    for range in class(pattern)?.iter() {
        let (start, end) = (range.start() as usize, range.end() as usize + 1);
        for c in start..end.min(0x1_0000) {
            words[c / 64] |= 1 << (c % 64);
        }
        edges.extend([start, end]);
    }
    let mut leaves = words.to_vec();
    leaves.sort_unstable();
    leaves.dedup();
    let index = words.map(|word| leaves.partition_point(|&leaf| leaf < word));
    leaves.resize(256.max(leaves.len()), 0);
    writeln!(code, "#[doc = r\"`{pattern}`\"]")?;
    writeln!(
        code,
        "pub static {name}: Table = Table {{ name: {name:?}, index: {index:?}, leaves: {leaves:?}, edges: &{edges:?} }};"
    )?;
    Ok(())
}

/// Pairs each character with the lowest one that it equals under simple case folding.
fn write_folds(code: &mut String) -> Result<()> {
    let cased = class(r"[\p{Cased}\p{Changes_When_Casemapped}]")?;
    let mut folds = Vec::new();
    for c in cased.iter().flat_map(|range| range.start()..=range.end()) {
        let mut equals = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        equals.case_fold_simple();
        let lowest = equals.ranges()[0].start();
        if lowest != c {
            folds.push((c as u32, lowest as u32));
        }
    }
    writeln!(code, "static FOLDS: &[(u32, u32)] = &{folds:?};")?;
    Ok(())
}
