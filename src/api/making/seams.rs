//! Choosing where a net or a sheet is cut.

use crate::use_cases::making::{self, Seam};
use crate::{Error, Scene, io};

/// Seams are saved with the scene. Each of these adds to those that it has.
impl Scene {
    /// The same scene, whose net is cut along these edges.
    ///
    /// # Errors
    /// An edge does not exist.
    pub fn with_cuts(&self, edges: &[[usize; 2]]) -> Result<Self, Error> {
        self.with_seams(Seam::Cut, edges)
    }

    /// The same scene, whose net keeps these edges as folds if it can.
    ///
    /// # Errors
    /// An edge does not exist.
    pub fn with_joins(&self, edges: &[[usize; 2]]) -> Result<Self, Error> {
        self.with_seams(Seam::Join, edges)
    }

    /// The same scene, whose net has each edge's tab on the face round which its ends run anticlockwise, if there is room.
    ///
    /// # Errors
    /// An edge does not exist.
    pub fn with_tabs_on(&self, edges: &[[usize; 2]]) -> Result<Self, Error> {
        self.with_seams(Seam::Tab, edges)
    }

    /// The same scene, whose [sheet](crate::Process::swelling_sheet) is cut along a shortest way between each pair of vertices.
    ///
    /// # Errors
    /// A vertex does not exist, or no faces join a pair.
    pub fn with_slits(&self, pairs: &[[usize; 2]]) -> Result<Self, Error> {
        self.with_seams(Seam::Slit, pairs)
    }

    fn with_seams(&self, kind: Seam, pairs: &[[usize; 2]]) -> Result<Self, Error> {
        let seams = making::seams_with(self.inner(), kind, pairs)?.into();
        Ok(Self::of(io::Scene { seams, ..self.inner().clone() }))
    }
}
