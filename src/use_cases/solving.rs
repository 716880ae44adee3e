//! Finding one shape, and flipping it.

use crate::Control;
use crate::analysis::fields;
use crate::analysis::trust::Trust;
use crate::document::note::Note;
use crate::document::{Edit, Feature, Refusal, Standing, State};
use crate::io::scene::Shape;
use crate::io::{Notice, Scene};
use crate::model::{EdgeId, Embedding, Framework, Resemblance};
use crate::motion::form_finding;
use crate::solve::folding::goals::largest_miss;
use crate::solve::sheet::rivals::Buckling;
use crate::solve::{Method, NoEmbedding, Options, Plan, Remark, Solution, Verdict};
use crate::space::engine::engine;
use crate::wording::{solving, verdicts};
use std::sync::Arc;

/// A shape from the lengths and pins alone.
pub fn from_lengths(framework: &Arc<Framework>, options: Options, control: &Control) -> Result<Solution, NoEmbedding> {
    form_finding::solve(&*engine(framework), framework, options, control)
}

/// A scene's shape, with all that there is to say about it.
pub struct Solved {
    /// With the shape in it.
    pub scene: Scene,
    pub shape: Embedding,
    pub keeps_lengths: bool,
    pub meets_conditions: bool,
    /// The search failed, so this is the file's own shape.
    pub is_from_file: bool,
    /// The edges likeliest to be wrong.
    pub suspects: Vec<EdgeId>,
    /// Another shape that fits measured lengths as well.
    pub rival: Option<Embedding>,
    /// If a shape was followed, whether it had to snap.
    pub has_snapped: Option<bool>,
    pub remarks: Vec<String>,
    /// What each flip did.
    pub flips: Vec<String>,
    /// If there were flips, how the shape stands to the one before them.
    pub resemblance: Option<Resemblance>,
    /// That the march magnifies errors too much.
    pub warning: Option<String>,
}

pub struct Request<'a> {
    pub options: Options,
    /// These are flipped in turn, once there is a shape.
    pub flips: &'a [usize],
    /// With a seed, a clearly different shape is taken before the flips.
    pub surprise: Option<u64>,
    /// Whether the choices are wanted in the scene, as they are for saving it.
    pub records_choices: bool,
    /// A shape to follow to these lengths, in place of a search.
    pub start: Option<&'a Embedding>,
}

/// What became of a shape that was followed to other lengths.
pub struct Followed {
    pub solution: Solution,
    pub has_snapped: bool,
    pub remarks: Vec<String>,
}

/// Follows the `start` from its own lengths and pins to the framework's. It is refused if it ends in no shape that they allow,
/// unless the best fit is wanted.
pub fn from_shape(
    framework: &Arc<Framework>,
    start: &Embedding,
    options: Options,
    control: &Control,
) -> Result<Followed, Refusal> {
    let state = State::adapted(Scene::new(Framework::clone(framework), None), start, control)?;
    let verdict = match state.standing {
        Standing::Embedded | Standing::AsGiven => Verdict::Keeps,
        Standing::BestFit | Standing::Strained => Verdict::BestFit,
        _ if options.wants_best_fit() => Verdict::Fails,
        _ => return Err(Refusal::NoShape { notes: state.all_notes(), names: framework.names().clone() }),
    };
    Ok(Followed {
        has_snapped: state.scene.notices.contains(&Notice::Snapped),
        remarks: [state.scene.remarks(), state.remarks()].concat(),
        solution: Solution { verdict, suspects: state.suspects, ..Solution::of(framework, state.shape, Vec::new()) },
    })
}

