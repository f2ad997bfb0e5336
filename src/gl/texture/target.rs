//! Texture targets, and how a command names the texture that it works on.

use super::{MAX_3D_SIZE, MAX_LAYERS, MAX_SIZE, Texture, TextureName};
use crate::exec::format::Codec::{Astc, Bptc, BptcSignedFloat, BptcUnsignedFloat};
use crate::exec::image::Extent;
use crate::gl::enums::*;
use crate::gl::pixels::{Arrangement, InternalFormat};
use crate::gl::{Api, Context, GlError, GlResult, ensure};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextureTarget {
    D1,
    D2,
    D3,
    D1Array,
    D2Array,
    Rectangle,
    Cube,
    CubeArray,
    Buffer,
    Multisample,
    MultisampleArray,
}

use TextureTarget::*;

/// Each target, its name, its proxy's name, and the name of its binding.
pub(super) const TARGETS: [(TextureTarget, GLenum, GLenum, GLenum); 11] = [
    (D1, GL_TEXTURE_1D, GL_PROXY_TEXTURE_1D, GL_TEXTURE_BINDING_1D),
    (D2, GL_TEXTURE_2D, GL_PROXY_TEXTURE_2D, GL_TEXTURE_BINDING_2D),
    (D3, GL_TEXTURE_3D, GL_PROXY_TEXTURE_3D, GL_TEXTURE_BINDING_3D),
    (D1Array, GL_TEXTURE_1D_ARRAY, GL_PROXY_TEXTURE_1D_ARRAY, GL_TEXTURE_BINDING_1D_ARRAY),
    (D2Array, GL_TEXTURE_2D_ARRAY, GL_PROXY_TEXTURE_2D_ARRAY, GL_TEXTURE_BINDING_2D_ARRAY),
    (Rectangle, GL_TEXTURE_RECTANGLE, GL_PROXY_TEXTURE_RECTANGLE, GL_TEXTURE_BINDING_RECTANGLE),
    (Cube, GL_TEXTURE_CUBE_MAP, GL_PROXY_TEXTURE_CUBE_MAP, GL_TEXTURE_BINDING_CUBE_MAP),
    (CubeArray, GL_TEXTURE_CUBE_MAP_ARRAY, GL_PROXY_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_BINDING_CUBE_MAP_ARRAY),
    (Buffer, GL_TEXTURE_BUFFER, GL_NONE, GL_TEXTURE_BINDING_BUFFER),
    (Multisample, GL_TEXTURE_2D_MULTISAMPLE, GL_PROXY_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BINDING_2D_MULTISAMPLE),
    (
        MultisampleArray,
        GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
        GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
        GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
    ),
];

/// The 1D, 2D or 3D in a command's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimensions {
    One,
    Two,
    Three,
}

impl TextureTarget {
    /// A target that textures can be bound to.
    pub fn from_gl(api: &Api, name: GLenum) -> GlResult<Self> {
        let found = ImageTarget::find(api, name).filter(ImageTarget::is_object);
        found.map(|found| found.target).ok_or_else(|| GlError::bad_enum("texture target", name))
    }

    /// The target that a `GL_TEXTURE_BINDING_*` name asks about.
    pub fn from_binding(name: GLenum) -> Option<Self> {
        TARGETS.iter().find(|row| row.3 == name).map(|row| row.0)
    }

    pub fn name(self) -> GLenum {
        TARGETS[self as usize].1
    }

    pub fn is_multisample(self) -> bool {
        matches!(self, Multisample | MultisampleArray)
    }

    pub fn has_mipmaps(self) -> bool {
        !matches!(self, Rectangle | Buffer | Multisample | MultisampleArray)
    }

    pub fn has_layers(self) -> bool {
        matches!(self, D3 | D1Array | D2Array | Cube | CubeArray | MultisampleArray)
    }

    /// How many sizes define one of its images.
    pub fn dimensions(self) -> Dimensions {
        match self {
            D1 | Buffer => Dimensions::One,
            D2 | D1Array | Rectangle | Cube | Multisample => Dimensions::Two,
            D3 | D2Array | CubeArray | MultisampleArray => Dimensions::Three,
        }
    }

    /// The largest level 0.
    pub fn max_extent(self) -> Extent {
        match self {
            D1 | Buffer => Extent::new(MAX_SIZE, 1, 1),
            D1Array => Extent::new(MAX_SIZE, 1, MAX_LAYERS),
            D2 | Rectangle | Multisample => Extent::new(MAX_SIZE, MAX_SIZE, 1),
            Cube => Extent::new(MAX_SIZE, MAX_SIZE, 6),
            D2Array | CubeArray | MultisampleArray => Extent::new(MAX_SIZE, MAX_SIZE, MAX_LAYERS),
            D3 => Extent::new(MAX_3D_SIZE, MAX_3D_SIZE, MAX_3D_SIZE),
        }
    }

    /// The length of the whole mipmap chain of an image.
    pub(super) fn level_count(self, extent: Extent) -> u32 {
        let longest = extent.width.max(extent.height).max(if self == D3 { extent.layers } else { 1 });
        if self.has_mipmaps() { longest.ilog2() + 1 } else { 1 }
    }

    /// The size of the image `levels` below one of size `extent`.
    pub(super) fn shrink(self, extent: Extent, levels: u32) -> Extent {
        let halve = |size: u32| (size >> levels).max(1);
        let layers = if self == D3 { halve(extent.layers) } else { extent.layers };
        Extent::new(halve(extent.width), halve(extent.height), layers)
    }

