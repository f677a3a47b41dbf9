use rxmacro::{AnyPattern, AnyRewriter, Rewriter, Rule, pattern, rewrite};

fn erased(rule: &AnyRewriter, pattern: &AnyPattern) {
    rule.replace("a");
    pattern.captures("a");
}

fn plain(rule: Rewriter<impl Rule + Copy>) {
    rule.replace("a");
    rule.replacen("a", 2);
}

fn main() {
    pattern!("(a)").captures("a");
    pattern!("(a)").captures_iter("a");
    pattern!("(a)").replace_all("a", "b");

    let (numbered, named) = (pattern!("(a)").find("a").unwrap(), pattern!("(?<n>a)").find("a").unwrap());
    let _ = &numbered[1];
    let _ = &named["n"];
    numbered.get(1);
    named.name("n");
    rewrite!("(?<n>a)" => |c| c.get(1));
}

fn stored(pattern: &AnyPattern) {
    pattern.replace("a", "b");
    pattern.replace_all("a", "b");
    pattern.replace_all("a", |c| c.as_str().parse::<u8>());
}
