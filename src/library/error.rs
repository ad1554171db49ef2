use std::fmt::Display;

use crate::shape_grammar::Diagnostic;

/// Bad input. Its text names the cause and the place, and is for people: the wording may change.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self(cause.to_string())
    }

    #[cfg(feature = "import")]
    pub(crate) fn at(path: &std::path::Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }

    pub(crate) fn placed(Diagnostic { file, line, column, message, .. }: Diagnostic) -> Self {
        Self(format!("{file}:{line}:{column}: {message}"))
    }
}
