//! The parts of a plan that several others point to, each as a constant with a name.

use std::ptr;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rxmacro_matcher::Shared;
use rxmacro_matcher::class::Class;
use rxmacro_matcher::prefilter::Prefilter;
use rxmacro_planner::tree;

use super::data;

/// The prefilters and classes that a module uses.
pub struct Tables {
    is_bytes: bool,
    prefilters: Vec<Shared<Prefilter>>,
    classes: Vec<Shared<Class>>,
    /// Those of the steps so far. To lay one out takes far longer than to find it here.
    stepped: Vec<tree::Class>,
}

impl Tables {
    pub fn new(is_bytes: bool) -> Tables {
        Tables { is_bytes, prefilters: Vec::new(), classes: Vec::new(), stepped: Vec::new() }
    }

    pub fn prefilter(&mut self, prefilter: &Shared<Prefilter>) -> Ident {
        let is_same =
            |a: &Shared<Prefilter>, b: &Shared<Prefilter>| ptr::eq::<Prefilter>(&**a, &**b);
        format_ident!("PREFILTER_{}", index(&mut self.prefilters, prefilter, is_same))
    }

    pub fn class(&mut self, class: &Shared<Class>) -> Ident {
        format_ident!("CLASS_{}", index(&mut self.classes, class, PartialEq::eq))
    }

    pub fn class_of_step(&mut self, class: &tree::Class) -> TokenStream {
        let known = index(&mut self.stepped, class, PartialEq::eq);
        let name = self.class(&self.stepped[known].laid_out(self.is_bytes));
        quote!(&#name)
    }

    pub fn definitions(&self) -> TokenStream {
        let prefilters = self.prefilters.iter().enumerate().map(|(at, prefilter)| {
            let (name, value) = (format_ident!("PREFILTER_{at}"), data::prefilter(prefilter));
            quote!(const #name: Shared<Prefilter> = Shared::Static(&#value);)
        });
        let classes = self.classes.iter().enumerate().map(|(at, class)| {
            let (name, value) = (format_ident!("CLASS_{at}"), data::class(class));
            quote!(const #name: Shared<Class> = Shared::Static(&#value);)
        });
        prefilters.chain(classes).collect()
    }
}

/// The place of a value in a list, to which it is added if it is new.
fn index<T: Clone>(known: &mut Vec<T>, wanted: &T, is_same: fn(&T, &T) -> bool) -> usize {
    known.iter().position(|known| is_same(known, wanted)).unwrap_or_else(|| {
        known.push(wanted.clone());
        known.len() - 1
    })
}
