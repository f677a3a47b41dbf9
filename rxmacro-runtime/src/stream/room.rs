//! Giving back the room that one large piece needed, so that a stream at rest is small.

use core::mem;

use crate::output::sink::Sink;
use crate::text::Text;

/// A buffer of this size is never shrunk, so small pieces cause no allocation.
const SMALL: usize = 4 << 10;

/// The capacity to shrink a buffer to, if that is worth it. The gap between the two factors keeps
/// the copying linear.
pub(super) fn reduced(len: usize, capacity: usize) -> Option<usize> {
    (capacity > SMALL && capacity / 4 > len).then(|| (2 * len).max(SMALL / 4))
}

pub(super) fn release<T: Text + ?Sized>(sink: &mut Sink<T>) {
    let len = sink.len();
    let mut owned = mem::replace(sink, Sink::new()).into_owned();
    if let Some(capacity) = reduced(len, T::capacity(&owned)) {
        T::shrink_to(&mut owned, capacity);
    }
    *sink = Sink::from_owned(owned);
}
