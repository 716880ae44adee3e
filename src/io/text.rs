//! Text as people save it: the one place where encodings and line ends are dealt with.

use super::Fault;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// Decodes by byte-order mark, else as UTF-16 if every other byte is zero, else as UTF-8, else in a guessed code page.
/// Line ends become `\n`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Fault> {
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let holds = |text: &str, byte: u8| memchr::memchr(byte, text.as_bytes()).is_some();
    let mut text = match Encoding::for_bom(bytes) {
        _ if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) => {
            return Err(Fault::new("it is UTF-32 text; save it as UTF-8"));
        }
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None if 3 * zeros(1) > head.len() => UTF_16LE.decode_without_bom_handling(bytes).0,
        None if 3 * zeros(0) > head.len() => UTF_16BE.decode_without_bom_handling(bytes).0,
        None => std::str::from_utf8(bytes).map_or_else(|_| decode_legacy(bytes).into(), Cow::Borrowed),
    };
    if holds(&text, b'\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Joined files repeat their byte-order mark, and DOS ends a file with Ctrl+Z.
    if !text.is_ascii() || text.ends_with(['\u{1a}', '\0']) {
        text =
            text.trim_end_matches(['\u{1a}', '\0']).replace(['\u{feff}', '\u{200b}'], "").replace('\u{a0}', " ").into();
    }
    match () {
        () if holds(&text, 0) => Err(Fault::at(
            text.split('\0').next().unwrap_or_default().lines().count().max(1),
            "it holds a zero byte, so it is not a text file",
        )),
        () if text.trim().is_empty() => Err(Fault::new("the file is empty")),
        () => Ok(text),
    }
}

fn byte_lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

/// The likeliest code page of the lines that are not UTF-8; `None` for text that is marked, UTF-16 or all UTF-8.
pub fn legacy_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    if Encoding::for_bom(bytes).is_some() || bytes.contains(&0) || std::str::from_utf8(bytes).is_ok() {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    byte_lines(bytes)
        .filter(|line| std::str::from_utf8(line).is_err())
        .take(1000)
        .for_each(|line| _ = detector.feed(line, false));
    Some(detector.guess(None, Utf8Detection::Deny))
}

/// Line by line, because one line pasted from elsewhere must not change how the others are read.
fn decode_legacy(bytes: &[u8]) -> String {
    let code_page = legacy_code_page(bytes).unwrap_or(encoding_rs::WINDOWS_1252);
    let decoded =
        |line| std::str::from_utf8(line).map_or_else(|_| code_page.decode_without_bom_handling(line).0, Cow::Borrowed);
    byte_lines(bytes).map(decoded).collect()
}

/// Numbered lines without `#` comments or blanks.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, &str)> {
    // Vector searches, because splitting lines is much of the time a large file takes to open.
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    let lines = ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end + 1)..end]));
    let bare = lines.map(|line| line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())].trim());
    (1..).zip(bare).filter(|(_, line)| !line.is_empty())
}

/// A finite number, with a decimal point or comma, a typographic minus, or Fortran's `D` exponent.
pub fn number(word: &str) -> Option<f64> {
    let respelt = || {
        let starts_well = word.starts_with(|c: char| c.is_ascii_digit() || "+-−.,".contains(c));
        starts_well.then(|| word.replace(',', ".").replace('−', "-").replace(['D', 'd'], "e").parse().ok()).flatten()
    };
    word.parse().ok().or_else(respelt).filter(|value: &f64| value.is_finite())
}

/// A word, cut short enough to quote in a message.
pub fn quoted(word: &str) -> String {
    let short: String = word.chars().take(40).filter(|c| !c.is_control()).collect();
    format!("'{short}{}'", if word.chars().count() > 40 { "…" } else { "" })
}

pub fn coordinate(line: usize, word: &str) -> Result<f64, Fault> {
    let value = number(word).filter(|value| value.abs() <= crate::model::parts::MAX_MAGNITUDE);
    value.ok_or_else(|| Fault::at(line, format!("the coordinate {} is not a number within ±1e30", quoted(word))))
}

/// Three coordinates from the start of `words`.
pub fn point<'a>(line: usize, mut words: impl Iterator<Item = &'a str>) -> Result<crate::geometry::Point, Fault> {
    let mut next =
        || coordinate(line, words.next().ok_or_else(|| Fault::at(line, "a vertex needs three coordinates"))?);
    Ok([next()?, next()?, next()?].into())
}
