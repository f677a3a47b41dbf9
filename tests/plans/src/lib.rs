//! Random patterns, planned by the macro's own code and run without being compiled.
