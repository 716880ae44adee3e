//! Counting the shapes, listing them, and picking a few.

use crate::count::bounds::Bound;
use crate::count::proof::Proof;
use crate::count::{Count, Uncountable};
use crate::document::explore::album::Album;
use crate::document::explore::gallery::{Entry, Pick, gather, rank};
use crate::document::{Feature, Refusal, State};
use crate::io::{self, Fault, FileError, Scene, certificate};
use crate::model::Embedding;
use crate::solve::Completeness;
use crate::solve::global::loops::Route;
use crate::space::engine::{Engine, engine};
use crate::wording::proving;
use crate::{Control, work};
use std::path::Path;
use std::sync::Arc;

/// With a pick the shapes are what is wanted, and the count gets only this much work.
const BESIDE_A_PICK: u64 = 200 * work::MILLION;
/// Enough for the count without the conditions, which is only given beside the one asked for.
pub const COUNTERPART_BUDGET: u64 = 500 * work::MILLION;

/// The search for all of a scene's shapes. Its marching order is worked out once, for the count and for the list.
pub struct Census {
    scene: Scene,
    engine: Arc<dyn Engine>,
    known: Option<Embedding>,
    certified: Option<Arc<Certified>>,
}

pub struct Certified {
    pub proof: Proof,
    /// What is proved and what is not.
    pub sentences: Vec<String>,
}

impl Certified {
    /// With no root proved there is nothing to write.
    pub fn has_certificate(&self) -> bool {
        self.proof.roots.is_ok()
    }

    /// The equations, and a box for each root that was proved.
    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        let roots = self
            .proof
            .roots
            .as_ref()
            .map_err(|_| Fault::new("no root was sought, so there is no certificate").in_file(path))?;
        let claim = certificate::Claim { real: self.proof.proved(), is_all: self.proof.obstacle.is_none() };
        io::write_atomically(path, |out| certificate::write(out, roots, claim))
    }
}

impl Census {
    pub fn of_scene(scene: Scene) -> Self {
        Self { engine: engine(&scene.framework), known: scene.given_shape(), scene, certified: None }
    }

    /// The shapes share the state's frame.
    pub fn of_state(state: &State) -> Self {
        Self { engine: state.engine(), known: Some(state.shape.clone()), scene: state.scene.clone(), certified: None }
    }

    /// Stops once `limit` are found.
    pub fn count(&self, limit: Option<u64>, control: &Control) -> Result<Count, Uncountable> {
        self.engine.count(self.known.as_ref(), limit, control)
    }

    /// The count with a proof, where one is found. The [list](Self::list) is then of the shapes that were proved.
    pub fn certify(&mut self, control: &Control) -> Result<Arc<Certified>, Uncountable> {
        let search = |control: &Control| self.engine.count_by_search(self.known.as_ref(), None, control);
        let proof = Proof::new(&self.scene.framework, &search, control)?;
        let sentences = proving::sentences(&proof, &self.scene.framework);
        Ok(self.certified.insert(Arc::new(Certified { proof, sentences })).clone())
    }

    /// The count without the conditions, or if there are none without crossings, where that tells something.
    pub fn counterpart(&self, control: &Control) -> Option<Count> {
        self.engine.counterpart(self.known.as_ref(), control)
    }

    /// The upper bounds that apply beside a `count`.
    pub fn bounds(&self, count: &Count) -> Vec<Bound> {
        let all = self.engine.bounds(self.engine.choices(self.known.as_ref()));
        all.into_iter().filter(|bound| bound.holds_for(count)).collect()
    }

    /// Gives `sink` each embedding, until it returns false.
    pub fn list(&self, control: &Control, sink: &mut dyn FnMut(Embedding) -> bool) -> Completeness {
        let proof = self.certified.as_ref().map(|certified| &certified.proof);
        let Some((proof, mut shapes)) = proof.and_then(|proof| Some((proof, proof.shapes(&self.scene.framework)?)))
        else {
            return self.engine.list(self.known.as_ref(), control, sink);
        };
        let is_whole = shapes.all(|shape| sink(self.engine.in_own_frame(shape)) && !control.should_stop());
        if is_whole { proof.count.completeness() } else { Completeness::LowerBound }
    }

    /// Writes up to `most` embeddings to the folder, with an index, and gives their number.
    pub fn write(&self, folder: &Path, most: u64, control: &Control) -> Result<usize, Refusal> {
        let fill = |album: &mut Album| {
            let mut left = most;
            let mut outcome = Ok(());
            if left > 0 {
                self.list(control, &mut |shape| {
                    let entry = Entry::new(self.engine.plan(), self.scene.target.as_deref(), shape);
                    outcome = album.add(&self.scene.framework, &entry);
                    left -= 1;
                    left > 0 && outcome.is_ok()
                });
            }
            outcome
        };
        Ok(Album::write(folder, &self.scene.framework, self.scene.view.is_y_up(), fill)?)
    }
}

/// The shapes that a gallery shows, in its order.
pub struct Picked {
    pub count: Count,
    /// `None` for a mesh that moves, which has no list.
    pub entries: Option<Vec<Entry>>,
}

pub fn pick(state: &State, pick: Pick, most: usize, control: &Control) -> Result<Picked, Refusal> {
    Feature::Picks.require(state.framework().space(), "--pick")?;
    let count = state.count(&control.budgeted(BESIDE_A_PICK))?;
    if count.is_infinite() && !(state.buckling.is_some() && pick == Pick::Stable) {
        return Ok(Picked { count, entries: None });
    }
    let mut entries = Vec::new();
    gather(state, Some(pick), most, control, &mut |entry| entries.push(entry));
    rank(&mut entries, Some(pick));
    let embeddings = entries.iter().filter(|entry| entry.is_embedding).count();
    Ok(Picked { count: count.with_known(embeddings as u64), entries: Some(entries) })
}

/// Whether the mesh is solved by swinging a vertex until a loop closes, so that there is such a loop to plot.
pub fn has_loop(state: &State) -> bool {
    Route::with_a_loop(&state.plan).is_some()
}
