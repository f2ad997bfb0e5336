//! The public face of the compiler: sources in, an owned view of the resource table out.

mod bindings;
mod block;
mod diagnostic;
mod inactive;
#[cfg(feature = "json")]
mod json;
mod order;
mod resources;
mod sources;
#[cfg(test)]
mod tests;
mod view;

pub use self::bindings::Language;
pub use self::block::{Block, Dimension, Member, Numeric, Packing, Region, Scalar};
pub use self::diagnostic::{Diagnostic, Error, Place, Severity};
pub use self::inactive::{InactiveUniform, Reason};
pub use self::order::Order;
pub use self::resources::{
    BufferVariable, CounterBuffer, FeedbackBuffer, FeedbackVarying, Geometry, InOut, Reflection, Subroutine,
    SubroutineUniform, Tessellation, Uniform,
};
pub use self::sources::Sources;

/// Declares public records: plain data that may gain fields, and that is part of the JSON form.
macro_rules! records {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "snake_case"))]
        #[non_exhaustive]
        $item
    )*};
}
use records;
