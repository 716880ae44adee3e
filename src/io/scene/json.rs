//! Reading JSON with errors that name the field, and writing it so that a person can read it.

use crate::geometry::Point;
use crate::io::Fault;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};

/// A count or a vertex number. NumPy and R write `3.0` for 3 when it shares an array with lengths.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub struct Whole(pub usize);

impl TryFrom<f64> for Whole {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        let is_whole = value.fract() == 0.0 && (0.0..1e15).contains(&value);
        if is_whole { Ok(Self(value as usize)) } else { Err(format!("{value:?} is not a whole number from 0 up")) }
    }
}

/// Parses JSON. An error names the field, at the price of a second, slower pass.
pub fn parse_json<T: DeserializeOwned>(text: &str) -> Result<T, Fault> {
    serde_json::from_str(text).map_err(|error| {
        let traced = serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(text));
        let field = traced.err().map(|traced| traced.path().to_string()).filter(|path| path.len() > 1);
        let message = error.to_string();
        let cause = match message.split(" at line ").next().unwrap_or_default() {
            _ if error.is_eof() => "the file is cut short here",
            "expected value" => "this is not a JSON value; JSON has no comments, NaN or Infinity",
            cause => cause,
        };
        Fault::at(
            error.line(),
            format!("{}{cause} (column {})", field.map(|field| field + ": ").unwrap_or_default(), error.column()),
        )
    })
}

/// A JSON object with one field, or one entry of a long list, to a line.
pub struct Object<'a> {
    out: &'a mut dyn Write,
    separator: &'static str,
}

impl<'a> Object<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, separator: "{" }
    }

    fn key(&mut self, name: &str) -> io::Result<()> {
        write!(self.out, "{}\n \"{name}\": ", std::mem::replace(&mut self.separator, ","))
    }

    pub fn field(&mut self, name: &str, value: impl Serialize) -> io::Result<()> {
        self.key(name)?;
        Ok(serde_json::to_writer(&mut *self.out, &value)?)
    }

    pub fn optional(&mut self, name: &str, value: Option<impl Serialize>) -> io::Result<()> {
        value.map_or(Ok(()), |value| self.field(name, value))
    }

    pub fn list(&mut self, name: &str, entries: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
        self.key(name)?;
        let mut line = Vec::from(b"[");
        for (index, entry) in entries.enumerate() {
            line.extend(if index == 0 { &b"\n  "[..] } else { b",\n  " });
            serde_json::to_writer(&mut line, &entry)?;
            self.out.write_all(&line)?;
            line.clear();
        }
        line.push(b']');
        self.out.write_all(&line)
    }

    pub fn list_if_any(&mut self, name: &str, entries: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
        let mut entries = entries.peekable();
        if entries.peek().is_some() { self.list(name, entries) } else { Ok(()) }
    }

    /// A list of objects, each of which `write` writes whole.
    pub fn nested<T>(
        &mut self,
        name: &str,
        entries: &[T],
        write: impl Fn(&mut dyn Write, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(name)?;
        for (index, entry) in entries.iter().enumerate() {
            self.out.write_all(if index == 0 { b"[" } else { b"," })?;
            write(self.out, entry)?;
        }
        self.out.write_all(b"]")
    }

    pub fn close(self) -> io::Result<()> {
        self.out.write_all(b"\n}\n")
    }
}

pub fn rows(shape: &[Point]) -> impl Iterator<Item = [f64; 3]> + '_ {
    shape.iter().map(|&point| point.into())
}
