//! Complex arithmetic over any [`Real`], with fused products.

use super::lanes::Real;
pub use nalgebra::Complex;
use rand::RngExt;

pub type C64 = Complex<f64>;

/// Each part is uniform from −1 to 1.
pub fn random(generator: &mut rand_pcg::Pcg64) -> C64 {
    C64::new(generator.random_range(-1.0..1.0), generator.random_range(-1.0..1.0))
}

/// At least the modulus, and quicker.
pub fn modulus_bound(z: C64) -> f64 {
    z.re.abs() + z.im.abs()
}

#[inline(always)]
pub fn zero<T: Real>() -> Complex<T> {
    Complex { re: T::splat(0.0), im: T::splat(0.0) }
}

#[inline(always)]
pub fn plus<T: Real>(a: Complex<T>, b: Complex<T>) -> Complex<T> {
    Complex { re: a.re + b.re, im: a.im + b.im }
}

#[inline(always)]
pub fn minus<T: Real>(a: Complex<T>, b: Complex<T>) -> Complex<T> {
    Complex { re: a.re - b.re, im: a.im - b.im }
}

#[inline(always)]
pub fn times<T: Real>(a: Complex<T>, b: Complex<T>) -> Complex<T> {
    Complex { re: a.re.mul_add(b.re, -(a.im * b.im)), im: a.re.mul_add(b.im, a.im * b.re) }
}

/// `from - a * b`.
#[inline(always)]
pub fn minus_product<T: Real>(from: Complex<T>, a: Complex<T>, b: Complex<T>) -> Complex<T> {
    Complex {
        re: a.im.mul_add(b.im, (-a.re).mul_add(b.re, from.re)),
        im: (-a.im).mul_add(b.re, (-a.re).mul_add(b.im, from.im)),
    }
}

#[inline(always)]
pub fn scaled<T: Real>(a: Complex<T>, factor: T) -> Complex<T> {
    Complex { re: a.re * factor, im: a.im * factor }
}

/// `to + a * factor`.
#[inline(always)]
pub fn plus_scaled<T: Real>(to: Complex<T>, a: Complex<T>, factor: T) -> Complex<T> {
    Complex { re: a.re.mul_add(factor, to.re), im: a.im.mul_add(factor, to.im) }
}

#[inline(always)]
pub fn inverse<T: Real>(a: Complex<T>) -> Complex<T> {
    scaled(Complex { re: a.re, im: -a.im }, a.re.mul_add(a.re, a.im * a.im).recip())
}
