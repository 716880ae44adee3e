//! What is amiss in a folded pattern: where its panels bend, and the vertices that cannot fold flat.

use super::Painter;
use crate::document::note::Note;
use crate::geometry::angles::fold_angle;
use crate::model::hinges::axis;
use crate::picture::drawing::{Drawing, Mark, Primitive};
use crate::picture::palette::faded;
use crate::solve::Remark;
use crate::solve::folding::goals::NOTICEABLE;

/// In pixels: a bend's line is as wide as the first when it is just noticeable, and as the second from so many degrees on.
const BEND_WIDTHS: [f64; 2] = [1.2, 3.5];
const SHARP_BEND: f64 = 30.0;
const MARK_RADIUS: f32 = 8.0;

impl Painter<'_> {
    fn solver_remarks(&self) -> impl Iterator<Item = &Remark> {
        self.state.notes.iter().filter_map(|note| if let Note::Solver(remark) = note { Some(remark) } else { None })
    }

    /// Faces that cross are shown unasked where the user has been told of them.
    pub(super) fn shows_crossings(&self) -> bool {
        self.view.crossings || self.solver_remarks().any(|remark| matches!(remark, Remark::PassesThrough(_)))
    }

    pub(super) fn origami(&self, drawing: &mut Drawing) {
        let framework = self.state.framework();
        if !framework.is_creased() {
            return;
        }
        let joins = framework.parts().panels.join_set();
        for hinge in framework.hinges().iter().filter(|hinge| self.view.edges && joins.contains(&axis(hinge))) {
            let degrees = fold_angle(hinge.map(|vertex| self.shape[vertex])).abs().to_degrees();
            if degrees > NOTICEABLE {
                let width = BEND_WIDTHS[0] + (BEND_WIDTHS[1] - BEND_WIDTHS[0]) * (degrees / SHARP_BEND).min(1.0);
                let mut line = drawing.line(axis(hinge).map(|end| self.shape[end]), self.palette.changed, width as f32);
                line.colours[1] = faded(self.palette.waiting, 0);
                line.colours[2] = faded(self.palette.changed, 0);
                drawing.lines.push(Primitive { step: self.step_of(hinge), ..line });
            }
        }
        for remark in self.solver_remarks() {
            let Remark::CannotFoldFlat(flaws) = remark else { continue };
            for &(vertex, _) in flaws {
                let colours = [self.palette.current, self.palette.background];
                let marker = drawing.marker(&self.shape[vertex], Mark::Cross, colours, MARK_RADIUS);
                drawing.markers.push(marker.on_top());
            }
        }
    }
}
