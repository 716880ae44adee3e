//! What a truss is cut from: a substance with a section, or stiffnesses that are given outright.

use crate::named::named_enum;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

const MPA_IN_A_GPA: f64 = 1000.0;
/// Poisson's ratio. It is near this for all the substances here, and changes a sheet's bending by a tenth.
const POISSON: f64 = 0.3;

named_enum! {
    /// A substance with typical values. A real batch can differ from them by a third.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    #[non_exhaustive]
    pub enum Substance {
        /// 4 GPa and 800 kg/m³
        Paper = "paper",
        /// 3 GPa and 1,380 kg/m³
        Pet = "pet",
        /// 3.5 GPa and 1,240 kg/m³
        Pla = "pla",
        /// 200 GPa and 7,850 kg/m³
        Steel = "steel",
    }
}

/// How stiff the bars and hinges of a truss are. By default every bar has a stiffness of 1, and hinges have none.
///
/// With a substance or a modulus, forces are in newtons, and energies in newtons times the scene's unit, which it must have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Stock {
    /// EA of every edge, in place of what a section gives. A bar's energy is ½ EA (d − L)² / L.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stiffness: Option<f64>,
    /// κ of every edge between two faces, in place of what a thickness gives. A hinge's energy is ½ κ L (θ − θ₀)².
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hinge_stiffness: Option<f64>,
    /// It gives the modulus and the density, unless those are set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub substance: Option<Substance>,
    /// Young's modulus, in GPa.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulus: Option<f64>,
    /// In kg/m³.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub density: Option<f64>,
    /// Of solid round bars, in mm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diameter: Option<f64>,
    /// Of the faces as a sheet, in mm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
}

#[doc(hidden)]
impl Substance {
    pub fn name(self) -> &'static str {
        ["Paper", "PET", "PLA", "Steel"][self as usize]
    }

    pub fn modulus(self) -> f64 {
        [4.0, 3.0, 3.5, 200.0][self as usize]
    }

    pub fn density(self) -> f64 {
        [800.0, 1380.0, 1240.0, 7850.0][self as usize]
    }
}

#[doc(hidden)]
impl Stock {
    /// With whatever `other` sets in place of its own. Another substance brings its own modulus and density.
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        let is_new = other.substance.is_some();
        let is_real = is_new || other.modulus.is_some();
        Self {
            stiffness: other.stiffness.or(self.stiffness.filter(|_| !is_real)),
            hinge_stiffness: other.hinge_stiffness.or(self.hinge_stiffness.filter(|_| !is_real)),
            substance: other.substance.or(self.substance),
            modulus: other.modulus.or(self.modulus.filter(|_| !is_new)),
            density: other.density.or(self.density.filter(|_| !is_new)),
            diameter: other.diameter.or(self.diameter),
            thickness: other.thickness.or(self.thickness),
        }
    }

    /// In N/mm².
    pub fn youngs_modulus(&self) -> Option<f64> {
        Some(MPA_IN_A_GPA * self.modulus.or(self.substance.map(Substance::modulus))?)
    }

    /// In kg/mm³.
    pub fn mass_density(&self) -> Option<f64> {
        Some(1e-9 * self.density.or(self.substance.map(Substance::density))?)
    }

    /// Of a bar, in mm².
    pub fn section(&self) -> Option<f64> {
        Some(PI * self.diameter?.powi(2) / 4.0)
    }

    /// EI of a bar, in N·mm².
    pub fn bar_rigidity(&self) -> Option<f64> {
        Some(self.youngs_modulus()? * PI * self.diameter?.powi(4) / 64.0)
    }

    /// D of the sheet, in N·mm.
    pub fn sheet_rigidity(&self) -> Option<f64> {
        Some(self.youngs_modulus()? * self.thickness?.powi(3) / (12.0 * (1.0 - POISSON * POISSON)))
    }
}
