//! What a workbook says about a sheet besides its cells, and `calamine` passes over.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

#[derive(Default)]
pub struct Layout {
    /// Counted from 1.
    pub hidden_rows: Vec<usize>,
    /// The first and the last of each run, counted from 1.
    pub hidden_columns: Vec<[usize; 2]>,
    /// Whether its writer left the formulas for a spreadsheet to work out.
    pub awaits_calculation: bool,
}

impl Layout {
    /// What cannot be read is left out, since the cells are what matters.
    pub fn of(bytes: &[u8], sheet: &str) -> Self {
        let mut layout = Self::default();
        layout.read(bytes, sheet);
        layout
    }

    fn read(&mut self, bytes: &[u8], sheet: &str) -> Option<()> {
        let mut archive = Archive::new(Cursor::new(bytes)).ok()?;

        // The workbook names the sheet's link, and that its part.
        let mut link = None;
        visit(&mut archive, "xl/workbook.xml", |name, element| match name {
            "sheet" if attribute(element, "name").as_deref() == Some(sheet) => link = attribute(element, "id"),
            "calcPr" => self.awaits_calculation = is_set(element, "fullCalcOnLoad"),
            _ => {}
        })?;
        let mut target = None;
        visit(&mut archive, "xl/_rels/workbook.xml.rels", |_, element| {
            if attribute(element, "Id") == link {
                target = attribute(element, "Target");
            }
        })?;
        let target = target?;
        let part = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);

        let mut row = 0usize;
        visit(&mut archive, &part, |name, element| {
            let number = |key: &str| attribute(element, key)?.parse::<usize>().ok();
            match name {
                "row" => {
                    row = number("r").unwrap_or(row.saturating_add(1));
                    self.hidden_rows.extend(is_set(element, "hidden").then_some(row));
                }
                "col" if is_set(element, "hidden") => {
                    self.hidden_columns.extend(number("min").zip(number("max")).map(<[usize; 2]>::from));
                }
                _ => {}
            }
        })
    }
}

/// Shows `visitor` each element of a part, with its name.
fn visit(archive: &mut Archive, part: &str, mut visitor: impl FnMut(&str, &BytesStart)) -> Option<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(part).ok()?));
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(element) | Event::Empty(element) => visitor(element.local_name().into_inner(), &element),
            Event::Eof => return Some(()),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|attribute| attribute.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn is_set(element: &BytesStart, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}
