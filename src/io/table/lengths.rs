//! Lengths between named vertices, as any table gives them, on their way to a scene.

use super::precision::Precision;
use crate::io::Notice;
use crate::io::mesh::polygons::survey_graph;
use crate::io::scene::view::View;
use crate::io::{Caveat, Fault, Scene, text};
use crate::model::hinges::sorted;
use crate::model::parts::{MAX_MAGNITUDE, MAX_VERTICES};
use crate::model::{Edge, Names, Parts};
use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

/// Two readings of one edge that differ by this fraction are a computed length that was printed twice.
const SAME_LENGTH: f64 = 1e-12;
/// Each may be this far from their mean whatever its digits, since it may have been worked out in single precision.
const SINGLE_READING: f64 = 1e-6;

/// Edges as they are read, between vertices known by name.
#[derive(Default)]
pub struct Lengths<'a> {
    names: Vec<Cow<'a, str>>,
    numbers: HashMap<Cow<'a, str>, usize, foldhash::fast::RandomState>,
    edges: Vec<Edge>,
    /// The line of each edge.
    lines: Vec<usize>,
    stiffnesses: Vec<([usize; 2], f64)>,
    pub(super) cables: Vec<[usize; 2]>,
    pub(super) precision: Precision,
    pub caveats: Vec<Caveat>,
}

impl<'a> Lengths<'a> {
    pub fn vertex(&mut self, name: Cow<'a, str>) -> usize {
        // Sorted tables name the same first vertex row after row.
        if let Some(last) = self.edges.last().map(|edge| edge.ends[0]).filter(|&last| self.names[last] == name) {
            return last;
        }
        *self.numbers.entry(name.clone()).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }

    pub fn vertex_count(&self) -> usize {
        self.names.len()
    }

