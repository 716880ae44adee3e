//! Counts that are proved.

use crate::io::{FileError, Scene};
use crate::use_cases::counting::{Census, Certified};
use crate::{Control, Count, Framework, Uncountable, Unproved};
use std::path::Path;
use std::sync::Arc;

/// A count, with how much of it is proved.
#[derive(Clone)]
pub struct Proof(Arc<Certified>);

/// Finds every complex embedding, and proves in interval arithmetic which are real, for the lengths exactly as written.
///
/// If it is stopped, it keeps what it has proved.
///
/// ```
/// let octahedron = isomarch::open("octahedron-16")?;
/// let proof = isomarch::certify(&octahedron, &Default::default())?;
/// assert!(proof.count().is_certified());
/// assert_eq!((proof.count().to_u64(), proof.complex_embeddings()), (Some(16), Some(16)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Some lengths are ranges.
pub fn certify(framework: &Framework, control: &Control) -> Result<Proof, Uncountable> {
    Census::of_scene(Scene::new(framework.clone(), None)).certify(control).map(Proof)
}

impl Proof {
    /// The best count that is known. It is proved only if it [says so](Count::is_certified).
    pub fn count(&self) -> &Count {
        &self.0.proof.count
    }

    /// Why the count is not proved, if it is not.
    pub fn obstacle(&self) -> Option<Unproved> {
        self.0.proof.obstacle
    }

    /// So many real embeddings are proved to exist, whether or not they meet the conditions.
    pub fn proved_embeddings(&self) -> u64 {
        self.0.proof.proved()
    }

    /// The complex embeddings that were found, the real ones included. A large tree is only followed where it is real, and has none.
    pub fn complex_embeddings(&self) -> Option<u64> {
        self.0.proof.complex()
    }

    /// A proved upper bound on the isolated complex embeddings, in decimal digits, where one was worked out.
    pub fn upper_bound(&self) -> Option<String> {
        self.0.proof.bound().map(|bound| bound.to_string())
    }

    /// Sentences for a person on what is proved and what is not. Their wording may change.
    pub fn remarks(&self) -> &[String] {
        &self.0.sentences
    }

    /// Writes the equations and a box for each root as JSON, which `examples/check_certificate.py` checks.
    ///
    /// # Errors
    /// No root was sought, or the file cannot be written.
    pub fn write_certificate(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        self.0.write(path.as_ref())
    }
}

impl std::fmt::Debug for Proof {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Proof")
            .field("count", self.count())
            .field("obstacle", &self.obstacle())
            .finish_non_exhaustive()
    }
}
