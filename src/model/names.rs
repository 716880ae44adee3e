//! What the user's file calls its vertices.

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Names {
    CountedFrom(usize),
    Listed(Vec<String>),
}

impl Default for Names {
    fn default() -> Self {
        Self::CountedFrom(0)
    }
}

impl Names {
    pub fn of(&self, vertex: usize) -> String {
        match self {
            Self::CountedFrom(first) => first.saturating_add(vertex).to_string(),
            Self::Listed(names) => names.get(vertex).cloned().unwrap_or_else(|| format!("new-{vertex}")),
        }
    }

    pub fn find(&self, name: &str, vertex_count: usize) -> Option<usize> {
        match self {
            Self::CountedFrom(first) => {
                name.trim().parse::<usize>().ok()?.checked_sub(*first).filter(|&v| v < vertex_count)
            }
            Self::Listed(_) => {
                // An accent may be typed as part of its letter, or after it.
                let spelt = |name: &str| (0..vertex_count).find(|&vertex| self.of(vertex).nfc().eq(name.nfc()));
                let numbered = |number: usize| (0..vertex_count).find(|&vertex| self.of(vertex).parse() == Ok(number));
                spelt(name).or_else(|| spelt(name.trim())).or_else(|| numbered(name.trim().parse().ok()?))
            }
        }
    }

    /// A short list for a message, such as "3, 4, 5 and 12 more".
    pub fn list(&self, vertices: &[usize]) -> String {
        const SHOWN: usize = 6;
        let shown = vertices.iter().take(SHOWN).map(|&vertex| self.of(vertex)).collect::<Vec<_>>().join(", ");
        match vertices.len().saturating_sub(SHOWN) {
            0 => shown,
            more => format!("{shown} and {more} more"),
        }
    }

    pub fn edge(&self, [a, b]: [usize; 2]) -> String {
        format!("{}–{}", self.of(a), self.of(b))
    }
}
