//! Blending and logical operations (GL 4.6 §17.3.6, §17.3.9).

use crate::exec::raster::vector::Vector;
use crate::exec::state::{Blend, BlendEquation, BlendFactor, ColorTarget, LogicOperation};

pub type Color<V> = [V; 4];

pub struct Operands<V> {
    pub source: Color<V>,
    pub second_source: Color<V>,
    pub destination: Color<V>,
    pub constant: [f32; 4],
}

impl<V: Vector> Operands<V> {
    #[inline(always)]
    pub fn blend(&self, target: &ColorTarget) -> Color<V> {
        let mut color = self.equation(target.rgb);
        let (rgb, alpha) = (target.rgb, target.alpha);
        if alpha.equation != rgb.equation || alpha.source != rgb.source || alpha.destination != rgb.destination {
            color[3] = self.equation(target.alpha)[3];
        }
        color
    }

    #[inline(always)]
    fn equation(&self, blend: Blend) -> Color<V> {
        let (source, destination) = (self.source, self.destination);
        let (from, to) = (self.weigh(source, blend.source), self.weigh(destination, blend.destination));
        match blend.equation {
            BlendEquation::Add => each!(at < 4 => from[at] + to[at]),
            BlendEquation::Subtract => each!(at < 4 => from[at] - to[at]),
            BlendEquation::ReverseSubtract => each!(at < 4 => to[at] - from[at]),
            BlendEquation::Min => each!(at < 4 => source[at].min(destination[at])),
            BlendEquation::Max => each!(at < 4 => source[at].max(destination[at])),
        }
    }

    #[inline(always)]
    fn weigh(&self, color: Color<V>, factor: BlendFactor) -> Color<V> {
        use BlendFactor::*;
        let (one, [red, green, blue, alpha]) = (V::float(1.0), self.constant);
        let weights = match factor {
            // Even of an infinity.
            Zero => return [V::splat(0); 4],
            One => return color,
            SourceColor | OneMinusSourceColor => self.source,
            SourceAlpha | OneMinusSourceAlpha => [self.source[3]; 4],
            DestinationColor | OneMinusDestinationColor => self.destination,
            DestinationAlpha | OneMinusDestinationAlpha => [self.destination[3]; 4],
            ConstantColor | OneMinusConstantColor => [V::float(red), V::float(green), V::float(blue), V::float(alpha)],
            ConstantAlpha | OneMinusConstantAlpha => [V::float(alpha); 4],
            SecondSourceColor | OneMinusSecondSourceColor => self.second_source,
            SecondSourceAlpha | OneMinusSecondSourceAlpha => [self.second_source[3]; 4],
            SourceAlphaSaturate => {
                let room = self.source[3].min(one - self.destination[3]);
                [room, room, room, one]
            }
        };
        let is_complement = matches!(
            factor,
            OneMinusSourceColor
                | OneMinusSourceAlpha
                | OneMinusDestinationColor
                | OneMinusDestinationAlpha
                | OneMinusConstantColor
                | OneMinusConstantAlpha
                | OneMinusSecondSourceColor
                | OneMinusSecondSourceAlpha
        );
        let [r, g, b, a] = weights;
        let [r, g, b, a] = if is_complement { [one - r, one - g, one - b, one - a] } else { weights };
        [color[0] * r, color[1] * g, color[2] * b, color[3] * a]
    }
}

#[inline(always)]
pub fn logic<V: Vector>(operation: LogicOperation, source: V, destination: V) -> V {
    let row = |bit: u32| (operation as u32 >> bit & 1).wrapping_neg();
    let with_source = destination.select(V::splat(row(0)), V::splat(row(1)));
    source.select(with_source, destination.select(V::splat(row(2)), V::splat(row(3))))
}
