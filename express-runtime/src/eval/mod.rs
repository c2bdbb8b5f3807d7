//! What compiled rules run on.
//!
//! Every value is `Copy` and can be `?`. What a rule builds lives in the heap of its [`Context`],
//! which also counts its work. Once a limit is passed, the context has failed: loops and calls end
//! at once, and whatever the rule then returns is thrown away.

mod aggregate;
mod algebra;
mod compare;
mod context;
mod convert;
mod dynamic;
mod edit;
mod format;
mod heap;
mod item;
mod junction;
mod like;
mod number;
mod object;
mod read;
mod recall;
mod rule;
mod search;
mod text;
mod trace;
mod type_names;
mod usage;

pub use std::ops::Bound::{Excluded, Included};

pub use crate::{express_and as and, express_or as or};
pub use context::{Context, Cx};
pub use dynamic::Dynamic;
pub use item::Item;
pub use number::{Integer, Real};
pub use object::Object;
pub use recall::Recursive;
pub use rule::{
    Defect, EntityRule, Formula, GlobalRule, ModelRule, Rule, TypeRule, entity_verdict,
    model_verdict, type_verdict,
};

pub(crate) use context::{Failure, Scope};
pub(crate) use convert::{bound, derive};
pub(crate) use recall::Settled;
pub(crate) use rule::TypeTest;
