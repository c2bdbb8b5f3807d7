//! Reading any element through the methods of the views.

mod associations;
mod properties;
mod structure;
mod support;
mod units;
