//! A drawing to cut and fold by, in millimetres with y up. Every format is written from one.

use crate::geometry::Point;

/// The foot of a page holds its scale bar and title, and is this high.
pub const FOOT: f64 = 12.0;
pub const MARGIN: f64 = 8.0;
const TITLE_HEIGHT: f64 = 3.0;
/// Smaller text cannot be read.
pub const LEAST_LABEL: f64 = 1.5;
/// A letter's width over its height.
pub const LETTER_WIDTH: f64 = 0.6;
/// The foot holds so many lines of the least text, each this many times as high.
const TITLE_LINES: usize = 5;
const LEADING: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Cuts,
    Mountains,
    Valleys,
    Labels,
    /// The edges of pages that share a file.
    Pages,
}

impl Layer {
    pub const ALL: [Self; 5] = [Self::Cuts, Self::Mountains, Self::Valleys, Self::Labels, Self::Pages];

    pub fn name(self) -> &'static str {
        ["cuts", "mountains", "valleys", "labels", "pages"][self as usize]
    }

    pub fn colour(self) -> [u8; 3] {
        [[0, 0, 0], [255, 0, 0], [0, 0, 255], [90, 90, 90], [190, 190, 190]][self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Label {
    /// The middle of its baseline.
    pub at: Point,
    pub height: f64,
    /// In radians, anticlockwise.
    pub angle: f64,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Page {
    pub size: [f64; 2],
    /// Closed paths to cut along, with the material on their left.
    pub outlines: Vec<Vec<Point>>,
    pub lines: Vec<(Layer, [Point; 2])>,
    pub labels: Vec<Label>,
}

impl Page {
    /// An empty page but for its foot.
    pub fn new(size: [f64; 2], title: &str) -> Self {
        let room = (size[0] - 2.0 * MARGIN) / 3.0;
        let decade = 10f64.powf(room.log10().floor());
        let bar = [5.0, 2.0, 1.0].into_iter().map(|step| step * decade).find(|&bar| bar <= room).unwrap_or(decade);
        let at = |x: f64, y: f64| Point::new(MARGIN + x, MARGIN + y, 0.0);
        let strokes = [[at(0.0, 0.0), at(bar, 0.0)], [at(0.0, 0.0), at(0.0, 2.0)], [at(bar, 0.0), at(bar, 2.0)]];
        let scale = Label { at: at(bar / 2.0, 1.5), height: TITLE_HEIGHT, angle: 0.0, text: format!("{bar} mm") };
        let letters: Vec<char> = title.chars().collect();
        let width = 1.8 * room;
        let height = (width / (LETTER_WIDTH * letters.len() as f64)).clamp(LEAST_LABEL, TITLE_HEIGHT);
        let rows = letters.chunks((width / (LETTER_WIDTH * height)).ceil() as usize).take(TITLE_LINES);
        let rows = rows.rev().enumerate().map(|(row, letters)| Label {
            at: at(2.0 * room, row as f64 * LEADING * height),
            height,
            angle: 0.0,
            text: letters.iter().collect(),
        });
        let labels = [scale].into_iter().chain(rows).collect();
        Self { size, outlines: Vec::new(), lines: strokes.map(|ends| (Layer::Labels, ends)).into(), labels }
    }

    /// Every line, with the sides of the outlines.
    pub fn segments(&self) -> impl Iterator<Item = (Layer, [Point; 2])> + '_ {
        let sides = self.outlines.iter().flat_map(|outline| {
            (0..outline.len()).map(|index| (Layer::Cuts, [outline[index], outline[(index + 1) % outline.len()]]))
        });
        sides.chain(self.lines.iter().copied())
    }

    /// The pages in rows of `across`, as one, for formats that have no pages.
    pub fn spread(pages: &[Self], across: usize) -> Self {
        const GAP: f64 = 10.0;
        let [first, _, ..] = pages else { return pages.first().cloned().unwrap_or_default() };
        let step = first.size.map(|side| side + GAP);
        let rows = pages.len().div_ceil(across);
        let mut all = Self {
            size: [across.min(pages.len()) as f64 * step[0] - GAP, rows as f64 * step[1] - GAP],
            ..Self::default()
        };
        for (index, page) in pages.iter().enumerate() {
            let shift =
                Point::new((index % across) as f64 * step[0], (rows - 1 - index / across) as f64 * step[1], 0.0);
            let corner = |turn: usize| {
                Point::new([0.0, page.size[0]][turn.div_ceil(2) % 2], [0.0, page.size[1]][turn / 2 % 2], 0.0)
            };
            let frame = (0..4).map(|turn| (Layer::Pages, [corner(turn), corner(turn + 1)]));
            all.lines.extend(
                page.lines.iter().copied().chain(frame).map(|(layer, ends)| (layer, ends.map(|end| end + shift))),
            );
            all.outlines.extend(page.outlines.iter().map(|outline| outline.iter().map(|at| at + shift).collect()));
            all.labels.extend(page.labels.iter().map(|label| Label { at: label.at + shift, ..label.clone() }));
        }
        all
    }
}
