//! A state in another space. Its positions are a picture of its places, so the view and the steps work as they do elsewhere.

use super::{Standing, State};
use crate::Control;
use crate::document::note::Note;
use crate::geometry::camera::Camera;
use crate::geometry::space::{Geometry, Place};
use crate::geometry::{self, Point};
use crate::io::Scene;
use crate::io::scene::view::View;
use crate::model::Embedding;
use crate::motion::form_finding;
use crate::solve::Options;
use crate::space::analysis::open_choices;
use crate::space::order::Order;
use crate::space::{find, step};
use crate::wording::counting::power;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// A shape that is smaller than this part of the sphere or the disc is framed alone, or it would be too small to read.
const SMALL_PART: f64 = 0.25;

impl State {
    pub(super) fn showing_in_space(scene: Scene, shape: Embedding, standing: Standing) -> Self {
        let order = Order::new(&scene.framework);
        let places = shape.places().cloned().unwrap_or_else(|| order.start().into());
        Self::ordered(scene, order, places, standing)
    }

    pub(in crate::document) fn ordered(scene: Scene, order: Order, places: Arc<[Place]>, standing: Standing) -> Self {
        let order = order.held_as_in(&places);
        Self {
            choices: step::choices(&order, &places).into(),
            open_choices: open_choices(&order, Some(&places)),
            shape: Embedding::in_space(&scene.framework, places),
            scene: Scene { places: None, is_strained: false, ..scene },
            plan: order.plan.clone(),
            order: Some(order.into()),
            standing,
            breach: None,
            buckling: None,
            unfolds: false,
            notes: Vec::new(),
            frames: Vec::new(),
            suspects: Vec::new(),
            rival: None,
            is_untouched: false,
        }
    }

    /// In the saved shape, if that keeps the lengths, and otherwise in the solver's.
    pub(in crate::document) fn opened_in_space(scene: Scene, control: &Control) -> Self {
        let order = Order::new(&scene.framework);
        let strained = scene.saved_shape().filter(|shape| scene.is_strained && scene.can_rest_in(shape));
        if let Some(places) = strained.as_ref().and_then(Embedding::places) {
            return Self::ordered(scene, order, places.clone(), Standing::Strained).with_strain_noted();
        }
        // A shape that was typed with few digits is brought onto the lengths.
        if let Some(saved) = scene.places.as_ref().and_then(|places| find::follow(&scene.framework, places, control)) {
            return Self::ordered(scene, order, saved.into(), Standing::Embedded);
        }
        match form_finding::solve(&order, &scene.framework, Options::default().with_best_fit(true), control) {
            Ok(solution) => {
                let state = Self::showing_in_space(scene, solution.embedding, solution.verdict.into());
                let notes = solution.remarks.into_iter().map(Note::Solver).collect();
                Self { notes, suspects: solution.suspects, rival: solution.rival, ..state }
            }
            Err(why) => Self {
                notes: vec![Note::Refused(why)],
                ..Self::ordered(scene, order.clone(), order.start().into(), Standing::Failed)
            },
        }
    }

    /// The order and the shape, unless the space is the ordinary one.
    pub fn in_space(&self) -> Option<(&Order, &[Place])> {
        self.order.as_deref().zip(self.shape.places().map(|places| &places[..]))
    }

    pub(super) fn headline_in_space(&self, order: &Order) -> String {
        let counted = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let summary = match (self.open_choices, self.bounds().is_empty()) {
            _ if !order.is_march() => match order.swinging().len() {
                1 => "1 vertex swings".into(),
                several => format!("{several} vertices swing"),
            },
            (_, true) => "turns about its pins".into(),
            (0, false) => "no choices".into(),
            (choices, false) => format!("{} · at most {} embeddings", counted(choices, "choice"), power(2, choices)),
        };
        let within = order.space().within();
        format!("{}{} · {summary}", within[..1].to_uppercase(), &within[1..])
    }

    /// Whether the whole space is drawn in the plane z = 0.
    pub fn is_planar(&self) -> bool {
        self.framework().space().width() <= 2
    }

    /// The view's camera, or else one that has yet to be framed.
    pub fn camera(&self, view: &View) -> Camera {
        self.facing_camera().filter(|_| view.camera.is_none()).unwrap_or_else(|| view.camera_or_default())
    }

    /// A camera that looks straight at the shape, in a space of two dimensions or one.
    pub fn facing_camera(&self) -> Option<Camera> {
        let middle = geometry::centroid(self.positions());
        let (yaw, pitch) = match self.framework().space().geometry() {
            _ if self.is_planar() => (-FRAC_PI_2, FRAC_PI_2),
            Geometry::Spherical if self.framework().dimension() == 2 => {
                (middle.y.atan2(middle.x), middle.z.atan2(middle.xy().norm()))
            }
            _ => return None,
        };
        Some(Camera { yaw, pitch, orthographic: true, ..Camera::default() })
    }

    /// The radius of the sphere or of the Poincaré ball as it is drawn, if it is.
    pub fn horizon(&self) -> Option<f64> {
        let space = self.framework().space();
        let radius = match space.geometry() {
            Geometry::Flat => None,
            Geometry::Spherical => Some(space.radius()),
            Geometry::Hyperbolic => Some(1.0),
        };
        radius.filter(|_| space.width() <= 3)
    }

    /// Points on that horizon and the tails of forces, which a picture of the whole should hold besides the shape.
    pub fn surroundings(&self) -> Vec<Point> {
        let radius = self.horizon().filter(|radius| geometry::size(self.positions()) > SMALL_PART * radius);
        let depths = if self.is_planar() { 0..=0 } else { -2..=2 };
        let grid = depths.flat_map(|z| {
            (0..25).map(move |cell| Point::new(f64::from(cell % 5 - 2), f64::from(cell / 5 - 2), f64::from(z)))
        });
        let tails = self.force_tails(self.positions()).into_iter().map(|entry| entry.1);
        grid.filter_map(|point| Some(point.try_normalize(0.0)? * radius?)).chain(tails).collect()
    }
}