    /// `bounds` are the least and greatest length as written; they are the same word unless it is a range.
    pub fn add(&mut self, line: usize, ends: [usize; 2], bounds: [&str; 2]) -> Result<(), Fault> {
        let length = |word: &str| match text::number(word) {
            Some(value) if value < 0.0 => Err(Fault::at(line, format!("the length {word} is negative"))),
            Some(value) if value == 0.0 || (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(&value) => Ok(value),
            Some(_) => Err(Fault::at(line, format!("the length {} is not from 1e-30 to 1e30", text::quoted(word)))),
            None if word.is_empty() => Err(Fault::at(line, "the length is missing")),
            None => Err(Fault::at(line, format!("the length {} is not a number", text::quoted(word)))),
        };
        let least = length(bounds[0])?;
        let most = if bounds[0] == bounds[1] { least } else { length(bounds[1])? };
        match () {
            () if most < least => {
                return Err(Fault::at(line, format!("the range from {least} to {most} runs backwards")));
            }
            () if ends[0] == ends[1] && least == 0.0 => return Ok(()),
            () if ends[0] == ends[1] => {
                return Err(Fault::at(line, format!("the edge joins {} to itself", self.names[ends[0]])));
            }
            () if most == least => self.precision.see(bounds[0], least),
            () => {}
        }
        let slack = (most - least) / 2.0;
        self.edges.push(Edge { slack, ..Edge::new(ends[0], ends[1], least + slack) });
        self.lines.push(line);
        Ok(())
    }

    pub fn set_stiffness(&mut self, line: usize, ends: [usize; 2], word: &str) -> Result<(), Fault> {
        let stiffness = text::number(word).filter(|value| (1.0 / MAX_MAGNITUDE..=MAX_MAGNITUDE).contains(value));
        let fault = || Fault::at(line, format!("the stiffness {} is not a positive number", text::quoted(word)));
        self.stiffnesses.push((ends, stiffness.ok_or_else(fault)?));
        Ok(())
    }

    /// Takes in the edges of a part of the file that comes later.
    pub fn append(&mut self, later: Self) {
        let numbers: Vec<usize> = later.names.into_iter().map(|name| self.vertex(name)).collect();
        self.edges.extend(later.edges.iter().map(|edge| Edge { ends: edge.ends.map(|end| numbers[end]), ..*edge }));
        self.cables.extend(later.cables.iter().map(|ends| ends.map(|end| numbers[end])));
        self.stiffnesses.extend(later.stiffnesses.iter().map(|(ends, value)| (ends.map(|end| numbers[end]), *value)));
        self.lines.extend(later.lines);
        self.precision.append(later.precision);
    }

    /// Whole-number names are sorted, and count from their first if they have no gaps. Others stay as they came.
    fn numbering(&self) -> (Vec<usize>, Names) {
        let whole = |name: &Cow<str>| {
            name.parse::<usize>().ok().or_else(|| {
                text::number(name).filter(|x| *x >= 0.0 && *x < 1e15 && x.fract() == 0.0).map(|x| x as usize)
            })
        };
        let Some(values) = self.names.iter().map(whole).collect::<Option<Vec<usize>>>() else {
            return (
                (0..self.names.len()).collect(),
                Names::Listed(self.names.iter().map(|name| name.to_string()).collect()),
            );
        };
        // Leading zeros are part of a name.
        if self.names.iter().any(|name| name.len() > 1 && name.starts_with('0') && name.parse::<usize>().is_ok()) {
            let mut sorted: Vec<(usize, &str)> =
                values.iter().copied().zip(self.names.iter().map(|name| &**name)).collect();
            sorted.sort_unstable();
            let place = |(&value, name): (&usize, &Cow<str>)| sorted.partition_point(|other| *other < (value, name));
            let numbers = values.iter().zip(&self.names).map(place).collect();
            return (numbers, Names::Listed(sorted.iter().map(|entry| entry.1.to_owned()).collect()));
        }
        let mut sorted = values.clone();
        sorted.sort_unstable();
        sorted.dedup();
        let first = sorted.first().copied().unwrap_or(0);
        let last = sorted.last().copied().unwrap_or(0);
        let names = if last - first < sorted.len() {
            Names::CountedFrom(first)
        } else {
            Names::Listed(sorted.iter().map(usize::to_string).collect())
        };
        (values.iter().map(|value| sorted.partition_point(|other| other < value)).collect(), names)
    }

    /// Leaves one edge for each pair of vertices, with the mean of its readings. They may each be `tolerance` from that, and
    /// how far the farthest was is given.
    fn merge_readings(&mut self, names: &Names, tolerance: f64) -> Result<f64, Fault> {
        let mut order: Vec<([usize; 2], usize)> = self.edges.iter().map(|edge| sorted(edge.ends)).zip(0..).collect();
        order.sort_unstable();
        let mut repeated = vec![false; order.len()];
        let mut count = 0;
        let mut widest = 0.0;
        for readings in order.chunk_by(|one, other| one.0 == other.0).filter(|readings| readings.len() > 1) {
            let first = self.edges[readings[0].1];
            let mut spread = 0.0;
            for &(_, index) in &readings[1..] {
                let again = self.edges[index];
                let apart = (first.length - again.length).abs() + (first.slack - again.slack).abs();
                if apart > 2.0 * (tolerance + SAME_LENGTH) * first.length.max(again.length) {
                    let edge = names.edge(again.ends);
                    let earlier = self.lines[readings[0].1];
                    let cause = format!(
                        "the edge {edge} has length {} here, but {} on line {earlier}; --tolerance lets two readings differ",
                        again.length, first.length
                    );
                    return Err(Fault::at(self.lines[index], cause));
                }
                spread = f64::max(spread, apart / first.length);
                repeated[index] = true;
            }
            if spread > SAME_LENGTH {
                let total: f64 = readings.iter().map(|reading| self.edges[reading.1].length).sum();
                self.edges[readings[0].1].length = total / readings.len() as f64;
                count += 1;
                widest = f64::max(widest, spread);
            }
        }
        let mut repeated = repeated.into_iter();
        self.edges.retain(|_| repeated.next() == Some(false));
        self.caveats.extend((count > 0).then_some(Caveat::ReadingsAveraged { count, spread: widest }));
        Ok(widest / 2.0)
    }

    /// A tolerance that is `given` says how far two readings may differ, and otherwise the digits do.
    pub fn into_scene(mut self, given: Option<f64>) -> Result<Scene, Fault> {
        if self.edges.is_empty() || self.names.len() > MAX_VERTICES {
            return Err(Fault::new(format!("a table needs at least one length, and at most {MAX_VERTICES} vertices")));
        }
        let (numbers, names) = self.numbering();
        let from_digits = self.precision.tolerance();
        self.edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|end| numbers[end]));
        let disagreement = self.merge_readings(&names, given.unwrap_or(0.0).max(from_digits).max(SINGLE_READING))?;
        let edges = self.edges;
        let tolerance =
            if disagreement > from_digits && given.is_none() { SINGLE_READING.max(from_digits) } else { from_digits };
        let vertex_count = numbers.iter().max().map_or(0, |last| last + 1);
        let mut parts = Parts { vertex_count, edges, tolerance, names, ..Parts::default() };
        let renumbered = |ends: &[usize; 2]| sorted(ends.map(|end| numbers[end]));
        let cables: BTreeSet<_> = self.cables.iter().map(renumbered).collect();
        parts.edges.iter_mut().for_each(|edge| edge.is_cable = cables.contains(&sorted(edge.ends)));
        parts.mechanics.stiffnesses = self.stiffnesses.iter().map(|(ends, value)| (renumbered(ends), *value)).collect();
        let framework = parts.build()?;
        let mut notices = Vec::new();
        if tolerance > 0.0 {
            notices.push(Notice::ToleranceFromDigits(tolerance));
        }
        notices.extend(self.caveats.into_iter().map(Notice::from));
        survey_graph(&framework, &mut notices);
        let loose: Vec<usize> = (0..vertex_count)
            .filter(|&vertex| framework.graph().links(vertex).len() == 1 && vertex_count > 3)
            .collect();
        if !loose.is_empty() {
            notices.push(Notice::PerhapsMisspelt(framework.names().list(&loose)));
        }
        let view = View { names: vertex_count <= 60, ..View::default() };
        Ok(Scene { notices, view, ..Scene::new(framework, None) })
    }
}
