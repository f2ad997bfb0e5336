//! Texture sampling and image operations over lanes.

mod request;

pub use self::request::{ImageRequest, Level, ResultLanes, TextureRequest};
use super::format::Format;
use super::image::ImageView;
use super::shader::BufferView;
use super::texture::TextureSnapshot;
use crate::glsl::builtins::AtomicOp;
use crate::glsl::types::Texture;

/// What a sampler reads during one draw. The default is an incomplete texture.
#[derive(Default)]
pub struct TextureUnit<'a>(std::marker::PhantomData<&'a ()>);

impl<'a> TextureUnit<'a> {
    pub fn new(_texture: TextureSnapshot) -> Self {
        Self::default()
    }

    pub fn buffer(_texels: BufferView<'a>, _format: Format) -> Self {
        Self::default()
    }

    /// Any texture function.
    pub fn run(&self, _request: &TextureRequest<'_>, _out: ResultLanes<'_>) {}
}

/// What an image variable reaches during one draw. With the default, every access is invalid.
#[derive(Default)]
pub struct ImageUnit<'a>(std::marker::PhantomData<&'a ()>);

impl<'a> ImageUnit<'a> {
    pub fn new(_view: ImageView) -> Self {
        Self::default()
    }

    pub fn buffer(_texels: BufferView<'a>, _format: Format) -> Self {
        Self::default()
    }

    pub fn load(&self, _request: &ImageRequest<'_>, _out: ResultLanes<'_>) {}

    /// In order of lane.
    pub fn store(&self, _request: &ImageRequest<'_>, _texel: [&[u32]; 4]) {}

    /// In order of lane, on one thread. `operands` are the shader's: for a compare-and-swap the value to compare and
    /// then the new one, and otherwise only the first. [`super::shader::atomic_result`] does the arithmetic.
    pub fn atomic(&self, _request: &ImageRequest<'_>, _op: AtomicOp, _operands: [&[u32]; 2], _before: &mut [u32]) {}

    /// `imageSize`.
    pub fn size(&self, _shape: Texture) -> [u32; 3] {
        [0; 3]
    }

    /// `imageSamples`.
    pub fn samples(&self) -> u32 {
        0
    }
}
