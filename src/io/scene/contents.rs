//! A framework with everything that travels with it.

use super::view::{Colouring, View};
use crate::energy::elastic::is_at_rest;
use crate::generation::metric::Metric;
use crate::generation::{Layout, Recipe, RecipeError};
use crate::geometry::Point;
use crate::geometry::space::{Place, Space};
use crate::geometry::trilateration::Side;
use crate::io::source::Frames;
use crate::io::{Caveat, Notice};
use crate::make::seams::Seams;
use crate::make::units::Unit;
use crate::model::{Conditions, Embedding, Framework, FrameworkError, Mechanics};
use crate::motion::actuator::{Actuator, Drive};
use crate::named::Named;
use crate::numerics::digits;
use crate::solve::{Method, Remark, Solution};
use crate::wording::loading::Units;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub type Shape = Arc<[Point]>;
/// A shape in another space.
pub type Places = Arc<[Place]>;

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub name: String,
    /// A sentence or two on what to try.
    pub about: String,
    pub framework: Arc<Framework>,
    /// What its lengths are in, if that is known.
    pub unit: Option<Unit>,
    /// To compare with and to analyse at; never to solve from.
    pub target: Option<Shape>,
    pub recipe: Option<Recipe>,
    /// The first row to take when the grid changes between I4 and a layout that does not halve its rows.
    pub other_around: Option<usize>,
    /// What a layout added to a mesh that has no recipe, so that another layout can take its place.
    pub added: Option<Added>,
    pub method: Method,
    /// The side that each vertex took when the scene was saved.
    pub branches: Option<Vec<Side>>,
    /// The shape that was on screen. Choices alone cannot bring an ill-conditioned shape back exactly.
    pub shape: Option<Shape>,
    /// The same in another space, where there is no `shape`.
    pub places: Option<Places>,
    /// Whether that shape is a strained state, and so is not meant to keep the lengths.
    pub is_strained: bool,
    /// Vertices whose choice a repair leaves alone.
    pub locks: BTreeSet<usize>,
    /// Vertices that the user flipped, the latest last. A repair leaves them alone if it can.
    pub flips: Vec<usize>,
    /// Embeddings and strained states that the user has kept.
    pub favourites: Vec<Embedding>,
    /// Shapes that the user has kept to design for. They need not keep the lengths.
    pub sketches: Vec<Shape>,
    /// Vertices that leave a trace as they move.
    pub traces: BTreeSet<usize>,
    pub actuators: Vec<Actuator>,
    pub seams: Arc<Seams>,
    /// The scene as the user left it in each other layout that they worked on.
    pub other_layouts: Vec<Arc<Scene>>,
    pub view: View,
    /// The frames or sheets of the file that it came from, if there were several. These are not saved.
    pub frames: Option<Arc<Frames>>,
    /// What reading or generating it turned up. These are not saved.
    pub notices: Vec<Notice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Added {
    pub layout: Layout,
    pub braces: Vec<[usize; 2]>,
    pub pins: Vec<usize>,
}

impl Scene {
    pub fn new(framework: Framework, target: Option<Vec<Point>>) -> Self {
        let framework = match &target {
            Some(target) => framework.with_rounding(digits::rounding(target)),
            None => framework,
        };
        Self {
            name: String::new(),
            about: String::new(),
            recipe: Recipe::of_plate(&framework).cloned(),
            framework: Arc::new(framework),
            unit: None,
            target: target.map(Into::into),
            other_around: None,
            added: None,
            method: Method::March,
            branches: None,
            places: None,
            is_strained: false,
            shape: None,
            locks: BTreeSet::new(),
            flips: Vec::new(),
            favourites: Vec::new(),
            sketches: Vec::new(),
            traces: BTreeSet::new(),
            actuators: Vec::new(),
            seams: Arc::default(),
            other_layouts: Vec::new(),
            view: View::default(),
            frames: None,
            notices: Vec::new(),
        }
    }

    pub fn generate(recipe: Recipe) -> Result<Self, RecipeError> {
        let generated = recipe.generate()?;
        let ran_out = recipe.layout == Layout::I4 && recipe.effective_layout() == Layout::Braced;
        let notices = ran_out.then_some(Notice::BracedInsteadOfI4 { around: recipe.around, rows: recipe.rows });
        let notices = notices.into_iter().collect();
        Ok(Self { recipe: Some(recipe), notices, ..Self::new(generated.framework, generated.target) })
    }

