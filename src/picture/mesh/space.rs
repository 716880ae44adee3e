//! Drawing a framework in another space: its edges as geodesics, on the sphere or in the Poincaré disc.

use super::Painter;
use crate::geometry::Point;
use crate::geometry::space::{Geometry, Space, place};
use crate::picture::drawing::{Drawing, Finish, Primitive};
use crate::picture::palette::{faded, mixed};
use std::f64::consts::{PI, TAU};

/// An arc has a segment for each so many radii of curvature, up to this many.
const SEGMENT: f64 = 0.06;
const MOST_SEGMENTS: f64 = 48.0;
/// The globe is drawn this much smaller, and the disc this far behind, so that neither hides what lies on it.
const BENEATH: f64 = 0.004;
/// The disc has rings at these multiples of the radius of curvature.
const RINGS: [f64; 4] = [1.0, 2.0, 3.0, 4.0];
const SIDES: u32 = 96;

/// The geodesic between two drawn points, as segments. A projection has only the straight line to offer.
pub fn arc(space: Space, ends: [Point; 2]) -> Vec<[Point; 2]> {
    let is_curved = space.geometry() != Geometry::Flat && space.width() <= 3;
    let [Some(from), Some(to)] = ends.map(|end| space.onto(place(end.as_slice())).filter(|_| is_curved)) else {
        return vec![ends];
    };
    let count = (space.distance(&from, &to) / space.radius() / SEGMENT).ceil().clamp(1.0, MOST_SEGMENTS);
    let points: Vec<Point> =
        (0..=count as u32).map(|index| space.picture(&space.between(&from, &to, f64::from(index) / count))).collect();
    points.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

fn ring(radius: f64, height: f64) -> impl Iterator<Item = [Point; 2]> {
    let at = move |side: u32| {
        Point::new(
            radius * (TAU * f64::from(side) / f64::from(SIDES)).cos(),
            radius * (TAU * f64::from(side) / f64::from(SIDES)).sin(),
            height,
        )
    };
    (0..SIDES).map(move |side| [at(side), at(side + 1)])
}

impl Painter<'_> {
    pub(super) fn draw_in_space(&self) -> Drawing {
        let mut drawing = Drawing::around(self.state.positions());
        drawing.back = self.palette.back;
        match (self.state.horizon(), self.state.is_planar()) {
            (Some(radius), true) => self.disc(&mut drawing, radius),
            (Some(radius), false) => self.globe(&mut drawing, radius),
            (None, _) => self.panes(&mut drawing),
        }
        match self.struts() {
            Some(struts) => self.draw_struts(&mut drawing, struts),
            None => self.geodesics(&mut drawing),
        }
        self.other.into_iter().for_each(|other| self.ghost_in_space(&mut drawing, other));
        self.vertices(&mut drawing);
        drawing
    }

    /// Faces lie over each other in few dimensions, and are projected so from many. So they are seen through.
    fn panes(&self, drawing: &mut Drawing) {
        for face in self.state.framework().faces() {
            let pane = drawing.triangle(
                face.map(|vertex| self.shape[vertex]),
                [faded(self.palette.front, 90); 3],
                Finish::Data,
            );
            drawing.glass.push(Primitive { step: self.step_of(face), ..pane });
        }
    }

    fn guides(&self, drawing: &mut Drawing, segments: impl IntoIterator<Item = [Point; 2]>, width: f32) {
        let lines: Vec<Primitive> =
            segments.into_iter().map(|ends| drawing.line(ends, faded(self.palette.above, 90), width)).collect();
        drawing.lines.extend(lines);
    }

    fn disc(&self, drawing: &mut Drawing, radius: f64) {
        self.guides(drawing, ring(radius, 0.0), 2.0);
        if self.state.framework().space().geometry() == Geometry::Hyperbolic {
            for [from, to] in ring(radius, -BENEATH) {
                let corners = [Point::z() * -BENEATH, from, to];
                drawing.glass.push(drawing.triangle(corners, [faded(self.palette.front, 40); 3], Finish::Shadow));
            }
            self.guides(drawing, RINGS.into_iter().flat_map(|distance| ring((distance / 2.0).tanh(), 0.0)), 0.7);
        }
    }

    /// A sphere is solid, with lines of latitude and longitude. The Poincaré ball is a bubble around what it holds.
    fn globe(&self, drawing: &mut Drawing, radius: f64) {
        const BANDS: u32 = SIDES / 2;
        let is_solid = self.state.framework().space().geometry() == Geometry::Spherical;
        let parallel = |band: u32| {
            ring((PI * f64::from(band) / f64::from(BANDS)).sin(), (PI * f64::from(band) / f64::from(BANDS)).cos())
        };
        let pale = mixed(self.palette.background, self.palette.front, 0.3);
        for band in 0..BANDS {
            for (index, ([a, d], [b, c])) in parallel(band).zip(parallel(band + 1)).enumerate() {
                for corners in [[a, b, c], [a, c, d]] {
                    let points = corners.map(|corner| corner * radius * (1.0 - BENEATH));
                    let normals =
                        corners.map(|corner| corner.push(0.0).map(|part| (127.0 * part).round() as i8).into());
                    match is_solid {
                        true => drawing
                            .faces
                            .push(Primitive { normals, ..drawing.triangle(points, [pale; 3], Finish::Data) }),
                        false => drawing.glass.push(drawing.triangle(
                            points,
                            [faded(self.palette.above, 90); 3],
                            Finish::Bubble,
                        )),
                    }
                }
                let lines = [(band % 8 == 0).then_some([a, d]), (index % 8 == 0).then_some([a, b])];
                self.guides(
                    drawing,
                    lines.into_iter().flatten().filter(|_| is_solid).map(|ends| ends.map(|end| end * radius)),
                    0.7,
                );
            }
        }
    }

    fn geodesics(&self, drawing: &mut Drawing) {
        /// With more edges than this, they are drawn thin.
        const FEW: usize = 30;
        let framework = self.state.framework();
        let palette = self.palette;
        let width = if framework.edges().len() <= FEW { 2.4 } else { 1.3 };
        for (index, edge) in framework.edges().iter().enumerate() {
            let own = self.overlay.edges.get(index).copied().flatten();
            let (colour, width) = own.map_or((palette.bar, width), |colour| (colour, 1.6 * width));
            for ends in arc(framework.space(), edge.ends.map(|end| self.shape[end])) {
                let colours = [colour, faded(palette.waiting, 90), faded(colour, 90)];
                drawing.lines.push(Primitive {
                    colours,
                    step: self.step_of(&edge.ends),
                    ..drawing.line(ends, colour, width)
                });
            }
        }
    }

    fn ghost_in_space(&self, drawing: &mut Drawing, other: &[Point]) {
        let framework = self.state.framework();
        for ends in framework.edges().iter().flat_map(|edge| arc(framework.space(), edge.ends.map(|end| other[end]))) {
            drawing.lines.push(drawing.line(ends, faded(self.palette.current, 170), 1.2));
        }
    }
}
