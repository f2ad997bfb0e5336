//! Reads attributes and converts them to what a shader receives (GL 4.6 §10.3).

use crate::exec::shader::BufferView;
use crate::exec::state::{AttributeValue, ComponentType, Conversion, VertexFormat};
use half::f16;

/// The values of one attribute. Components past the end of `bytes` are zero.
#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub bytes: BufferView<'a>,
    /// The number of the element that `bytes` starts with.
    pub origin: u32,
    pub stride: u32,
    pub format: VertexFormat,
    /// How many instances share an element, or 0 if each vertex has its own.
    pub divisor: u32,
}

#[derive(Clone, Copy)]
pub enum AttributeData<'a> {
    Array(Array<'a>),
    Constant(AttributeValue),
}

impl AttributeData<'_> {
    /// One word of the attribute, for each of some vertices of one instance.
    #[inline]
    pub(super) fn read(&self, word: usize, vertices: &[u32], (instance, base_instance): (u32, u32), out: &mut [u32]) {
        match self {
            Self::Array(array) if array.divisor == 0 => array.read(word, vertices, out),
            Self::Array(array) => {
                let mut value = [0];
                array.read(word, &[base_instance.wrapping_add(instance / array.divisor)], &mut value);
                out.fill(value[0]);
            }
            Self::Constant(value) => out.fill(word_of(value, word)),
        }
    }
}

fn word_of(value: &AttributeValue, word: usize) -> u32 {
    let words: &[u32] = match value {
        AttributeValue::Float(floats) => bytemuck::cast_slice(floats),
        AttributeValue::Int(ints) => bytemuck::cast_slice(ints),
        AttributeValue::Uint(words) => words,
        AttributeValue::Double(doubles) => bytemuck::cast_slice(doubles),
    };
    words.get(word).copied().unwrap_or(0)
}

/// An integer component as the shader receives it. `one` stands for 1 if it is normalized (GL 4.6 §2.3.5.1).
#[inline]
fn from_integer(value: i64, one: i64, conversion: Conversion) -> u32 {
    match conversion {
        Conversion::Integer => value as u32,
        Conversion::Normalized => (value as f32 / one as f32).max(-1.0).to_bits(),
        Conversion::Float | Conversion::Double => (value as f32).to_bits(),
    }
}

