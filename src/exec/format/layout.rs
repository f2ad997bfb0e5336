//! Where the components of an uncompressed texel lie, and the row codec that follows from that.

use super::channel::{self, Encoding, all_ones};
use super::{MAX_ELEMENT_BYTES, Texel};

/// One component's bits within a little-endian texel. It never crosses a 32-bit boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub offset: u8,
    /// Zero if the component is absent.
    pub bits: u8,
    pub encoding: Encoding,
}

impl Field {
    pub const ABSENT: Self = Self::new(0, 0, Encoding::Unorm);

    pub const fn new(offset: u8, bits: u8, encoding: Encoding) -> Self {
        Self { offset, bits, encoding }
    }

    fn word_and_shift(self) -> (usize, u32) {
        (usize::from(self.offset / 32), u32::from(self.offset % 32))
    }
}

/// The fields of a texel, in the order of a [`Texel`]'s components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    bytes: u8,
    pub fields: [Field; 4],
}

const RGBA8: Layout = Layout::array([true; 4], 8, Encoding::Unorm);
const RGB8: Layout = Layout::array([true, true, true, false], 8, Encoding::Unorm);
const RGB32F: Layout = Layout::array([true, true, true, false], 32, Encoding::Float);
const RGBA32F: Layout = Layout::array([true; 4], 32, Encoding::Float);

impl Layout {
    pub const fn new(bytes: u8, fields: [Field; 4]) -> Self {
        Self { bytes, fields }
    }

    /// Components of one size, in order. Three narrow ones are padded to four, so that texels stay aligned.
    pub(super) const fn array(present: [bool; 4], bits: u8, encoding: Encoding) -> Self {
        let mut fields = [Field::ABSENT; 4];
        let (mut component, mut count) = (0, 0);
        while component < 4 {
            if present[component] {
                let is_linear_alpha = component == 3 && matches!(encoding, Encoding::Srgb);
                fields[component] =
                    Field::new(count * bits, bits, if is_linear_alpha { Encoding::Unorm } else { encoding });
                count += 1;
            }
            component += 1;
        }
        Self::new(if count == 3 && bits < 32 { 4 } else { count } * (bits / 8), fields)
    }

    pub const fn bytes(&self) -> usize {
        self.bytes as usize
    }

    /// The encoding of the first stored component.
    pub fn encoding(&self) -> Encoding {
        self.fields.iter().find(|field| field.bits != 0).map_or(Encoding::Unorm, |field| field.encoding)
    }

    /// The bits of a stored texel that belong to the chosen components.
    pub fn mask(&self, components: [bool; 4]) -> [u8; MAX_ELEMENT_BYTES] {
        let chosen = self.fields.iter().zip(components).filter(|(field, chosen)| field.bits != 0 && *chosen);
        let mask =
            chosen.fold(0u128, |mask, (field, _)| mask | u128::from(all_ones(field.bits.into())) << field.offset);
        let exponent = if self.encoding() == Encoding::SharedExponent && mask != 0 { 31 << 27 } else { 0 };
        (mask | exponent).to_le_bytes()
    }

    /// Decodes the texel at the start of `bytes`. Absent components read as (0, 0, 0, 1).
    #[inline]
    pub fn decode(&self, bytes: &[u8]) -> Texel {
        let mut words = [0u32; 4];
        bytemuck::bytes_of_mut(&mut words)[..self.bytes()].copy_from_slice(&bytes[..self.bytes()]);
        self.decode_words(words.map(u32::from_le))
    }

    /// Decodes a texel that has been loaded as 32-bit words.
    #[inline]
    pub fn decode_words(&self, words: [u32; 4]) -> Texel {
        let encoding = self.encoding();
        if encoding == Encoding::SharedExponent {
            return Texel::from_floats(channel::decode_shared_exponent(words[0]));
        }
        let mut texel = [0, 0, 0, if encoding.is_integer() { 1 } else { 1f32.to_bits() }];
        for (value, field) in texel.iter_mut().zip(self.fields).filter(|(_, field)| field.bits != 0) {
            let ((word, shift), bits) = (field.word_and_shift(), u32::from(field.bits));
            *value = field.encoding.decode((words[word] >> shift) & all_ones(bits), bits);
        }
        Texel(texel)
    }

