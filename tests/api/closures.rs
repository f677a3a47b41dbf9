//! A closure's body means what it does in a plain closure.
