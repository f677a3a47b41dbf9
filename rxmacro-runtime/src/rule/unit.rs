//! Letting the compiler optimise several rules at once.
//!
//! It makes a codegen unit of each module, for one thread to work on, and counts a method to the module of
//! its type. Every rule of a file would fall to the same thread, and keep it busy while the others wait. So
//! the macro deals the rules out to these types, and the code of each runs in a method of its type.

pub trait Unit {
    #[inline(never)]
    fn call<A, B, C, R>(a: A, b: B, c: C, code: impl FnOnce(A, B, C) -> R) -> R {
        code(a, b, c)
    }
}

macro_rules! units {
    ($($name:ident)*) => {$(
        pub mod $name {
            pub struct Unit;
            impl super::Unit for Unit {}
        }
    )*};
}

units!(unit0 unit1 unit2 unit3 unit4 unit5 unit6 unit7);
