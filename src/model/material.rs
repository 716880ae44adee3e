//! What a framework is made of.
#![deny(missing_docs)]

#[allow(missing_docs)]
pub mod mechanics;
#[allow(missing_docs)]
pub mod sheet;
pub mod stock;

/// What resists a change of shape. It decides the energy of a shape that does not keep the lengths, and so which states rest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Material {
    /// Bars that resist stretching, on joints that turn freely. Faces fold at no cost, unless its [`Stock`](stock::Stock)
    /// gives hinges a stiffness.
    #[default]
    Truss,
    /// A thin sheet that resists bending too. A framework that is grown from a metric is one.
    #[non_exhaustive]
    Plate {
        /// In the units of the lengths. It weighs bending against stretching.
        thickness: f64,
        /// The curvature that costs nothing, the same in every direction. If it is positive, the front is hollow.
        curvature: f64,
    },
}

#[doc(hidden)]
impl Material {
    pub fn is_plate(self) -> bool {
        self != Self::Truss
    }

    /// `None` for a truss.
    pub fn thickness(self) -> Option<f64> {
        match self {
            Self::Truss => None,
            Self::Plate { thickness, .. } => Some(thickness),
        }
    }

    pub fn natural_curvature(self) -> f64 {
        match self {
            Self::Truss => 0.0,
            Self::Plate { curvature, .. } => curvature,
        }
    }
}
