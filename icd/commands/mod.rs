//! The implemented GL commands, by subject. The parent module describes how to add one.

/// Defines the handler of each named command. See the parent module.
macro_rules! commands {
    ($($(|)? $($name:ident)|+ ($($parameter:pat_param),+ $(,)?) => $body:expr;)*) => {
        $(commands!(@each [$($name)+] (|$($parameter),+| $body));)*
    };
    (@each [$($name:ident)+] $handler:tt) => {
        $(commands!(@one $name $handler);)+
    };
    (@one $name:ident ($handler:expr)) => {
        #[allow(non_upper_case_globals, reason = "named as in C")]
        pub const $name: $crate::icd::commands::signatures::$name = $handler;
    };
}

/// The type of each handler, generated from gl.xml.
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
