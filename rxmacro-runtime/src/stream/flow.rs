//! The streaming core: bytes in, and what they decide out.
//!
//! Each piece is decoded into the first stage's buffer. Each stage passes on what it can decide, to
//! the next stage or to the output.

use alloc::format;
use alloc::vec::Vec;
use core::mem;

use super::buffer::{Buffer, Upstream};
use super::codec::Codec;
use super::repertoire::Repertoire;
use super::room;
use crate::failure::error::{Cause, Error, ErrorKind};
use crate::output::sink::Sink;
use crate::rule::{Options, Stage, Stages};
use crate::text::Text;
use crate::text::position::Position;

/// The most that goes through the stages at once. It bounds their buffers.
pub(crate) const PIECE: usize = 64 << 10;

/// The state of a stream. Its rule is lent to each call, so that this code exists once.
pub(crate) struct Flow<T: ?Sized> {
    codec: Codec,
    buffers: Vec<Buffer<T>>,
    /// What the last stage writes to, unless it can write to the caller's output.
    out: Sink<T>,
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    Open,
    /// A call that finds this was preceded by one that panicked.
    Running,
    Failed(ErrorKind, Position),
}

/// What comes next from the source of a stream.
pub(crate) enum Input<'a, E> {
    Piece(&'a [u8]),
    End,
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only a reader can fail"))]
    Failure(Cause<E>),
}

impl<T: Text + ?Sized> Flow<T> {
    pub fn new<E>(rule: &dyn Stages<T, E>, options: Options) -> Self {
        let stages = Vec::from_iter((0..rule.stages()).map(|at| rule.stage(at).under(options)));
        let encoding = stages.iter().find_map(|stage| stage.options.encoding);
        let codec = match encoding {
            Some(encoding) => Codec::of(encoding),
            None if T::IS_UTF8 => Codec::guessing(),
            None => Codec::verbatim(),
        };
        let buffer = |(number, stage): (usize, &Stage<'_>)| {
            let is_last = number + 1 == stages.len();
            Buffer::new(
                number,
                stage.options,
                encoding.filter(|_| is_last).and_then(Repertoire::of),
            )
        };
        let buffers = stages.iter().enumerate().map(buffer).collect();
        Flow { codec, buffers, out: Sink::new(), state: State::Open }
    }

    /// Appends what `input` decides. Whatever fails, all that was decided before it is appended, and
    /// nothing ever after. No input may follow the end.
    pub fn advance<E>(
        &mut self,
        rule: &mut dyn Stages<T, E>,
        input: Input<'_, E>,
        output: &mut Vec<u8>,
    ) -> Result<(), Error<E>> {
        self.check()?;
        self.state = State::Running;
        let (upstream, cause) = self.take(input);
        let failure = cause.map(|cause| Error::new(cause, None).at(self.buffers[0].end()));

        let failure = if output.is_empty() && self.codec.is_transparent() {
            let mut out = Sink::from_owned(T::emptied(mem::take(output)));
            let failure = run(&mut self.buffers, rule, upstream, failure, &mut out);
            *output = T::into_bytes(out.into_owned());
            failure
        } else {
            let failure = run(&mut self.buffers, rule, upstream, failure, &mut self.out);
            self.codec.encode(self.out.as_text(), output);
            self.out.truncate(0);
            failure
        };
        self.state = match &failure {
            None => State::Open,
            Some(error) => State::Failed(error.kind(), error.position()),
        };
        failure.map_or(Ok(()), Err)
    }

    /// Fails if an earlier call did.
    pub fn check<E>(&self) -> Result<(), Error<E>> {
        let (kind, position, message) = match self.state {
            State::Open => return Ok(()),
            State::Running => (ErrorKind::Closure, self.decided(), "the rule has panicked"),
            State::Failed(kind, position) => (kind, position, "the stream has already failed here"),
        };
        Err(Error::message(kind, message.into(), None).at(position))
    }

    /// Gives back the memory that the next piece may not need, since that may be long in coming.
    pub fn release_memory(&mut self) {
        self.buffers.iter_mut().for_each(Buffer::release_memory);
        room::release(&mut self.out);
    }

    pub fn replaced(&self) -> usize {
        self.buffers.iter().map(Buffer::replaced).sum()
    }

    /// The end of the input that has been passed on.
    pub fn decided(&self) -> Position {
        self.buffers[0].decided()
    }

    fn take<E>(&mut self, input: Input<'_, E>) -> (Upstream, Option<Cause<E>>) {
        let text = &mut self.buffers[0].text;
        let (upstream, decoded) = match input {
            Input::Piece(bytes) => (Upstream::Open, self.codec.decode(bytes, text)),
            Input::End => (Upstream::Ended, self.codec.end(text)),
            Input::Failure(cause) => return (Upstream::Broken, Some(cause)),
        };
        let cause = |invalid| Cause::Message(ErrorKind::Encoding, format!("{invalid}").into());
        (upstream, decoded.err().map(cause))
    }
}

/// Takes each stage as far as it can go, and gives the failure that lies first in the text.
fn run<T: Text + ?Sized, E>(
    mut buffers: &mut [Buffer<T>],
    rule: &mut dyn Stages<T, E>,
    upstream: Upstream,
    mut failure: Option<Error<E>>,
    out: &mut Sink<T>,
) -> Option<Error<E>> {
    while let [buffer, later @ ..] = buffers {
        let next = later.first_mut().map_or(&mut *out, |next| &mut next.text);
        let upstream = if failure.is_some() { Upstream::Broken } else { upstream };
        // This stage sees only the text before an earlier failure.
        failure = buffer.advance(rule, upstream, next).err().or(failure);
        buffers = later;
    }
    failure
}
