//! From the operands of a texture function to places in the texture and levels of detail (GL 4.6 §8.14.1).

use super::chunk::{CHUNK, Floats, Ints, clamp, each, floor, larger, log2, part, smaller};
use super::cube;
use super::{Level, TextureRequest};
use crate::exec::format::Encoding;
use crate::exec::texture::{Filter, TextureSnapshot};
use crate::glsl::types::{Dimension, Texture};

/// `GL_MAX_TEXTURE_LOD_BIAS`.
const MAX_BIAS: f32 = 16.0;

/// Where each lane samples.
pub struct Lookup {
    /// In the whole texture, or in one face of a cube.
    pub point: [Floats; 3],
    /// Within the texture's layers, of which a cube takes six.
    pub layer: Ints,
    pub reference: Floats,
    /// Biased, but not clamped.
    pub lod: Floats,
    pub anisotropy: Option<AnisotropyLine>,
}

/// The line along which an anisotropic filter takes its samples.
pub struct AnisotropyLine {
    pub samples: Floats,
    pub length: [Floats; 2],
}

/// Along x and y of the window, for each axis of the texture.
type Gradients = [[Floats; 3]; 2];

/// Components of a coordinate, without the layer.
pub fn axes(shape: Texture) -> usize {
    match shape.dimension {
        Dimension::D1 | Dimension::Buffer => 1,
        Dimension::D2 | Dimension::Rectangle | Dimension::Multisample => 2,
        Dimension::D3 | Dimension::Cube => 3,
    }
}

#[inline(always)]
fn gradients(request: &TextureRequest, start: usize, point: &[Floats; 3]) -> Option<Gradients> {
    let mut gradients = [[[0.0; CHUNK]; 3]; 2];
    for (axis, values) in point.iter().enumerate().take(axes(request.shape)) {
        (gradients[0][axis], gradients[1][axis]) = match request.level {
            Level::Gradients { x, y } => (part(x[axis], start), part(y[axis], start)),
            Level::Implicit { .. } => (
                each(|lane| values[lane & !3 | 1] - values[lane & !3]),
                each(|lane| values[lane & !3 | 2] - values[lane & !3]),
            ),
            _ => return None,
        };
    }
    Some(gradients)
}

#[inline(always)]
fn vector(rows: &[Floats; 3], lane: usize) -> [f32; 3] {
    [rows[0][lane], rows[1][lane], rows[2][lane]]
}

impl Lookup {
    /// Of the chunk at `start`. The level of detail is left at zero unless `needs_lod`.
    #[inline(always)]
    pub fn new(request: &TextureRequest, start: usize, texture: &TextureSnapshot, needs_lod: bool) -> Self {
        let mut lookup = Self::place(request, start, texture);
        let mut gradients = if needs_lod { gradients(request, start, &lookup.point) } else { None };
        if request.shape.dimension == Dimension::Cube {
            lookup.choose_faces(gradients.as_mut());
        }
        if let Some(gradients) = &gradients {
            lookup.anisotropy = lookup.measure(gradients, request.shape, texture);
        } else if let Level::Explicit(lod) = request.level {
            lookup.lod = part(lod, start);
        }
        if needs_lod {
            let bias = if let Level::Implicit { bias: Some(bias) } = request.level { bias } else { &[] };
            let (fixed, bias): (f32, Floats) = (texture.sampler.lod_bias, part(bias, start));
            lookup.lod = each(|lane| lookup.lod[lane] + clamp(fixed + bias[lane], -MAX_BIAS, MAX_BIAS));
        }
        lookup
    }

    #[inline(always)]
    fn place(request: &TextureRequest, start: usize, texture: &TextureSnapshot) -> Self {
        let (shape, reference) = (request.shape, part(request.reference, start));
        let mut lookup = Self { point: [[0.0; _]; 3], layer: [0; _], reference, lod: [0.0; _], anisotropy: None };
        for axis in 0..axes(shape) {
            lookup.point[axis] = part(request.coordinates[axis], start);
        }
        if shape.shadow && texture.levels[0].format().encoding() == Encoding::Unorm {
            lookup.reference = each(|lane| clamp(reference[lane], 0.0, 1.0));
        }
        if shape.arrayed {
            let faces = if shape.dimension == Dimension::Cube { 6 } else { 1 };
            let last = (texture.levels[0].extent().layers as i32 / faces - 1).max(0) as f32;
            let layer: Floats = part(request.coordinates[axes(shape)], start);
            lookup.layer = each(|lane| floor(clamp(layer[lane] + 0.5, 0.0, last)) * faces);
        }
        lookup
    }

