//! The schemas under `schemas/`, compiled.

/// Every operator, statement and built-in.
pub mod language {
    include!(concat!(env!("OUT_DIR"), "/language.rs"));
}

/// Rules of every kind, and known defects.
pub mod findings {
    include!(concat!(env!("OUT_DIR"), "/findings.rs"));
}

/// Algorithms that run long or never end.
pub mod limits {
    include!(concat!(env!("OUT_DIR"), "/limits.rs"));
}

/// Faulty rules, which are skipped.
pub mod published {
    include!(concat!(env!("OUT_DIR"), "/published.rs"));
}
