//! The sizes and parts of naga's types, with no padding.

use naga::{ArraySize, Handle, Module, Scalar, Type, TypeInner};
use smallvec::SmallVec;

use crate::glsl::arena::descend;

/// A size, or an offset within a type.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub scalars: u32,
    pub words: u32,
}

impl Size {
    fn of(scalar: Scalar) -> Self {
        Self { scalars: 1, words: if scalar.width == 8 { 2 } else { 1 } }
    }

    fn times(self, count: u32) -> Self {
        Self { scalars: self.scalars.saturating_mul(count), words: self.words.saturating_mul(count) }
    }

    fn plus(self, other: Self) -> Self {
        Self { scalars: self.scalars.saturating_add(other.scalars), words: self.words.saturating_add(other.words) }
    }
}

pub type Leaves = SmallVec<[Scalar; 16]>;

pub struct Shapes<'a> {
    module: &'a Module,
    /// By type.
    sizes: Vec<Size>,
    /// By type: where each member of a struct starts.
    members: Vec<Vec<Size>>,
}

impl<'a> Shapes<'a> {
    pub fn new(module: &'a Module) -> Self {
        let mut shapes = Self { module, sizes: Vec::new(), members: Vec::new() };
        // A type comes after its parts.
        for (_, ty) in module.types.iter() {
            let (mut size, mut starts) = (Size::default(), Vec::new());
            if let TypeInner::Struct { members, .. } = &ty.inner {
                for member in members {
                    starts.push(size);
                    size = size.plus(shapes.size(member.ty));
                }
            } else {
                let (count, element) = shapes.elements(&ty.inner);
                size = element.times(count);
            }
            shapes.sizes.push(size);
            shapes.members.push(starts);
        }
        shapes
    }

    pub fn size(&self, ty: Handle<Type>) -> Size {
        self.sizes[ty.index()]
    }

    pub fn inner(&self, ty: Handle<Type>) -> &'a TypeInner {
        &self.module.types[ty].inner
    }

    /// How many elements, columns or components a type has, or what it points to, and the size of each.
    pub fn elements(&self, ty: &TypeInner) -> (u32, Size) {
        match *ty {
            TypeInner::Scalar(scalar) | TypeInner::ValuePointer { size: None, scalar, .. } => (1, Size::of(scalar)),
            TypeInner::Vector { size, scalar } | TypeInner::ValuePointer { size: Some(size), scalar, .. } => {
                (size as u32, Size::of(scalar))
            }
            TypeInner::Matrix { columns, rows, scalar } => (columns as u32, Size::of(scalar).times(rows as u32)),
            TypeInner::Array { base, size: ArraySize::Constant(len), .. } => (len.get(), self.size(base)),
            TypeInner::Pointer { base, .. } => self.elements(self.inner(base)),
            _ => (0, Size::default()),
        }
    }

    /// The start and the size of one part of a type, or of what it points to.
    pub fn part(&self, ty: &naga::proc::TypeResolution, index: u32) -> (Size, Size) {
        let inner = ty.inner_with(&self.module.types);
        let named = if let TypeInner::Pointer { base, .. } = *inner { Some(base) } else { ty.handle() };
        if let Some(named) = named
            && let TypeInner::Struct { members, .. } = self.inner(named)
        {
            return (self.members[named.index()][index as usize], self.size(members[index as usize].ty));
        }
        let (_, element) = self.elements(inner);
        (element.times(index), element)
    }

    /// The scalars of a value, in order.
    pub fn leaves(&self, ty: &TypeInner) -> Leaves {
        let leaves_of = |ty| descend(|| self.leaves(self.inner(ty)));
        let (count, element) = self.elements(ty);
        match (ty, ty.scalar()) {
            (TypeInner::Struct { members, .. }, _) => members.iter().flat_map(|member| leaves_of(member.ty)).collect(),
            (&TypeInner::Array { base, .. }, _) => leaves_of(base).repeat(count as usize).into(),
            (_, Some(scalar)) => Leaves::from_elem(scalar, (count * element.scalars) as usize),
            (_, None) => Leaves::new(),
        }
    }
}
