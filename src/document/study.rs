//! The paper's experiments, run again.

use crate::Control;
use crate::analysis::fields;
use crate::generation::noise::{Noise, NoiseOn};
use crate::generation::{Layout, Recipe};
use crate::geometry::Point;
use crate::io::Scene;
use crate::io::scene::catalogue;
use crate::io::table::sheet;
use crate::model::Framework;
use crate::model::layers::{layers, rows};
use crate::named::named_enum;
use crate::solve::{Method, Options, solve};
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

named_enum! {
    /// One of the experiments in the method's paper.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Experiment {
        /// Error by layer on the calla lily
        #[default]
        Layers = "layers",
        /// Error by method and number of peaks
        Methods = "methods",
        /// The noise table, on the ruffle with 12 peaks
        Noise = "noise",
        /// The histogram of errors under noise
        Histogram = "histogram",
    }
}

/// Named series over shared categories. NaN marks a missing value.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Chart {
    pub title: &'static str,
    pub x_label: &'static str,
    pub y_label: &'static str,
    pub categories: Vec<String>,
    pub series: Vec<(String, Vec<f64>)>,
    /// Lines on a logarithmic axis; otherwise bars.
    pub logarithmic: bool,
}

impl Chart {
    pub fn write_csv(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let header =
            [self.x_label.to_owned()].into_iter().chain(self.series.iter().map(|series| series.0.clone())).collect();
        let cell = |value: f64| if value.is_nan() { String::new() } else { format!("{value:e}") };
        let row = |(index, category): (usize, &String)| {
            [category.clone()].into_iter().chain(self.series.iter().map(|series| cell(series.1[index]))).collect()
        };
        sheet::write(out, [header].into_iter().chain(self.categories.iter().enumerate().map(row)))
    }

    /// The height at which a value is drawn. On a logarithmic axis, zero is drawn at round-off.
    pub fn height(&self, value: f64) -> f64 {
        if self.logarithmic && !value.is_nan() { value.max(1e-16).log10() } else { value }
    }
}

/// A layout and a method; no method stands for the noisy vertices themselves.
type Contestant = (Layout, Option<Method>);

struct Trial {
    framework: Arc<Framework>,
    /// Each vertex's distance from the true surface; empty if the method did not apply.
    errors: Vec<f64>,
    truth: Arc<[Point]>,
}

impl Trial {
    fn run(scene: &str, (layout, method): Contestant, noise: Option<Noise>, control: &Control) -> Option<Self> {
        let scene = Scene::generate(Recipe { layout, ..catalogue::built_in(scene)?.ok()?.recipe? }).ok()?;
        let truth = scene.target?;
        let framework = noise.map_or(Some(scene.framework.clone()), |noise| {
            noise.applied(&scene.framework, &truth).ok().map(Arc::new)
        })?;
        let shape = match method {
            Some(method) => {
                let options = Options::default().with_method(method).with_best_fit(true);
                solve(&framework, options, control).ok()?.embedding.positions().to_vec()
            }
            None => noise?.moved(&truth),
        };
        Some(Self { errors: fields::target_errors(&framework, &truth, &shape), framework, truth })
    }

    /// The errors over the root of the mean triangle's area, as in the paper's noise test.
    fn scaled_errors(&self) -> Vec<f64> {
        let area = |face: &[usize; 3]| {
            (self.truth[face[1]] - self.truth[face[0]]).cross(&(self.truth[face[2]] - self.truth[face[0]])).norm() / 2.0
        };
        let unit = fields::mean(self.framework.faces().iter().map(area)).unwrap_or(1.0).sqrt();
        self.errors.iter().map(|error| error / unit).collect()
    }
}

const NOISES: [(f64, f64); 5] = [(0.0, 0.05), (-0.05, 0.05), (0.05, 0.05), (0.0, 0.07), (0.0, 0.1)];
const PEAKS: [u32; 4] = [4, 8, 12, 16];
const BINS: usize = 11;
const BIN_WIDTH: f64 = 0.1;
/// The paper's own errors on its lily's second to fifth layer.
const PAPERS_LILY: [f64; 4] = [2.40e-10, 3.04e-7, 4.07e-5, 1.09e-1];

