//! The frames of a FOLD file, and what each inherits. The file's own object is frame 0.

use crate::io::Fault;
use crate::io::scene::json::parse_json;
use crate::io::source::{Frames, Source};
use crate::make::units::Unit;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// Finding the first frame with a mesh may follow every frame's line of parents.
const MOST_FRAMES: usize = 10_000;
/// Fields that only describe the file, or that follow from those that are read.
const NOTHING_NEW: [&str; 12] = [
    "file_spec",
    "file_creator",
    "file_author",
    "file_classes",
    "file_version",
    "frame_author",
    "frame_attributes",
    "vertices_edges",
    "vertices_faces",
    "edges_faces",
    "faces_faces",
    "$schema",
];

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a FOLD object")]
pub struct Frame {
    pub vertices_coords: Option<Vec<Vec<f64>>>,
    pub vertices_vertices: Option<Vec<Vec<usize>>>,
    pub edges_vertices: Option<Vec<[usize; 2]>>,
    pub edges_assignment: Option<Vec<Option<String>>>,
    #[serde(rename = "edges_foldAngle")]
    pub edges_fold_angle: Option<Vec<Option<f64>>>,
    pub edges_length: Option<Vec<f64>>,
    pub faces_vertices: Option<Vec<Vec<usize>>>,
    pub faces_edges: Option<Vec<Vec<usize>>>,
    /// These two are version 1.0's names.
    #[serde(rename = "edges_foldAngles")]
    edges_fold_angles: Option<Vec<Option<f64>>>,
    edges_lengths: Option<Vec<f64>>,
    file_title: Option<Value>,
    file_description: Option<Value>,
    frame_title: Option<Value>,
    frame_description: Option<Value>,
    frame_classes: Option<Value>,
    frame_unit: Option<Value>,
    frame_parent: Option<usize>,
    frame_inherit: Option<bool>,
    file_frames: Option<Vec<Frame>>,
    #[serde(flatten)]
    others: BTreeMap<String, IgnoredAny>,
}

fn words(value: &Option<Value>) -> Option<&str> {
    value.as_ref()?.as_str().map(str::trim).filter(|text| !text.is_empty())
}

impl Frame {
    pub fn title(&self) -> Option<&str> {
        words(&self.frame_title).or(words(&self.file_title))
    }

    pub fn description(&self) -> Option<&str> {
        words(&self.frame_description).or(words(&self.file_description))
    }

    fn classes(&self) -> impl Iterator<Item = &str> {
        let listed = self.frame_classes.iter().filter_map(Value::as_array).flatten().filter_map(Value::as_str);
        listed.chain(words(&self.frame_classes))
    }

    pub fn is(&self, class: &str) -> bool {
        self.classes().any(|own| own == class)
    }

    pub fn unit(&self) -> Option<Unit> {
        words(&self.frame_unit).and_then(Unit::named)
    }

    pub fn unused(&self) -> BTreeSet<String> {
        let others = self.others.keys().map(String::as_str).filter(|key| !NOTHING_NEW.contains(key));
        let unit =
            words(&self.frame_unit).filter(|&unit| unit != "unit" && self.unit().is_none()).map(|_| "frame_unit");
        others.chain(unit).map(crate::io::text::quoted).collect()
    }

    fn inherit(&mut self, parent: Self) {
        // A parent's lengths and angles belong to its own list of edges.
        let has_own_edges = self.edges_vertices.as_ref().is_some_and(|own| parent.edges_vertices.as_ref() != Some(own));
        macro_rules! fill {
            ($($field:ident),*) => { $(self.$field = self.$field.take().or(parent.$field);)* };
        }
        if !has_own_edges {
            fill!(edges_assignment, edges_fold_angle, edges_length, faces_edges);
        }
        fill!(vertices_coords, vertices_vertices, edges_vertices, faces_vertices, frame_classes, frame_unit);
        self.others.extend(parent.others);
    }
}

/// A frame, and those that it inherits from, the nearest first.
fn lineage(all: &[Frame], index: usize) -> Result<Vec<usize>, Fault> {
    let mut line = vec![index];
    while let Some(parent) = line
        .last()
        .map(|&last| &all[last])
        .filter(|frame| frame.frame_inherit == Some(true))
        .map(|frame| frame.frame_parent.unwrap_or(0))
    {
        if parent >= all.len() || line.len() > all.len() {
            let cause = if parent >= all.len() { "does not exist" } else { "inherits from itself" };
            return Err(Fault::new(format!("frame_parent: frame {parent} {cause}")));
        }
        line.push(parent);
    }
    Ok(line)
}

/// The frame that is asked for, or else the first with a mesh in it, with all that it inherits.
pub fn chosen(text: &str, source: Source) -> Result<(Frame, Frames), Fault> {
    let mut key: Frame = parse_json(text)?;
    let later = key.file_frames.take().unwrap_or_default();
    key.frame_inherit = None;
    let file_title = key.file_title.clone();
    let file_description = key.file_description.clone();
    let mut all: Vec<Frame> = [key].into_iter().chain(later).collect();
    if all.len() > MOST_FRAMES {
        return Err(Fault::new(format!("file_frames: {} is over the limit of {MOST_FRAMES}", all.len())));
    }
    for frame in &mut all {
        frame.edges_fold_angle = frame.edges_fold_angle.take().or(frame.edges_fold_angles.take());
        frame.edges_length = frame.edges_length.take().or(frame.edges_lengths.take());
    }
    let title = |frame: &Frame| words(&frame.frame_title).or(frame.classes().next()).unwrap_or_default().to_owned();
    let mut frames = Frames::new("frame", 0, all.iter().map(title).collect(), source);
    let has_sizes = |frame: &Frame| {
        frame.vertices_coords.as_ref().is_some_and(|list| !list.is_empty()) || frame.edges_length.is_some()
    };
    let has_links = |frame: &Frame| {
        frame.edges_vertices.is_some() || frame.faces_vertices.is_some() || frame.vertices_vertices.is_some()
    };
    let has = |index: usize, test: &dyn Fn(&Frame) -> bool| {
        lineage(&all, index).is_ok_and(|line| line.into_iter().any(|own| test(&all[own])))
    };
    let whole = || (0..all.len()).find(|&index| has(index, &has_sizes) && has(index, &has_links));
    // Failing that, one with anything in it has the more telling fault.
    let partial = || all.iter().position(|frame| has_sizes(frame) || frame.frame_inherit == Some(true));
    frames.shown = frames.wanted(source)?.or_else(whole).or_else(partial).unwrap_or(0);
    let line = lineage(&all, frames.shown)?;
    let mut frame = Frame { file_title, file_description, ..std::mem::take(&mut all[frames.shown]) };
    line[1..].iter().for_each(|&parent| frame.inherit(std::mem::take(&mut all[parent])));
    Ok((frame, frames))
}
