//! The advanced blend equations, which a fragment shader must declare before they can be used with it.

/// GL ES 3.2 tables 15.3 and 15.4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdvancedBlend {
    Multiply,
    Screen,
    Overlay,
    Darken,
    Lighten,
    ColorDodge,
    ColorBurn,
    HardLight,
    SoftLight,
    Difference,
    Exclusion,
    Hue,
    Saturation,
    Color,
    Luminosity,
}

/// A set of [`AdvancedBlend`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlendSupport(u16);

impl BlendSupport {
    pub const ALL: Self = Self(u16::MAX);

    pub const fn of(equation: AdvancedBlend) -> Self {
        Self(1 << equation as u8)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, equation: AdvancedBlend) -> bool {
        self.union(Self::of(equation)) == self
    }
}
