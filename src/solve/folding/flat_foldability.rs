//! Whether each inner vertex of a flat sheet can fold flat. If all can, the sheet as a whole still may not.
//!
//! Maekawa's condition: its mountains and valleys differ in number by two. Kawasaki's: every other angle between them adds up to
//! half a turn. And it must crimp away (Bern and Hayes, *The Complexity of Flat Origami*, 1996): an angle that is no larger than
//! its neighbours, between a mountain and a valley, is folded under, until two creases are left.

use super::goals::{Goal, Role};
use crate::geometry::angles::angle_from_sides;
use crate::model::Framework;
use crate::model::hinges::{axis, sorted};
use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

/// In radians: what round-off leaves in angles that are taken from the lengths of thin triangles.
const ROUND_OFF: f64 = 1e-9;
/// In radians: a vertex whose angles are further than this from a whole turn is a cone, to which the conditions do not apply.
const CONE: f64 = 1e-2;

/// Why a vertex cannot fold flat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    Maekawa,
    Kawasaki,
    /// It meets both, but the paper would have to pass through itself.
    Order,
}

/// The paper from one crease round to the next.
#[derive(Clone, Copy, Debug)]
struct Sector {
    starts_at_mountain: bool,
    /// In radians.
    angle: f64,
}

/// An inner vertex of a flat sheet, with a mountain or a valley and no unassigned crease.
#[derive(Clone, Debug)]
pub struct FoldedVertex {
    pub vertex: usize,
    sectors: Vec<Sector>,
    /// Whether all its creases are to end shut.
    pub is_to_shut: bool,
}

impl FoldedVertex {
    /// The direction of each crease may be off by `tolerance`, in radians.
    pub fn flaws(&self, tolerance: f64) -> impl Iterator<Item = Flaw> + use<> {
        let maekawa = (!self.meets_maekawa()).then_some(Flaw::Maekawa);
        let kawasaki = (!self.meets_kawasaki(tolerance)).then_some(Flaw::Kawasaki);
        let order = (maekawa.or(kawasaki).is_none() && !self.crimps_away(tolerance)).then_some(Flaw::Order);
        [maekawa, kawasaki, order].into_iter().flatten()
    }

    pub fn meets_maekawa(&self) -> bool {
        let mountains = self.sectors.iter().filter(|sector| sector.starts_at_mountain).count();
        mountains.abs_diff(self.sectors.len() - mountains) == 2
    }

    /// An odd number of creases has no alternate angles, and fails Maekawa's condition instead.
    pub fn meets_kawasaki(&self, tolerance: f64) -> bool {
        let [even, odd] =
            [0, 1].map(|first| self.sectors.iter().skip(first).step_by(2).map(|own| own.angle).sum::<f64>());
        self.sectors.len() % 2 == 1 || (even - odd).abs() / 2.0 <= self.allowance(tolerance)
    }

    /// How far a sum of its angles may be off.
    fn allowance(&self, tolerance: f64) -> f64 {
        ROUND_OFF + self.sectors.len() as f64 * tolerance
    }

    fn crimps_away(&self, tolerance: f64) -> bool {
        let mut sectors = self.sectors.clone();
        while sectors.len() > 2 {
            let can_be_crimped = |&before: &usize| {
                let [before, own, after] = [0, 1, 2].map(|step| sectors[(before + step) % sectors.len()]);
                let is_least = own.angle <= before.angle.min(after.angle) + self.allowance(tolerance);
                is_least && own.starts_at_mountain != after.starts_at_mountain
            };
            let Some(before) = (0..sectors.len()).find(can_be_crimped) else { return false };
            sectors.rotate_left(before);
            sectors[0].angle += sectors[2].angle - sectors[1].angle;
            sectors.drain(1..3);
        }
        true
    }
}

pub fn folded_vertices(framework: &Framework, goals: &[Goal]) -> Vec<FoldedVertex> {
    let by_edge: HashMap<[usize; 2], &Goal> = goals.iter().map(|goal| (axis(&goal.hinge), goal)).collect();
    // Around each vertex, the neighbour that follows each neighbour.
    let mut fans = vec![Vec::new(); framework.vertex_count()];
    for &[a, b, c] in framework.faces() {
        [[a, b, c], [b, c, a], [c, a, b]].into_iter().for_each(|[vertex, from, to]| fans[vertex].push([from, to]));
    }
    fans.iter().enumerate().filter_map(|(vertex, fan)| folded_vertex(framework, vertex, fan, &by_edge)).collect()
}

fn folded_vertex(
    framework: &Framework,
    vertex: usize,
    fan: &[[usize; 2]],
    goals: &HashMap<[usize; 2], &Goal>,
) -> Option<FoldedVertex> {
    let following: HashMap<usize, usize> = fan.iter().map(|&[from, to]| (from, to)).collect();
    let first = fan.first()?[0];
    let mut found = FoldedVertex { vertex, sectors: Vec::new(), is_to_shut: true };
    let mut before_first = 0.0;
    let mut from = first;
    for _ in fan {
        let fold = goals.get(&sorted([vertex, from])).filter(|goal| goal.role != Role::Free)?.angle(1.0);
        if fold != 0.0 {
            found.sectors.push(Sector { starts_at_mountain: fold < 0.0, angle: 0.0 });
            found.is_to_shut &= fold.abs() >= PI - ROUND_OFF;
        }
        let to = *following.get(&from)?;
        let [near, far] = [from, to].map(|end| framework.distance(vertex, end));
        let angle = angle_from_sides(framework.distance(from, to)?, near?, far?)?;
        *found.sectors.last_mut().map_or(&mut before_first, |sector| &mut sector.angle) += angle;
        from = to;
    }
    found.sectors.last_mut()?.angle += before_first;
    let whole: f64 = found.sectors.iter().map(|sector| sector.angle).sum();
    (from == first && (whole - TAU).abs() <= CONE).then_some(found)
}
