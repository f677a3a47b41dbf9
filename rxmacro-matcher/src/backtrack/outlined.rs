//! The bulkier steps as calls, for a matcher so large that inlining them would take long to build.

use super::cursor::Cursor;
use super::stack::Stack;
use crate::class::Class;
use crate::look::Look;
use crate::set::ByteTable;
use crate::shared::Shared;

macro_rules! outlined {
    ($Type:ty: $($call:ident = $step:ident($($name:ident: $ty:ty),*) -> $Result:ty;)*) => {
        impl $Type {$(
            #[inline(never)]
            pub fn $call(&mut self, $($name: $ty),*) -> $Result {
                self.$step($($name),*)
            }
        )*}
    };
}

outlined! { Cursor<'_>:
    call_literal = literal(literal: &[u8]) -> bool;
    call_one = one(class: &Shared<Class>) -> bool;
    call_counted = counted(class: &Shared<Class>, min: u32, max: u32) -> bool;
    call_any = any(class: &Shared<Class>) -> bool;
    call_some = some(class: &Shared<Class>) -> bool;
    call_until = until(class: &Shared<Class>, skip: &Shared<Class>, literal: &Shared<[u8]>) -> bool;
    call_look = look(look: Look) -> bool;
    call_mark = mark(slot: usize) -> bool;
    call_clear = clear(first: usize, end: usize) -> bool;
    call_rewind = rewind(to: usize) -> bool;
    call_rule = rule(rule: usize, is_first: bool) -> bool;
}

outlined! { Stack:
    call_fork = fork(c: &mut Cursor<'_>, state: u32) -> bool;
    call_push_undo = push_undo(c: &mut Cursor<'_>, first: usize, end: usize) -> bool;
    call_give_back = give_back(c: &mut Cursor<'_>, follow: &ByteTable) -> bool;
    call_give_back_to = give_back_to(c: &mut Cursor<'_>, follow: u8) -> bool;
    call_backtrack = backtrack(c: &mut Cursor<'_>) -> Option<u32>;
}
