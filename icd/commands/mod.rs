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

/// As [`commands`], for a command that writes as many values as its answer has. The row returns them.
macro_rules! answers {
    ($($(|)? $($name:ident)|+ ($($parameter:pat_param),+ $(,)?) => $body:expr;)*) => {
        $(answers!(@each [$($name)+] ($($parameter,)+) { $body });)*
    };
    (@each [$($name:ident)+] $parameters:tt $body:tt) => {$(
        #[allow(non_snake_case, reason = "named as in C")]
        #[inline(always)]
        pub fn $name(
            $parameters: $crate::icd::commands::signatures::parameters::$name<'_>,
        ) -> $crate::gl::GlResult<impl ExactSizeIterator<Item = $crate::icd::commands::signatures::answers::$name>> $body
    )+};
}

/// The types of each row, generated from gl.xml and the table.
#[allow(non_camel_case_types, reason = "named as in C")]
mod signatures {
    use crate::gl::draw::ClientArrays;
    use crate::gl::{Context, GlResult};
    use crate::icd::pointer::*;

    include!(concat!(env!("OUT_DIR"), "/signatures.rs"));
}

mod assembly;
mod attribute;
mod buffer;
mod compute;
mod context;
mod debug;
mod draw;
mod egl_image;
mod es1;
mod evaluator;
mod feedback;
mod framebuffer;
mod get;
mod immediate;
mod introspection;
mod legacy;
mod lighting;
mod matrix;
mod pixels;
mod program;
mod query;
mod state;
mod sync;
mod texture;
mod texture_image;
mod uniform;
mod vertex_array;

pub use assembly::*;
pub use attribute::*;
pub use buffer::*;
pub use compute::*;
pub use context::*;
pub use debug::*;
pub use draw::*;
pub use egl_image::*;
pub use es1::*;
pub use evaluator::*;
pub use feedback::*;
pub use framebuffer::*;
pub use get::*;
pub use immediate::*;
pub use introspection::*;
pub use legacy::*;
pub use lighting::*;
pub use matrix::*;
pub use pixels::*;
pub use program::*;
pub use query::*;
pub use state::*;
pub use sync::*;
pub use texture::*;
pub use texture_image::*;
pub use uniform::*;
pub use vertex_array::*;
