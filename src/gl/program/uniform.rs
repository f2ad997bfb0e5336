//! Setting and reading the uniforms of the default block (GL 4.6 §7.6.1 and §7.14).

use super::Executable;
use super::objects::ProgramName;
use crate::gl::{Context, GlResult, ensure, error};
use crate::glsl::limits;
use crate::glsl::types::{Basic, Opaque, Scalar};
use crate::link::table::{Leaf, Location, Uniform};
use bytemuck::Pod;
use smallvec::SmallVec;

/// A C type that uniform commands take and return.
pub trait Component: Pod {
    const SCALAR: Scalar;
    /// Converts as state queries do (GL 4.6 §2.2.2).
    fn nearest(value: f64) -> Self;
    /// The same for a 64-bit integer, which an `f64` cannot hold.
    fn nearest_to_integer(value: i128) -> Self;
}

macro_rules! components {
    ($($Type:ty, $scalar:ident, $nearest:expr;)*) => {$(
        impl Component for $Type {
            const SCALAR: Scalar = Scalar::$scalar;
            fn nearest(value: f64) -> Self {
                $nearest(value) as $Type
            }

            fn nearest_to_integer(value: i128) -> Self {
                value.clamp(<$Type>::MIN as i128, <$Type>::MAX as i128) as $Type
            }
        }
    )*};
}

components! {
    i32, Int, f64::round;
    u32, Uint, f64::round;
    i64, Int64, f64::round;
    u64, Uint64, f64::round;
    f32, Float, f64::from;
    f64, Double, f64::from;
}

/// The values of one `glUniform*` call.
#[derive(Clone, Copy)]
pub struct UniformData<'a> {
    /// The type that the command's name says.
    ty: Basic,
    /// Matrices come by row.
    transpose: bool,
    words: &'a [u32],
}

impl<'a> UniformData<'a> {
    /// `values` holds whole elements of `columns` by `rows`; a vector is one column.
    pub fn new<T: Component>(columns: u8, rows: u8, transpose: bool, values: &'a [T]) -> Self {
        Self { ty: Basic { scalar: T::SCALAR, columns, rows }, transpose, words: bytemuck::cast_slice(values) }
    }

    fn element_words(self) -> usize {
        Leaf::Basic(self.ty).words() as usize
    }

    fn suits(self, leaf: Leaf) -> bool {
        match leaf {
            Leaf::Basic(basic) if basic.scalar == Scalar::Bool => {
                self.ty.scalar.words() == 1 && self.ty.with_scalar(Scalar::Bool) == basic
            }
            Leaf::Basic(basic) => basic == self.ty,
            Leaf::Opaque(_) => self.ty == Basic::vector(Scalar::Int, 1),
        }
    }

    /// The word that belongs at `at` when matrices are stored by column.
    #[inline]
    fn word(self, at: usize) -> u32 {
        if !self.transpose {
            return self.words[at];
        }
        let (columns, rows, width) = (self.ty.columns as usize, self.ty.rows as usize, self.ty.scalar.words() as usize);
        let inside = at % self.element_words();
        let (column, row) = (inside / width / rows, inside / width % rows);
        self.words[at - inside + (row * columns + column) * width + inside % width]
    }
}

/// An active element of a uniform.
struct Slot<'a> {
    uniform: &'a Uniform,
    name: &'a str,
    /// Elements from this one to the end.
    remaining: usize,
    first_word: usize,
}

