//! Turns a variable into the named resources that GL lists for it (GL 4.6 §7.3.1.1).

use smallvec::SmallVec;

use super::error::{LinkResult, error};
use super::table::Leaf;
use crate::glsl::arena::descend;
use crate::glsl::layout::{Extent, Rules, feedback_extent};
use crate::glsl::limits;
use crate::glsl::types::{Array, Basic, Scalar, Struct, Type};

/// How offsets are counted.
#[derive(Clone, Copy)]
pub enum Measure {
    /// They are all 0.
    None,
    Block(Rules),
    Feedback,
}

impl Measure {
    fn stride(self, array: &Array) -> u64 {
        match self {
            Self::None => 0,
            Self::Block(rules) => rules.array_stride(array),
            Self::Feedback => feedback_extent(&array.element).size,
        }
    }

    fn of_field(self, definition: &Struct, field: usize) -> Self {
        if let Self::Block(rules) = self { Self::Block(rules.of_field(definition, field)) } else { self }
    }

    fn field_offsets(self, definition: &Struct) -> SmallVec<[u64; 16]> {
        match self {
            Self::None => smallvec::smallvec![0; definition.fields.len()],
            Self::Block(rules) => SmallVec::from_slice(rules.field_offsets(definition)),
            Self::Feedback => {
                let extents = definition.fields.iter().map(|field| feedback_extent(&field.ty));
                let place = |end: &mut u64, extent: Extent| {
                    let offset = end.next_multiple_of(extent.alignment);
                    *end = offset + extent.size;
                    Some(offset)
                };
                extents.scan(0, place).collect()
            }
        }
    }
}

/// One resource: a scalar, vector, matrix or handle, or an array of them.
pub struct Found<'w> {
    /// An array's ends in `[0]`.
    pub name: &'w str,
    element: &'w Type,
    /// 1 if it is not an array, and 0 if it is unsized.
    pub array_size: u32,
    pub is_array: bool,
    /// In bytes, from the start of the variable.
    pub offset: u32,
    pub array_stride: u32,
    pub measure: Measure,
}

impl Found<'_> {
    pub fn leaf(&self) -> Leaf {
        match self.element {
            Type::Opaque(opaque) => Leaf::Opaque(*opaque),
            _ => Leaf::Basic(self.basic()),
        }
    }

    /// A handle counts as a `uint`.
    pub fn basic(&self) -> Basic {
        self.element.as_basic().unwrap_or(Basic::vector(Scalar::Uint, 1))
    }

    pub fn words(&self) -> u32 {
        self.leaf().words() * self.array_size
    }
}

/// What to flatten.
#[derive(Clone, Copy)]
pub struct Root<'t> {
    /// The block name to put first, if any.
    pub block: Option<&'t str>,
    pub name: &'t str,
    pub ty: &'t Type,
    pub measure: Measure,
    /// Stands in for the size of the outermost dimension.
    pub outer_len: Option<u32>,
}

impl<'t> Root<'t> {
    pub fn new(name: &'t str, ty: &'t Type) -> Self {
        Self { block: None, name, ty, measure: Measure::None, outer_len: None }
    }
}

/// Serves one link, and holds it to the limits on all its resources together.
pub struct Flattener {
    name: String,
    resources: usize,
    name_bytes: usize,
}

impl Default for Flattener {
    fn default() -> Self {
        Self { name: String::with_capacity(128), resources: 0, name_bytes: 0 }
    }
}

impl Flattener {
    pub fn flatten(&mut self, root: Root<'_>, mut visit: impl FnMut(&Found<'_>)) -> LinkResult {
        self.name.clear();
        if let Some(block) = root.block {
            self.name.push_str(block);
            self.name.push('.');
        }
        self.name.push_str(root.name);
        self.walk(root.ty, root.outer_len, root.measure, 0, &mut visit)
    }

    fn walk(
        &mut self,
        ty: &Type,
        len: Option<u32>,
        measure: Measure,
        offset: u64,
        visit: &mut dyn FnMut(&Found<'_>),
    ) -> LinkResult {
        let prefix = self.name.len();
        match ty {
            Type::Struct(definition) => descend(|| {
                let fields = definition.fields.iter().zip(measure.field_offsets(definition));
                fields.enumerate().try_for_each(|(index, (field, at))| {
                    self.name.truncate(prefix);
                    self.name.push('.');
                    self.name.push_str(&field.name);
                    self.walk(&field.ty, None, measure.of_field(definition, index), offset + at, visit)
                })
            }),
            Type::Array(array) if is_aggregate(&array.element) => descend(|| {
                let stride = measure.stride(array);
                (0..len.or(array.len).unwrap_or(1)).try_for_each(|index| {
                    self.name.truncate(prefix);
                    push_subscript(&mut self.name, index);
                    self.walk(&array.element, None, measure, offset + stride * u64::from(index), visit)
                })
            }),
            _ => {
                let array = ty.as_array();
                if array.is_some() {
                    self.name.push_str("[0]");
                }
                self.count_resource()?;
                visit(&Found {
                    name: &self.name,
                    element: array.map_or(ty, |array| &array.element),
                    array_size: array.map_or(1, |array| len.or(array.len).unwrap_or(0)),
                    is_array: array.is_some(),
                    offset: offset as u32,
                    array_stride: array.map_or(0, |array| measure.stride(array) as u32),
                    measure,
                });
                Ok(())
            }
        }
    }

    fn count_resource(&mut self) -> LinkResult {
        self.resources += 1;
        self.name_bytes += self.name.len();
        if self.resources > limits::RESOURCES {
            return Err(error(format!("the program is past the limit of {} active resources", limits::RESOURCES)));
        }
        if self.name_bytes > limits::RESOURCE_NAME_BYTES {
            let limit = limits::RESOURCE_NAME_BYTES;
            return Err(error(format!("the names of the program's resources are past the limit of {limit} bytes")));
        }
        Ok(())
    }
}

pub fn is_aggregate(ty: &Type) -> bool {
    matches!(ty, Type::Struct(_) | Type::Array(_))
}

pub fn push_subscript(name: &mut String, index: u32) {
    name.push('[');
    for place in (0..=index.checked_ilog10().unwrap_or(0)).rev() {
        name.push(char::from(b'0' + (index / 10u32.pow(place) % 10) as u8));
    }
    name.push(']');
}

/// How many scalars, vectors, matrices and handles of a type `counts` picks, with arrays multiplied out.
pub fn count_leaves(ty: &Type, counts: &impl Fn(&Type) -> bool) -> u64 {
    let each = match ty.innermost() {
        Type::Struct(definition) => descend(|| definition.fields.iter().map(|it| count_leaves(&it.ty, counts)).sum()),
        leaf => u64::from(counts(leaf)),
    };
    each * ty.elements()
}

/// The indices of every element of an array with these dimensions, in order. No dimensions give one empty list.
pub fn subscripts(dimensions: &[u32]) -> impl Iterator<Item = SmallVec<[u32; 2]>> {
    std::iter::successors(Some(smallvec::smallvec![0; dimensions.len()]), |previous: &SmallVec<[u32; 2]>| {
        let rising = (0..dimensions.len()).rfind(|&at| previous[at] + 1 < dimensions[at])?;
        let mut next = previous.clone();
        next[rising] += 1;
        next[rising + 1..].fill(0);
        Some(next)
    })
}
