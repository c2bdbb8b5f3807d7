//! Every check of reading and validation that is not a rule of a schema.

/// Declares checks and a list of them, so that none can be left out of the list.
#[doc(hidden)]
#[macro_export]
macro_rules! declare_checks {
    ($(#[$about:meta])* $visibility:vis $list:ident;
     $($constant:ident = $severity:ident($kind:ident, $name:literal);)*) => {
        $(pub(crate) const $constant: $crate::family::Check =
            $crate::family::Check::$severity($crate::FindingKind::$kind, $name);)*

        $(#[$about])*
        $visibility const $list: &[$crate::family::Check] = &[$($constant),*];
    };
}

declare_checks! {
    /// The checks of reading and validation that are not rules of a schema. A name that has both
    /// severities occurs twice.
    pub BUILT_IN_CHECKS;

    AMBIGUOUS_COMMA = error(Syntax, "ambiguous-comma");
    BROKEN_ESCAPE = error(Syntax, "broken-escape");
    DAMAGED_VALUE = error(Syntax, "damaged-value");
    DECIMAL_COMMA = warning(Syntax, "decimal-comma");
    ESCAPE_FORM = warning(Syntax, "escape-form");
    FILE_ENCODING = warning(Syntax, "file-encoding");
    GUESSED_ENCODING = warning(Syntax, "guessed-encoding");
    INSTANCE_NUMBER = warning(Syntax, "instance-number");
    INTEGER_FOR_REAL = warning(Syntax, "integer-for-real");
    INTEGER_RANGE = warning(Syntax, "integer-range");
    LOWER_CASE = warning(Syntax, "lower-case");
    MISSING_SEMICOLON = error(Syntax, "missing-semicolon");
    PADDING = warning(Syntax, "padding");
    PART_ORDER = warning(Syntax, "part-order");
    REAL_FORM = warning(Syntax, "real-form");
    REPEATED_ID = error(Syntax, "repeated-id");
    SECTIONS = error(Syntax, "sections");
    UNSUPPORTED = error(Syntax, "unsupported");
    VOID_SIGNATURE = warning(Syntax, "void-signature");
    VOID_ANCHOR = warning(Syntax, "void-anchor");
    SPLIT_TOKEN = warning(Syntax, "split-token");
    TRAILING_TEXT = error(Syntax, "trailing-text");
    TRUNCATED = error(Syntax, "truncated");
    UNDECODABLE_TEXT = error(Syntax, "undecodable-text");
    UNESCAPED_TEXT = warning(Syntax, "unescaped-text");
    UNREADABLE_RECORD = error(Syntax, "unreadable-record");
    XML_BINARY_FORM = warning(Syntax, "xml-binary-form");
    XML_REFERENCE_CONTENT = warning(Syntax, "xml-reference-content");
    XML_ROWS = error(Syntax, "xml-rows");
    XML_STRAY_TEXT = error(Syntax, "xml-stray-text");
    HEADER_RECORDS = error(Header, "header-records");
    HEADER_VALUES = error(Header, "header-values");
    DOUBTFUL_HEADER_VALUES = warning(Header, "header-values");
    UNKNOWN_SCHEMA_NAME = error(Header, "schema-name");
    UNREADABLE_HEADER = error(Header, "unreadable-header");
    ABSTRACT_ENTITY = error(Structure, "abstract-entity");
    AGGREGATE_BOUNDS = error(Structure, "aggregate-bounds");
    ATTRIBUTE_COUNT = error(Structure, "attribute-count");
    COMPLEX_INSTANCE = error(Structure, "complex-instance");
    DANGLING_REFERENCE = error(Structure, "dangling-reference");
    DERIVED_MARKER = error(Structure, "derived-marker");
    ENUMERATION_ITEM = error(Structure, "enumeration-item");
    INVERSE_CARDINALITY = error(Structure, "inverse-cardinality");
    KEPT_PLACEHOLDER = warning(Structure, "kept-placeholder");
    MISSING_VALUE = error(Structure, "missing-value");
    REPEATED_MEMBER = error(Structure, "repeated-member");
    SUBTYPE_COMBINATION = error(Structure, "subtype-combination");
    UNKNOWN_ENTITY = error(Structure, "unknown-entity");
    WIDTH = error(Structure, "width");
    WRONG_TYPE = error(Structure, "wrong-type");
    XML_CONFLICT = error(Structure, "xml-conflict");
    XML_INVERSE = error(Structure, "xml-inverse");
    XML_UNDEFINED_ID = warning(Structure, "xml-undefined-id");
    XML_UNKNOWN = error(Structure, "xml-unknown");
    DEPRECATED = warning(Advice, "deprecated");
}
