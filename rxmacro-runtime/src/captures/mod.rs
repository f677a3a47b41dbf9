//! Reading a match: from the slots of a search to groups with names and types.

pub mod any;
pub mod found;
pub mod matched;
pub mod rounds;
pub mod typed;
