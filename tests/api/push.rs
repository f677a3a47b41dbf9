//! `chunks`, `writer` and `reader`.