    /// This scene's name, view, method and conditions, on another recipe.
    pub fn regenerated(&self, recipe: Recipe) -> Result<Self, RecipeError> {
        let name = self.name.clone();
        let about = self.about.clone();
        let is_same_grid = |old: &Recipe| (old.around, old.rows) == (recipe.around, recipe.rows);
        // An I4 grid's width is worked out from the full grid's size, so a new size outdates it.
        let still_holds = recipe.is_halved() || self.recipe.as_ref().is_some_and(is_same_grid);
        let other_around = self.other_around.filter(|_| still_holds);
        let generated = Self::generate(recipe)?.under(self.framework.parts().conditions)?;
        let mut scene =
            Self { name, about, unit: self.unit, other_around, view: self.view, method: self.method, ..generated };
        let own = self.framework.mechanics();
        let mut mechanics = own.of_the_whole();
        if scene.framework.faces() == self.framework.faces() {
            scene.traces = self.traces.clone();
            scene.actuators = self.actuators.clone();
            scene.seams = self.seams.clone();
            // The hinges rest in the new shape.
            mechanics = Mechanics { rest_angles: BTreeMap::new(), ..own.clone() };
        } else if own.loads.len() + own.rollers.len() + own.stiffnesses.len() > 0 {
            scene.notices.push(Notice::LoadsLeftBehind);
        }
        scene.notices.extend((scene.seams != self.seams).then_some(Notice::SeamsLeftBehind));
        Ok(scene.with_mechanics(mechanics)?.with_fitting_actuators())
    }

    /// The same scene with other stiffnesses, rollers and loads. A hinge with no rest angle takes its fold in the scene's shape.
    pub fn with_mechanics(mut self, mut mechanics: Mechanics) -> Result<Self, FrameworkError> {
        mechanics.millimetres = mechanics.stock.youngs_modulus().and(self.unit).map(Unit::millimetres);
        if mechanics != *self.framework.mechanics() {
            self.framework = self.framework.edited(|parts| parts.mechanics = mechanics)?.into();
        }
        // A crease pattern that has yet to be folded takes its angles from the shape that it is loaded in.
        let target = self.target.as_ref().filter(|target| !self.framework.is_unfolded(target));
        if let Some(shape) = self.shape.as_ref().or(target).filter(|_| self.framework.lacks_rest_angles()) {
            self.framework = self.framework.resting_as_in(shape)?.into();
        }
        Ok(self)
    }

    /// A stiffness that was given outright is taken to be in newtons, if the lengths have a unit.
    pub fn units(&self) -> Units {
        let force = if self.unit.is_some() && self.framework.has_stiffness() { "N" } else { "" };
        Units { length: self.unit.map(Named::key).unwrap_or_default(), force }
    }

