//! Drawing a state's mesh. Every piece carries its step, so that stepping the march redraws nothing.

pub mod handling;
pub mod loads;
mod origami;
mod space;
mod struts;

pub use space::arc;

use super::drawing::{Drawing, Finish, Mark, Primitive};
use super::lighting::{normals, shadow};
use super::overlay::{Key, Overlay};
use super::palette::{Palette, Rgba, faded};
use crate::analysis::fields;
use crate::document::State;
use crate::geometry::Point;
use crate::geometry::intersection::crossings;
use crate::io::scene::view::View;
use crate::model::EdgeId;
use crate::model::Framework;
use crate::model::hinges::sorted;
use crate::model::origami::Assignment;

/// Up to this many braces or marks are each worth finding. More are a thicket, which must not hide the surface.
const THICKET: usize = 150;
/// Up to this many braces are drawn at full strength even where they are hidden.
const HANDFUL: usize = 24;
/// On a surface, marks that every vertex has count as this much closer together. They are then gone by the time that
/// edges are 12 pixels long, where they would cover more than they tell.
const ON_SURFACE: f64 = 0.5;

/// In pixels. A colour needs more width to show than a plain edge does.
const CREASE_WIDTH: f32 = 2.0;

pub struct Painter<'a> {
    pub state: &'a State,
    /// Where the vertices are drawn: the state's own shape, or a frame of an animation.
    pub shape: &'a [Point],
    /// Another embedding, laid over it.
    pub other: Option<&'a [Point]>,
    pub overlay: &'a Overlay,
    pub view: &'a View,
    pub palette: &'a Palette,
}

