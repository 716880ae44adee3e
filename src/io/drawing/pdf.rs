//! Pages as a PDF at true size, with an optional content group for each layer.
//!
//! Plain ASCII is set in Helvetica, which every reader has. Other text brings Inter with it, and a map back to Unicode.

use crate::make::blueprint::{Label, Layer, Page};
use ab_glyph::{Font, FontRef};
use damascene_fonts_inter::INTER_VARIABLE;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use std::io::{self, Write};

const POINTS_A_MILLIMETRE: f32 = 72.0 / 25.4;
/// Of Helvetica's digits, over its size. It is near enough for its letters too, to centre a label.
const HELVETICA_WIDTH: f32 = 0.556;
const LAYERS: &[Layer] = Layer::ALL.split_at(4).0;
const HELVETICA: Name = Name(b"Helvetica");
const INTER: Name = Name(b"Inter");

/// The characters that are set in Inter. Each one's code is its place here, from 1.
struct Alphabet<'a> {
    font: FontRef<'a>,
    characters: Vec<char>,
}

impl Alphabet<'_> {
    /// Over the font's size.
    fn width(&self, character: char) -> f32 {
        self.font.h_advance_unscaled(self.font.glyph_id(character)) / self.font.units_per_em().unwrap_or(1.0)
    }

    fn embed(&self, pdf: &mut Pdf, font: Ref, ids: &mut Ref) {
        let [glyphs, descriptor, file, map, unicode] = [(); 5].map(|()| ids.bump());
        let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
        pdf.type0_font(font)
            .base_font(INTER)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(unicode);
        let mut cid_font = pdf.cid_font(glyphs);
        cid_font
            .subtype(CidFontType::Type2)
            .base_font(INTER)
            .system_info(system)
            .font_descriptor(descriptor)
            .cid_to_gid_map_stream(map);
        cid_font.widths().consecutive(1, self.characters.iter().map(|&character| 1000.0 * self.width(character)));
        cid_font.finish();
        let mut described = pdf.font_descriptor(descriptor);
        described
            .name(INTER)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(-750.0, -320.0, 2600.0, 1100.0))
            .italic_angle(0.0);
        described.ascent(970.0).descent(-240.0).cap_height(730.0).stem_v(90.0).font_file2(file);
        described.finish();
        pdf.stream(file, INTER_VARIABLE);
        let glyph_ids = [0].into_iter().chain(self.characters.iter().map(|&character| self.font.glyph_id(character).0));
        pdf.stream(map, &glyph_ids.flat_map(u16::to_be_bytes).collect::<Vec<_>>());
        let mut meanings = UnicodeCmap::new(Name(b"Custom"), system);
        (1..=u16::MAX).zip(&self.characters).for_each(|(code, &character)| meanings.pair(code, character));
        pdf.cmap(unicode, &meanings.finish());
    }

    fn show(&self, content: &mut Content, label: &Label) {
        let code = |character: char| {
            (self.characters.binary_search(&character).map_or(0, |place| place + 1) as u16).to_be_bytes()
        };
        let (font, bytes, width): (_, Vec<u8>, f32) = match label.text.is_ascii() {
            true => (HELVETICA, label.text.bytes().collect(), HELVETICA_WIDTH * label.text.len() as f32),
            false => (
                INTER,
                label.text.chars().flat_map(code).collect(),
                label.text.chars().map(|character| self.width(character)).sum(),
            ),
        };
        let (sine, cosine) = (label.angle as f32).sin_cos();
        let size = label.height as f32;
        let [x, y] = [label.at.x as f32 - cosine * size * width / 2.0, label.at.y as f32 - sine * size * width / 2.0];
        content
            .begin_text()
            .set_font(font, size)
            .set_text_matrix([cosine, sine, -sine, cosine, x, y])
            .show(Str(&bytes))
            .end_text();
    }
}

/// The labels that have a character which the typeface lacks, and which is drawn as an empty box.
pub fn illegible(pages: &[Page]) -> Vec<&str> {
    let Ok(font) = FontRef::try_from_slice(INTER_VARIABLE) else { return Vec::new() };
    let texts = pages.iter().flat_map(|page| &page.labels).map(|label| label.text.as_str());
    texts.filter(|text| !text.is_ascii() && text.chars().any(|character| font.glyph_id(character).0 == 0)).collect()
}

