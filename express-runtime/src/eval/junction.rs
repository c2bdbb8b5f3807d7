//! `AND` and `OR` of any number of `bool`s and `Logical`s. They are macros so that an operand can
//! be skipped without a closure, which is costly to compile.

/// `a AND b AND ...`, which stops at the first operand that is FALSE.
#[doc(hidden)]
#[macro_export]
macro_rules! express_and {
    ($first:expr $(, $next:expr)+ $(,)?) => {{
        let mut value = $crate::Logical::from($first);
        $(if !value.is_false() {
            value = value & $crate::Logical::from($next);
        })+
        value
    }};
}

/// `a OR b OR ...`, which stops at the first operand that is TRUE.
#[doc(hidden)]
#[macro_export]
macro_rules! express_or {
    ($first:expr $(, $next:expr)+ $(,)?) => {{
        let mut value = $crate::Logical::from($first);
        $(if !value.is_true() {
            value = value | $crate::Logical::from($next);
        })+
        value
    }};
}
