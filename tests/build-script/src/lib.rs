//! Schemas generated from a build script, the way a user's crate does it.

macro_rules! schemas {
    ($($(#[$about:meta])* $name:ident,)*) => {$(
        $(#[$about])*
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

schemas! {
    /// The example of the manual.
    library,
    /// `library` with one entity replaced.
    patched,
    /// Multiple inheritance, redeclarations and complex instances.
    fleet,
    /// Aggregates of references, for editing.
    club,
    /// Every form of type.
    shapes,
    /// Names that collide with Rust's, with the generator's and with each other.
    clashes,
    /// Nothing at all.
    empty,
    /// Names taken from the schemas of another file.
    drawing,
    /// The older release of a family.
    yard_1,
    /// The newer one.
    yard_2,
    /// The common module of the two.
    any_yard,
    /// The common module of `clashes` alone.
    any_clashes,
    /// That of `empty`.
    any_empty,
    /// That of `fleet`.
    any_fleet,
    /// That of `shapes`.
    any_shapes,
}

/// A private module that nothing uses must not warn.
mod unused {
    include!(concat!(env!("OUT_DIR"), "/library.rs"));
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/express-to-rust.md")]
struct Manual;