    /// The same scene with every length and position multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Result<Self, FrameworkError> {
        let shape = |shape: &Shape| shape.iter().map(|point| point * factor).collect::<Shape>();
        let others = self.other_layouts.iter().map(|other| {
            let other = Self { unit: self.unit, ..other.scaled(factor)? };
            let mechanics = other.framework.mechanics().clone();
            Ok(other.with_mechanics(mechanics)?.into())
        });
        // The Poincaré ball has a radius of 1 at any scale.
        let growth = if self.framework.curvature() < 0.0 { 1.0 } else { factor };
        let framework = self.framework.scaled(factor)?;
        let kept = |shape: &Embedding| {
            Embedding::in_space(&framework, shape.to_places().iter().map(|place| place * growth).collect::<Places>())
        };
        let actuator = |&own: &Actuator| match own.drive {
            Drive::Bar(_) => Actuator { range: own.range.map(|length| length * factor), ..own },
            Drive::Fold(_) => own,
        };
        let scaled = Self {
            actuators: self.actuators.iter().map(actuator).collect(),
            favourites: self.favourites.iter().map(kept).collect(),
            sketches: self.sketches.iter().map(shape).collect(),
            places: self.places.as_ref().map(|places| places.iter().map(|place| place * growth).collect()),
            framework: framework.into(),
            target: self.target.as_ref().map(shape),
            shape: self.shape.as_ref().map(shape),

            recipe: self.recipe.clone().map(|recipe| Recipe { scale: recipe.scale * factor, ..recipe }),
            other_layouts: others.collect::<Result<_, FrameworkError>>()?,
            view: View { camera: None, y_up: self.view.is_y_up(), ..self.view },
            ..self.clone()
        };
        Ok(scaled.with_own_sheet())
    }

    /// The same scene in another unit. Its real size stays, if it had one.
    pub fn in_unit(&self, unit: Option<Unit>) -> Result<Self, FrameworkError> {
        let relabelled = Self { unit, ..self.clone() }.with_mechanics(self.framework.mechanics().clone())?;
        match self.unit.zip(unit).filter(|(old, new)| old != new) {
            Some((old, new)) => relabelled.scaled(old.millimetres() / new.millimetres()),
            None => Ok(relabelled),
        }
    }

    /// The same lengths in another `space`, without the shapes that they had in this one.
    pub fn in_space(self, space: Space) -> Result<Self, FrameworkError> {
        if space == self.framework.space() {
            return Ok(self);
        }
        let framework = self.framework.in_space(space.dimension, space.curvature)?.into();
        let had_shapes = self.target.is_some()
            || self.shape.is_some()
            || self.places.is_some()
            || self.has_marks()
            || !self.other_layouts.is_empty();
        let view = View { camera: None, y_up: false, step: None, colouring: Colouring::Plain, ..self.view };
        let mut scene = Self { framework, view, method: Method::March, ..self.lengths_only() };
        scene.notices.extend(had_shapes.then_some(Notice::ShapesLeftBehind(space)));
        Ok(scene.with_fitting_actuators())
    }

    /// The same scene under other `conditions`.
    pub fn under(mut self, conditions: Conditions) -> Result<Self, FrameworkError> {
        if conditions != self.framework.parts().conditions {
            self.framework = self.framework.edited(|parts| parts.conditions = conditions)?.into();
            let idle = if self.framework.faces().is_empty() { Notice::ConditionsIdle } else { Notice::NoCreasesToKeep };
            self.notices.extend((conditions != self.framework.conditions()).then_some(idle));
        }
        Ok(self)
    }

    /// Nothing from which a shape could be read off, the recipe included. Without that a plate is a truss.
    #[must_use]
    pub fn lengths_only(mut self) -> Self {
        self.notices.extend(self.framework.material().is_plate().then_some(Notice::NoLongerAPlate));
        Self {
            places: None,
            target: None,
            recipe: None,
            other_around: None,
            branches: None,
            is_strained: false,
            shape: None,
            locks: BTreeSet::new(),
            flips: Vec::new(),
            favourites: Vec::new(),
            sketches: Vec::new(),
            other_layouts: Vec::new(),
            ..self
        }
        .with_own_sheet()
    }

    /// The metric that the lengths come from, while the grid is still the recipe's.
    pub fn metric(&self) -> Option<&Metric> {
        self.recipe.as_ref().filter(|_| self.added.is_none())?.metric()
    }

    /// The scene with the material that its recipe gives it, after a change to the recipe or the layout.
    #[must_use]
    pub fn with_own_sheet(mut self) -> Self {
        let recipe = self.metric().and(self.recipe.as_ref());
        if recipe != Recipe::of_plate(&self.framework) {
            let changed = self.framework.edited(|parts| {
                parts.forget_sheet();
                _ = recipe.map(|recipe| recipe.make_plate(parts));
            });
            self.framework = changed.map_or(self.framework, Arc::new);
        }
        self
    }

    /// The scene on an edited framework. Kept shapes that do not fit it are dropped, with a notice.
    #[must_use]
    pub fn with_framework(mut self, framework: Arc<Framework>) -> Self {
        self.framework = framework;
        self = self.with_fitting_actuators();
        let kept = std::mem::take(&mut self.favourites);
        let fitting = kept.iter().filter(|shape| self.can_rest_in(shape));
        self.favourites = fitting.map(|shape| self.framework.remeasured(shape)).collect();
        let sketches = self.sketches.len();
        self.sketches.retain(|sketch| sketch.len() == self.framework.vertex_count());
        let dropped = kept.len() - self.favourites.len() + sketches - self.sketches.len();
        self.notices.extend((dropped > 0).then_some(Notice::FavouritesDropped(dropped)));
        self
    }

    pub fn is_actuated(&self, drive: Drive) -> bool {
        self.actuators.iter().any(|actuator| actuator.drive == drive.at(drive.ends()))
    }

    /// Without those whose edge or faces are gone, or that are pinned fast. There is a notice of any.
    fn with_fitting_actuators(mut self) -> Self {
        let count = self.actuators.len();
        self.actuators.retain(|actuator| actuator.drive.fits(&self.framework));
        let dropped = count - self.actuators.len();
        self.notices.extend((dropped > 0).then_some(Notice::ActuatorsDropped(dropped)));
        self
    }

    /// The scene on any other framework, with as much of the rest as still applies.
    #[must_use]
    pub fn on(&self, framework: Framework) -> Self {
        let is_same_mesh =
            framework.space() == self.framework.space() && framework.vertex_count() == self.framework.vertex_count();
        if !is_same_mesh || Recipe::of_plate(&framework) != Recipe::of_plate(&self.framework) {
            return Self { name: self.name.clone(), unit: self.unit, ..Self::new(framework, None) };
        }
        let branches = self.branches.clone().filter(|_| framework == *self.framework);
        Self { branches, ..self.clone() }.with_framework(framework.into())
    }

    /// The same, set to the fold that a `solution` took in place of the one that was asked.
    #[must_use]
    pub fn folded_as_in(self, solution: &Solution) -> Self {
        let taken =
            |remark: &Remark| if let Remark::FoldedElsewhere { part, .. } = *remark { Some(part) } else { None };
        let part = solution.remarks.iter().find_map(taken);
        match part.and_then(|part| self.framework.edited(|parts| parts.pattern.part = part).ok()) {
            Some(framework) => Self { framework: framework.into(), ..self },
            None => self,
        }
    }

    /// Whether a shape is an embedding or a strained state of this scene.
    pub fn can_rest_in(&self, shape: &Embedding) -> bool {
        let held: Vec<_> = self.actuators.iter().filter_map(|actuator| actuator.drive.hinge(&self.framework)).collect();
        self.framework.is_kept_by(shape) || is_at_rest(&self.framework, shape, &held)
    }

    /// The shape that was saved with it, in any space.
    pub fn saved_shape(&self) -> Option<Embedding> {
        let of_other_space = || Some(Embedding::in_space(&self.framework, self.places.clone()?));
        self.shape.clone().map(|shape| Embedding::new(&self.framework, shape)).or_else(of_other_space)
    }

    /// That, or else the one that its lengths were measured on.
    pub fn given_shape(&self) -> Option<Embedding> {
        self.saved_shape().or_else(|| Some(Embedding::new(&self.framework, self.target.clone()?)))
    }

    /// The scene as if it was saved in this `shape`, or in none.
    #[must_use]
    pub fn saved_in(self, shape: Option<&Embedding>) -> Self {
        let places = shape.and_then(Embedding::places).cloned();
        let is_strained = shape.is_some_and(|shape| !self.framework.is_kept_by(shape) && self.can_rest_in(shape));
        Self {
            shape: shape.filter(|_| places.is_none()).map(Embedding::shared),
            places,
            is_strained,
            branches: None,
            ..self
        }
    }

    /// The favourites, and then the sketches.
    pub fn kept_shapes(&self) -> Vec<Shape> {
        self.favourites.iter().map(Embedding::shared).chain(self.sketches.iter().cloned()).collect()
    }

    /// Whether the user has locked, flipped, kept, traced, driven or cut anything.
    pub fn has_marks(&self) -> bool {
        let kept = self.favourites.len() + self.sketches.len();
        self.locks.len() + self.flips.len() + kept + self.traces.len() + self.actuators.len() > 0
            || !self.seams.is_empty()
    }

    /// The shape that the lengths were measured on, or else the saved one, if it still keeps them.
    pub fn own_shape(&self) -> Option<&Shape> {
        [&self.target, &self.shape].into_iter().flatten().find(|shape| self.framework.admits(shape))
    }

    /// The scene as one of these `frames`, which are worth telling of only if there are several.
    #[must_use]
    pub fn among(mut self, frames: Frames) -> Self {
        if frames.titles.len() > 1 {
            self.notices.insert(0, Caveat::Frames(frames.clone()).into());
            self.frames = Some(frames.into());
        }
        self
    }

    /// What to write after a length, such as " mm".
    pub fn unit_suffix(&self) -> String {
        self.unit.map(|unit| format!(" {}", unit.key())).unwrap_or_default()
    }

    /// A sentence for each notice.
    pub fn remarks(&self) -> Vec<String> {
        self.notices.iter().map(Notice::to_string).collect()
    }

    /// The layout in force, where one was chosen.
    pub fn layout(&self) -> Option<Layout> {
        self.added.as_ref().map(|added| added.layout).or(self.recipe.as_ref().map(Recipe::effective_layout))
    }
}
