//! Texture sampling and image operations over lanes.
//!
//! [`lookup`] finds places and levels of detail in vector lanes. [`fast`] filters the usual textures in lanes too, and
//! [`filter`] every other, one lane at a time. Whatever is out of range reads as zero and is not written.

mod chunk;
mod cube;
mod fast;
mod filter;
mod image;
mod lookup;
mod request;
mod sampler;
#[cfg(test)]
mod tests;

pub use self::image::ImageUnit;
pub use self::request::{ImageRequest, Level, ResultLanes, TextureRequest};
use self::sampler::Sampler;
use super::format::{Format, Swizzle, Texel};
use super::image::{Extent, Position};
use super::shader::BufferView;
use super::texture::TextureSnapshot;
use crate::glsl::builtins::TextureOp;
use crate::glsl::types::{Dimension, Scalar, Texture};

/// What a sampler reads during one draw.
#[derive(Default)]
pub struct TextureUnit<'a>(Source<'a>);

#[derive(Default)]
enum Source<'a> {
    #[default]
    Incomplete,
    Images(Sampler),
    Buffer(ImageUnit<'a>, Format),
}

impl<'a> TextureUnit<'a> {
    pub fn new(texture: TextureSnapshot) -> Self {
        Self(Source::Images(Sampler::new(texture)))
    }

    pub fn buffer(texels: BufferView<'a>, format: Format) -> Self {
        Self(Source::Buffer(ImageUnit::buffer(texels, format), format))
    }

    /// Any texture function.
    pub fn run(&self, request: &TextureRequest<'_>, mut out: ResultLanes<'_>) {
        let shape = request.shape;
        match (&self.0, request.op) {
            (Source::Images(sampler), _) => sampler.run(request, &mut out),
            (Source::Buffer(texels, _), TextureOp::Size) => out[0].fill(texels.size(shape)[0]),
            (Source::Buffer(texels, format), _) => for_active(request.mask, &mut out, |lane| {
                let texel = texels.read(Position::new(request.coordinates[0][lane], 0, 0)).unwrap_or_default();
                swizzled(texel, format.base().swizzle(), shape)
            }),
            (Source::Incomplete, op) => {
                let is_color =
                    matches!(op, TextureOp::Sample | TextureOp::Fetch) && shape.dimension != Dimension::Buffer;
                let gathers_alpha = op == TextureOp::Gather && request.component == 3;
                for (component, lanes) in out.iter_mut().enumerate() {
                    lanes.fill(if gathers_alpha || is_color && component == 3 { one(shape) } else { 0 });
                }
            }
        }
    }
}

fn one(shape: Texture) -> u32 {
    if shape.scalar == Scalar::Float { 1f32.to_bits() } else { 1 }
}

fn swizzled(texel: Texel, swizzle: [Swizzle; 4], shape: Texture) -> [u32; 4] {
    let [red, green, blue, alpha] = texel.0;
    let sources = [red, green, blue, alpha, 0, one(shape)];
    swizzle.map(|source| sources[source as usize])
}

fn active(mask: &[u32]) -> impl Iterator<Item = usize> {
    (0..mask.len()).filter(|&lane| mask[lane] != 0)
}

fn for_active(mask: &[u32], out: &mut ResultLanes<'_>, mut result: impl FnMut(usize) -> [u32; 4]) {
    for lane in active(mask) {
        for (lanes, value) in out.iter_mut().zip(result(lane)) {
            if let Some(slot) = lanes.get_mut(lane) {
                *slot = value;
            }
        }
    }
}

/// What `textureSize` and `imageSize` give.
fn reported_size(Extent { width, height, layers }: Extent, shape: Texture) -> [u32; 3] {
    match shape.dimension {
        Dimension::D1 => [width, layers, 0],
        Dimension::Cube => [width, height, layers / 6],
        _ => [width, height, layers],
    }
}

/// The texel that integer coordinates name. A negative one becomes too large for any image.
fn position(shape: Texture, coordinate: impl Fn(usize) -> u32, sample: Option<&i32>) -> Position {
    let rows = usize::from(lookup::axes(shape) > 1);
    let has_layer = shape.arrayed || lookup::axes(shape) == 3;
    Position {
        x: coordinate(0),
        y: if rows == 1 { coordinate(1) } else { 0 },
        layer: if has_layer { coordinate(1 + rows) } else { 0 },
        sample: sample.map_or(0, |sample| sample.cast_unsigned()),
    }
}

fn contains(extent: Extent, samples: u32, at: Position) -> bool {
    at.x < extent.width && at.y < extent.height && at.layer < extent.layers && at.sample < samples
}
