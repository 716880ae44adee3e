//! What is really on the X screen, which Xvfb keeps in a file in the XWD format.

use crate::bitmap::Bitmap;
use std::path::Path;

pub fn read_xwd(path: &Path) -> Bitmap {
    const COLOUR_ENTRY_BYTES: usize = 12;
    let file = std::fs::read(path).unwrap();
    // The header is a list of big-endian words, as `XWDFileHeader` in X11/XWDFile.h lays out.
    let word = |index: usize| u32::from_be_bytes(file[4 * index..][..4].try_into().unwrap()) as usize;
    let [header_bytes, width, height, byte_order, pixel_bits, row_bytes, colours] = [0, 4, 5, 7, 11, 12, 19].map(word);
    assert_eq!((byte_order, pixel_bits), (0, 32), "expected little-endian pixels of four bytes");
    let rows = file[header_bytes + COLOUR_ENTRY_BYTES * colours..].chunks(row_bytes).take(height);
    let pixels = rows.flat_map(|row| row.chunks(4).take(width)).map(|bgr| [bgr[2], bgr[1], bgr[0], 255]).collect();
    Bitmap { size: [width, height], pixels }
}

pub fn crop(bitmap: &Bitmap, [left, top, right, bottom]: [usize; 4]) -> Bitmap {
    let rows = bitmap.pixels.chunks(bitmap.size[0]).take(bottom).skip(top);
    Bitmap { size: [right - left, bottom - top], pixels: rows.flat_map(|row| &row[left..right]).copied().collect() }
}

/// Each square of `side` pixels as one, of their mean colour.
pub fn shrink(bitmap: &Bitmap, side: usize) -> Bitmap {
    let size = bitmap.size.map(|length| length / side);
    let mean = |index: usize| {
        let left = index % size[0] * side;
        let top = index / size[0] * side;
        let square = crop(bitmap, [left, top, left + side, top + side]).pixels;
        let sum = |channel: usize| square.iter().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
        [0, 1, 2, 3].map(|channel| (sum(channel) / square.len()) as u8)
    };
    Bitmap { size, pixels: (0..size[0] * size[1]).map(mean).collect() }
}
