//! `AnyRewriter` and `AnyPattern`.
