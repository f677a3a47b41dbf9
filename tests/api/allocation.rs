//! What is allocated, counted for each thread.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::{self, Read};

use rxmacro::rewrite;

use crate::support::prose;

thread_local!(static ALLOCATED: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each call goes on to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn allocated<R>(call: impl FnOnce() -> R) -> usize {
    let before = ALLOCATED.get();
    call();
    ALLOCATED.get() - before
}

#[test]
fn even_a_first_call_allocates_nothing_if_it_replaces_nothing() {
    let text = prose(10_000);
    assert_eq!(allocated(|| rewrite!(r"(?:\w+ )+zebra" => "").replace_all(&text)), 0);
    assert_eq!(allocated(|| rewrite!(r"\w+" => |_| None::<&str>).replace_all(&text)), 0);
    assert_eq!(allocated(|| rewrite!("zz" => "").then(rewrite!("qq" => "")).replace_all(&text)), 0);
}

#[test]
fn format_writes_straight_to_the_output() {
    let (text, mut out) = (prose(10_000), String::with_capacity(50_000));
    assert_eq!(
        allocated(|| rewrite!(r"\w+" => |c| format!("<{}>", c.0)).replace_into(&text, &mut out)),
        0
    );
    assert!(out.starts_with("<The> <fog>"));
}

#[test]
fn a_stream_needs_little_memory_even_without_line_ends() {
    let input = io::repeat(b'x').take(20 << 20).chain(&b"1"[..]);
    let bytes =
        allocated(|| assert_eq!(rewrite!(r"\d+" => "#").stream(input, io::sink()).unwrap(), 1));
    assert!(bytes < 1 << 20, "{bytes} bytes");
}
