//! Decoding a stream as its byte-order mark says, and encoding the result in the same way.

use alloc::vec::Vec;
use core::{fmt, mem};

use super::unmarked::Watch;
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
    Utf32,
}

/// A mark comes before those that it begins with.
const MARKS: [(&[u8], Encoding); 5] = [
    (b"\xEF\xBB\xBF", Encoding::Utf8),
    (b"\xFF\xFE\0\0", Encoding::Utf32),
    (b"\0\0\xFE\xFF", Encoding::Utf32),
    (b"\xFF\xFE", Encoding::Utf16 { big_endian: false }),
    (b"\xFE\xFF", Encoding::Utf16 { big_endian: true }),
];

pub(super) struct Codec {
    encoding: Encoding,
    /// The mark, until it is written.
    mark: &'static [u8],
    /// While the input may yet turn out to be UTF-16 without a mark.
    watch: Option<Watch>,
    /// The few bytes that cannot be decoded yet: a part of a mark or of a character, or suspects.
    held: Vec<u8>,
}

/// Input that is not text.
pub(super) enum Invalid {
    Byte(u8),
    Surrogate(u16),
    CutOff(&'static str),
    Unmarked,
    Utf32,
}

impl Codec {
    pub fn new(is_text: bool) -> Codec {
        let encoding = if is_text { Encoding::Unknown } else { Encoding::Bytes };
        Codec { encoding, mark: &[], watch: is_text.then(Watch::default), held: Vec::new() }
    }

    /// Appends what it can decode. After an error, `text` ends where the invalid bytes begin.
    pub fn decode<T: Text + ?Sized>(
        &mut self,
        mut bytes: &[u8],
        text: &mut Sink<T>,
    ) -> Result<(), Invalid> {
        while self.watch.is_some() || !self.held.is_empty() {
            let Some(&byte) = bytes.split_off_first() else { return Ok(()) };
            self.held.push(byte);
            if let Some(watch) = &mut self.watch {
                watch.see(byte);
                if watch.is_wide() {
                    return Err(Invalid::Unmarked);
                }
            }
            self.watch.take_if(|watch| watch.is_over());
            let may_grow = |(mark, _): &(&[u8], _)| {
                mark.len() > self.held.len() && mark.starts_with(&self.held)
            };
            if self.encoding != Encoding::Unknown || !MARKS.iter().any(may_grow) {
                self.decode_held(text)?;
            }
        }
        let used = self.encoding.decode(bytes, text)?;
        self.held.extend_from_slice(&bytes[used..]);
        Ok(())
    }

    /// Decodes the rest, since the input ends.
    pub fn end<T: Text + ?Sized>(&mut self, text: &mut Sink<T>) -> Result<(), Invalid> {
        if self.watch.take().is_some_and(|watch| watch.ends_wide()) {
            return Err(Invalid::Unmarked);
        }
        self.decode_held(text)?;
        match self.encoding {
            _ if self.held.is_empty() => Ok(()),
            Encoding::Utf16 { .. } => Err(Invalid::CutOff("UTF-16")),
            _ => Err(Invalid::CutOff("UTF-8")),
        }
    }

    fn decode_held<T: Text + ?Sized>(&mut self, text: &mut Sink<T>) -> Result<(), Invalid> {
        if self.encoding == Encoding::Unknown {
            self.encoding = Encoding::Utf8;
            if let Some(&(mark, encoding)) = MARKS.iter().find(|it| self.held.starts_with(it.0)) {
                (self.encoding, self.watch) = (encoding, None);
                self.mark = if encoding == Encoding::Utf32 { &[] } else { mark };
                self.held.drain(..mark.len());
            }
        }
        let clear = self.held.len() - self.watch.as_ref().map_or(0, Watch::suspects);
        let used = self.encoding.decode(&self.held[..clear], text)?;
        self.held.drain(..used);
        Ok(())
    }

    /// Whether [`Self::encode`] would only copy.
    pub fn is_transparent(&self) -> bool {
        self.mark.is_empty() && !matches!(self.encoding, Encoding::Utf16 { .. })
    }

    pub fn encode<T: Text + ?Sized>(&mut self, text: &T, output: &mut Vec<u8>) {
        output.extend_from_slice(mem::take(&mut self.mark));
        let Encoding::Utf16 { big_endian } = self.encoding else {
            return output.extend_from_slice(text.as_ref());
        };
        for unit in text.lossy().encode_utf16() {
            output.extend(if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() });
        }
    }
}

impl Encoding {
    /// Appends the whole characters, and tells how many bytes they were.
    fn decode<T: Text + ?Sized>(self, bytes: &[u8], text: &mut Sink<T>) -> Result<usize, Invalid> {
        match self {
            Encoding::Unknown => Ok(0),
            Encoding::Bytes | Encoding::Utf8 => decode_utf8(bytes, text),
            Encoding::Utf16 { big_endian } => decode_utf16(bytes, big_endian, text),
            Encoding::Utf32 => Err(Invalid::Utf32),
        }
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
        const BYTE_RULE: &str = "a byte rule, `rewrite!(b\"…\" => …)`, takes any input";
        match self {
            Invalid::Byte(byte) => write!(
                f,
                "the input is not UTF-8: it has the byte 0x{byte:02X} here; {BYTE_RULE}, Latin-1 \
                 too, and a text rule takes UTF-16 only after a byte-order mark"
            ),
            Invalid::Surrogate(unit) => write!(
                f,
                "the input is not UTF-16: it has the lone surrogate 0x{unit:04X} here; {BYTE_RULE}"
            ),
            Invalid::CutOff(encoding) => {
                write!(f, "the input ends inside a {encoding} character; {BYTE_RULE}, Latin-1 too")
            }
            Invalid::Unmarked => write!(
                f,
                "the input looks like UTF-16 or UTF-32 without a byte-order mark, in which the rule \
                 would find nothing; save it as UTF-8. If it is not, {BYTE_RULE}"
            ),
            Invalid::Utf32 => {
                f.write_str("the input is UTF-32, by its byte-order mark; save it as UTF-8")
            }
        }
    }
}
