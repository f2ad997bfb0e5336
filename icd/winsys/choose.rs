//! How EGL and GLX match a config's attributes with what an application wants.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    AtLeast,
    Exact,
    Mask,
    Ignored,
}

/// `EGL_DONT_CARE` and `GLX_DONT_CARE`.
pub const DONT_CARE: i32 = -1;

impl Rule {
    pub fn accepts(self, value: i32, wanted: i32) -> bool {
        match self {
            _ if wanted == DONT_CARE => true,
            Self::AtLeast => value >= wanted,
            Self::Exact => value == wanted,
            Self::Mask => value & wanted == wanted,
            Self::Ignored => true,
        }
    }
}

/// The value that an attribute list gives a name. The last one counts.
pub fn given(list: &[[i32; 2]], name: i32) -> Option<i32> {
    list.iter().rfind(|pair| pair[0] == name).map(|pair| pair[1])
}
