//! A first pass over an SVG, before it is interpreted. It holds the file to limits, and blanks out all that is no line, so that
//! nothing in it is fetched, decoded or run.

use crate::io::Fault;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::collections::BTreeSet;

const MOST_MEGABYTES: usize = 20;
/// Drawing programs nest a dozen deep. The parser's stack holds several times this.
pub const MOST_DEPTH: u32 = 64;
/// Each element that is blanked out, with what the user is told of it.
const LEFT_OUT: [(&str, &str); 12] = [
    ("image", "images"),
    ("text", "text"),
    ("flowRoot", "text"),
    ("script", "scripts"),
    ("foreignObject", "foreign objects"),
    ("clipPath", "clipping"),
    ("mask", "masks"),
    ("marker", "markers"),
    ("filter", "filters"),
    ("pattern", "patterned paint"),
    ("linearGradient", "gradients"),
    ("radialGradient", "gradients"),
];

pub struct Screened {
    /// With every line where it was, for messages.
    pub text: String,
    pub left_out: BTreeSet<&'static str>,
    /// Whether it says how large it is on paper.
    pub has_real_size: bool,
}

pub fn screened(text: &str) -> Result<Screened, Fault> {
    if text.len() > MOST_MEGABYTES << 20 {
        return Err(Fault::new(format!("it is over {MOST_MEGABYTES} MB, which is the limit for an SVG")));
    }
    let fault_at = |place: u64, cause: String| {
        Fault::at(1 + text.bytes().take(place as usize).filter(|&byte| byte == b'\n').count(), cause)
    };
    let mut bytes = text.as_bytes().to_vec();
    let mut left_out = BTreeSet::new();
    let mut has_real_size = false;
    let mut depth = 0;
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        let start = reader.buffer_position();
        let event = reader.read_event().map_err(|why| fault_at(start, format!("it is not XML: {why}")))?;
        let (element, is_empty) = match &event {
            Event::Start(element) => (element, false),
            Event::Empty(element) => (element, true),
            Event::End(_) => {
                depth -= 1;
                continue;
            }
            Event::DocType(_) => {
                check_entities(&text[start as usize..reader.buffer_position() as usize])
                    .map_err(|why| fault_at(start, why))?;
                continue;
            }
            Event::Eof => break,
            _ => continue,
        };
        if depth == 0 {
            has_real_size = says_real_size(element);
        }
        if let Some(&(_, kind)) = LEFT_OUT.iter().find(|known| known.0 == element.local_name().into_inner()) {
            if !is_empty {
                reader.read_to_end(element.name()).map_err(|why| fault_at(start, format!("it is not XML: {why}")))?;
            }
            let blanked = &mut bytes[start as usize..reader.buffer_position() as usize];
            blanked.iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
            left_out.insert(kind);
        } else if !is_empty {
            depth += 1;
        }
        if depth > MOST_DEPTH {
            return Err(fault_at(start, format!("its elements are nested over {MOST_DEPTH} deep, which is the limit")));
        }
    }
    Ok(Screened { text: String::from_utf8_lossy(&bytes).into_owned(), left_out, has_real_size })
}

/// Illustrator names its namespaces and styles by entities. Any others could hide elements from this pass, or swell without end.
fn check_entities(doctype: &str) -> Result<(), String> {
    const LONGEST: usize = 1000;
    let is_plain = |entity: &str| entity.len() <= LONGEST && !entity.contains(['<', '&']) && !entity.contains("SYSTEM");
    match doctype.split("<!ENTITY").skip(1).all(is_plain) {
        true => Ok(()),
        false => Err("it declares an entity that is not short plain text, and those are not read".into()),
    }
}

fn says_real_size(root: &BytesStart) -> bool {
    let attribute = |name: &str| {
        let found = root.attributes().flatten().find(|attribute| attribute.key.into_inner() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    };
    let is_real = |width: String| ["mm", "cm", "in", "pt", "pc"].iter().any(|unit| width.trim().ends_with(unit));
    attribute("viewBox").is_some() && attribute("width").is_some_and(is_real)
}
