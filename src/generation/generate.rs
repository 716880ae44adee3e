//! From a recipe to its framework.

use super::bracing::{brace_grid, plate_braces};
use super::grid::{Grid, Layout, Topology};
use super::metric::{Metric, STRAIN_TOLERANCE};
use super::quadrature::{MetricField, Place};
use super::recipe::{Recipe, Source};
use super::{RecipeError, boundary};
use crate::geometry::Point;
use crate::model::material::sheet::{Origin, Sheet};
use crate::model::{Edge, Framework, Material, Parts};
use rayon::prelude::*;
use std::any::Any;
use std::sync::Arc;

pub struct Generated {
    pub framework: Framework,
    /// The surface that the lengths were measured on. A metric has none.
    pub target: Option<Vec<Point>>,
}

impl Recipe {
    pub fn generate(&self) -> Result<Generated, RecipeError> {
        let grid = self.grid()?;
        match &self.source {
            Source::Surface(formulas) => self.measure(formulas, grid),
            Source::Metric(metric) => Ok(Generated { framework: metric.parts(self, grid)?.build()?, target: None }),
        }
    }

    /// The recipe that a plate was grown from.
    pub fn of_plate(framework: &Framework) -> Option<&Self> {
        Self::of_sheet(framework.sheet()?)
    }

    pub fn of_sheet(sheet: &Sheet) -> Option<&Self> {
        (&*sheet.origin as &dyn Any).downcast_ref()
    }

    /// Makes the `parts` the plate that this recipe describes. They stay as they are unless it is a metric.
    pub fn make_plate(&self, parts: &mut Parts) -> Result<(), RecipeError> {
        let Some(metric) = self.metric() else { return Ok(()) };
        let Grid { chart, rows, .. } = self.grid()?;
        let is_round = self.topology != Topology::Strip;
        let curvature = metric.natural_curvature(self)?;
        parts.material = Material::Plate { thickness: metric.thickness * self.scale, curvature };
        parts.sheet =
            Some(Arc::new(Sheet { start: metric.start, chart, rows, is_round, origin: Box::new(self.clone()) }));
        Ok(())
    }

    fn measure(&self, formulas: &[String; 3], mut grid: Grid) -> Result<Generated, RecipeError> {
        let coordinates = self.coordinates()?;
        let places = grid
            .chart
            .iter()
            .map(|&[across, along]| coordinates([if across > 1.0 { across.fract() } else { across }, along]));
        let target: Vec<Point> =
            self.points(formulas, &["u", "v"], places)?.into_iter().map(|point| point * self.scale).collect();
        if self.effective_layout() == Layout::Braced {
            let braces = brace_grid(&grid, self.topology == Topology::Ring, &target);
            grid.braces.extend(braces);
        }
        if self.plates && self.topology == Topology::Ring {
            grid.braces.extend(grid.rows[1..].iter().flat_map(plate_braces));
        }
        let pinned = grid.rows[if self.topology == Topology::Disc { self.rows - 1 } else { 0 }].clone();
        let mut parts = Parts::measured(&target, grid.faces, grid.braces);
        parts.pins = pinned.map(|vertex| (vertex, target[vertex])).collect();
        Ok(Generated { framework: parts.build()?, target: Some(target) })
    }
}

impl Recipe {
    /// A metric's lengths, pins and material when it had done only `part` of its growing.
    pub fn parts_at(&self, part: f64) -> Option<Parts> {
        let metric = self.metric()?;
        let younger = Metric { growth: part * metric.growth, ..metric.clone() };
        let recipe = Self { source: Source::Metric(younger.clone()), ..self.clone() };
        younger.parts(&recipe, self.grid().ok()?).ok()
    }

    /// The same metric on a grid with so many vertices in its last row, and so many rows.
    pub fn regridded(&self, [around, rows]: [usize; 2]) -> Option<Parts> {
        Self { around, rows, layout: Layout::Regular, ..self.clone() }.parts_at(1.0)
    }
}

impl Origin for Recipe {
    fn is_same_as(&self, other: &dyn Origin) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

impl Metric {
    /// As far as it has grown, at the scene's scale.
    fn natural_curvature(&self, recipe: &Recipe) -> Result<f64, RecipeError> {
        let Some(formula) = &self.curvature else { return Ok(0.0) };
        Ok(recipe.field("κ", formula, &[])?.at(&[])? * self.growth / recipe.scale)
    }

    fn parts(&self, recipe: &Recipe, grid: Grid) -> Result<Parts, RecipeError> {
        let field = MetricField::new(self, recipe)?;
        let places: Vec<Place> = grid.chart.iter().map(|&place| place.into()).collect();
        self.natural_curvature(recipe)?;
        let pins = boundary::pins(&self.boundary, recipe, &field, &places[grid.rows[0].clone()], self.growth)?;
        let pins: Vec<Point> = pins.into_iter().map(|pin| pin * recipe.scale).collect();
        let mut parts = Parts::measured(&vec![Point::zeros(); places.len()], grid.faces, grid.braces);
        let cell = Place::new(1.0 / recipe.around as f64, 1.0 / recipe.rows as f64);
        let measured = |edge: &Edge| match edge.ends.iter().all(|&end| end < pins.len()) {
            true => Ok(Edge::measured(edge.ends, &pins)),
            false => Ok(Edge { length: field.length(edge.ends.map(|end| places[end]), cell)? * recipe.scale, ..*edge }),
        };
        parts.edges = parts
            .edges
            .par_iter()
            .map(measured)
            .collect::<Vec<Result<_, RecipeError>>>()
            .into_iter()
            .collect::<Result<_, _>>()?;
        parts.pins = pins.into_iter().enumerate().collect();
        parts.tolerance = STRAIN_TOLERANCE;
        recipe.make_plate(&mut parts)?;
        Ok(parts)
    }
}
