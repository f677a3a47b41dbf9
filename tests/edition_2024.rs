//! The hygiene cases in edition 2024, through another crate's re-export.

extern crate alloc;

use rxmacro_hygiene::{pattern, rewrite};

#[path = "hygiene/src/cases.rs"]
pub mod cases;
