//! Where spheres meet, in any number of coordinates.
//!
//! The difference of two spheres' equations is linear. Gram-Schmidt on those differences gives the foot, and what is left of
//! the first sphere is the height above it. This is the dimensional reduction of Kim and Santangelo (arXiv:2505.07696).

use super::place::Place;
use crate::geometry::trilateration::Side;
use nalgebra::DMatrix;
use smallvec::SmallVec;

/// Over the smallest radius. A centre that is nearer than this to the span of the others adds no direction.
const DEPENDENT: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct Ball {
    pub centre: Place,
    pub radius: f64,
}

/// Which centres are used, where there are more than enough.
#[derive(Clone, Copy, PartialEq)]
pub enum Choose {
    /// For accuracy.
    Widest,
    /// So that a side means the same in every shape.
    First,
}

#[derive(Clone, Debug)]
pub struct Meeting {
    pub foot: Place,
    /// Negative where the spheres miss.
    pub height_squared: f64,
    /// The smallest radius, which heights are relative to.
    pub reach: f64,
    /// The indices of the balls that were used.
    pub chosen: SmallVec<[usize; 4]>,
    /// Orthonormal directions that span the centres.
    span: SmallVec<[Place; 4]>,
    width: usize,
}

impl Meeting {
    /// Of at most `width` of the `balls`, in that many coordinates. `None` if there are none.
    pub fn of(balls: &[Ball], width: usize, choose: Choose) -> Option<Self> {
        let smallest = (0..balls.len()).min_by(|&one, &other| balls[one].radius.total_cmp(&balls[other].radius))?;
        let mut chosen = SmallVec::from_elem(if choose == Choose::Widest { smallest } else { 0 }, 1);
        let smallest: &Ball = &balls[smallest];
        let base: &Ball = &balls[chosen[0]];
        if smallest.radius == 0.0 {
            // A ball of no size is the only point that they could share.
            return Some(Self {
                foot: smallest.centre,
                height_squared: 0.0,
                reach: 0.0,
                chosen,
                span: SmallVec::new(),
                width,
            });
        }
        let plane = |ball: &Ball| {
            let normal = ball.centre - base.centre;
            (normal, ((base.radius - ball.radius) * (base.radius + ball.radius) + normal.norm_squared()) / 2.0)
        };
        let mut planes: SmallVec<[(Place, f64); 8]> = balls.iter().map(plane).collect();
        let mut span = SmallVec::new();
        let mut offset = Place::zeros();
        while span.len() + 1 < width {
            let mut usable = planes
                .iter()
                .map(|plane| plane.0.norm())
                .zip(0..)
                .filter(|(size, _)| *size > DEPENDENT * smallest.radius);
            let next = if choose == Choose::Widest { usable.max_by(|a, b| a.0.total_cmp(&b.0)) } else { usable.next() };
            let Some((size, index)): Option<(f64, usize)> = next else { break };
            let (normal, level) = planes[index];
            let direction = normal / size;
            let along = level / size;
            for (normal, level) in &mut planes {
                let share = normal.dot(&direction);
                *normal -= direction * share;
                *level -= share * along;
            }
            offset += direction * along;
            span.push(direction);
            chosen.push(index);
        }
        let height_squared = base.radius * base.radius - offset.norm_squared();
        Some(Self { foot: base.centre + offset, height_squared, reach: smallest.radius, chosen, span, width })
    }

    /// Whether the spheres share at most two points, and not a circle or more.
    pub fn is_discrete(&self) -> bool {
        self.span.len() + 1 == self.width
    }

    /// What is left of a vector once the centres' span is taken out.
    pub fn across(&self, vector: Place) -> Place {
        self.span.iter().fold(vector, |left, direction| left - direction * direction.dot(&left))
    }

    /// The way from the foot to the shared point that lies farthest along `lean`.
    pub fn rise(&self, lean: Place) -> Place {
        let any = || {
            (0..self.width).map(|axis| self.across(Place::ith(axis, 1.0))).max_by(|a, b| a.norm().total_cmp(&b.norm()))
        };
        let direction = self.across(lean).try_normalize(DEPENDENT * lean.norm()).or_else(any).unwrap_or_default();
        // Once more, since the first pass may have cancelled most digits.
        self.across(direction).try_normalize(0.0).unwrap_or_default() * self.height_squared.max(0.0).sqrt()
    }

    /// The side of the centres that a `rise` leads to. The meeting must be discrete.
    pub fn side(&self, rise: &Place) -> Side {
        let frame = DMatrix::from_fn(self.width, self.width, |row, column| self.span.get(column).unwrap_or(rise)[row]);
        if frame.determinant() > 0.0 { Side::Above } else { Side::Below }
    }
}

/// The indices of some `vectors` that span them all, to this `tolerance`. The longest part left over goes next.
pub fn independent(mut vectors: Vec<Place>, tolerance: f64) -> Vec<usize> {
    let mut chosen = Vec::new();
    loop {
        let longest = (0..vectors.len()).max_by(|&a, &b| vectors[a].norm().total_cmp(&vectors[b].norm()));
        let Some((index, direction)) =
            longest.and_then(|index| Some((index, vectors[index].try_normalize(tolerance)?)))
        else {
            return chosen;
        };
        vectors.iter_mut().for_each(|vector| *vector -= direction * direction.dot(vector));
        vectors[index] = Place::zeros();
        chosen.push(index);
    }
}
