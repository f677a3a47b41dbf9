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
        let lines = count_lines(bytes);
        if lines == 0 {
            return Position {
                offset,
                column: self.column.wrapping_add(text.characters()),
                ..self
            };
        }
        let start = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let column = 1 + text.part(start, bytes.len()).characters();
        Position { offset, line: self.line.wrapping_add(lines), column }
    }
}

/// With sums that fit a byte, the compiler makes this nearly as fast as `memchr` counts, in a tenth of
/// the code. Every program links it.
fn count_lines(bytes: &[u8]) -> usize {
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(192).map(|chunk| usize::from(count(chunk))).sum()
}
