//! Derives a mipmap level from the one above it (GL 4.6 §8.14.4).

use super::blit::{Tap, mix_rows};
use super::view::mix;
use super::{ImageView, Position, Region};
use crate::exec::format::Texel;

/// Fills `target` from `source`, with a box filter along each axis that shrinks. sRGB is filtered in linear space.
pub fn downsample(source: &ImageView, target: &ImageView) {
    let (from, to) = (source.extent(), target.extent());
    let linear = !source.format().is_integer() && !source.format().base().has_stencil();
    let tap = |texel: u32, from: u32, to: u32| {
        Tap::new((f64::from(texel) + 0.5) * f64::from(from) / f64::from(to), from, linear)
    };
    let columns: Vec<Tap> = (0..to.width).map(|x| tap(x, from.width, to.width)).collect();
    let [mut near, mut far, mut spare] = [(); 3].map(|()| vec![Texel::default(); from.width as usize]);

    target.write_region(Region::whole(to), |y, layer, line| {
        let (row, slice) = (tap(y, from.height, to.height), tap(layer, from.layers, to.layers));
        let mut read_slice = |layer: u32, texels: &mut [Texel]| {
            source.read_row(Position::new(0, row.near, layer), texels);
            source.read_row(Position::new(0, row.far, layer), &mut spare);
            mix_rows(texels, &spare, row.weight);
        };
        read_slice(slice.near, &mut near);
        if slice.weight != 0.0 {
            read_slice(slice.far, &mut far);
            mix_rows(&mut near, &far, slice.weight);
        }
        for (texel, tap) in line.iter_mut().zip(&columns) {
            *texel = mix(near[tap.near as usize], near[tap.far as usize], tap.weight);
        }
    });
}
