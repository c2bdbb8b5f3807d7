//! The limits on the size of a view and on its work. `docs/mvdxml.md` lists the same numbers.

/// Bytes of an XML attribute that names something.
pub const NAME_SIZE: usize = 1024;
/// Levels of parentheses and `NOT` in an expression.
pub const EXPRESSION_DEPTH: usize = 32;
/// Levels of attributes, references and sub-templates in a template with its references followed.
pub const RULE_DEPTH: usize = 96;
/// Rules of one template with its references followed.
pub const TEMPLATE_RULES: usize = 50_000;
/// Rules expanded or copied for all concepts together.
pub const VIEW_RULES: usize = 4_000_000;
/// Concepts in a chain of `baseConcept`.
pub const BASE_CONCEPTS: usize = 32;
/// Bytes of one compiled regular expression.
pub const PATTERN_SIZE: usize = 8 << 20;
/// Bytes of all compiled regular expressions.
pub const ALL_PATTERNS_SIZE: usize = 256 << 20;
/// Rows of one cross product.
pub const CROSS_PRODUCT: usize = 100_000;
/// Cells written and comparisons made for one rule on one instance.
pub const STEPS: usize = 30_000_000;
/// Instances on which a rule may run out of steps before it is tried on no more.
pub const OVERRUNS: usize = 4;
/// Values of an extracted table.
pub const TABLE_CELLS: usize = 50_000_000;