impl Executable {
    /// `None` for a location that is set aside for something inactive.
    #[inline]
    fn slot(&self, location: i32) -> GlResult<Option<Slot<'_>>> {
        let table = self.table();
        match u32::try_from(location).map_or(Location::Free, |location| table.location(location)) {
            Location::Free => Err(error!(InvalidOperation, "the program has no uniform at location {location}")),
            Location::Inactive => Ok(None),
            Location::Active { uniform: index, element } => {
                let (uniform, name) = (&table.uniforms[index as usize], table.uniforms.names().name(index as usize));
                Ok(uniform.word_offset.map(|offset| Slot {
                    uniform,
                    name,
                    remaining: (uniform.array_size - element) as usize,
                    first_word: (offset + element * uniform.ty.words()) as usize,
                }))
            }
        }
    }

    fn set_uniform(&self, location: i32, data: UniformData, is_es: bool) -> GlResult {
        let slot = if location == -1 { None } else { self.slot(location)? };
        let Some(Slot { uniform, name, remaining, first_word }) = slot else { return Ok(()) };
        ensure!(
            data.suits(uniform.ty),
            InvalidOperation,
            "location {location} is `{name}`, {}",
            with_article(uniform.ty)
        );
        let is_single = data.words.len() <= data.element_words();
        ensure!(
            is_single || uniform.is_array,
            InvalidOperation,
            "location {location} is `{name}`, which is not an array"
        );
        // Values past the end of the array are ignored.
        let length = data.words.len().min(remaining * data.element_words());
        if let Leaf::Opaque(opaque) = uniform.ty {
            check_units(opaque, name, &data.words[..length], is_es)?;
        }
        let is_bool = matches!(uniform.ty, Leaf::Basic(Basic { scalar: Scalar::Bool, .. }));
        for at in 0..length {
            let word = match (is_bool, data.ty.scalar) {
                (false, _) => data.word(at),
                (true, Scalar::Float) => (f32::from_bits(data.word(at)) != 0.0).into(),
                (true, _) => (data.word(at) != 0).into(),
            };
            self.set_word(first_word + at, word);
        }
        Ok(())
    }

    fn number<T: Component>(&self, scalar: Scalar, offset: usize) -> T {
        let word = self.word(offset);
        let pair = || u64::from(self.word(offset + 1)) << 32 | u64::from(word);
        match scalar {
            Scalar::Bool | Scalar::Uint => T::nearest(word.into()),
            Scalar::Int => T::nearest(word.cast_signed().into()),
            Scalar::Float => T::nearest(f32::from_bits(word).into()),
            Scalar::Int64 => T::nearest_to_integer(pair().cast_signed().into()),
            Scalar::Uint64 => T::nearest_to_integer(pair().into()),
            Scalar::Double => T::nearest(f64::from_bits(pair())),
        }
    }
}

fn with_article(leaf: Leaf) -> String {
    let name = leaf.to_string();
    format!("{} {name}", if name.starts_with(['a', 'i']) { "an" } else { "a" })
}

fn check_units(opaque: Opaque, name: &str, units: &[u32], is_es: bool) -> GlResult {
    let limit = match opaque {
        Opaque::Sampler(_) => limits::COMBINED_TEXTURE_IMAGE_UNITS,
        Opaque::Image(_) if !is_es => limits::IMAGE_UNITS,
        _ => return Err(error!(InvalidOperation, "only its layout qualifier can bind `{name}`")),
    };
    match units.iter().find(|&&unit| unit >= limit) {
        Some(unit) => {
            Err(error!(InvalidValue, "unit {} for `{name}` is not from 0 to {}", unit.cast_signed(), limit - 1))
        }
        None => Ok(()),
    }
}

impl Context {
    /// `glProgramUniform*`, or `glUniform*` with no program.
    #[inline(never)]
    pub fn set_uniform(&mut self, program: Option<ProgramName>, location: i32, data: UniformData) -> GlResult {
        let (is_es, version) = (self.api.is_es(), self.api.version);
        ensure!(
            !(data.transpose && is_es && version < (3, 0)),
            InvalidValue,
            "OpenGL ES 2.0 cannot transpose a matrix"
        );
        let executable = match program {
            Some(name) => self.executable(name)?,
            None => self.programs.uniform_target()?,
        };
        executable.set_uniform(location, data, is_es)
    }

    /// How many elements decide what setting a location does: those up to an array's end, or the two that are one
    /// too many for anything else.
    pub fn uniform_elements(&mut self, program: Option<ProgramName>, location: i32) -> usize {
        let executable = match program {
            Some(name) => self.executable(name),
            None => self.programs.uniform_target(),
        };
        let slot = executable.ok().filter(|_| location != -1).and_then(|executable| executable.slot(location).ok()?);
        slot.map_or(0, |slot| if slot.uniform.is_array { slot.remaining } else { 2 })
    }

    /// `glGetnUniform*`: one element, if it fits in `capacity` bytes.
    pub fn uniform<T: Component>(
        &mut self,
        program: ProgramName,
        location: i32,
        capacity: i32,
    ) -> GlResult<SmallVec<[T; 16]>> {
        let executable = self.executable(program)?;
        let slot = executable.slot(location)?;
        let slot = slot.ok_or_else(|| error!(InvalidOperation, "the uniform at location {location} is not active"))?;
        let ty = if let Leaf::Basic(basic) = slot.uniform.ty { basic } else { Basic::vector(Scalar::Int, 1) };
        let size = ty.components() as usize * size_of::<T>();
        ensure!(
            size as i32 <= capacity,
            InvalidOperation,
            "`{}` needs {size} bytes, and there is room for {capacity}",
            slot.name
        );
        let offsets = (0..ty.components()).map(|component| slot.first_word + (component * ty.scalar.words()) as usize);
        Ok(offsets.map(|offset| executable.number(ty.scalar, offset)).collect())
    }
}
