//! What the digits of a column of lengths say about its precision.

/// A length with this many digits was written out by a program, and makes its column exact.
const FULL_DIGITS: i32 = 15;

/// The error of a distance worked out in single precision: a few units in the last place.
const SINGLE_ERROR: f64 = 3e-7;
/// An f32 that ends in this many zero bits may well be a round number.
const ROUND_BITS: u32 = 8;

/// The longest entries of a column of f32 have so many digits, when each has only as many as it takes to tell which it is.
const SHORTEST_SINGLE: std::ops::RangeInclusive<i32> = 8..=9;

fn is_single(value: f64) -> bool {
    f64::from(value as f32) == value
}

/// How finely a column of lengths was written down.
#[derive(Default)]
pub struct Precision {
    /// Each length, with its significant digits and the power of ten of its last one.
    seen: Vec<(f64, i32, i32)>,
}

impl Precision {
    pub fn see(&mut self, word: &str, value: f64) {
        if self.seen.last().is_some_and(|seen| seen.1 >= FULL_DIGITS && !is_single(seen.0)) {
            return;
        }
        let mantissa = word.split(['e', 'E', 'd', 'D']).next().unwrap_or_default();
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count() as i32;
        if value > 0.0 {
            self.seen.push((value, digits, value.log10().floor() as i32 + 1 - digits));
        }
    }

    pub fn append(&mut self, later: Self) {
        self.seen.extend(later.seen);
    }

    /// The relative error that rounding may have left, or 0 for exact lengths.
    ///
    /// Trailing zeros get dropped, so the longest entries speak for the column. It was rounded either to so many
    /// digits or to so many decimals, and each length is allowed the coarser. Lengths of one or two digits, such as
    /// 1, 2.5 and 12, were chosen and not measured.
    pub fn tolerance(&self) -> f64 {
        let digits = self.seen.iter().map(|seen| seen.1).max().unwrap_or(0);
        let last_place = self.seen.iter().map(|seen| seen.2).min().unwrap_or(0);
        if digits >= FULL_DIGITS && self.is_single_precision()
            || SHORTEST_SINGLE.contains(&digits) && self.is_shortest_single()
        {
            return SINGLE_ERROR;
        }
        if digits <= 2 || digits >= FULL_DIGITS {
            return 0.0;
        }
        let error = |&(value, own_digits, own_place): &(f64, i32, i32)| {
            0.5 * 10f64.powi(last_place.max(own_place + own_digits - digits)) / value
        };
        let worst = self.seen.iter().map(error).fold(0.0, f64::max).min(0.05);
        let unit = 10f64.powf(worst.log10().floor() - 1.0);
        format!("{:.1e}", (worst / unit).ceil() * unit).parse().unwrap_or(worst)
    }

    /// Whether every length is an f32 as NumPy and pandas print one.
    fn is_shortest_single(&self) -> bool {
        self.seen.iter().all(|seen| (seen.0 as f32).to_string().parse() == Ok(seen.0))
    }

    /// Whether every length is an f32, and not merely a round number such as 1.5 padded with zeros.
    fn is_single_precision(&self) -> bool {
        let uses_low_bits = |value: f64| (value as f32).to_bits().trailing_zeros() < ROUND_BITS;
        self.seen.iter().all(|seen| is_single(seen.0)) && self.seen.iter().any(|seen| uses_low_bits(seen.0))
    }
}