    #[inline(always)]
    fn choose_faces(&mut self, gradients: Option<&mut Gradients>) {
        let faces = each(|lane| cube::face_of(vector(&self.point, lane)));
        let mut scale = [0.0; CHUNK];
        for lane in 0..CHUNK {
            let [s, t, out] = cube::to_face(faces[lane], vector(&self.point, lane));
            scale[lane] = 0.5 / out;
            (self.point[0][lane], self.point[1][lane]) = (s * scale[lane] + 0.5, t * scale[lane] + 0.5);
            self.layer[lane] += faces[lane];
        }
        for gradient in gradients.into_iter().flatten() {
            for lane in 0..CHUNK {
                let [s, t, out] = cube::to_face(faces[lane], vector(gradient, lane));
                gradient[0][lane] = (s - (2.0 * self.point[0][lane] - 1.0) * out) * scale[lane];
                gradient[1][lane] = (t - (2.0 * self.point[1][lane] - 1.0) * out) * scale[lane];
                gradient[2][lane] = 0.0;
            }
        }
    }

    /// Sets the level of detail from the size of a pixel's footprint.
    #[inline(always)]
    fn measure(
        &mut self,
        [by_x, by_y]: &Gradients,
        shape: Texture,
        texture: &TextureSnapshot,
    ) -> Option<AnisotropyLine> {
        let extent = texture.levels[0].extent();
        let size = [extent.width as f32, extent.height as f32, extent.layers as f32];
        let [width, height, depth] = if shape.dimension == Dimension::Rectangle { [1.0; 3] } else { size };
        let (mut along_x, mut along_y) = ([0.0; CHUNK], [0.0; CHUNK]);
        for (squares, gradient) in [(&mut along_x, by_x), (&mut along_y, by_y)] {
            *squares = each(|lane| {
                let [u, v, w] = [gradient[0][lane] * width, gradient[1][lane] * height, gradient[2][lane] * depth];
                u * u + v * v + w * w
            });
        }
        let longer = each(|lane| larger(along_x[lane], along_y[lane]));
        let sampler = &texture.sampler;
        let is_smooth = sampler.minify == Filter::Linear && sampler.mipmap.is_some();
        if sampler.max_anisotropy <= 1.0 || !is_smooth || shape.dimension != Dimension::D2 {
            self.lod = each(|lane| 0.5 * log2(longer[lane]));
            return None;
        }
        let samples = each(|lane| {
            let ratio = (longer[lane] / larger(smaller(along_x[lane], along_y[lane]), 1.0)).sqrt();
            -floor(-clamp(ratio, 1.0, sampler.max_anisotropy)) as f32
        });
        self.lod = each(|lane| 0.5 * log2(longer[lane] / (samples[lane] * samples[lane])));
        let major = |axis: usize| each(|lane| if along_x[lane] > along_y[lane] { by_x } else { by_y }[axis][lane]);
        Some(AnisotropyLine { samples, length: [major(0), major(1)] })
    }
}

/// Which levels each lane reads, and how (GL 4.6 §8.14.3, §8.15).
pub struct Levels {
    /// From the base level. A fraction mixes two levels.
    pub level: Floats,
    pub is_linear: [bool; CHUNK],
}

impl Levels {
    #[inline(always)]
    pub fn new(lod: &Floats, texture: &TextureSnapshot) -> Self {
        let sampler = &texture.sampler;
        let lod = each(|lane| clamp(lod[lane], sampler.min_lod, sampler.max_lod));
        let last = (texture.levels.len() - 1) as f32;
        let level = match sampler.mipmap {
            None => [0.0; CHUNK],
            Some(Filter::Nearest) => each(|lane| -floor(0.5 - clamp(lod[lane], 0.0, last)) as f32),
            Some(Filter::Linear) => each(|lane| clamp(lod[lane], 0.0, last)),
        };
        let (minified, magnified) = (sampler.minify == Filter::Linear, sampler.magnify == Filter::Linear);
        Self { level, is_linear: each(|lane| if lod[lane] > 0.0 { minified } else { magnified }) }
    }
}
