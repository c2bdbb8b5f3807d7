//! buildingSMART's normative rules.

mod damage;
mod docs;
mod reports;
mod rules;
mod samples;
mod support;
