use rxmacro::{AnyPattern, AnyRewriter, Pattern, Rewriter, SharedRule, Sure, pattern, rewrite};

fn search<P>(pattern: Pattern<P>) -> bool {
    pattern.is_match("a")
}

fn replace<R>(rule: Rewriter<R>) {
    rule.try_replace_all("a");
}

fn sign(name: String) -> Rewriter<impl SharedRule<Input = str, Outcome = Sure>> {
    rewrite!("@me" => move |_| &name)
}

fn captures() -> AnyRewriter {
    AnyRewriter::new(sign(String::new()))
}

static RULE: AnyRewriter = AnyRewriter::new(rewrite!("(?=a+b)" => "b"));
static PATTERN: AnyPattern = AnyPattern::new(pattern!("(?=a+b)"));

fn fallible(rule: &AnyRewriter<str, rxmacro::MayFail>) {
    rule.replace_all("a");
}

fn main() {}
