//! A feature's keys and values.

use std::collections::HashSet;
use std::sync::Arc;

/// Keys and values. Where a key stands twice, the first counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tags(Option<Arc<[[Arc<str>; 2]]>>);

impl Tags {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> + Clone {
        self.0.iter().flat_map(|tags| tags.iter()).map(|[key, value]| (&**key, &**value))
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

/// Stores each key and value once.
#[derive(Default)]
pub struct Interner(HashSet<Arc<str>>);

impl Interner {
    pub fn tags<'a>(&mut self, tags: impl Iterator<Item = (&'a str, &'a str)>) -> Tags {
        let mut intern = |text: &str| {
            self.0.get(text).cloned().unwrap_or_else(|| {
                let text: Arc<str> = text.into();
                self.0.insert(text.clone());
                text
            })
        };
        let mut tags = tags.map(|(key, value)| [key.trim(), value.trim()]).filter(|tag| !tag.contains(&"")).peekable();
        Tags(tags.peek().is_some().then(|| tags.map(|tag| tag.map(&mut intern)).collect()))
    }
}
