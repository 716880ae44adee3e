//! Embeddings gathered for browsing, with what they are sorted and filtered by.

use crate::Control;
use crate::analysis::fields;
use crate::document::State;
use crate::geometry::intersection::crosses_itself;
use crate::geometry::{self, Point, best_plane};
use crate::io::mesh::obj;
use crate::io::scene::Shape;
use crate::io::table::sheet;
use crate::io::{self, FileError};
use crate::model::Framework;
use crate::solve::march::list;
use crate::solve::{Completeness, Plan};
use std::path::Path;

/// In mean lengths. The first vertex this far off the held plane tells a shape from its mirror image.
const OFF_THE_PLANE: f64 = 1e-6;
/// A gallery holds so many vertices in all, about 100 MB, within this range of shapes.
const HELD_VERTICES: usize = 4_000_000;
const HELD: [usize; 2] = [4, 2000];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Harvest {
    /// Every embedding, up to the gallery's capacity.
    #[default]
    All,
    LeastBent,
    Random,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub shape: Shape,
    pub length_error: f64,
    pub bending: f64,
    pub target_distance: Option<f64>,
    pub self_intersects: bool,
    /// Of two mirror images in the plane of the held vertices, one has this set.
    pub is_mirror: bool,
}

impl Entry {
    pub fn new(plan: &Plan, target: Option<&[Point]>, shape: Shape) -> Self {
        let framework = plan.given();
        let held: Vec<Point> = plan.anchors().iter().map(|anchor| shape[anchor.0]).collect();
        let has_mirror = geometry::spanning_points(&held).len() == 3 && framework.pin_span() <= 3;
        let is_mirror = has_mirror && {
            let (centre, normal) = best_plane(&held);
            let heights = shape.iter().map(|point| (point - centre).dot(&normal));
            heights
                .into_iter()
                .find(|height| height.abs() > OFF_THE_PLANE * framework.mean_length())
                .is_some_and(|height| height < 0.0)
        };
        Self {
            length_error: framework.max_length_error(&shape),
            bending: framework.bending(&shape),
            target_distance: target.map(|target| fields::largest(&fields::target_errors(framework, target, &shape))),
            self_intersects: crosses_itself(framework.faces(), &shape),
            is_mirror,
            shape,
        }
    }
}

/// How many embeddings a gallery holds.
pub fn capacity(framework: &Framework) -> usize {
    (HELD_VERTICES / framework.vertex_count()).clamp(HELD[0], HELD[1])
}

/// Gives `sink` up to `most` entries as they are found. Sampling needs a marchable mesh; any other is listed.
pub fn gather(
    state: &State,
    harvest: Harvest,
    most: usize,
    control: &Control,
    sink: &mut dyn FnMut(Entry),
) -> Completeness {
    let (plan, mut seen) = (&*state.plan, Vec::<Shape>::new());
    let own = usize::from(state.is_embedding() && state.breach.is_none() && harvest != Harvest::LeastBent);
    let mut take = |shape: Vec<Point>| {
        let is_new = seen
            .iter()
            .take(if harvest == Harvest::All { own } else { usize::MAX })
            .all(|other| !plan.given().is_same_shape(other, &shape));
        if is_new && seen.len() == most {
            return false;
        }
        if is_new {
            seen.push(shape.into());
            control.report(seen.len(), most);
            sink(Entry::new(plan, state.scene.target.as_deref(), seen[seen.len() - 1].clone()));
        }
        !control.is_cancelled()
    };
    // The shape on screen is one, whether or not the search would reach it.
    if own == 1 {
        take(state.positions().to_vec());
    }
    match harvest {
        Harvest::LeastBent if plan.is_complete() => list::least_bent(plan, most, control, &mut take),
        Harvest::Random if plan.is_complete() => list::sample(plan, 4 * most as u64, control, &mut take),
        _ => {
            let known = state.is_embedding().then(|| state.positions());
            return state.problem().list_with(known, control, &mut take).completeness();
        }
    }
    Completeness::LowerBound
}

/// A folder of numbered OBJ files, with `index.csv`.
pub struct Album<'a> {
    folder: &'a Path,
    y_up: bool,
    rows: Vec<Vec<String>>,
}

impl<'a> Album<'a> {
    /// Refuses a folder that holds an earlier album, whose files would mix with these.
    pub fn check_free(folder: &Path) -> Result<(), FileError> {
        match folder.join(Self::file_name(1)).exists() {
            true => {
                Err(io::Fault::new("it holds embeddings already; choose another folder, or empty it").in_file(folder))
            }
            false => Ok(()),
        }
    }

    pub fn new(folder: &'a Path, y_up: bool) -> Result<Self, FileError> {
        Self::check_free(folder)?;
        io::create_folder(folder)?;
        let header = ["file", "max_length_error", "bending", "max_target_error", "self_intersects"];
        Ok(Self { folder, y_up, rows: vec![header.map(String::from).into()] })
    }

    fn file_name(number: usize) -> String {
        format!("embedding-{number:05}.obj")
    }

    pub fn add(&mut self, framework: &Framework, entry: &Entry) -> Result<(), FileError> {
        let name = Self::file_name(self.rows.len());
        io::write_atomically(&self.folder.join(&name), |out| obj::write(out, framework, &entry.shape, self.y_up))?;
        let target = entry.target_distance.map(|distance| format!("{distance:?}")).unwrap_or_default();
        self.rows.push(vec![
            name,
            format!("{:e}", entry.length_error),
            format!("{:?}", entry.bending),
            target,
            entry.self_intersects.to_string(),
        ]);
        Ok(())
    }

    /// Writes the index, and gives the number of embeddings.
    pub fn close(self) -> Result<usize, FileError> {
        let count = self.rows.len() - 1;
        io::write_atomically(&self.folder.join("index.csv"), |out| sheet::write(out, self.rows)).map(|()| count)
    }
}
