//! Offsets, lines and columns.

use crate::text::Text;

/// A place in an input. Lines end at `\n`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Position = Position { offset: 0, line: 1, column: 1 };

    /// The place after `text`, which starts here.
    pub fn after<T: Text + ?Sized>(self, text: &T) -> Position {
        let bytes = text.as_ref();
        // A stream can outgrow a 32-bit `usize`.
        let offset = self.offset.wrapping_add(bytes.len());
        match memchr::memrchr(b'\n', bytes) {
            None => {
                Position { offset, column: self.column.wrapping_add(text.characters()), ..self }
            }
            Some(last) => Position {
                offset,
                line: self.line.wrapping_add(memchr::memchr_iter(b'\n', bytes).count()),
                column: 1 + text.part(last + 1, bytes.len()).characters(),
            },
        }
    }
}
