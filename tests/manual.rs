//! The manual's pages are read both as files and in the rustdoc, and their links must work in both.

use std::collections::BTreeMap;

const PAGES: [(&str, &str); 3] = [
    ("rules.md", include_str!("../docs/rules.md")),
    ("coming-from.md", include_str!("../docs/coming-from.md")),
    ("limits.md", include_str!("../docs/limits.md")),
];

/// The target of each label.
fn definitions(page: &str) -> BTreeMap<&str, &str> {
    page.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: ")).collect()
}

fn has_heading(page: &str, anchor: &str) -> bool {
    let headings = page.lines().filter(|line| line.starts_with('#'));
    headings
        .map(|line| line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-"))
        .any(|it| it == anchor)
}

#[test]
fn each_link_leads_to_the_same_heading_in_both_places() {
    let in_rustdoc = definitions(include_str!("../rxmacro/src/links.md"));
    for (name, page) in PAGES {
        for (label, target) in definitions(page) {
            let path = target.replace(".md", "").replace('-', "_");
            let (module, _) = path.split_once('#').unwrap_or((&path, ""));
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let expected = format!("crate::manual::{module}#{anchor}");
            assert_eq!(in_rustdoc.get(label), Some(&expected.trim_end_matches('#')), "{name}");

            let (_, other) = PAGES.iter().find(|(name, _)| *name == file).expect(target);
            assert!(anchor.is_empty() || has_heading(other, anchor), "{name}: {target}");
        }
    }
}

#[test]
fn an_inline_link_stays_on_its_page_or_leaves_the_project() {
    for (name, page) in PAGES {
        let prose = page.split("```").step_by(2).flat_map(|text| text.split('`').step_by(2));
        for rest in prose.flat_map(|text| text.split("](").skip(1)) {
            let (target, _) = rest.split_once(')').unwrap();
            let is_here = target.strip_prefix('#').is_some_and(|anchor| has_heading(page, anchor));
            assert!(is_here || target.starts_with("https://"), "{name}: {target}");
        }
    }
}