#[doc(hidden)]
impl Experiment {
    pub fn title(self) -> &'static str {
        [
            "Error by layer on the calla lily",
            "Error by method and number of peaks",
            "Largest error under vertex noise",
            "Errors under noise (0, 0.05)",
        ][self as usize]
    }

    fn contestants(self) -> Vec<Contestant> {
        use {Layout::I3, Layout::I4, Method::*};
        match self {
            Self::Layers => [Linear, Averaged, March].map(|method| (I4, Some(method))).into(),
            Self::Methods => [
                (I3, Greedy),
                (I3, Cg),
                (I3, CgSquared),
                (I3, Lm),
                (I3, March),
                (I4, Linear),
                (I4, Averaged),
                (I4, March),
            ]
            .map(|(layout, method)| (layout, Some(method)))
            .into(),
            Self::Noise => {
                vec![(I4, None), (I4, Some(Linear)), (I3, None), (I3, Some(Greedy)), (I3, Some(Cg)), (I3, Some(March))]
            }
            Self::Histogram => vec![(I4, Some(Linear)), (I3, None), (I3, Some(Greedy)), (I3, Some(Cg))],
        }
    }

    /// Each case's scene and noise.
    fn cases(self) -> Vec<(String, Option<Noise>)> {
        let noisy = |(mean, deviation)| {
            ("ruffle-12".to_owned(), Some(Noise { subject: NoiseOn::Vertices, mean, deviation, seed: 1 }))
        };
        match self {
            Self::Layers => vec![("calla-lily".into(), None)],
            Self::Methods => PEAKS.map(|peaks| (format!("ruffle-{peaks}"), None)).into(),
            Self::Noise => NOISES.map(noisy).into(),
            Self::Histogram => vec![noisy(NOISES[0])],
        }
    }

    /// What one trial adds to its series.
    fn measure(self, trial: &Trial) -> Vec<f64> {
        match self {
            Self::Layers => {
                let rows = rows(&layers(&trial.framework, trial.framework.pin_map().keys().copied()));
                rows.iter()
                    .skip(1)
                    .map(|row| row.iter().map(|&vertex| trial.errors[vertex]).fold(0.0, f64::max))
                    .collect()
            }
            Self::Methods => vec![fields::largest(&trial.errors)],
            Self::Noise => vec![fields::largest(&trial.scaled_errors())],
            Self::Histogram => {
                let mut shares = vec![0.0; BINS];
                let share = 100.0 / trial.errors.len() as f64;
                trial
                    .scaled_errors()
                    .iter()
                    .for_each(|error| shares[((error / BIN_WIDTH) as usize).min(BINS - 1)] += share);
                shares
            }
        }
    }

    /// `None` if it was cancelled.
    pub fn run(self, control: &Control) -> Option<Chart> {
        let scaled = "error / √(triangle area)";
        let bin = |bin: usize| format!("{:.1}{}", bin as f64 * BIN_WIDTH, if bin + 1 == BINS { "+" } else { "" });
        let (x_label, y_label, categories): (_, _, Vec<String>) = match self {
            Self::Layers => (
                "layer (the pins are layer 1)",
                "largest distance from target",
                (2..=5).map(|layer| layer.to_string()).collect(),
            ),
            Self::Methods => ("peaks", "largest distance from target", PEAKS.map(|peaks| peaks.to_string()).into()),
            Self::Noise => (
                "noise (mean, deviation)",
                scaled,
                NOISES.map(|(mean, deviation)| format!("({mean}, {deviation})")).into(),
            ),
            Self::Histogram => (scaled, "share of vertices (%)", (0..BINS).map(bin).collect()),
        };
        let contestants = self.contestants();
        let cases = self.cases();
        let done = AtomicUsize::new(0);
        let series = |&contestant: &Contestant| {
            let values = cases.par_iter().flat_map_iter(|(scene, noise)| {
                let trial = Trial::run(scene, contestant, *noise, &control.quiet());
                control.report(done.fetch_add(1, Relaxed) + 1, contestants.len() * cases.len());
                trial.map_or_else(|| vec![f64::NAN; categories.len() / cases.len()], |trial| self.measure(&trial))
            });
            (
                format!("{}, {}", contestant.1.map_or("The noise itself", Method::name), contestant.0.name()),
                values.collect(),
            )
        };
        let mut series: Vec<(String, Vec<f64>)> = contestants.par_iter().map(series).collect();
        series.extend((self == Self::Layers).then(|| ("As printed in the paper".into(), PAPERS_LILY.into())));
        let logarithmic = matches!(self, Self::Layers | Self::Methods);
        (!control.should_stop()).then(|| Chart {
            title: self.title(),
            x_label,
            y_label,
            categories,
            series,
            logarithmic,
        })
    }
}
