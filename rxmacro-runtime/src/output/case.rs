//! Writing a replacement in the letter case of what it replaces.

use crate::output::replacement::Replacement;
use crate::output::sink::Sink;
use crate::text::Text;

/// Makes a replacement of `text` in the letter case of `model`, which is usually the match.
///
/// | the model | `text` is written |
/// | --- | --- |
/// | has several letters, and all are capitals | in capitals |
/// | starts with a capital | with a first capital |
/// | is anything else | as it is |
///
/// ```
/// use rxmacro::{rewrite, with_case_of};
///
/// let pets = rewrite!("(?i)cat" => |c| with_case_of(c.0, "dog"));
/// assert_eq!(pets.replace_all("cat Cat CAT"), "dog Dog DOG");
/// ```
///
/// Case is that of Unicode, for no particular language. In a model of bytes, those that are no UTF-8
/// are no letters.
#[doc(alias("preserve_case", "smartcase"))]
pub fn with_case_of<S: AsRef<str>>(model: impl AsRef<[u8]>, text: S) -> Cased<S> {
    Cased { case: Case::of(model.as_ref()), text }
}

/// What [`with_case_of`] gives.
#[derive(Clone, Copy, Debug)]
pub struct Cased<S> {
    case: Case,
    text: S,
}

#[derive(Clone, Copy, Debug)]
enum Case {
    Upper,
    Title,
    Unchanged,
}

impl Case {
    fn of(model: &[u8]) -> Case {
        let first = model.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let characters = model.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        let mut letters = characters.filter(|c| c.is_alphabetic());
        match letters.try_fold(0usize, |count, c| c.is_uppercase().then_some(count + 1)) {
            Some(2..) => Case::Upper,
            _ if first.is_some_and(is_capital) => Case::Title,
            _ => Case::Unchanged,
        }
    }
}

/// A letter in title case, such as `ǅ`, is not in upper case, but has a lower one.
fn is_capital(c: char) -> bool {
    c.is_uppercase() || c.to_lowercase().ne([c])
}

/// The title case of a letter, if that is not what its upper case starts with. `core` has no such map.
fn own_title_case(c: char) -> Option<char> {
    match c {
        'Ǆ'..='ǆ' => Some('ǅ'),
        'Ǉ'..='ǉ' => Some('ǈ'),
        'Ǌ'..='ǌ' => Some('ǋ'),
        'Ǳ'..='ǳ' => Some('ǲ'),
        // Georgian has capitals only for whole words.
        'ა'..='ჿ' => Some(c),
        _ => None,
    }
}

fn push_title_case<T: Text + ?Sized>(c: char, sink: &mut Sink<T>) {
    if let Some(title) = own_title_case(c) {
        return sink.push(title);
    }
    // One character can stand for several letters: `ﬁ` becomes `Fi`.
    let mut capitals = c.to_uppercase();
    let first = capitals.next().into_iter();
    first.chain(capitals.flat_map(char::to_lowercase)).for_each(|c| sink.push(c));
}

#[diagnostic::do_not_recommend]
impl<T: Text + ?Sized, S: AsRef<str>> Replacement<T> for Cased<S> {
    fn write_to(&self, sink: &mut Sink<T>) {
        let mut rest = self.text.as_ref().chars();
        match self.case {
            Case::Upper => rest.by_ref().flat_map(char::to_uppercase).for_each(|c| sink.push(c)),
            Case::Title => rest.next().into_iter().for_each(|c| push_title_case(c, sink)),
            Case::Unchanged => {}
        }
        sink.push_str(rest.as_str());
    }
}