impl Array<'_> {
    /// One word of what the shader receives, for each of some elements.
    pub fn read(&self, word: usize, elements: &[u32], out: &mut [u32]) {
        let VertexFormat { component_type, components, bgra, conversion } = self.format;
        let words = usize::from(components) * if conversion == Conversion::Double { 2 } else { 1 };
        if word >= words {
            let absent = match conversion {
                Conversion::Integer => AttributeValue::Int([0, 0, 0, 1]),
                Conversion::Double => AttributeValue::Double([0.0, 0.0, 0.0, 1.0]),
                Conversion::Float | Conversion::Normalized => AttributeValue::Float([0.0, 0.0, 0.0, 1.0]),
            };
            return out.fill(word_of(&absent, word));
        }
        let component = if bgra && word < 3 { 2 - word } else { word };
        macro_rules! integers {
            ($Integer:ty) => {
                self.gather(component, elements, out, |bytes| {
                    from_integer(<$Integer>::from_ne_bytes(bytes).into(), <$Integer>::MAX.into(), conversion)
                })
            };
        }
        match component_type {
            ComponentType::F32 => self.gather_words(component, elements, out),
            ComponentType::F64 if conversion == Conversion::Double => self.gather_words(word, elements, out),
            ComponentType::F64 => {
                self.gather(component, elements, out, |bytes| (f64::from_ne_bytes(bytes) as f32).to_bits())
            }
            ComponentType::F16 => {
                self.gather(component, elements, out, |bytes| f16::from_ne_bytes(bytes).to_f32().to_bits())
            }
            ComponentType::Fixed => {
                self.gather(component, elements, out, |bytes| (i32::from_ne_bytes(bytes) as f32 / 65536.0).to_bits())
            }
            ComponentType::I8 => integers!(i8),
            ComponentType::U8 => integers!(u8),
            ComponentType::I16 => integers!(i16),
            ComponentType::U16 => integers!(u16),
            ComponentType::I32 => integers!(i32),
            ComponentType::U32 => integers!(u32),
            ComponentType::PackedI10I10I10I2 | ComponentType::PackedU10U10U10U2 => {
                let (width, signed) =
                    (if component == 3 { 2 } else { 10 }, component_type == ComponentType::PackedI10I10I10I2);
                self.gather(0, elements, out, |bytes| {
                    let high = u32::from_ne_bytes(bytes) << (32 - width - 10 * component);
                    let value = if signed { i64::from(high.cast_signed()) } else { i64::from(high) } >> (32 - width);
                    from_integer(value, (1 << (width - usize::from(signed))) - 1, conversion)
                });
            }
            // These floats are halves without the sign and the lowest bits.
            ComponentType::PackedF11F11F10 => self.gather(0, elements, out, |bytes| {
                let bits = u32::from_ne_bytes(bytes);
                let half = if component == 2 { bits >> 22 << 5 } else { (bits >> (11 * component) & 0x7ff) << 4 };
                f16::from_bits(half as u16).to_f32().to_bits()
            }),
        }
    }

    /// Copies the `part`th word of each element.
    fn gather_words(&self, part: usize, elements: &[u32], out: &mut [u32]) {
        let (view, origin, stride) = (self.bytes, self.origin, self.stride as usize);
        if !stride.is_multiple_of(4) || view.word_len() == 0 {
            return self.gather(part, elements, out, u32::from_ne_bytes);
        }
        for (slot, element) in out.iter_mut().zip(elements) {
            *slot = view.word(element.wrapping_sub(origin) as usize * (stride / 4) + part);
        }
    }

    /// Converts the `part`th group of `N` bytes of each element.
    #[inline]
    fn gather<const N: usize>(&self, part: usize, elements: &[u32], out: &mut [u32], convert: impl Fn([u8; N]) -> u32) {
        let (view, origin, stride) = (self.bytes, self.origin, self.stride as usize);
        for (slot, element) in out.iter_mut().zip(elements) {
            let mut bytes = [0; N];
            view.read_bytes(element.wrapping_sub(origin) as usize * stride + part * N, &mut bytes);
            *slot = convert(bytes);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ComponentType::*;
    use Conversion::{Float, Normalized};

    #[test]
    fn components_are_converted_and_completed() {
        let packed = (0x1ff_u32 | 0x200 << 10 | 2 << 30).to_ne_bytes();
        let small_floats = (0x3c0_u32 | 0x400 << 11 | 0x1c0 << 22).to_ne_bytes();
        let rows: [(_, _, _, _, &[u8], _); 7] = [
            (I8, 2, false, Normalized, &[0x80, 0x7f], [-1.0, 1.0, 0.0, 1.0]),
            (U8, 4, true, Normalized, &[255, 0, 51, 0], [0.2, 0.0, 1.0, 0.0]),
            (Fixed, 1, false, Normalized, &0x1_8000_u32.to_ne_bytes(), [1.5, 0.0, 0.0, 1.0]),
            (PackedI10I10I10I2, 4, false, Float, &packed, [511.0, -512.0, 0.0, -2.0]),
            (PackedI10I10I10I2, 4, true, Normalized, &packed, [0.0, -1.0, 1.0, -1.0]),
            (PackedF11F11F10, 3, false, Float, &small_floats, [1.0, 2.0, 0.5, 1.0]),
            (F32, 4, false, Float, &2.5_f32.to_ne_bytes(), [2.5, 0.0, 0.0, 0.0]),
        ];
        for (component_type, components, bgra, conversion, bytes, expected) in rows {
            let format = VertexFormat { component_type, components, bgra, conversion };
            let array = Array { bytes: BufferView::read_only(bytes), origin: 3, stride: 16, format, divisor: 0 };
            let mut words = [0; 4];
            words.chunks_mut(1).enumerate().for_each(|(word, out)| array.read(word, &[3], out));
            assert_eq!(words.map(f32::from_bits), expected, "{format:?}");
        }
    }
}
