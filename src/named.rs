//! Enums that a user picks from by name, on the command line or from a list in the window.

/// A closed set of options, each with its word and its line of help.
pub trait Named: Copy + PartialEq + Send + Sync + 'static {
    /// Every option, in the order in which they are offered.
    const ALL: &'static [Self];

    /// The word for it on the command line.
    fn key(self) -> &'static str;

    /// What it does, in one line with no full stop.
    fn help(self) -> &'static str;

    fn from_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|option| option.key() == key)
    }
}

/// Declares an enum that is [`Named`]. Each variant has one line of documentation, which is its help, and its key.
macro_rules! named_enum {
    (
        $(#[$attribute:meta])*
        pub enum $name:ident { $(#[doc = $help:literal] $(#[$mark:meta])* $variant:ident = $key:literal,)* }
    ) => {
        $(#[$attribute])*
        pub enum $name { $(#[doc = $help] $(#[$mark])* $variant,)* }

        impl $crate::named::Named for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn key(self) -> &'static str {
                match self { $(Self::$variant => $key),* }
            }

            fn help(self) -> &'static str {
                match self { $(Self::$variant => $help.trim_start()),* }
            }
        }
    };
}

pub(crate) use named_enum;
