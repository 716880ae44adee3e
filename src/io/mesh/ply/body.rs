//! The numbers of a PLY file, one after another.

use super::header::Scalar;
use crate::io::mesh::words::{Words, ends_before};
use crate::io::{Fault, text};

pub enum Body<'a> {
    Text(Words<'a>),
    Binary { rest: &'a [u8], is_big_endian: bool },
}

impl Body<'_> {
    /// In text, the digits given are what the user has, whatever the type.
    pub fn number(&mut self, scalar: Scalar, element: &str) -> Result<f64, Fault> {
        match self {
            Self::Text(words) => {
                let word = words.within(element)?;
                text::number(word)
                    .ok_or_else(|| Fault::at(words.line, format!("{} is not a number", text::quoted(word))))
            }
            Self::Binary { rest, is_big_endian } => {
                let (Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size)) = scalar;
                let bytes = rest.split_off(..size).ok_or_else(|| ends_before(element))?;
                let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
                let bits = if *is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) };
                let unused_bits = 64 - 8 * size;
                Ok(match scalar {
                    Scalar::Signed(_) => ((bits << unused_bits) as i64 >> unused_bits) as f64,
                    Scalar::Unsigned(_) => bits as f64,
                    Scalar::Float(4) => f32::from_bits(bits as u32).into(),
                    Scalar::Float(_) => f64::from_bits(bits),
                })
            }
        }
    }

    /// Passes over a value that is not used, and so may be anything, such as `nan`.
    pub fn skip(&mut self, scalar: Scalar, element: &str) -> Result<(), Fault> {
        match self {
            Self::Text(words) => words.within(element).map(drop),
            Self::Binary { .. } => self.number(scalar, element).map(drop),
        }
    }

    pub fn end_record(&mut self) {
        if let Self::Text(words) = self {
            words.end_record();
        }
    }

    /// Only text has lines.
    pub fn fault(&self, cause: String) -> Fault {
        match self {
            Self::Text(words) => Fault::at(words.line, cause),
            Self::Binary { .. } => Fault::new(cause),
        }
    }

    /// Whatever the header did not declare.
    pub fn surplus(&mut self) -> Vec<String> {
        match self {
            Self::Text(words) => {
                let on_lines = (words.skipped > 0)
                    .then(|| "numbers at the ends of lines, which the header does not declare".into());
                on_lines.into_iter().chain(words.surplus()).collect()
            }
            Self::Binary { rest, .. } if rest.trim_ascii().is_empty() => Vec::new(),
            Self::Binary { rest, .. } => {
                vec![format!("its last {} bytes, which the header does not declare", rest.len())]
            }
        }
    }
}
