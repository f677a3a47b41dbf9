//! The parts of the pattern language that come from PCRE2.
