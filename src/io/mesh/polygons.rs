//! From the polygons of any mesh file to a scene, with a note of what was odd about them.

use crate::geometry::triangulation::triangulate;
use crate::geometry::{self, Point, weld};
use crate::io::scene::view::View;
use crate::io::{Caveat, Fault, Scene};
use crate::io::{Notice, Oddity};
use crate::model::hinges::{sides, sorted};
use crate::model::origami::Panels;
use crate::model::parts::{MAX_VERTICES, is_in_range};
use crate::model::{Framework, Names, Parts};
use smallvec::SmallVec;
use std::collections::{HashMap, HashSet};

/// Ear clipping is quadratic at worst.
const MAX_CORNERS: usize = 10_000;

/// In squared mean lengths: round-off, for a face whose corners are in line.
const NO_AREA: f64 = 1e-12;
/// This many of its own sizes from the origin, a mesh has lost four digits of its lengths.
const FAR: f64 = 1e4;

#[derive(Default)]
pub struct Mesh {
    pub points: Vec<Point>,
    pub polygons: Vec<Vec<usize>>,
    pub lines: Vec<[usize; 2]>,
    pub names: Names,
    pub y_up: bool,
    /// What the reader has to say.
    pub caveats: Vec<Caveat>,
}

/// Refuses a count that a header declares, before anything is allocated for it.
pub fn check_declared(what: &str, count: u64, limit: usize) -> Result<usize, String> {
    usize::try_from(count)
        .ok()
        .filter(|&count| count <= limit)
        .ok_or_else(|| format!("it declares {count} {what}, over the limit of {limit}"))
}

/// Polygons as triangles.
#[derive(Default)]
pub struct Triangles {
    pub faces: Vec<[usize; 3]>,
    pub joins: Vec<[usize; 2]>,
    /// The sides of what has no inside.
    pub bars: Vec<[usize; 2]>,
    pub notices: Vec<Notice>,
}

impl Triangles {
    /// The corners must exist. No diagonal is laid where there is a side or one of the `lines` already.
    pub fn of(polygons: &[Vec<usize>], lines: &[[usize; 2]], points: &[Point]) -> Result<Self, Fault> {
        let most = polygons.iter().map(Vec::len).max().unwrap_or(0);
        check_declared("corners in one face", most as u64, MAX_CORNERS).map_err(Fault::new)?;
        let mut taken: HashSet<[usize; 2], foldhash::fast::RandomState> = HashSet::default();
        if most > 3 {
            taken.extend(polygons.iter().flat_map(|polygon| outline(polygon)).chain(lines.iter().copied()).map(sorted));
        }
        let mut all = Self::default();
        let mut cut = 0;
        let mut collapsed = 0;
        for polygon in polygons {
            let corners: SmallVec<[usize; 8]> = outline(polygon).filter(|[a, b]| a != b).map(|side| side[0]).collect();
            match corners[..] {
                [a, b, c] => all.faces.push([a, b, c]),
                [] | [_] | [_, _] => {
                    all.bars.extend(outline(&corners));
                    collapsed += usize::from(polygon.len() != 2);
                }
                _ => {
                    let (faces, joins) = triangulate(&corners, points, |ends| taken.contains(&sorted(ends)));
                    let (faces, slits): (Vec<_>, Vec<_>) =
                        faces.into_iter().partition(|&[a, b, c]| a != b && b != c && c != a);
                    all.faces.extend(faces);
                    all.bars.extend(slits.into_iter().flat_map(sides));
                    all.joins.extend(joins.into_iter().filter(|&[a, b]| a != b && taken.insert(sorted([a, b]))));
                    cut += 1;
                }
            }
        }
        all.bars.retain(|[a, b]| a != b);
        all.notices = Oddity::Polygon.times(cut).into_iter().chain(Oddity::CollapsedFace.times(collapsed)).collect();
        Ok(all)
    }
}

/// A polygon's sides, in order.
pub fn outline(polygon: &[usize]) -> impl Iterator<Item = [usize; 2]> + '_ {
    polygon.iter().enumerate().map(|(index, &corner)| [corner, polygon[(index + 1) % polygon.len()]])
}