/// Solves from the lengths or follows a shape to them, and then flips. The file's own shape is given only if the search fails and that keeps them.
pub fn solve(scene: Scene, request: &Request, control: &Control) -> Result<Solved, Refusal> {
    let framework = scene.framework.clone();
    let engine = engine(&framework);
    let wants_best_fit = request.options.wants_best_fit();
    let scene = Scene { method: request.options.method(), ..scene };

    // Search.
    let followed = request.start.map(|start| from_shape(&framework, start, request.options, control)).transpose()?;
    let has_snapped = followed.as_ref().map(|followed| followed.has_snapped);
    let (found, mut remarks) = match followed {
        Some(followed) => (Ok(followed.solution), followed.remarks),
        None => (form_finding::solve(&*engine, &framework, request.options.with_best_fit(true), control), Vec::new()),
    };
    let is_answer = |solution: &Solution| {
        solution.verdict == Verdict::Keeps || wants_best_fit || has_snapped.is_some() || control.is_cancelled()
    };
    let may_stand_in =
        |own: &&Shape| scene.method == Method::March && framework.accepts(own) && !framework.is_unfolded(own);
    let own = [&scene.shape, &scene.target].into_iter().flatten().find(may_stand_in);
    let (solution, is_from_file) = match (found, own) {
        (Ok(solution), _) if is_answer(&solution) => (solution, false),
        (found, Some(own)) => {
            let mut remarks = found.map(|solution| solution.remarks).unwrap_or_default();
            remarks.retain(|remark| matches!(remark, Remark::Near { .. }));
            (Solution::judged(&framework, own.to_vec(), remarks), true)
        }
        (Ok(solution), None) if solution.verdict == Verdict::BestFit => (solution, false),
        (Ok(solution), None) => return Err(solution.into_failure(&framework).into()),
        (Err(why), None) => return Err(why.into()),
    };
    let scene = scene.folded_as_in(&solution);
    remarks.extend(solving::remarks(&solution.remarks, framework.names()));
    remarks.extend(is_from_file.then(|| Note::ShownAsMeasured.sentence(framework.names())));

    // Flip.
    let to_flip = if control.is_cancelled() { &[] } else { request.flips };
    let is_unchanged = to_flip.is_empty() && request.surprise.is_none();
    let unflipped = solution.embedding.clone();
    let is_followed_fit = has_snapped.is_some() && solution.verdict != Verdict::Keeps;
    let (scene, shape, is_embedding, flips) = if is_unchanged && (!request.records_choices || is_followed_fit) {
        (scene.saved_in(Some(&solution.embedding)), solution.embedding, solution.verdict == Verdict::Keeps, Vec::new())
    } else {
        let mut state = State::showing(scene, solution.embedding, solution.verdict.into());
        if let Some(seed) = request.surprise {
            state = state.apply(Edit::Surprise(seed), control)?.state;
        }
        let (state, flips) = flip_in_turn(state, to_flip, control)?;
        if state.is_strained() && !wants_best_fit {
            return Err(Refusal::OnlyStrained { notes: state.all_notes(), names: framework.names().clone() });
        }
        (state.to_scene(), state.shape.clone(), state.is_embedding(), flips)
    };

    let meets_conditions = framework.meets_conditions(shape.positions());
    Ok(Solved {
        keeps_lengths: is_embedding || (!meets_conditions && framework.is_kept_by(&shape)),
        warning: amplification_warning(&scene, engine.plan(), &shape),
        suspects: solution.suspects,
        rival: solution.rival.filter(|_| is_unchanged),
        resemblance: (!flips.is_empty()).then(|| shape.resemblance(&framework, &unflipped)),
        has_snapped,
        scene,
        shape,
        meets_conditions,
        is_from_file,
        remarks,
        flips,
    })
}

fn amplification_warning(scene: &Scene, plan: &Plan, shape: &Embedding) -> Option<String> {
    let is_unbraced = plan.is_complete() && 2 * plan.checks() < plan.len();
    let is_metric = scene.recipe.as_ref().is_some_and(|recipe| recipe.metric().is_some());
    if !is_unbraced || is_metric || !scene.framework.offers(Feature::MarchDetails) {
        return None;
    }
    verdicts::warning(&Trust::of(plan, shape.positions())?)
}

/// Flips each vertex in turn, locking it so that later repairs leave it flipped. Gives what each flip did.
pub fn flip_in_turn(mut state: State, vertices: &[usize], control: &Control) -> Result<(State, Vec<String>), Refusal> {
    let locks = state.scene.locks.clone();
    let mut messages = Vec::new();
    for &vertex in vertices {
        let outcome = state.apply(Edit::Flip { vertices: vec![vertex], repair: true }, control)?;
        messages.push(outcome.message);
        state = outcome.state;
        state.scene.locks.insert(vertex);
    }
    state.scene.locks = locks;
    Ok((state, messages))
}

/// How a shape compares with what its scene asks for. Each is `None` where it does not apply.
pub struct Measures {
    /// The farthest that a vertex is from the target.
    pub target_error: Option<f64>,
    /// In degrees: the most that a crease misses its angle by.
    pub fold_error: Option<f64>,
    /// Of a metric: the mean Gaussian curvature as prescribed and as achieved.
    pub mean_curvature: Option<[Option<f64>; 2]>,
    pub buckling: Option<Buckling>,
}

pub fn measure(scene: &Scene, shape: &Embedding) -> Measures {
    let framework = &scene.framework;
    let positions = shape.positions();
    let mean_curvature = |shape| fields::mean(fields::curvature(framework, shape));
    Measures {
        target_error: scene
            .target
            .as_ref()
            .map(|target| fields::largest(&fields::target_errors(framework, target, positions))),
        fold_error: largest_miss(framework, positions),
        mean_curvature: scene.metric().map(|_| [None, Some(positions)].map(mean_curvature)),
        buckling: Buckling::of(framework, positions),
    }
}

/// How much the shape's curvature varies from vertex to vertex, which wrong branches raise.
pub fn roughness(state: &State) -> Option<f64> {
    fields::roughness(state.framework(), state.positions())
}
