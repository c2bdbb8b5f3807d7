//! Reading and writing through the module for all releases.

mod reading;
mod writing;