    /// The stored form of `texel`, in the first [`Self::bytes`] bytes. Values out of range are clamped.
    #[inline]
    pub fn encode(&self, texel: Texel) -> [u8; MAX_ELEMENT_BYTES] {
        let mut words = [0u32; 4];
        if self.fields[0].encoding == Encoding::SharedExponent {
            words[0] = channel::encode_shared_exponent(texel.floats());
        } else {
            for (value, field) in texel.0.into_iter().zip(self.fields).filter(|(_, field)| field.bits != 0) {
                let (word, shift) = field.word_and_shift();
                words[word] |= field.encoding.encode(value, field.bits.into()) << shift;
            }
        }
        bytemuck::cast(words.map(u32::to_le))
    }

    pub fn decode_row(&self, bytes: &[u8], texels: &mut [Texel]) {
        if *self == RGBA8 || *self == RGB8 {
            let opaque = if *self == RGB8 { 255 << 24 } else { 0 };
            for (texel, stored) in texels.iter_mut().zip(bytes.as_chunks::<4>().0) {
                let [red, green, blue, alpha] = (u32::from_le_bytes(*stored) | opaque).to_le_bytes();
                let value = |code: u8| (f32::from(code) / 255.0).to_bits();
                *texel = Texel([value(red), value(green), value(blue), value(alpha)]);
            }
        } else if *self == RGBA32F {
            for (texel, stored) in texels.iter_mut().zip(bytes.as_chunks::<16>().0) {
                *texel = Texel(bytemuck::cast(*stored));
            }
        } else {
            for (texel, stored) in texels.iter_mut().zip(bytes.chunks_exact(self.bytes())) {
                *texel = self.decode(stored);
            }
        }
    }

    pub fn encode_row(&self, texels: &[Texel], bytes: &mut [u8]) {
        if *self == RGBA8 {
            for (texel, stored) in texels.iter().zip(bytes.as_chunks_mut::<4>().0) {
                *stored = texel.floats().map(|value| (value * 255.0 + 0.5) as u8);
            }
        } else if *self == RGBA32F {
            for (texel, stored) in texels.iter().zip(bytes.as_chunks_mut::<16>().0) {
                *stored = bytemuck::cast(texel.0);
            }
        } else if *self == RGB32F {
            for (Texel([red, green, blue, _]), stored) in texels.iter().zip(bytes.as_chunks_mut::<12>().0) {
                *stored = bytemuck::cast([*red, *green, *blue]);
            }
        } else {
            for (texel, stored) in texels.iter().zip(bytes.chunks_exact_mut(self.bytes())) {
                stored.copy_from_slice(&self.encode(*texel)[..self.bytes()]);
            }
        }
    }

    /// Whether every component of both layouts is a normalized byte, so that [`Self::shuffle_row`] applies.
    pub fn can_shuffle_to(&self, target: &Self) -> bool {
        let is_byte =
            |field: &Field| field.encoding == Encoding::Unorm && field.bits == 8 && field.offset.is_multiple_of(8);
        self.fields.iter().chain(&target.fields).all(|field| field.bits == 0 || is_byte(field))
    }

    /// Converts a row between orders of normalized bytes, such as RGB, RGBA and BGRA, without decoding it.
    pub fn shuffle_row(&self, source: &[u8], target_layout: &Self, target: &mut [u8]) {
        for (component, (from, to)) in self.fields.iter().zip(target_layout.fields).enumerate() {
            if to.bits == 0 {
                continue;
            }
            let slots =
                target.chunks_exact_mut(target_layout.bytes()).map(|texel| &mut texel[usize::from(to.offset / 8)]);
            if from.bits == 0 {
                slots.for_each(|slot| *slot = if component == 3 { 255 } else { 0 });
            } else {
                let texels = source.chunks_exact(self.bytes());
                slots.zip(texels).for_each(|(slot, texel)| *slot = texel[usize::from(from.offset / 8)]);
            }
        }
    }
}