    /// A level that a texture of this target can have, or `GL_INVALID_VALUE`.
    pub fn check_level(self, level: i32) -> GlResult<u32> {
        let count = self.level_count(self.max_extent());
        ensure!((level as u32) < count, InvalidValue, "{} has no level {level}", EnumName(self.name()));
        Ok(level as u32)
    }

    /// Turns GL's x, y and z into x, y and layer, and back: the layers of a 1D array run along y.
    pub fn reorder<T>(self, [x, y, z]: [T; 3]) -> [T; 3] {
        if self == D1Array { [x, z, y] } else { [x, y, z] }
    }

    /// The extent that a command's width, height and depth stand for.
    pub(super) fn extent(self, size: [i32; 3]) -> GlResult<Extent> {
        ensure!(size.iter().all(|size| *size >= 0), InvalidValue, "a size is negative in {size:?}");
        let [width, height, layers] = self.reorder(size.map(i32::cast_unsigned));
        Ok(Extent::new(width, height, layers))
    }

    /// Checks that a texture of this target can have the format (GL 4.6 §8.5, §8.7).
    pub fn check_format(self, internal: &InternalFormat) -> GlResult {
        let (target, format) = (EnumName(self.name()), EnumName(internal.name));
        ensure!(internal.base().is_color() || self != D3, InvalidOperation, "{target} cannot hold {format}");
        if internal.format.is_compressed() {
            ensure!(!matches!(self, D1 | D1Array | Rectangle), InvalidEnum, "{target} cannot be compressed");
            let has_slices =
                matches!(internal.format.codec(), Some(Bptc | BptcSignedFloat | BptcUnsignedFloat | Astc(..)));
            ensure!(self != D3 || has_slices, InvalidOperation, "{target} cannot hold {format}");
        }
        Ok(())
    }
}

/// A target as the image commands take it: perhaps a face of a cube map, perhaps a proxy.
#[derive(Clone, Copy, Debug)]
pub struct ImageTarget {
    pub target: TextureTarget,
    pub face: Option<u32>,
    pub is_proxy: bool,
}

impl ImageTarget {
    pub fn find(api: &Api, name: GLenum) -> Option<Self> {
        if (GL_TEXTURE_CUBE_MAP_POSITIVE_X..=GL_TEXTURE_CUBE_MAP_NEGATIVE_Z).contains(&name) {
            return Some(Self { target: Cube, face: Some(name - GL_TEXTURE_CUBE_MAP_POSITIVE_X), is_proxy: false });
        }
        let &(target, plain, ..) = TARGETS.iter().find(|row| name != GL_NONE && (row.1 == name || row.2 == name))?;
        let is_desktop_only = name != plain || matches!(target, D1 | D1Array | Rectangle);
        (!api.is_es() || !is_desktop_only).then_some(Self { target, face: None, is_proxy: name != plain })
    }

    /// Whether it names a whole, real texture.
    pub fn is_object(&self) -> bool {
        self.face.is_none() && !self.is_proxy
    }

    /// Whether it names all six faces of a real cube map.
    pub(super) fn is_whole_cube(&self) -> bool {
        self.target == Cube && self.is_object()
    }

    /// Whether its images can be given as pixels.
    pub(super) fn takes_pixels(&self) -> bool {
        self.target != Buffer && !self.target.is_multisample()
    }

    /// Direct state access sees a cube map as six layers.
    pub(super) fn dimensions(&self) -> Dimensions {
        if self.is_whole_cube() { Dimensions::Three } else { self.target.dimensions() }
    }

    pub(super) fn arrangement(&self) -> Arrangement {
        match self.dimensions() {
            Dimensions::Three => Arrangement::Volume,
            _ if self.target == D1Array => Arrangement::Rows,
            _ => Arrangement::Flat,
        }
    }
}

/// The texture that a command works on: the one bound to a target of the active unit, or one with a name.
#[derive(Clone, Copy)]
pub enum Which {
    Bound(GLenum),
    Named(TextureName),
}

impl Which {
    pub fn named(name: u32) -> Self {
        Self::Named(TextureName(name))
    }
}

impl Context {
    /// An existing texture, or `GL_INVALID_OPERATION`.
    pub fn texture(&self, name: TextureName) -> GlResult<Arc<Texture>> {
        self.shared.textures.lock().existing(name).cloned()
    }

    /// The texture and target that a command means, if the command `accepts` that target.
    pub(super) fn select_texture(
        &self,
        which: Which,
        accepts: impl Fn(&ImageTarget) -> bool,
    ) -> GlResult<(Arc<Texture>, ImageTarget)> {
        match which {
            Which::Bound(name) => {
                let found = ImageTarget::find(&self.api, name).filter(accepts);
                let found = found.ok_or_else(|| GlError::bad_enum("target for this command", name))?;
                Ok((self.textures.bound(self.textures.active_unit, found.target).clone(), found))
            }
            Which::Named(name) => {
                let texture = self.texture(name)?;
                let found = ImageTarget { target: texture.target, face: None, is_proxy: false };
                let kind = EnumName(texture.target.name());
                ensure!(accepts(&found), InvalidOperation, "{name} is a {kind}, which this command does not take");
                Ok((texture, found))
            }
        }
    }

    /// Like [`Self::select_texture`], for a command on the pixels of existing images.
    /// Only direct state access takes a whole cube map.
    pub(super) fn select_images(
        &self,
        which: Which,
        dimensions: Option<Dimensions>,
    ) -> GlResult<(Arc<Texture>, ImageTarget)> {
        self.select_texture(which, |found| {
            let is_refused = found.is_proxy || found.is_whole_cube() && matches!(which, Which::Bound(_));
            found.takes_pixels() && !is_refused && dimensions.is_none_or(|wanted| wanted == found.dimensions())
        })
    }
}
