//! IDS, through the crate's public interface.

mod audit;
mod facets;
mod reading;
mod reports;
mod support;
mod values;
