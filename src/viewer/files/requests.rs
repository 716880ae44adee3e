//! What features ask of files: to leave the scene, to load, to save, or for a path.

use crate::viewer::runtime::frame;
use bevy::prelude::*;
use isomarch::front::document::explore::gallery::Entry;
use isomarch::front::document::making::{Product, Route};
use isomarch::front::document::study::Chart;
use isomarch::front::io::{self, Scene};
use isomarch::front::use_cases::counting::Certified;
use isomarch::front::use_cases::loading::Loaded;
use std::path::PathBuf;
use std::sync::Arc;

/// Asks to leave the open scene. If it has unsaved work, the user is asked first.
#[derive(Message, Clone)]
pub enum Leave {
    Open(PathBuf),
    Load(Load),
    Quit,
}

/// Reads and solves a scene off the frame. On failure the open scene stays as it is.
#[derive(Message, Clone)]
pub enum Load {
    /// A file or a built-in scene.
    File(PathBuf),
    /// The frame, sheet or scene of a file that has this number.
    Frame(PathBuf, usize),
    /// The unsaved work of a window that is gone.
    Recovered(PathBuf),
    /// A scene that is already in memory, and the file that it came from.
    Given(Box<Scene>, Option<PathBuf>),
    /// A table that is in no file, and so is unsaved work.
    Pasted(Box<Scene>),
}

/// Saves the scene, asking for a path if it has none.
#[derive(Message)]
pub struct Save {
    /// What to carry on with, once it is saved.
    pub then: Option<Leave>,
}

/// The window closes at the end of this frame, with the user's consent.
#[derive(Message)]
pub struct Closing;

/// Asks the user for a path. Unless they cancel, [`PathChosen`] follows.
#[derive(Message)]
pub struct AskPath(pub Purpose);

#[derive(Message)]
pub struct PathChosen(pub Purpose, pub PathBuf);

pub fn plugin(app: &mut App) {
    frame::add_message::<Leave>(app);
    frame::add_message::<Load>(app);
    frame::add_message::<Save>(app);
    frame::add_message::<Closing>(app);
    frame::add_message::<AskPath>(app);
    frame::add_message::<PathChosen>(app);
}

/// What a path is wanted for.
#[derive(Clone)]
pub enum Purpose {
    Open,
    Pins,
    /// A shape to design for.
    Sketch,
    /// Then carry on leaving, if that is why it was asked for.
    Save(Option<Leave>),
    Mesh,
    CutList,
    /// A shape in another space.
    Coordinates,
    Picture,
    Film(FilmChoice),
    Album(Vec<Entry>),
    ChartTable(Arc<Chart>),
    ChartPicture(Arc<Chart>),
    Product(Arc<Product>),
    Certificate(Arc<Certified>),
    Curve(Arc<Loaded>),
    /// Those of the frame of this number.
    Forces(Arc<Loaded>, usize),
    LoadFrames(Arc<Loaded>),
    OpenSees(Arc<Loaded>),
}

impl Purpose {
    /// The dialog's title, and the extensions it takes, the usual one first. A folder has none.
    pub fn describe(&self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Open => ("Open a scene, mesh or table", &io::open::EXTENSIONS),
            Self::Pins => ("Load a table of pins", &["csv", "tsv", "txt", "xlsx"]),
            Self::Sketch => ("Add a shape to design for", &io::open::EXTENSIONS),
            Self::Save(_) => ("Save the scene", &["json"]),
            Self::Mesh => ("Export the mesh", &["obj", "ply", "stl", "fold", "svg", "cp"]),
            Self::CutList | Self::Coordinates | Self::ChartTable(_) | Self::Forces(..) => ("Export a table", &["csv"]),
            Self::Picture => ("Export a picture", &["png", "svg"]),
            Self::ChartPicture(_) => ("Export a picture", &["png"]),
            Self::Film(choice) => {
                ("Export a film", &isomarch::front::picture::film::EXTENSIONS[choice.format..=choice.format])
            }
            Self::Product(product) => ("Export something to make", product.route.extensions()),
            Self::Album(_) => ("Export embeddings to a folder", &[]),
            Self::Certificate(_) => ("Export the certificate", &["json"]),
            Self::Curve(_) => ("Export the curve", &["csv", "svg"]),
            Self::LoadFrames(_) => ("Export frames to a folder", &[]),
            Self::OpenSees(_) => ("Export a script for OpenSees", &["py"]),
        }
    }

    /// What follows the scene's name, so that an export does not offer to replace the file that the scene came from.
    pub fn suffix(&self) -> &'static str {
        match self {
            Self::Mesh | Self::Coordinates => "-shape",
            Self::CutList => "-cut-list",
            Self::Album(_) => "-embeddings",
            Self::Product(product) => match product.route {
                Route::Net(_) => "-net",
                Route::Swelling(_) | Route::Bilayer { .. } => "-sheet",
                Route::Solid { .. } => "-solid",
                Route::Hinged(_) => "-hinged",
                Route::Struts(_) => "-struts",
            },
            Self::ChartTable(_) | Self::ChartPicture(_) => "-study",
            Self::Certificate(_) => "-certificate",
            Self::Curve(_) => "-curve",
            Self::Forces(..) => "-forces",
            Self::LoadFrames(_) => "-frames",
            Self::OpenSees(_) => "-opensees",
            _ => "",
        }
    }

    pub fn writes(&self) -> bool {
        !matches!(self, Self::Open | Self::Pins | Self::Sketch)
    }

    /// Whether the name's extension chooses among formats to write.
    pub fn has_formats(&self) -> bool {
        self.writes() && self.describe().1.len() > 1
    }

    /// Adds the usual extension to a name that has none of the right ones.
    pub fn completed(&self, mut path: PathBuf) -> PathBuf {
        let extensions = self.describe().1;
        if let Some(usual) =
            extensions.first().filter(|_| self.writes() && !extensions.contains(&io::extension(&path).as_str()))
        {
            path.add_extension(usual);
        }
        path
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum FilmSubject {
    /// The open reel, or else the march.
    Playing,
    /// From the shape before the last change to this one.
    Morph,
}

#[derive(Clone, Copy)]
pub struct FilmChoice {
    pub subject: FilmSubject,
    /// An index into the film extensions.
    pub format: usize,
    pub size: [usize; 2],
}

impl Default for FilmChoice {
    fn default() -> Self {
        Self { subject: FilmSubject::Playing, format: 0, size: [800, 500] }
    }
}
