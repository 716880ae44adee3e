//! One step of the march in another space: where its references' spheres meet, and which side a shape takes there.

use super::order::Order;
use crate::geometry::space::Place;
use crate::geometry::space::meeting::{Ball, Choose, Meeting};
use crate::geometry::trilateration::Side;
use crate::model::Edge;
use crate::solve::march::trace::Choice;
use nalgebra::{DMatrix, DVector};
use smallvec::SmallVec;

/// A squared height below this, over the squared reach, is round-off that earlier steps have magnified.
pub const LEVEL: f64 = 1e-11;
/// Gauss-Newton doubles the digits each time, and starts with a few.
const REFINEMENTS: usize = 6;

/// A step, among the places of the vertices before it.
#[derive(Clone, Copy)]
pub struct SpaceStep<'a> {
    pub order: &'a Order,
    pub index: usize,
    pub shape: &'a [Place],
}

impl<'a> SpaceStep<'a> {
    pub fn vertex(self) -> usize {
        self.order.plan.vertex(self.index)
    }

    /// Where each reference stands, and the edge to it.
    pub fn references(self) -> impl Iterator<Item = (&'a Place, &'a Edge)> {
        let edges = self.order.plan.framework().edges();
        self.order.plan.references(self.index).iter().map(move |link| (&self.shape[link.vertex()], &edges[link.edge()]))
    }

    fn balls(self) -> SmallVec<[Ball; 8]> {
        let space = self.order.space();
        let mut balls: SmallVec<[Ball; 8]> =
            self.references().map(|(centre, edge)| space.ball(centre, edge.length)).collect();
        balls.extend(space.shell().filter(|_| !balls.is_empty()));
        balls
    }

    /// `None` for a step with no references.
    pub fn meeting(self, choose: Choose) -> Option<Meeting> {
        Meeting::of(&self.balls(), self.order.space().width(), choose)
    }

    fn strain(self, place: &Place, (centre, edge): (&Place, &Edge)) -> f64 {
        edge.excess(self.order.space().distance(place, centre)) / self.order.given.scale_of(edge)
    }

    /// The largest relative error of an edge to a reference, with the vertex at `place`.
    pub fn misfit(self, place: &Place) -> f64 {
        self.references().map(|reference| self.strain(place, reference).abs()).fold(0.0, f64::max)
    }

    /// The place near this one that fits all the references best.
    pub fn refined(self, mut place: Place) -> Place {
        /// Against the matrix's trace. It only keeps a direction that no reference holds from making it singular.
        const DAMPING: f64 = 1e-12;
        let space = self.order.space();
        let width = self.order.space().width();
        let cost =
            |place: &Place| self.references().map(|reference| self.strain(place, reference).powi(2)).sum::<f64>();
        for _ in 0..REFINEMENTS {
            let mut normal = DMatrix::zeros(width, width);
            let mut slope = DVector::zeros(width);
            for reference in self.references() {
                let gradient =
                    space.away(&place, reference.0) * (space.stretch(&place) / self.order.given.scale_of(reference.1));
                normal += gradient.rows(0, width) * gradient.rows(0, width).transpose();
                slope += gradient.rows(0, width) * self.strain(&place, reference);
            }
            let damped = DMatrix::identity(width, width) * (DAMPING * normal.trace()) + normal;
            let step = damped.cholesky().map(|factors| crate::geometry::space::place(factors.solve(&slope).as_slice()));
            match step.and_then(|step| space.onto(place - step)).filter(|next| cost(next) < cost(&place)) {
                Some(next) => place = next,
                None => break,
            }
        }
        place
    }

    /// The side of its references that `place` is on, and its mirror image in them.
    pub fn side(self, place: &Place) -> (Side, Place) {
        side_of(self.meeting(Choose::First), place)
    }

    /// The side of only some references, as a meeting has [chosen](Meeting::chosen) them.
    pub fn side_among(self, chosen: &[usize], place: &Place) -> Side {
        let all = self.balls();
        let balls: SmallVec<[Ball; 8]> = chosen.iter().map(|&index| all[index]).collect();
        side_of(Meeting::of(&balls, self.order.space().width(), Choose::First), place).0
    }

    /// The choice that the shape made here, and the candidate that it passed over.
    pub fn choice(self) -> (Choice, Place) {
        let own = &self.shape[self.vertex()];
        let (side, other) = self.side(own);
        let open =
            side != Side::Level && self.misfit(&other) <= 2.0 * self.misfit(own) + self.order.given.allowed_error();
        (Choice { side, open }, other)
    }
}

fn side_of(meeting: Option<Meeting>, place: &Place) -> (Side, Place) {
    let Some(meeting) = meeting.filter(Meeting::is_discrete) else {
        return (Side::Level, *place);
    };
    let rise = meeting.across(place - meeting.foot);
    match rise.norm_squared() > LEVEL * meeting.reach.powi(2) {
        true => (meeting.side(&rise), place - rise * 2.0),
        false => (Side::Level, *place),
    }
}

pub fn choices(order: &Order, shape: &[Place]) -> Vec<Choice> {
    (0..order.plan.len()).map(|index| SpaceStep { order, index, shape }.choice().0).collect()
}
