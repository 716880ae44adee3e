//! Records of numbers in text. By their specifications OFF and PLY may break lines anywhere. Nearly every writer puts one
//! record on a line, though, and some add to its end, so a file is tried that way first.

use crate::io::Fault;

#[derive(Clone, Copy, PartialEq)]
pub enum Flow {
    /// Each record has a line, and the rest of that is passed over.
    Lines,
    Free,
}

pub struct Words<'a> {
    lines: Box<dyn Iterator<Item = (usize, &'a str)> + 'a>,
    rest: std::str::SplitWhitespace<'a>,
    flow: Flow,
    is_between_records: bool,
    /// Where the last word was.
    pub line: usize,
    /// How many words were passed over.
    pub skipped: usize,
}

impl<'a> Words<'a> {
    pub fn new(lines: impl Iterator<Item = (usize, &'a str)> + 'a, flow: Flow) -> Self {
        Self {
            lines: Box::new(lines),
            rest: "".split_whitespace(),
            flow,
            is_between_records: true,
            line: 1,
            skipped: 0,
        }
    }

    /// The next word, on this line or a later one.
    pub fn anywhere(&mut self) -> Option<&'a str> {
        self.is_between_records = false;
        loop {
            if let Some(word) = self.rest.next() {
                return Some(word);
            }
            let (line, text) = self.lines.next()?;
            self.line = line;
            self.rest = text.split_whitespace();
        }
    }

    /// The next word of a record, which is `what`.
    pub fn within(&mut self, what: &str) -> Result<&'a str, Fault> {
        match self.flow == Flow::Free || self.is_between_records {
            true => self.anywhere().ok_or_else(|| ends_before(what)),
            false => self
                .rest
                .next()
                .ok_or_else(|| Fault::at(self.line, format!("the line has too few numbers for a {what}"))),
        }
    }

    /// Gives how many words it passed over.
    pub fn end_record(&mut self) -> usize {
        let count = if self.flow == Flow::Lines { self.rest.by_ref().count() } else { 0 };
        self.is_between_records = true;
        self.skipped += count;
        count
    }

    /// What is not used, if the file goes on after its last record.
    pub fn surplus(&mut self) -> Option<String> {
        self.anywhere().map(|_| format!("everything from line {} on, which the header does not declare", self.line))
    }
}

pub fn ends_before(what: &str) -> Fault {
    Fault::new(format!("the file is cut short: it ends before the last {what} that it declares"))
}
