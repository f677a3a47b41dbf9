//! Fragments, and templates on declared structs.
