//! Phrases for counts and bounds.

use super::solving::contradiction;
use crate::count::Count;
use crate::count::bounds::Bound;
use crate::count::result::Evidence;
use crate::model::{Conditions, Names};
use crate::numerics::tolerances::NEAR_MISS;
use crate::solve::Completeness;

/// A longer number is rounded, and a larger power is left as a power.
const MOST_DIGITS: usize = 15;
const LARGEST_POWER: u64 = 4096;

/// A whole number with commas, or rounded if it is long.
pub fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    match digits.len() {
        ..=MOST_DIGITS => digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect::<Vec<_>>().join(","),
        length => format!("{}.{}e{}", &digits[..1], &digits[1..4], length - 1),
    }
}

/// A few words, such as "at least 4,096".
pub fn brief(count: &Count) -> String {
    if count.is_infinite() {
        return "infinitely many".into();
    }
    let number = grouped(count);
    if count.completeness() == Completeness::LowerBound { format!("at least {number}") } else { number }
}

/// Such as "without crossings"; `None` if the count is of every embedding.
pub fn restriction(count: &Count) -> Option<String> {
    let Conditions { no_crossing, max_fold, keep_creases } = count.conditions;
    let barred: Vec<String> = [
        no_crossing.then(|| "crossings".into()),
        max_fold.map(|degrees| format!("folds over {degrees}°")),
        keep_creases.then(|| "reversed creases".into()),
    ]
    .into_iter()
    .flatten()
    .collect();
    (!barred.is_empty()).then(|| format!("without {}", barred.join(" or ")))
}

/// Such as "1 embedding" or "at least 12 embeddings without crossings".
pub fn embeddings(count: &Count) -> String {
    counted(count, "embedding")
}

/// The same with another `noun`.
pub fn counted(count: &Count, noun: &str) -> String {
    let plural = if count.to_u64() == Some(1) { "" } else { "s" };
    let words = [brief(count), format!("{noun}{plural}")].into_iter().chain(restriction(count));
    words.collect::<Vec<_>>().join(" ")
}

/// A count with its counterpart, such as "295,446 embeddings, 2,253 without crossings".
pub fn both(count: &Count, counterpart: &Count) -> String {
    both_as(count, counterpart, "embedding")
}

/// The same with another `noun`.
pub fn both_as(count: &Count, counterpart: &Count, noun: &str) -> String {
    let (all, some) = if restriction(count).is_some() { (counterpart, count) } else { (count, counterpart) };
    // Whatever meets the conditions is among all the embeddings, however soon their own search stopped.
    let all = all.with_known(some.to_u64().unwrap_or(0));
    format!("{}, {} {}", counted(&all, noun), brief(some), restriction(some).unwrap_or_default())
}

/// The estimate, to two figures.
pub fn estimate(count: &Count) -> Option<String> {
    count.log10_estimate().map(|log| format!("{:.1}e{}", 10f64.powf(log.fract()).min(9.9), log.trunc()))
}

/// What the count rests on.
pub fn evidence(count: &Count, names: &Names) -> String {
    let phrase = match &count.evidence {
        Evidence::Contradiction(why) => return contradiction(why, names),
        Evidence::PointOrBar => "a point or a bar has one shape",
        Evidence::EveryBranchEnds if count.conditions != Conditions::NONE => {
            "every branch of the march ends or breaks a condition"
        }
        Evidence::EveryBranchEnds => "every branch of the march ends",
        Evidence::TreeFinished => "every branch of the march is accounted for",
        Evidence::SpecialPosition => "special position or round-off left some branches undecided",
        Evidence::Simplex => "a simplex has one shape in a space with room to turn it over",
        Evidence::TreeUnfinished => "the search stopped before the end of the tree",
        Evidence::OnlyTheKnownShape => {
            "this shape is one, and the search found no other before it ran out of time or precision"
        }
        Evidence::KnownShapes => {
            "these are the shapes that were seen, kept or gathered; the search for a count found fewer"
        }
        Evidence::TurnsAboutPins => "the pins are too few to hold it, so the whole mesh turns about them",
        Evidence::Moves => "it has a motion that keeps every length",
        Evidence::MovesWithinDigits => "it has a motion that keeps every length to the digits given",
        Evidence::AnotherShapeMoves => "this shape was not seen to move, but another with the same lengths does",
        Evidence::LoopsFinished => {
            "one vertex was swung through its whole circle, and these are all the angles at which the mesh closes"
        }
        Evidence::LoopsUnfinished => "the search of the loop's branches did not finish",
        Evidence::SearchRefuted => {
            "rounding or special position hid some of these from the systematic search, so it may have missed more"
        }
        Evidence::Monodromy { meets_bound: true } => {
            "these are the real ones among as many complex roots as there can be"
        }
        Evidence::Monodromy { meets_bound: false } => {
            "these are the real ones among the complex roots, of which monodromy stopped finding more"
        }
        Evidence::Limit => "no more were asked for",
        Evidence::Proved => "each is proved to exist, and it is proved that there is no other",
        Evidence::ProvedRoots => "these are the roots that were proved to be real",
        Evidence::RandomStarts => {
            "it cannot be marched, so these are only the shapes known, or reached by flips and from random starts"
        }
    };
    if let Some([least, most]) = count.range() {
        return format!(
            "{phrase}, but the true lengths may have from {least} to {most}, since some shapes are so nearly flat at a vertex or a loop that the digits cannot tell two from none"
        );
    }
    match count.near_miss && count.evidence == Evidence::TreeFinished {
        true => format!("{phrase}, though some that were dropped miss by less than {NEAR_MISS:e}"),
        false => phrase.to_owned(),
    }
}

/// `base` to the `exponent`, written out when it is short.
pub fn power(base: u64, exponent: usize) -> String {
    let value = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent));
    value
        .filter(|&value| value <= LARGEST_POWER)
        .map_or_else(|| format!("{base}^{exponent}"), |value| value.to_string())
}

/// A bound in words, as the command line's JSON has it.
#[derive(serde::Serialize)]
pub struct WordedBound {
    pub name: String,
    pub value: String,
    pub why: String,
}

pub fn bound(bound: Bound) -> WordedBound {
    let (name, value, why) = match bound {
        Bound::Choices(choices) => (
            "2^n".into(),
            power(2, choices),
            format!("2^n, for n = {choices} step{} with two candidates", if choices == 1 { "" } else { "s" }),
        ),
        Bound::Tabulated { vertices, most } => (
            format!("M3({vertices})"),
            most.to_string(),
            format!("M3({vertices}), the most for a minimally rigid graph of this size"),
        ),
    };
    WordedBound { name, value, why }
}

/// Such as "3 braces and 1 pin".
pub fn additions(braces: usize, pins: usize) -> String {
    let counted =
        |count: usize, noun: &str| (count > 0).then(|| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
    let parts: Vec<String> = counted(braces, "brace").into_iter().chain(counted(pins, "pin")).collect();
    if parts.is_empty() { "nothing".into() } else { parts.join(" and ") }
}
