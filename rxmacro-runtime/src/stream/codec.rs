//! Decoding a stream, and encoding the result in the same way.

use alloc::vec::Vec;
use core::{fmt, mem};

use super::unmarked::Sniffer;
use super::windows1252;
use crate::output::sink::Sink;
use crate::text::Text;
use crate::text::encoding::Encoding;

/// A byte-order mark, and what to make of an input that starts with it.
type Mark = (&'static [u8], Result<Encoding, Invalid>);

const UTF8: Mark = (b"\xEF\xBB\xBF", Ok(Encoding::Utf8));
const UTF16LE: Mark = (b"\xFF\xFE", Ok(Encoding::Utf16Le));
const UTF16BE: Mark = (b"\xFE\xFF", Ok(Encoding::Utf16Be));
const UTF32LE: Mark = (b"\xFF\xFE\0\0", Err(Invalid::Utf32));
const UTF32BE: Mark = (b"\0\0\xFE\xFF", Err(Invalid::Utf32));

pub(super) struct Codec {
    encoding: Encoding,
    /// The marks to look for, until it is known how the input starts. One comes before those that it
    /// begins with.
    marks: &'static [Mark],
    /// The mark that was found, until it is written.
    mark: &'static [u8],
    /// While the input may yet turn out to be UTF-16 without a mark.
    sniffer: Option<Sniffer>,
    /// The few bytes that cannot be decoded yet: a part of a mark or of a character, or suspects.
    held: Vec<u8>,
}

/// Input that is not text.
#[derive(Clone, Copy)]
pub(super) enum Invalid {
    Byte(u8),
    Surrogate(u16),
    CutOff(&'static str),
    Unmarked,
    Utf32,
    OtherByteOrder,
}

impl Codec {
    /// For a byte rule, to which all bytes are valid, and none is a mark.
    pub fn verbatim() -> Codec {
        Codec { encoding: Encoding::Utf8, marks: &[], mark: &[], sniffer: None, held: Vec::new() }
    }

    pub fn guessing() -> Codec {
        let marks = &[UTF8, UTF32LE, UTF32BE, UTF16LE, UTF16BE];
        Codec { marks, sniffer: Some(Sniffer::default()), ..Codec::verbatim() }
    }

    /// Each of these marks is one character, so to look for it holds nothing back.
    pub fn of(encoding: Encoding) -> Codec {
        let marks: &[Mark] = match encoding {
            Encoding::Utf8 => &[UTF8],
            Encoding::Utf16Le => &[UTF16LE, (UTF16BE.0, Err(Invalid::OtherByteOrder))],
            Encoding::Utf16Be => &[UTF16BE, (UTF16LE.0, Err(Invalid::OtherByteOrder))],
            Encoding::Windows1252 => &[],
        };
        Codec { encoding, marks, ..Codec::verbatim() }
    }

    /// Appends what it can decode. After an error, `text` ends where the invalid bytes begin.
    pub fn decode<T: Text + ?Sized>(
        &mut self,
        mut bytes: &[u8],
        text: &mut Sink<T>,
    ) -> Result<(), Invalid> {
        while !self.marks.is_empty() || self.sniffer.is_some() || !self.held.is_empty() {
            let Some(&byte) = bytes.split_off_first() else { return Ok(()) };
            self.held.push(byte);
            if let Some(sniffer) = &mut self.sniffer {
                sniffer.see(byte);
                if sniffer.is_utf16() {
                    return Err(Invalid::Unmarked);
                }
            }
            self.sniffer.take_if(|sniffer| sniffer.is_over());
            let may_grow =
                |(mark, _): &Mark| mark.len() > self.held.len() && mark.starts_with(&self.held);
            if !self.marks.iter().any(may_grow) {
                self.decode_held(text)?;
            }
        }
        let used = decode(self.encoding, bytes, text)?;
        self.held.extend_from_slice(&bytes[used..]);
        Ok(())
    }

    /// Decodes the rest, since the input ends.
    pub fn end<T: Text + ?Sized>(&mut self, text: &mut Sink<T>) -> Result<(), Invalid> {
        if self.sniffer.take().is_some_and(|sniffer| sniffer.ends_as_utf16()) {
            return Err(Invalid::Unmarked);
        }
        self.decode_held(text)?;
        match self.encoding {
            _ if self.held.is_empty() => Ok(()),
            Encoding::Utf16Le | Encoding::Utf16Be => Err(Invalid::CutOff("UTF-16")),
            _ => Err(Invalid::CutOff("UTF-8")),
        }
    }

    fn decode_held<T: Text + ?Sized>(&mut self, text: &mut Sink<T>) -> Result<(), Invalid> {
        let marks = mem::take(&mut self.marks);
        if let Some(&(mark, encoding)) = marks.iter().find(|it| self.held.starts_with(it.0)) {
            (self.encoding, self.mark, self.sniffer) = (encoding?, mark, None);
            self.held.drain(..mark.len());
        }
        let clear = self.held.len() - self.sniffer.as_ref().map_or(0, Sniffer::suspects);
        let used = decode(self.encoding, &self.held[..clear], text)?;
        self.held.drain(..used);
        Ok(())
    }

    /// Whether [`Self::encode`] would only copy.
    pub fn is_transparent(&self) -> bool {
        self.mark.is_empty() && self.encoding == Encoding::Utf8
    }

    /// The text must be within the encoding's [`Repertoire`](super::repertoire::Repertoire).
    pub fn encode<T: Text + ?Sized>(&mut self, text: &T, output: &mut Vec<u8>) {
        output.extend_from_slice(mem::take(&mut self.mark));
        match self.encoding {
            Encoding::Utf8 => output.extend_from_slice(text.as_ref()),
            Encoding::Utf16Le => {
                output.extend(text.lossy().encode_utf16().flat_map(u16::to_le_bytes))
            }
            Encoding::Utf16Be => {
                output.extend(text.lossy().encode_utf16().flat_map(u16::to_be_bytes))
            }
            Encoding::Windows1252 => windows1252::encode_all(&text.lossy(), output),
        }
    }
}

/// Appends the whole characters, and tells how many bytes they were.
fn decode<T: Text + ?Sized>(
    encoding: Encoding,
    bytes: &[u8],
    text: &mut Sink<T>,
) -> Result<usize, Invalid> {
    match encoding {
        Encoding::Utf8 => decode_utf8(bytes, text),
        Encoding::Utf16Le => decode_utf16(bytes, false, text),
        Encoding::Utf16Be => decode_utf16(bytes, true, text),
        Encoding::Windows1252 => decode_windows1252(bytes, text),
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

fn decode_windows1252<T: Text + ?Sized>(
    bytes: &[u8],
    text: &mut Sink<T>,
) -> Result<usize, Invalid> {
    for block in bytes.chunks(windows1252::BLOCK) {
        match block.is_ascii() {
            true => _ = decode_utf8(block, text)?,
            false => block.iter().for_each(|&byte| text.push(windows1252::decode(byte))),
        }
    }
    Ok(bytes.len())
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
        const OTHERWISE: &str = "a byte rule, `rewrite!(b\"…\" => …)`, takes any input, and \
             `Rewriter::encoding` tells a text rule that it reads Windows-1252, or UTF-16 without \
             a byte-order mark";
        match self {
            Invalid::Byte(byte) => {
                write!(f, "the input is not UTF-8: it has the byte 0x{byte:02X} here; {OTHERWISE}")
            }
            Invalid::Surrogate(unit) => write!(
                f,
                "the input is not UTF-16: it has the lone surrogate 0x{unit:04X} here; {OTHERWISE}"
            ),
            Invalid::CutOff(encoding) => {
                write!(f, "the input ends inside a {encoding} character; {OTHERWISE}")
            }
            Invalid::Unmarked => f.write_str(
                "the input looks like UTF-16 or UTF-32 without a byte-order mark, in which the rule \
                 would find nothing; say what it is with `Rewriter::encoding`, as in \
                 `.encoding(Encoding::Utf16Le)` or `.encoding(Encoding::Utf8)`",
            ),
            Invalid::Utf32 => f.write_str(
                "the input is UTF-32, by its byte-order mark; save it as UTF-8, or if it is \
                 something else, say so with `Rewriter::encoding`",
            ),
            Invalid::OtherByteOrder => f.write_str(
                "by its mark, the input has the other byte order than `Rewriter::encoding` names",
            ),
        }
    }
}
