//! The cases in edition 2021, without `std`, through a renamed dependency.

#![no_std]

extern crate alloc;

pub use rx::{pattern, rewrite};

pub mod cases;

/// With `--cfg bare`, this is a second handler, and so an error, if anything links `std`.
#[cfg(bare)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
