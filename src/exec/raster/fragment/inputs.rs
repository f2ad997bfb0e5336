//! What each word of a fragment shader's inputs is, under the state of one draw.

use crate::exec::raster::Draw;
use crate::exec::raster::linkage::Location;
use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::glsl::tree::Interpolation;

/// One word of the shaded vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Attribute {
    /// For front and back faces.
    pub words: [u32; 2],
    /// It is a colour that is clamped to [0, 1] at each vertex.
    pub clamps: bool,
}

/// Where and how the weights of the vertices are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Barycentrics {
    pub location: Location,
    pub in_perspective: bool,
}

/// Ordered so that words with the same weights are next to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    Interpolated(Barycentrics, Attribute),
    Flat(Attribute),
    Constant(u32),
    FragCoord(usize),
    FrontFacing,
    PrimitiveId,
    SampleId,
    SamplePosition(usize),
    SampleMask,
    /// A component of (s, t, 0, 1). It is written only for points, after any other input for the same word.
    PointCoord(usize),
}

impl Input {
    pub fn new(draw: &Draw<'_>, varying: u32, word: u32) -> Self {
        let (input, word) = (&draw.linkage.inputs[varying as usize], word as usize);
        let compatibility = draw.compatibility;
        let is_color = matches!(input.builtin, Some(Builtin::Color | Builtin::SecondaryColor));
        let front = input.words.clone().nth(word);
        let back = input.back_words.clone().nth(word).filter(|_| compatibility.two_sided);
        let words = front.or(back).zip(back.or(front)).map(|(front, back)| [front as u32, back as u32]);
        let attribute = words.map(|words| Attribute { words, clamps: is_color && compatibility.clamp_vertex_colors });
        let interpolation =
            input.interpolation.or((is_color && compatibility.flat_shading).then_some(Interpolation::Flat));
        let location = match input.location {
            _ if !draw.is_multisample() => Location::Centre,
            _ if draw.demands_sample_shading() => Location::Sample,
            location => location,
        };
        match (input.builtin, attribute) {
            (Some(Builtin::FragCoord), _) => Self::FragCoord(word),
            (Some(Builtin::FrontFacing), _) => Self::FrontFacing,
            (Some(Builtin::PointCoord), _) => Self::PointCoord(word),
            (Some(Builtin::SampleId), _) if draw.is_multisample() => Self::SampleId,
            (Some(Builtin::SamplePosition), _) if draw.is_multisample() => Self::SamplePosition(word),
            (Some(Builtin::SamplePosition), _) => Self::Constant(0.5f32.to_bits()),
            (Some(Builtin::SampleMask), _) if word == 0 => Self::SampleMask,
            (Some(Builtin::PrimitiveId), None) => Self::PrimitiveId,
            (Some(Builtin::Color | Builtin::TexCoord), None) if word % 4 == 3 => Self::Constant(1f32.to_bits()),
            (_, None) => Self::Constant(0),
            (Some(Builtin::PrimitiveId | Builtin::Layer | Builtin::ViewportIndex), Some(word)) => Self::Flat(word),
            (_, Some(word)) if interpolation == Some(Interpolation::Flat) => Self::Flat(word),
            (_, Some(word)) => {
                let in_perspective = interpolation != Some(Interpolation::NoPerspective);
                Self::Interpolated(Barycentrics { location, in_perspective }, word)
            }
        }
    }

    /// What takes the place of a word of `gl_TexCoord` in a point sprite.
    pub fn replacement(draw: &Draw<'_>, varying: u32, word: u32) -> Option<Self> {
        let is_coordinate = draw.linkage.inputs[varying as usize].builtin == Some(Builtin::TexCoord);
        let replaced = draw.compatibility.replaced_coordinates.checked_shr(word / 4).unwrap_or(0) & 1 != 0;
        (is_coordinate && replaced && !draw.compatibility.snapped_points).then_some(Self::PointCoord(word as usize % 4))
    }
}
