//! The implemented GL commands, by subject. The parent module describes how to add one.

/// Defines a function for each named command, which takes the context and the arguments as one tuple. See the parent
/// module.
macro_rules! commands {
    ($($(|)? $($name:ident)|+ ($($parameter:pat_param),+ $(,)?) => $body:expr;)*) => {
        $(commands!(@each [$($name)+] ($($parameter,)+) { $body });)*
    };
    (@each [$($name:ident)+] $parameters:tt $body:tt) => {$(
        #[allow(non_snake_case, reason = "named as in C")]
        #[inline(always)]
        pub fn $name(
            $parameters: $crate::icd::commands::signatures::parameters::$name<'_>,
        ) -> $crate::icd::commands::signatures::results::$name $body
    )+};
}

/// The types of each row, generated from gl.xml.
#[allow(non_camel_case_types, reason = "named as in C")]
mod signatures {
    use crate::gl::{Context, GlResult};
    use crate::icd::pointer::*;

    include!(concat!(env!("OUT_DIR"), "/signatures.rs"));
}

pub mod attribute;
pub mod buffer;
pub mod compute;
pub mod context;
pub mod debug;
pub mod draw;
pub mod feedback;
pub mod framebuffer;
pub mod get;
pub mod immediate;
pub mod introspection;
pub mod legacy;
pub mod lighting;
pub mod matrix;
pub mod pixels;
pub mod program;
pub mod query;
pub mod state;
pub mod sync;
pub mod texture;
pub mod texture_image;
pub mod uniform;
pub mod vertex_array;
