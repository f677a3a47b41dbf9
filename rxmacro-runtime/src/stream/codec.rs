//! Decoding a stream as its byte-order mark says, and encoding the result in the same way.

use alloc::vec::Vec;
use core::{fmt, mem};
use std::io::{self, Write};

use crate::output::sink::Sink;
use crate::text::Text;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// Too little has been read to tell whether there is a mark.
    Unknown,
    Bytes,
    Utf8,
    Utf16 {
        big_endian: bool,
    },
}

const MARKS: [(&[u8], Encoding); 3] = [
    (b"\xEF\xBB\xBF", Encoding::Utf8),
    (b"\xFF\xFE", Encoding::Utf16 { big_endian: false }),
    (b"\xFE\xFF", Encoding::Utf16 { big_endian: true }),
];

pub(super) struct Codec {
    encoding: Encoding,
    /// The mark, until it is written.
    mark: &'static [u8],
    encoded: Vec<u8>,
}

/// Input that is not text.
pub(super) enum Invalid {
    Byte(u8),
    Surrogate(u16),
    CutOff(&'static str),
}

impl Codec {
    pub fn new(is_text: bool) -> Codec {
        let encoding = if is_text { Encoding::Unknown } else { Encoding::Bytes };
        Codec { encoding, mark: &[], encoded: Vec::new() }
    }

    /// Appends what it can decode, and tells how many bytes that was; fewer than four are left.
    /// After an error, `text` ends where the invalid bytes begin.
    pub fn decode<T: Text + ?Sized>(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        text: &mut Sink<T>,
    ) -> Result<usize, Invalid> {
        let (used, name) = match self.encoding {
            Encoding::Unknown => {
                let is_mark_so_far =
                    |(mark, _): &(&[u8], _)| mark.len() > bytes.len() && mark.starts_with(bytes);
                if !is_last && MARKS.iter().any(is_mark_so_far) {
                    return Ok(0);
                }
                let marked = MARKS.into_iter().find(|(mark, _)| bytes.starts_with(mark));
                (self.mark, self.encoding) = marked.unwrap_or((&[], Encoding::Utf8));
                return Ok(self.mark.len() + self.decode(&bytes[self.mark.len()..], is_last, text)?);
            }
            Encoding::Bytes | Encoding::Utf8 => (decode_utf8(bytes, text)?, "UTF-8"),
            Encoding::Utf16 { big_endian } => (decode_utf16(bytes, big_endian, text)?, "UTF-16"),
        };
        if is_last && used < bytes.len() { Err(Invalid::CutOff(name)) } else { Ok(used) }
    }

    pub fn encode<T: Text + ?Sized>(
        &mut self,
        text: &Sink<T>,
        writer: &mut dyn Write,
    ) -> io::Result<()> {
        writer.write_all(mem::take(&mut self.mark))?;
        let Encoding::Utf16 { big_endian } = self.encoding else {
            return writer.write_all(text.as_text().as_ref());
        };
        self.encoded.clear();
        for unit in text.as_text().lossy().encode_utf16() {
            self.encoded.extend(if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
        }
        writer.write_all(&self.encoded)
    }
}

/// For a byte rule, all bytes are valid.
fn decode_utf8<T: Text + ?Sized>(bytes: &[u8], text: &mut Sink<T>) -> Result<usize, Invalid> {
    let error = match T::validate(bytes) {
        Ok(valid) => {
            text.push_text(valid);
            return Ok(bytes.len());
        }
        Err(error) => error,
    };
    let used = decode_utf8(&bytes[..error.valid_up_to()], text)?;
    match error.error_len() {
        None => Ok(used),
        Some(_) => Err(Invalid::Byte(bytes[used])),
    }
}

fn decode_utf16<T: Text + ?Sized>(
    bytes: &[u8],
    big_endian: bool,
    text: &mut Sink<T>,
) -> Result<usize, Invalid> {
    let unit = |&pair: &[u8; 2]| {
        if big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }
    };
    let mut pairs = bytes.as_chunks().0;
    if let [whole @ .., last] = pairs
        && (0xD800..0xDC00).contains(&unit(last))
    {
        // The other half of the character is yet to come.
        pairs = whole;
    }
    for c in char::decode_utf16(pairs.iter().map(unit)) {
        text.push(c.map_err(|error| Invalid::Surrogate(error.unpaired_surrogate()))?);
    }
    Ok(2 * pairs.len())
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Invalid::Byte(byte) => {
                write!(f, "the input is not UTF-8: it has the byte 0x{byte:02X} here")
            }
            Invalid::Surrogate(unit) => {
                write!(f, "the input is not UTF-16: it has the lone surrogate 0x{unit:04X} here")
            }
            Invalid::CutOff(encoding) => write!(f, "the input ends inside a {encoding} character"),
        }?;
        f.write_str("; a byte rule, `rewrite!(b\"…\" => …)`, takes any input, Latin-1 too")
    }
}