/// The triangles of a strip, all turning one way. Those that only stitch two strips together are left out.
pub fn strip(corners: &[usize]) -> impl Iterator<Item = Vec<usize>> + '_ {
    let triangles =
        corners.windows(3).enumerate().filter(|(_, own)| own[0] != own[1] && own[1] != own[2] && own[2] != own[0]);
    triangles.map(|(index, own)| if index % 2 == 0 { own.to_vec() } else { vec![own[1], own[0], own[2]] })
}

impl Mesh {
    pub fn into_scene(self) -> Result<Scene, Fault> {
        let count = self.points.len();
        check_declared("vertices", count as u64, MAX_VERTICES).map_err(Fault::new)?;
        if count == 0 {
            return Err(Fault::new("it has no vertices"));
        }
        if let Some(vertex) = self.points.iter().position(|point| !is_in_range(point)) {
            return Err(Fault::new(format!(
                "vertex {} has a coordinate that is not a number within ±1e30",
                self.names.of(vertex)
            )));
        }
        let lists = self.polygons.iter().map(|polygon| ("face", &polygon[..])).enumerate();
        for (index, (kind, corners)) in lists.chain(self.lines.iter().map(|line| ("edge", &line[..])).enumerate()) {
            if let Some(&vertex) = corners.iter().find(|&&vertex| vertex >= count) {
                return Err(Fault::new(format!(
                    "{kind} {index} names vertex {}, but there are only {count}",
                    self.names.of(vertex)
                )));
            }
        }
        let Triangles { faces, joins, bars, mut notices } = Triangles::of(&self.polygons, &self.lines, &self.points)?;
        let measured = Parts::measured(&self.points, faces, self.lines.into_iter().chain(bars));
        let framework = Parts { names: self.names, panels: Panels { joins, braces: None }, ..measured }.build()?;
        notices.splice(0..0, self.caveats.into_iter().map(Notice::from));
        survey_shape(&framework, &self.points, &mut notices);
        survey_graph(&framework, &mut notices);
        let view = View { y_up: self.y_up, ..View::default() };
        Ok(Scene { notices, view, ..Scene::new(framework, Some(self.points)) })
    }
}

fn survey_shape(framework: &Framework, points: &[Point], notices: &mut Vec<Notice>) {
    let is_flat = |&&[a, b, c]: &&[usize; 3]| {
        (points[b] - points[a]).cross(&(points[c] - points[a])).norm() <= NO_AREA * framework.mean_length().powi(2)
    };
    notices.extend(Oddity::FaceOfNoArea.times(framework.faces().iter().filter(is_flat).count()));
    let mut uses: HashMap<[usize; 2], usize> = HashMap::new();
    framework
        .faces()
        .iter()
        .flat_map(|&face| sides(face))
        .for_each(|[a, b]| *uses.entry([a.min(b), a.max(b)]).or_default() += 1);
    let mut on_rim = vec![false; points.len()];
    uses.iter().filter(|(_, faces)| **faces == 1).flat_map(|(ends, _)| ends).for_each(|&end| on_rim[end] = true);
    let reach = weld::reach(points, framework.edges().iter().map(|edge| edge.ends), 0.0);
    let firsts = weld::firsts(points, reach, |vertex| on_rim[vertex]);
    notices.extend(Oddity::DuplicateVertex.times((0..points.len()).filter(|&vertex| firsts[vertex] != vertex).count()));
    notices.extend(Oddity::NonManifoldEdge.times(uses.values().filter(|&&faces| faces > 2).count()));
    if points[0].amax() > FAR * geometry::size(points) && points.len() > 1 {
        notices.push(Notice::FarFromOrigin);
    }
}

pub fn survey_graph(framework: &Framework, notices: &mut Vec<Notice>) {
    let parts = framework.graph().components(|_| true);
    let unused = parts.iter().filter(|part| part.len() == 1).count();
    notices.extend(Oddity::UnusedVertex.times(unused));
    if parts.len() - unused > 1 {
        notices.push(Notice::SeparatePieces(parts.len() - unused));
    }
}
