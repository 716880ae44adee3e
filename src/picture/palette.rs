//! The colours of the 3D view, in sRGB.

pub type Rgba = [u8; 4];

pub const fn rgb(hex: u32) -> Rgba {
    [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8, 255]
}

pub const fn faded([r, g, b, _]: Rgba, alpha: u8) -> Rgba {
    [r, g, b, alpha]
}

pub fn mixed(from: Rgba, to: Rgba, part: f64) -> Rgba {
    std::array::from_fn(|channel| {
        (f64::from(from[channel]) * (1.0 - part) + f64::from(to[channel]) * part).round() as u8
    })
}

#[derive(Debug, PartialEq)]
pub struct Palette {
    pub background: Rgba,
    pub ink: Rgba,
    pub front: Rgba,
    pub back: Rgba,
    pub edge: Rgba,
    /// Edges with no surface behind them.
    pub bar: Rgba,
    pub strut: Rgba,
    pub joint: Rgba,
    pub brace: Rgba,
    pub mountain: Rgba,
    pub valley: Rgba,
    pub vertex: Rgba,
    pub pin: Rgba,
    pub waiting: Rgba,
    pub trouble: Rgba,
    pub current: Rgba,
    pub selection: Rgba,
    pub ghost: Rgba,
    /// What differs from the shape on screen.
    pub changed: Rgba,
    pub trace: Rgba,
    pub above: Rgba,
    pub below: Rgba,
    pub neutral: Rgba,
    pub shadow: Rgba,
}

impl Palette {
    pub const LIGHT: Self = Self {
        background: rgb(0xFBFBFD),
        ink: rgb(0x23272F),
        front: rgb(0x8CBFF0),
        back: rgb(0xFFC2A3),
        edge: faded(rgb(0x16304F), 170),
        bar: rgb(0x33506F),
        strut: rgb(0x7FAEE0),
        joint: rgb(0x35578A),
        brace: faded(rgb(0x0F8A6C), 190),
        mountain: rgb(0xD81E1E),
        valley: rgb(0x1238D6),
        vertex: rgb(0x1F3B5C),
        pin: rgb(0xC8372D),
        waiting: rgb(0x8A93A3),
        trouble: rgb(0xD9186C),
        current: rgb(0xF08C00),
        selection: rgb(0x1565E0),
        ghost: rgb(0x8B46D9),
        changed: rgb(0xB070F0),
        trace: rgb(0xD6408F),
        above: rgb(0x4C8FD6),
        below: rgb(0xF0A23B),
        neutral: rgb(0xC5CAD3),
        shadow: faded(rgb(0x1B2A44), 50),
    };

    pub const DARK: Self = Self {
        background: rgb(0x15181E),
        ink: rgb(0xE3E6EC),
        front: rgb(0x6AA6E0),
        back: rgb(0xF2A488),
        edge: faded(rgb(0x0B1B30), 190),
        bar: rgb(0xA9BED8),
        joint: rgb(0xDCE6F5),
        brace: faded(rgb(0x45E0B4), 190),
        vertex: rgb(0xE8EEF8),
        pin: rgb(0xFF6355),
        waiting: rgb(0x7C8698),
        trouble: rgb(0xFF4D9A),
        current: rgb(0xFFB02E),
        selection: rgb(0x6CC4FF),
        ghost: rgb(0xC08BFF),
        trace: rgb(0xFF7AC0),
        neutral: rgb(0x646B78),
        shadow: faded(rgb(0x000000), 120),
        ..Self::LIGHT
    };
}

/// A colour for each series of a chart, or each reference of a step.
pub fn series(index: usize) -> Rgba {
    let colour = colorous::TABLEAU10[index % 10];
    [colour.r, colour.g, colour.b, 255]
}
