//! The advanced blend equations, on colours that are premultiplied by alpha (GL ES 3.2 §15.1.5.4).

use super::blend::Color;
use crate::exec::raster::vector::Vector;
use crate::glsl::tree::AdvancedBlend;

type Rgb<V> = [V; 3];

/// Out of line, so that the loop of the plain equations stays small.
#[inline(never)]
pub fn blend<V: Vector>(equation: AdvancedBlend, source: &Color<V>, destination: &Color<V>) -> Color<V> {
    V::kernel(
        #[inline(always)]
        || {
            let (from, to, one) = (unmultiplied(source), unmultiplied(destination), V::float(1.0));
            let mixed = mix(equation, from, to);
            let both = source[3] * destination[3];
            let (only_source, only_destination) =
                (source[3] * (one - destination[3]), destination[3] * (one - source[3]));
            let [r, g, b] = each!(at < 3 => mixed[at] * both + from[at] * only_source + to[at] * only_destination);
            [r, g, b, both + only_source + only_destination]
        },
    )
}

#[inline(always)]
fn unmultiplied<V: Vector>(color: &Color<V>) -> Rgb<V> {
    let zero = V::splat(0);
    let has_alpha = color[3].above(zero) | zero.above(color[3]);
    each!(at < 3 => (color[at] / color[3]) & has_alpha)
}

/// The colour where both cover the pixel.
#[inline(always)]
fn mix<V: Vector>(equation: AdvancedBlend, from: Rgb<V>, to: Rgb<V>) -> Rgb<V> {
    use AdvancedBlend::*;
    match equation {
        Multiply => each!(at < 3 => from[at] * to[at]),
        Screen => each!(at < 3 => from[at] + to[at] - from[at] * to[at]),
        Overlay => each!(at < 3 => hard_light(to[at], from[at])),
        Darken => each!(at < 3 => from[at].min(to[at])),
        Lighten => each!(at < 3 => from[at].max(to[at])),
        ColorDodge => each!(at < 3 => dodge(from[at], to[at])),
        ColorBurn => each!(at < 3 => burn(from[at], to[at])),
        HardLight => each!(at < 3 => hard_light(from[at], to[at])),
        SoftLight => each!(at < 3 => soft_light(from[at], to[at])),
        Difference => each!(at < 3 => (from[at] - to[at]).max(to[at] - from[at])),
        Exclusion => each!(at < 3 => from[at] + to[at] - V::float(2.0) * from[at] * to[at]),
        Hue => with_luminosity(with_saturation(from, to), to),
        Saturation => with_luminosity(with_saturation(to, from), to),
        Color => with_luminosity(from, to),
        Luminosity => with_luminosity(to, from),
    }
}

#[inline(always)]
fn hard_light<V: Vector>(light: V, base: V) -> V {
    let (one, two) = (V::float(1.0), V::float(2.0));
    light.above(V::float(0.5)).select(one - two * (one - light) * (one - base), two * light * base)
}

#[inline(always)]
fn soft_light<V: Vector>(light: V, base: V) -> V {
    let (one, strength) = (V::float(1.0), V::float(2.0) * light - V::float(1.0));
    let near_black = base * ((V::float(16.0) * base - V::float(12.0)) * base + V::float(3.0));
    let lightening = base.above(V::float(0.25)).select(base.square_root() - base, near_black);
    base + strength * light.above(V::float(0.5)).select(lightening, base * (one - base))
}

#[inline(always)]
fn dodge<V: Vector>(light: V, base: V) -> V {
    let one = V::float(1.0);
    base.above(V::splat(0)) & one.above(light).select((base / (one - light)).min(one), one)
}

#[inline(always)]
fn burn<V: Vector>(light: V, base: V) -> V {
    let one = V::float(1.0);
    one.above(base).select(light.above(V::splat(0)) & (one - ((one - base) / light).min(one)), one)
}

#[inline(always)]
fn extremes<V: Vector>([r, g, b]: Rgb<V>) -> (V, V) {
    (r.min(g).min(b), r.max(g).max(b))
}

#[inline(always)]
fn luminosity<V: Vector>([r, g, b]: Rgb<V>) -> V {
    r * V::float(0.30) + g * V::float(0.59) + b * V::float(0.11)
}

#[inline(always)]
fn with_saturation<V: Vector>(color: Rgb<V>, model: Rgb<V>) -> Rgb<V> {
    let ((least, most), wanted) = (extremes(color), extremes(model));
    each!(at < 3 => most.above(least) & ((color[at] - least) * (wanted.1 - wanted.0) / (most - least)))
}

/// A colour that would leave [0, 1] is drawn towards the grey of the same luminosity.
#[inline(always)]
fn with_luminosity<V: Vector>(color: Rgb<V>, model: Rgb<V>) -> Rgb<V> {
    let (one, grey) = (V::float(1.0), luminosity(model));
    let shift = grey - luminosity(color);
    let color = each!(at < 3 => color[at] + shift);
    let (least, most) = extremes(color);
    // Rounding can put a grey just outside, and then there is no distance to divide by.
    let (is_low, is_high) = (V::splat(0).min(grey).above(least), most.above(one.max(grey)));
    let scale = is_low.select(grey / (grey - least), one) * is_high.select((one - grey) / (most - grey), one);
    each!(at < 3 => grey + (color[at] - grey) * scale)
}
