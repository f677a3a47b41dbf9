//! The time bound, by counted work.