pub fn write(out: &mut dyn Write, pages: &[Page]) -> io::Result<()> {
    let foreign = pages.iter().flat_map(|page| &page.labels).filter(|label| !label.text.is_ascii());
    let characters: std::collections::BTreeSet<char> = foreign.flat_map(|label| label.text.chars()).collect();
    let alphabet = Alphabet {
        font: FontRef::try_from_slice(INTER_VARIABLE).map_err(io::Error::other)?,
        characters: characters.into_iter().collect(),
    };
    let mut pdf = Pdf::new();
    let mut ids = Ref::new(1);
    let [catalog, tree, helvetica, inter] = [(); 4].map(|()| ids.bump());
    let groups: Vec<Ref> = LAYERS.iter().map(|_| ids.bump()).collect();
    let leaves: Vec<Ref> = pages.iter().map(|_| ids.bump()).collect();
    let mut root = pdf.catalog(catalog);
    root.pages(tree).viewer_preferences().pair(Name(b"PrintScaling"), Name(b"None"));
    let mut layers = root.insert(Name(b"OCProperties")).dict();
    layers.insert(Name(b"OCGs")).array().items(groups.iter().copied());
    layers.insert(Name(b"D")).dict().insert(Name(b"Order")).array().items(groups.iter().copied());
    layers.finish();
    root.finish();
    for (layer, &group) in LAYERS.iter().zip(&groups) {
        pdf.indirect(group).dict().pair(Name(b"Type"), Name(b"OCG")).pair(Name(b"Name"), TextStr(layer.name()));
    }
    pdf.pages(tree).kids(leaves.iter().copied()).count(pages.len() as i32);
    pdf.type1_font(helvetica).base_font(HELVETICA).encoding_predefined(Name(b"WinAnsiEncoding"));
    let mut fonts = vec![(HELVETICA, helvetica)];
    if !alphabet.characters.is_empty() {
        alphabet.embed(&mut pdf, inter, &mut ids);
        fonts.push((INTER, inter));
    }
    for (page, leaf) in pages.iter().zip(leaves) {
        let stream = ids.bump();
        let [width, height] = page.size.map(|side| side as f32 * POINTS_A_MILLIMETRE);
        let mut written = pdf.page(leaf);
        let mut resources =
            written.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream).resources();
        resources.fonts().pairs(fonts.iter().copied());
        resources
            .insert(Name(b"Properties"))
            .dict()
            .pairs(LAYERS.iter().map(|layer| Name(layer.name().as_bytes())).zip(groups.iter().copied()));
        resources.finish();
        written.finish();
        pdf.stream(stream, &contents(page, &alphabet));
    }
    out.write_all(&pdf.finish())
}

fn contents(page: &Page, alphabet: &Alphabet) -> Vec<u8> {
    let mut content = Content::new();
    content.transform([POINTS_A_MILLIMETRE, 0.0, 0.0, POINTS_A_MILLIMETRE, 0.0, 0.0]).set_line_width(0.2);
    content.set_line_join(LineJoinStyle::RoundJoin);
    for &layer in LAYERS {
        let [r, g, b] = layer.colour().map(|channel| f32::from(channel) / 255.0);
        content.op("BDC").operands([Name(b"OC"), Name(layer.name().as_bytes())]);
        content.set_stroke_rgb(r, g, b).set_fill_rgb(r, g, b);
        for outline in page.outlines.iter().filter(|_| layer == Layer::Cuts) {
            let Some((first, rest)) = outline.split_first() else { continue };
            content.move_to(first.x as f32, first.y as f32);
            rest.iter().for_each(|corner| _ = content.line_to(corner.x as f32, corner.y as f32));
            content.close_and_stroke();
        }
        for (_, [from, to]) in page.lines.iter().filter(|line| line.0 == layer) {
            content.move_to(from.x as f32, from.y as f32).line_to(to.x as f32, to.y as f32).stroke();
        }
        page.labels.iter().filter(|_| layer == Layer::Labels).for_each(|label| alphabet.show(&mut content, label));
        content.end_marked_content();
    }
    content.finish().to_vec()
}
