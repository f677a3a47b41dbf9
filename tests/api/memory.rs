//! Memory in proportion to the rules.