impl Painter<'_> {
    pub fn draw(&self) -> Drawing {
        let mut drawing = if self.state.framework().is_ordinary() { self.draw_surface() } else { self.draw_in_space() };
        self.actuators(&mut drawing);
        self.loads(&mut drawing);
        drawing
    }

    fn draw_surface(&self) -> Drawing {
        let framework = self.state.framework();
        let mut drawing = Drawing::around(self.state.positions());
        drawing.back = self.palette.back;
        self.faces(&mut drawing);
        match self.struts() {
            Some(struts) => self.draw_struts(&mut drawing, struts),
            None => self.edges(&mut drawing),
        }
        self.vertices(&mut drawing);
        self.origami(&mut drawing);
        if self.view.shadow {
            shadow::cast(&mut drawing, framework.faces(), self.shape, self.view.is_y_up(), self.palette.shadow);
        }
        if let Some(target) = self.state.scene.target.as_ref().filter(|_| self.view.target) {
            ghost(&mut drawing, framework, &fields::target_beside(framework, target, self.shape), self.palette.ghost);
        }
        self.other.into_iter().for_each(|other| ghost(&mut drawing, framework, other, self.palette.current));
        drawing
    }

    /// Vertices that no march reaches join the picture at its last step.
    fn step_of(&self, vertices: &[usize]) -> u32 {
        let plan = &self.state.plan;
        let step = |&vertex: &usize| {
            plan.step_of(vertex).map_or(if plan.is_anchor(vertex) { 0 } else { plan.len() }, |step| step + 1)
        };
        vertices.iter().map(step).max().unwrap_or(0) as u32
    }

    fn faces(&self, drawing: &mut Drawing) {
        let faces = self.state.framework().faces();
        let data = &self.overlay.vertices;
        let see_through = !self.overlay.edges.is_empty();
        let primitive = |face: &[usize; 3]| {
            let (colours, finish) = match self.overlay.key {
                _ if see_through => ([faded(self.palette.neutral, 60); 3], Finish::Data),
                _ if data.is_empty() => ([self.palette.front; 3], Finish::TwoSided),
                // Classes do not blend, so a face takes the class of the vertex that completes it.
                Key::Swatches(_) => (
                    [data[face.iter().copied().max_by_key(|&v| self.step_of(&[v])).unwrap_or(face[0])]; 3],
                    Finish::Data,
                ),
                _ => (face.map(|vertex| data[vertex]), Finish::Data),
            };
            Primitive {
                step: self.step_of(face),
                ..drawing.triangle(face.map(|vertex| self.shape[vertex]), colours, finish)
            }
        };
        let mut primitives: Vec<Primitive> = faces.iter().map(primitive).collect();
        if self.view.smooth {
            for (primitive, normals) in primitives.iter_mut().zip(normals::at_corners(faces, self.shape)) {
                primitive.normals = normals;
            }
        }
        if self.shows_crossings() {
            for face in crossings(faces, self.shape, 100_000).into_iter().flatten() {
                primitives[face].colours = [self.palette.trouble; 3];
                primitives[face].style = Finish::Data as u32;
            }
        }
        *(if see_through { &mut drawing.glass } else { &mut drawing.faces }) = primitives;
    }

    fn edges(&self, drawing: &mut Drawing) {
        let framework = self.state.framework();
        let palette = self.palette;
        let bare = framework.is_bare() || !self.overlay.edges.is_empty();
        let crowd = (8.0 * framework.vertex_count() as f32 / framework.edges().len().max(1) as f32).min(2.0);
        let in_faces = framework.edges_in_faces();
        let added: std::collections::HashSet<&[usize; 2]> =
            self.state.scene.added.iter().filter(|_| bare).flat_map(|added| &added.braces).collect();
        let panels = &framework.parts().panels;
        let creases = framework.parts().pattern.by_ends();
        // A panel is drawn as the one piece that it stands for.
        let mut within_panels = panels.brace_set();
        let braces = if bare {
            added.len()
        } else {
            in_faces.iter().filter(|&&in_face| !in_face).count().saturating_sub(within_panels.len())
        };
        if panels.are_rigid() || framework.is_creased() {
            within_panels.extend(panels.join_set());
        }
        let (brace_alpha, hidden_alpha, brace_width) = match braces {
            _ if braces <= HANDFUL => (255, 255, 2.2),
            _ if braces <= THICKET => (255, 130, 1.8),
            _ => (80, 60, 0.8),
        };
        for (index, (edge, in_face)) in framework.edges().iter().zip(in_faces).enumerate() {
            let is_brace = if bare { added.contains(&edge.ends) } else { !in_face };
            let assignment = creases.get(&sorted(edge.ends)).map(|crease| crease.assignment);
            let (colour, width) = match self.overlay.edges.get(index).copied().flatten() {
                // Among red mountains, the usual mark of trouble would be lost.
                _ if self.state.suspects.contains(&EdgeId(index)) => {
                    (if framework.is_creased() { palette.current } else { palette.trouble }, 4.0)
                }
                Some(colour) => (colour, 1.6 * crowd),
                None if within_panels.contains(&sorted(edge.ends)) => continue,
                None if assignment == Some(Assignment::Mountain) && self.view.edges => (palette.mountain, CREASE_WIDTH),
                None if assignment == Some(Assignment::Valley) && self.view.edges => (palette.valley, CREASE_WIDTH),
                None if bare && !is_brace => {
                    (palette.bar, if self.overlay.edges.is_empty() { 0.9 * crowd } else { 0.8 })
                }
                None if in_face && self.view.edges => (palette.edge, 1.0),
                None if !in_face && self.view.braces => (faded(palette.brace, brace_alpha), brace_width),
                None => continue,
            };
            let mut line = drawing.line(edge.ends.map(|end| self.shape[end]), colour, width);
            line.colours[1] = faded(palette.waiting, if in_face || bare { 90 } else { 0 });
            line.colours[2] = faded(colour, if is_brace { hidden_alpha } else { 0 });
            line.step = self.step_of(&edge.ends);
            line.spacing = if bare || width > 3.0 || (is_brace && braces <= HANDFUL) {
                0.0
            } else {
                drawing.spacing(self.spacing(edge.ends[0]).min(self.spacing(edge.ends[1])))
            };
            if is_brace && braces <= HANDFUL {
                drawing.lines.push(cased(line, palette));
            }
            drawing.lines.push(if self.state.suspects.contains(&EdgeId(index)) { line.on_top() } else { line });
        }
    }

    /// The distance to the vertex's nearest neighbour.
    fn spacing(&self, vertex: usize) -> f64 {
        let framework = self.state.framework();
        let lengths = framework.graph().links(vertex).iter().take(8).map(|link| framework.edges()[link.edge()].length);
        lengths.filter(|&length| length > 0.0).reduce(f64::min).unwrap_or(framework.mean_length())
    }

    fn vertices(&self, drawing: &mut Drawing) {
        let framework = self.state.framework();
        let plan = &self.state.plan;
        let palette = self.palette;
        let size = crate::geometry::size(self.state.positions());
        let few = framework.vertex_count() <= 40;
        // Crosses mark the exceptions. On a mesh that never had a march, they would only alarm.
        let marks_unreached = 2 * plan.len() > framework.vertex_count() - plan.anchors().len();
        let unreached = framework.vertex_count().saturating_sub(plan.len() + plan.anchors().len());
        let crowding = if framework.faces().is_empty() { 1.0 } else { ON_SURFACE };
        let struts = self.struts();
        for (vertex, point) in self.shape.iter().enumerate() {
            let own = self
                .overlay
                .vertices
                .get(vertex)
                .copied()
                .filter(|_| framework.faces().is_empty() || !framework.is_ordinary());
            let (mark, colour, radius) = match () {
                () if framework.is_pinned(vertex) => (Mark::Square, palette.pin, 4.2),
                () if !self.view.vertices => continue,
                () if plan.is_anchor(vertex) && marks_unreached => (Mark::Diamond, palette.pin, 4.6),
                () if plan.step_of(vertex).is_none() && marks_unreached => (Mark::Cross, palette.trouble, 4.6),
                () if self.state.scene.locks.contains(&vertex) => (Mark::Diamond, palette.ink, 5.2),
                () => (Mark::Dot, own.unwrap_or(palette.vertex), if own.is_some() { 4.5 } else { 2.6 }),
            };
            let outline = if mark == Mark::Dot || framework.pin_map().len() > 300 {
                faded(colour, 0)
            } else {
                palette.background
            };
            let mut marker = drawing.marker(point, mark, [colour, outline], if few { 1.5 * radius } else { radius });
            marker.colours[1] = palette.waiting;
            marker.step = if framework.is_pinned(vertex) { 0 } else { self.step_of(&[vertex]) };
            let spacing = match mark {
                Mark::Dot => crowding * self.spacing(vertex),
                Mark::Cross if unreached > THICKET => crowding * self.spacing(vertex),
                // However dense the mesh, a row of pins stays in sight.
                _ if framework.is_pinned(vertex) => {
                    (2.0 * self.spacing(vertex)).max(size / if framework.pin_map().len() < 30 { 10.0 } else { 55.0 })
                }
                _ => 2.0 * self.spacing(vertex),
            };
            marker.spacing = if few { 0.0 } else { drawing.spacing(spacing) };
            if let Some(struts) = struts.filter(|_| mark == Mark::Dot && !framework.graph().links(vertex).is_empty()) {
                let joint = struts.joint(drawing, *point, own.unwrap_or(palette.joint));
                drawing.capsules.push(Primitive { step: marker.step, ..joint });
                // The marker is left to show it waiting.
                marker.colours[0] = [0; 4];
            }
            drawing.markers.push(marker);
        }
    }
}

/// A wider line to go under `line`, which sets it off from a face that is as bright as it is.
fn cased(line: Primitive, palette: &Palette) -> Primitive {
    const EXTRA_WIDTH: f32 = 2.2;
    let casing = faded(palette.background, 190);
    Primitive { colours: [casing, faded(casing, 0), casing], size: line.size + EXTRA_WIDTH, ..line }
}

/// Another shape of the same mesh, as a translucent wire frame.
fn ghost(drawing: &mut Drawing, framework: &Framework, shape: &[Point], colour: Rgba) {
    for face in framework.faces() {
        drawing.glass.push(drawing.triangle(face.map(|vertex| shape[vertex]), [faded(colour, 36); 3], Finish::Data));
    }
    for (edge, _) in framework
        .edges()
        .iter()
        .zip(framework.edges_in_faces())
        .filter(|(_, in_face)| *in_face || framework.faces().is_empty())
    {
        let line = drawing.line(edge.ends.map(|end| shape[end]), faded(colour, 170), 1.0);
        drawing.lines.push(Primitive { spacing: drawing.spacing(edge.length), ..line });
    }
}
