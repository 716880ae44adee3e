//! A PLY file's header. Old writers leave out the word `comment`, so any line that is nothing else is one.

use crate::io::mesh::polygons::check_declared;
use crate::io::{Fault, text};
use crate::model::parts::{MAX_EDGES, MAX_VERTICES};

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    pub name: String,
    pub scalar: Scalar,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
}

pub struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
}

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    pub comments: Vec<String>,
    pub lines: usize,
    /// Where the body begins.
    pub bytes: usize,
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "char" | "int8" => Self::Signed(1),
            "uchar" | "uint8" => Self::Unsigned(1),
            "short" | "int16" => Self::Signed(2),
            "ushort" | "uint16" => Self::Unsigned(2),
            "int" | "int32" => Self::Signed(4),
            "uint" | "uint32" => Self::Unsigned(4),
            "int64" => Self::Signed(8),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }
}

impl Header {
    pub fn read(bytes: &[u8]) -> Result<Self, Fault> {
        // A binary body may begin with either byte of a line end, so the first line says which this file uses.
        let first_end = memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len());
        let has_bare_returns =
            bytes.get(first_end) == Some(&b'\r') && !matches!(bytes.get(first_end + 1), Some(b'\n' | b'\r'));
        let line_end = if has_bare_returns { b'\r' } else { b'\n' };
        let mut header =
            Self { encoding: Encoding::Text, elements: Vec::new(), comments: Vec::new(), lines: 0, bytes: 0 };
        let mut has_begun = false;
        for line in bytes.split_inclusive(|&byte| byte == line_end) {
            header.lines += 1;
            header.bytes += line.len();
            let line = String::from_utf8_lossy(line);
            let words: Vec<&str> = line.split_whitespace().collect();
            match words[..] {
                [] => {}
                [first, ..] if !has_begun && first.eq_ignore_ascii_case("ply") => has_begun = true,
                _ if !has_begun => break,
                ["end_header"] => return Ok(header),
                _ => header.take(&words).map_err(|cause| Fault::at(header.lines, cause))?,
            }
        }
        Err(Fault::new(if has_begun {
            "the file is cut short: its header has no end_header"
        } else {
            "it does not begin with 'ply'"
        }))
    }

    fn take(&mut self, words: &[&str]) -> Result<(), String> {
        let scalar =
            |name: &str| Scalar::named(name).ok_or_else(|| format!("{} is not a type of number", text::quoted(name)));
        match *words {
            ["format", "ascii", ..] => self.encoding = Encoding::Text,
            ["format", "binary_little_endian", ..] => self.encoding = Encoding::LittleEndian,
            ["format", "binary_big_endian", ..] => self.encoding = Encoding::BigEndian,
            ["format", ..] => return Err("the format is not ascii, binary_little_endian or binary_big_endian".into()),
            ["element", name, count] => {
                let count = count.parse().map_err(|_| format!("{} is not a count", text::quoted(count)))?;
                let limit = if name == "vertex" { MAX_VERTICES } else { MAX_EDGES };
                let count = check_declared(&format!("of the element {}", text::quoted(name)), count, limit)?;
                self.elements.push(Element { name: name.to_lowercase(), count, properties: Vec::new() });
            }
            ["element", ..] => return Err("an element needs a name and a count".into()),
            ["property", "list", length, kind, name, ..] => self.add(name, scalar(kind)?, Some(scalar(length)?))?,
            ["property", kind, name, ..] => self.add(name, scalar(kind)?, None)?,
            ["property", ..] => return Err("a property needs a type and a name".into()),
            ["comment" | "obj_info", ..] => self.comments.push(words[1..].join(" ")),
            [first, kind, _, ..] if kind == "list" || Scalar::named(kind).is_some() => {
                return Err(format!("{} is not known; is it 'property'?", text::quoted(first)));
            }
            _ => self.comments.push(words.join(" ")),
        }
        Ok(())
    }

    fn add(&mut self, name: &str, scalar: Scalar, length: Option<Scalar>) -> Result<(), String> {
        let element = self.elements.last_mut().ok_or("a property comes before any element")?;
        element.properties.push(Property { name: name.to_lowercase(), scalar, length });
        Ok(())
    }
}
