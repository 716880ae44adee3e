//! Cutting a branch of a march at the very step that breaks a condition.
//!
//! A step completes some hinges and faces. Its hinges are measured, and its faces are held against those earlier ones
//! that an [index](crate::geometry::boxes) finds near them. Entry 0 is that of the anchors, and entry n + 1 that of step n.

use crate::geometry::Point;
use crate::geometry::angles::fold_angle;
use crate::geometry::boxes::{self, Bounds, IndexEntry};
use crate::geometry::intersection::{PlacedFace, cross};
use crate::model::hinges::Hinge;
use crate::model::origami::Crease;
use crate::solve::march::order::Plan;
use crate::{Control, work};
use smallvec::SmallVec;

pub struct Pruner {
    fold_limit: f64,
    /// What each entry completes. A condition that is not in force has none.
    hinges: Vec<Vec<Hinge>>,
    faces: Vec<Vec<[usize; 3]>>,
    folds: Vec<Vec<(Hinge, Crease)>>,
}

/// Each item under the entry that completes its vertices. Those that the plan never completes are left out.
fn by_entry<T: Copy>(plan: &Plan, items: &[T], vertices: fn(&T) -> &[usize]) -> Vec<Vec<T>> {
    let mut entries = vec![Vec::new(); plan.len() + 1];
    for item in items.iter().filter(|item| vertices(item).iter().all(|&vertex| plan.is_placed(vertex, plan.len()))) {
        let last_step = vertices(item).iter().filter_map(|&vertex| plan.step_of(vertex)).max();
        entries[last_step.map_or(0, |step| step + 1)].push(*item);
    }
    entries
}

impl Pruner {
    /// `None` if there are no conditions.
    pub fn new(plan: &Plan) -> Option<Self> {
        let framework = Some(plan.framework()).filter(|framework| framework.has_conditions())?;
        let conditions = framework.conditions();
        let knows_sides = conditions.keep_creases && !plan.may_be_mirrored();
        Some(Self {
            fold_limit: conditions.fold_limit().unwrap_or(f64::INFINITY),
            hinges: by_entry(plan, if conditions.max_fold.is_some() { framework.hinges() } else { &[] }, |hinge| hinge),
            faces: by_entry(plan, if conditions.no_crossing { framework.faces() } else { &[] }, |face| face),
            folds: by_entry(plan, if knows_sides { framework.folds() } else { &[] }, |fold| &fold.0),
        })
    }

    /// The index of the anchors and the first `steps` of `shape`; `None` if those break a condition.
    pub fn index(&self, shape: &[Point], steps: usize, control: &Control) -> Option<Vec<IndexEntry>> {
        let mut index = Vec::with_capacity(self.faces.len());
        (0..=steps).all(|_| self.extend(&mut index, shape, control)).then_some(index)
    }

    /// Adds the next entry of `shape`, unless it breaks a condition.
    pub fn extend(&self, index: &mut Vec<IndexEntry>, shape: &[Point], control: &Control) -> bool {
        let next = self.entry(index.len(), |vertex| shape[vertex], |earlier| &index[earlier], control);
        index.extend(next);
        next.is_some()
    }

    /// Entry `number`, given where the vertices up to it stand and the entries before it.
    pub fn entry<'a>(
        &self,
        number: usize,
        placed: impl Fn(usize) -> Point,
        earlier: impl Fn(usize) -> &'a IndexEntry + Copy,
        control: &Control,
    ) -> Option<IndexEntry> {
        if self.hinges[number].iter().any(|hinge| fold_angle(hinge.map(&placed)).abs() > self.fold_limit) {
            return None;
        }
        if self.folds[number].iter().any(|(hinge, crease)| crease.is_against(fold_angle(hinge.map(&placed)))) {
            return None;
        }
        let mut new = SmallVec::<[(PlacedFace, Bounds); 4]>::new();
        let crosses = |new: &[(PlacedFace, Bounds)], face: [usize; 3]| {
            let other = (face, face.map(&placed));
            let bounds = Bounds::of(&other.1);
            (new.iter().any(|own| own.1.meets(&bounds) && cross(&own.0, &other)), (other, bounds))
        };
        for &face in &self.faces[number] {
            let (false, boxed) = crosses(&new, face) else { return None };
            new.push(boxed);
        }
        let own = new.iter().fold(Bounds::EMPTY, |all, face| all.with(&face.1));
        if !new.is_empty() {
            control.spend(work::CROSSING_STEP);
        }
        let mut near = boxes::meeting(number, earlier, own).flat_map(|entry| &self.faces[entry]);
        (!near.any(|&face| crosses(&new, face).0)).then(|| IndexEntry::after(number, earlier, own))
    }
}
