//! Sine, cosine, exponential and logarithm without branches or tables, so that they vectorise.
//!
//! Each reduces its argument to a small interval and sums the first terms of a Taylor series there. The tests hold them
//! to the precision of GLSL 4.60 §4.7.1.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_2_PI, LN_2, LOG2_E};

/// Adding this rounds a small float to an integer, which is then the low bits of the sum.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
/// π/2 in parts, of which the first two have so few bits that their multiples are exact.
const QUARTER_TURN: [f32; 3] = [1.570_312_5, 4.837_513e-4, 7.549_79e-8];

/// Coefficients go from the constant term up.
#[inline(always)]
fn polynomial<const N: usize>(x: f32, coefficients: [f32; N]) -> f32 {
    let mut sum = coefficients[N - 1];
    for term in (0..N - 1).rev() {
        sum = sum * x + coefficients[term];
    }
    sum
}

/// The sine of `x` plus some quarter turns.
#[inline(always)]
fn shifted_sine(x: f32, quarters: u32) -> f32 {
    let rounded = x * FRAC_2_PI + ROUNDER;
    let (turns, quadrant) = (rounded - ROUNDER, rounded.to_bits().wrapping_add(quarters));
    let rest = x - turns * QUARTER_TURN[0] - turns * QUARTER_TURN[1] - turns * QUARTER_TURN[2];
    // The reduction fails for a huge angle, whose sine should still be between -1 and 1.
    let rest = if rest.abs() > 1.0 { 0.0 } else { rest };
    let square = rest * rest;
    let sine = rest + rest * square * polynomial(square, [-1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0]);
    let cosine = polynomial(square, [1.0, -0.5, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0]);
    let magnitude = if quadrant & 1 == 0 { sine } else { cosine };
    f32::from_bits(magnitude.to_bits() ^ (quadrant & 2) << 30)
}

#[inline(always)]
pub fn sin(x: f32) -> f32 {
    shifted_sine(x, 0)
}

#[inline(always)]
pub fn cos(x: f32) -> f32 {
    shifted_sine(x, 1)
}

/// Gives zero in place of a subnormal number, which would slow down what follows.
#[inline(always)]
pub fn exp2(x: f32) -> f32 {
    const SERIES: [f32; 7] = {
        let (mut terms, mut at) = ([1.0; 7], 1);
        while at < terms.len() {
            terms[at] = terms[at - 1] * LN_2 / at as f32;
            at += 1;
        }
        terms
    };
    let bounded = x.clamp(-126.0, 128.0);
    let rounded = bounded + ROUNDER;
    let power = polynomial(bounded - (rounded - ROUNDER), SERIES);
    // At the upper bound this carries into exactly the bits of infinity.
    let scaled = f32::from_bits(power.to_bits().wrapping_add(rounded.to_bits() << 23));
    let outside = if x.is_nan() { x } else { 0.0 };
    if x >= -126.0 { scaled } else { outside }
}

/// Takes a subnormal number as zero.
#[inline(always)]
pub fn log2(x: f32) -> f32 {
    const TWICE: f32 = 2.0 * LOG2_E;
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()).cast_signed() >> 23;
    let significand = f32::from_bits(x.to_bits().wrapping_sub(exponent.cast_unsigned() << 23));
    // The logarithm is twice the inverse hyperbolic tangent of this.
    let ratio = (significand - 1.0) / (significand + 1.0);
    let series = polynomial(ratio * ratio, [TWICE, TWICE / 3.0, TWICE / 5.0, TWICE / 7.0, TWICE / 9.0]);
    let positive = if x == f32::INFINITY { x } else { exponent as f32 + ratio * series };
    let outside = if x >= 0.0 { f32::NEG_INFINITY } else { f32::NAN };
    if x >= f32::MIN_POSITIVE { positive } else { outside }
}

#[inline(always)]
pub fn pow(x: f32, y: f32) -> f32 {
    exp2(if y == 0.0 { 0.0 } else { y * log2(x) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples(low: f32, high: f32) -> impl Iterator<Item = f32> {
        (0..=20_000).map(move |step| low + (high - low) * (step as f32 / 20_000.0))
    }

    fn ulps(found: f32, exact: f64) -> f64 {
        let nearest = (exact as f32).abs();
        (f64::from(found) - exact).abs() / f64::from(nearest.next_up() - nearest)
    }

    #[test]
    fn errors_are_within_the_specification() {
        for x in samples(-1000.0, 1000.0) {
            assert!((f64::from(sin(x)) - f64::from(x).sin()).abs() < 2e-7, "sin {x}");
            assert!((f64::from(cos(x)) - f64::from(x).cos()).abs() < 2e-7, "cos {x}");
        }
        for x in samples(-125.9, 127.9).chain(samples(-1.0, 1.0)) {
            assert!(ulps(exp2(x), f64::from(x).exp2()) <= 3.0, "exp2 {x}");
            let y = x.exp2();
            let (found, exact) = (log2(y), f64::from(y).log2());
            let is_near_one = (0.5..=2.0).contains(&y);
            let is_close =
                if is_near_one { (f64::from(found) - exact).abs() < 4e-7 } else { ulps(found, exact) <= 3.0 };
            assert!(is_close, "log2 {y}");
        }
    }

    #[test]
    fn special_arguments_give_exact_results() {
        assert_eq!([sin(0.0), cos(0.0), exp2(0.0), exp2(-3.0), log2(1.0), log2(8.0)], [0.0, 1.0, 1.0, 0.125, 0.0, 3.0]);
        assert_eq!([exp2(500.0), exp2(-500.0), log2(0.0)], [f32::INFINITY, 0.0, f32::NEG_INFINITY]);
        assert_eq!([pow(0.0, 2.0), pow(2.0, 10.0), pow(7.0, 0.0)], [0.0, 1024.0, 1.0]);
        assert!(log2(-1.0).is_nan() && exp2(f32::NAN).is_nan() && sin(1e30).abs() <= 1.0);
    }
}
