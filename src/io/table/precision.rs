//! What the digits of a column of lengths say about its precision.

/// A length with this many digits was written out by a program, and makes its column exact.
const FULL_DIGITS: i32 = 15;

/// Arithmetic on typed numbers leaves up to this relative error, as in 31.700000000000003. A length that is as near as that to one
/// of so few digits has only those. By chance, one in ten thousand is.
const ARITHMETIC_ERROR: f64 = 1e-14;
const TYPED_DIGITS: usize = 9;
/// Lengths with up to so many digits were chosen, and not measured.
const CHOSEN_DIGITS: i32 = 2;
/// So many lengths of full precision speak for any number more.
const SAMPLE: usize = 10_000;

/// The error of a distance worked out in single precision: a few units in the last place.
const SINGLE_ERROR: f64 = 3e-7;
/// An f32 that ends in this many zero bits may well be a round number.
const ROUND_BITS: u32 = 8;

/// The longest entries of a column of f32 have so many digits, when each has only as many as it takes to tell which it is.
const SHORTEST_SINGLE: std::ops::RangeInclusive<i32> = 8..=9;

fn is_single(value: f64) -> bool {
    f64::from(value as f32) == value
}

/// A tolerance that is read off digits: to two figures, and at most 5%.
pub fn rounded_up(tolerance: f64) -> f64 {
    let tolerance = tolerance.min(0.05);
    let unit = 10f64.powf(tolerance.log10().floor() - 1.0);
    format!("{:.1e}", (tolerance / unit).ceil() * unit).parse().unwrap_or(tolerance)
}

fn significant_digits(word: &str) -> i32 {
    let mantissa = word.split(['e', 'E', 'd', 'D']).next().unwrap_or_default();
    mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').count() as i32
}

/// The short number that arithmetic has spoilt, with its digits. One that is only padded with zeros is meant to be exact.
fn as_typed(value: f64) -> Option<(f64, i32)> {
    let short: f64 = format!("{value:.*e}", TYPED_DIGITS - 1).parse().ok()?;
    let is_spoilt = short != value && (short - value).abs() <= ARITHMETIC_ERROR * value;
    is_spoilt.then(|| (short, significant_digits(&format!("{short:e}"))))
}

/// How finely a column of lengths was written down.
#[derive(Default)]
pub struct Precision {
    /// Each length, with its significant digits and the power of ten of its last one.
    seen: Vec<(f64, i32, i32)>,
}

impl Precision {
    pub fn see(&mut self, word: &str, value: f64) {
        let is_settled = self.seen.len() > SAMPLE
            && self.seen.last().is_some_and(|seen| seen.1 >= FULL_DIGITS && !is_single(seen.0));
        if is_settled || value <= 0.0 {
            return;
        }
        let written = significant_digits(word);
        let (value, digits) = (written >= FULL_DIGITS).then(|| as_typed(value)).flatten().unwrap_or((value, written));
        self.seen.push((value, digits, value.log10().floor() as i32 + 1 - digits));
    }

    /// A formula's result has every digit, whatever went into it. So beside lengths that were measured, its digits say nothing.
    pub fn discount(&mut self, is_computed: impl Fn(f64) -> bool) {
        if self.seen.iter().any(|seen| seen.1 > CHOSEN_DIGITS && !is_computed(seen.0)) {
            let long = self.seen.iter_mut().filter(|seen| seen.1 >= FULL_DIGITS && is_computed(seen.0));
            long.for_each(|seen| *seen = (seen.0, 1, seen.1 + seen.2 - 1));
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
        if digits <= CHOSEN_DIGITS || digits >= FULL_DIGITS {
            return 0.0;
        }
        let error = |&(value, own_digits, own_place): &(f64, i32, i32)| {
            0.5 * 10f64.powi(last_place.max(own_place + own_digits - digits)) / value
        };
        rounded_up(self.seen.iter().map(error).fold(0.0, f64::max))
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
