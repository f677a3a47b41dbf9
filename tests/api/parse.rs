//! Rules and patterns that are known only at run time.
