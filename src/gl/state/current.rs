//! Current vertex attribute values (GL 4.6 §10.2).

use super::Named;
use crate::exec::state::{AttributeValue, ComponentType};
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GLenum, GlError, GlResult, Profile, ensure};
use std::ops::{Index, IndexMut};

#[derive(Clone)]
pub struct CurrentValues([AttributeValue; Slot::COUNT]);

impl Default for CurrentValues {
    fn default() -> Self {
        let mut values = Self([AttributeValue::Float([0.0, 0.0, 0.0, 1.0]); _]);
        values[Slot::NORMAL] = AttributeValue::Float([0.0, 0.0, 1.0, 1.0]);
        for slot in [Slot::COLOR, Slot::COLOR_INDEX, Slot::EDGE_FLAG] {
            values[slot] = AttributeValue::Float([1.0; 4]);
        }
        values
    }
}

impl Index<Slot> for CurrentValues {
    type Output = AttributeValue;

    fn index(&self, slot: Slot) -> &AttributeValue {
        &self.0[slot.index()]
    }
}

impl IndexMut<Slot> for CurrentValues {
    fn index_mut(&mut self, slot: Slot) -> &mut AttributeValue {
        &mut self.0[slot.index()]
    }
}

/// A number that a command takes for a component of an attribute.
pub trait Component: Copy + Into<f64> {
    /// What stands for 1 in a normalized value.
    const ONE: Option<f64>;

    fn plain(self) -> f32 {
        self.into() as f32
    }

    /// An integer's range becomes [0, 1] or [-1, 1] (GL 4.6 §2.3.5.1). A float stays as it is.
    fn normalized(self) -> f32 {
        Self::ONE.map_or(self.into(), |one| (self.into() / one).max(-1.0)) as f32
    }
}

macro_rules! components {
    ($($Integer:ty),*) => {$(
        impl Component for $Integer {
            const ONE: Option<f64> = Some(<$Integer>::MAX as f64);
        }
    )*};
}

components!(i8, u8, i16, u16, i32, u32);

impl Component for f32 {
    const ONE: Option<f64> = None;
}

impl Component for f64 {
    const ONE: Option<f64> = None;
}

/// The first `N` components of a value that a `gl*P*ui` command takes.
#[inline(never)]
pub fn unpack_attribute<const N: usize>(type_name: GLenum, normalized: bool, bits: u32) -> GlResult<[f32; N]> {
    let field = |index: usize, signed: bool| {
        let width = if index == 3 { 2 } else { 10 };
        let high = bits << (32 - width - 10 * index);
        let value = if signed { (high as i32 >> (32 - width)) as f32 } else { (high >> (32 - width)) as f32 };
        let one = ((1 << (width - usize::from(signed))) - 1) as f32;
        if normalized { (value / one).max(-1.0) } else { value }
    };
    // These floats are halves without the sign and the lowest bits.
    let small_float = |index: usize| {
        let half = if index == 2 { bits >> 22 << 5 } else { (bits >> (11 * index) & 0x7ff) << 4 };
        half::f16::from_bits(half as u16).to_f32()
    };
    match ComponentType::named(type_name)? {
        ComponentType::PackedI10I10I10I2 => Ok(std::array::from_fn(|index| field(index, true))),
        ComponentType::PackedU10U10U10U2 => Ok(std::array::from_fn(|index| field(index, false))),
        ComponentType::PackedF11F11F10 if N < 4 => Ok(std::array::from_fn(small_float)),
        _ => Err(GlError::bad_enum("packed type for this command", type_name)),
    }
}

impl Context {
    #[inline(never)]
    pub fn set_current_value(&mut self, slot: Slot, value: AttributeValue) -> GlResult {
        if self.primitive.is_some() && self.gather_attribute(slot, &value) {
            return Ok(());
        }
        self.state.current[slot] = value;
        self.track_color();
        Ok(())
    }

    pub(in crate::gl) fn current_generic_value(&self, slot: Slot) -> GlResult<AttributeValue> {
        let is_position = slot == Slot::FIRST_GENERIC && self.api.profile == Profile::Compatibility;
        ensure!(!is_position, InvalidOperation, "attribute 0 has no current value in the compatibility profile");
        Ok(self.state.current[slot])
    }
}
