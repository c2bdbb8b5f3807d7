//! Choices for reading.

/// How to read a file. The default is lenient, and reports each deviation as a finding.
///
/// ```
/// let options = express_runtime::ReadOptions::new().strict(true).encoding("windows-1251");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) strict: bool,
    pub(crate) encoding: Option<String>,
    pub(crate) schema: Option<String>,
    pub(crate) max_size: u64,
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            strict: false,
            encoding: None,
            schema: None,
            max_size: 8 << 30,
        }
    }

    /// Whether to refuse the file at the first finding of the load, be it only a warning.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// The encoding of unescaped bytes in strings, by its WHATWG label, such as `shift_jis`.
    ///
    /// Without it they are read as UTF-8 where they are valid, else as Windows-1252. A byte-order
    /// mark wins over it.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self {
            encoding: Some(label.into()),
            ..self
        }
    }

    /// Reads the file as if its header named this schema.
    pub fn schema(self, name: impl Into<String>) -> Self {
        Self {
            schema: Some(name.into()),
            ..self
        }
    }

    /// The size in bytes past which input is refused, after unzipping too. The default is 8 GiB.
    pub fn max_size(self, bytes: u64) -> Self {
        Self {
            max_size: bytes,
            ..self
        }
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self::new()
    }
}
