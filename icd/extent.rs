//! How much memory a pointer stands for, by the table in `build/table/`. A [`Place`] is that of another argument.

use super::pointer::Count;
use super::word::Word;
use crate::exec::image::Extent;
use crate::gl::enums::*;
use crate::gl::framebuffer::ClearValue;
use crate::gl::legacy::{STIPPLE, Spacing, control_values, list_name_bytes};
use crate::gl::pixels::{Arrangement, ClientFormat, PixelStore, PixelType, checked_map_size};
use crate::gl::state::lighting_parameter_shape;
use crate::gl::texture::{Which, value_count};
use crate::gl::{Context, GlResult};

pub type Place = u8;

/// A count of elements.
#[derive(Clone, Copy)]
pub enum Length {
    Count(u8),
    /// An argument, times a factor.
    Times(Place, u8),
    /// By the command's [`Measure`].
    Measured,
}

/// A count that depends on an enum, or on the context's state.
#[derive(Clone, Copy)]
pub enum Measure {
    /// The values of the parameter that an argument names.
    Values(Place, Family),
    ListNames {
        count: Place,
        kind: Place,
    },
    /// One pixel of a format and a type.
    Pixel([Place; 2]),
    Pixels(Direction, Sizes, [Place; 2]),
    Blocks {
        sizes: Sizes,
        format: Place,
        bytes: Place,
    },
    Bitmap(Sizes),
    Stipple(Direction),
    /// Of an evaluator's target, by the stride of each axis and the order that follows it.
    ControlPoints(Place, Place, Option<Place>),
    /// The entries that a pixel map is given, by its name and their count.
    NewPixelMap(Place, Place),
    PixelMap(Place),
    /// All of a target's level, as a format and a type, or else compressed.
    TextureImage([Place; 2], Option<[Place; 2]>),
}

#[derive(Clone, Copy)]
pub enum Family {
    ClearValue,
    FixedFunction,
    Patch,
    Point,
    Texture,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Pack,
    Unpack,
}

/// The width, and as many of the height and the depth as follow it.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub first: Place,
    pub axes: u8,
}

impl Family {
    fn values(self, name: GLenum) -> usize {
        match (self, name) {
            (Self::ClearValue, _) => ClearValue::count(name),
            (Self::FixedFunction, _) => lighting_parameter_shape(name).0,
            (Self::Patch, GL_PATCH_DEFAULT_OUTER_LEVEL) => 4,
            (Self::Patch, GL_PATCH_DEFAULT_INNER_LEVEL) => 2,
            (Self::Patch, _) => 0,
            (Self::Point, GL_POINT_DISTANCE_ATTENUATION) => 3,
            (Self::Point, _) => 1,
            (Self::Texture, _) => value_count(name),
        }
    }
}

impl Direction {
    fn store(self, gl: &Context) -> &PixelStore {
        match self {
            Self::Pack => &gl.pixel_stores.pack,
            Self::Unpack => &gl.pixel_stores.unpack,
        }
    }
}

impl Sizes {
    fn extent(self, words: &[u64]) -> GlResult<Extent> {
        let size = |axis| if axis < self.axes { argument::<i32>(words, self.first + axis).checked() } else { Ok(1) };
        Ok(Extent::new(size(0)? as u32, size(1)? as u32, size(2)? as u32))
    }

    fn arrangement(self) -> Arrangement {
        if self.axes == 3 { Arrangement::Volume } else { Arrangement::Flat }
    }
}

fn argument<T: Word>(words: &[u64], place: Place) -> T {
    T::from_word(words[usize::from(place)])
}

fn pixel_type(words: &[u64], [format, data_type]: [Place; 2]) -> PixelType {
    PixelType { format: argument(words, format), data_type: argument(words, data_type) }
}

impl Measure {
    /// Whether the pointer is an offset while a pixel unpack buffer is bound.
    pub fn is_unpacked(self) -> bool {
        use Direction::Unpack;
        matches!(
            self,
            Self::Pixels(Unpack, ..)
                | Self::Blocks { .. }
                | Self::Bitmap(_)
                | Self::Stipple(Unpack)
                | Self::NewPixelMap(..)
        )
    }

    /// The count of elements. Arguments that describe no memory give none: the command itself says what is wrong.
    #[inline(never)]
    pub fn take(self, gl: &Context, words: &[u64]) -> i64 {
        self.count(gl, words).map_or(0, |count| count as i64)
    }

    /// The size of the machine type that unpacked pixels are made of.
    pub fn unit_bytes(self, gl: &Context, words: &[u64]) -> usize {
        let Self::Pixels(.., places) = self else { return 1 };
        ClientFormat::with_indices(&gl.api, pixel_type(words, places)).map_or(1, |client| client.unit_bytes)
    }

    fn count(self, gl: &Context, words: &[u64]) -> GlResult<usize> {
        let client = |places| ClientFormat::with_indices(&gl.api, pixel_type(words, places));
        let unpack = &gl.pixel_stores.unpack;
        Ok(match self {
            Self::Values(name, family) => family.values(argument(words, name)),
            Self::ListNames { count, kind } => {
                argument::<i32>(words, count).checked()? * list_name_bytes(argument(words, kind))?
            }
            Self::Pixel(places) => client(places)?.layout.bytes(),
            Self::Pixels(direction, sizes, places) => {
                direction.store(gl).address(&client(places)?, sizes.extent(words)?, sizes.arrangement())?.size
            }
            Self::Blocks { bytes, .. } if !unpack.addresses_blocks() => argument::<i32>(words, bytes).checked()?,
            Self::Blocks { sizes, format, .. } => {
                let format = gl.compressed_format(argument(words, format))?.format;
                unpack.address_blocks(format, sizes.extent(words)?, sizes.arrangement())?.size
            }
            Self::Bitmap(sizes) => unpack.address_bits(sizes.extent(words)?)?.size,
            Self::Stipple(direction) => direction.store(gl).address_bits(STIPPLE)?.size,
            Self::ControlPoints(target, u, v) => {
                let spacing =
                    |place: Place| Spacing { stride: argument(words, place), order: argument(words, place + 1) };
                control_values(argument(words, target), &Vec::from_iter([u].into_iter().chain(v).map(spacing)))?
            }
            Self::NewPixelMap(map, size) => checked_map_size(argument(words, map), argument(words, size))?,
            Self::PixelMap(map) => gl.legacy.pixel_maps.size(argument(words, map))?,
            Self::TextureImage([target, level], places) => gl.packed_image_size(
                Which::Bound(argument(words, target)),
                argument(words, level),
                places.map(|places| pixel_type(words, places)),
            )?,
        })
    }
}
