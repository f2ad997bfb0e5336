//! Pointers. Each is worked out where it is made, to an expression that names a part of a variable.

use std::rc::Rc;

use spirv::{Op, StorageClass};

use super::binary::{Id, Instruction};
use super::build::Exprs;
use super::translator::{Entity, Translator};
use super::types::{part_type, parts, same};
use super::{Result, require};
use crate::glsl::tree::{ExprId, ExprKind, GlobalId, Storage};
use crate::glsl::types::Type;

#[derive(Clone)]
pub struct Pointer {
    pub target: Target,
    /// `Private` for a local variable.
    pub storage: Storage,
    /// The variable or member that it leads into, if that is global.
    pub global: Option<GlobalId>,
    /// The module's variable, if it points to the whole of a global one.
    pub whole: Option<Id>,
    /// The values that the target is made from.
    pub indices: Exprs,
}

#[derive(Clone)]
pub enum Target {
    Place(ExprId),
    /// A block or an array of them. The typed tree has an expression only for a member.
    Blocks(Rc<Blocks>),
    /// The first arguments of an image function.
    Texel(Exprs),
}

pub struct Blocks {
    pub dimensions: usize,
    /// `None` for a built-in that this stage does not have.
    pub members: Vec<Option<GlobalId>>,
    /// False for a built-in that is an array with an element for each vertex. The tree makes it a block's only member.
    pub is_struct: bool,
}

impl Pointer {
    pub fn new(target: Target, storage: Storage) -> Self {
        Self { target, storage, global: None, whole: None, indices: Exprs::new() }
    }

    fn place(&self) -> Result<ExprId> {
        match self.target {
            Target::Place(place) => Ok(place),
            _ => Err("it cannot take a pointer to a block or a texel".into()),
        }
    }
}

impl<'m> Translator<'m> {
    pub fn pointer(&mut self, id: Id) -> Result<Pointer> {
        match self.entity(id)? {
            Entity::Pointer(pointer) => Ok(pointer),
            Entity::Value(_) => Err(format!("{id} is not a pointer")),
        }
    }

    pub fn local_variable(&mut self, it: Instruction<'m>) -> Result<Pointer> {
        let (class, pointee) = self.pointer_type(it.id(0)?)?;
        require!(class == StorageClass::Function, "a variable in a function cannot have the storage class {class:?}");
        let variable = self.temporary(self.value_type(pointee)?);
        if let Ok(initial) = it.id(3) {
            self.value(initial).and_then(|initial| self.assign(variable, initial))?;
        }
        Ok(Pointer::new(Target::Place(variable), Storage::Private))
    }

    pub fn access_chain(&mut self, it: Instruction<'m>) -> Result<Pointer> {
        let base = self.pointer(it.id(2)?)?;
        it.ids(3).try_fold(base, |pointer, index| self.value(index).and_then(|index| self.step(pointer, index)))
    }

    pub fn texel_pointer(&mut self, it: Instruction<'m>) -> Result<Pointer> {
        let (mut pointer, [coordinate, sample]) = (self.pointer(it.id(2)?)?, self.operands(it.operands_from(3))?);
        let image = self.place_to_read(&pointer)?;
        pointer.indices.extend([coordinate, sample]);
        Ok(Pointer { target: Target::Texel(self.texel(image, coordinate, Some(sample))?), whole: None, ..pointer })
    }

    fn step(&mut self, mut pointer: Pointer, index: ExprId) -> Result<Pointer> {
        let field = self.known_integer(index).ok_or("a struct's member must be chosen by a constant integer");
        pointer.whole = None;
        match pointer.target.clone() {
            Target::Place(place) if matches!(self.ty(place), Type::Struct(_)) => {
                pointer.target = Target::Place(self.part(place, field?)?);
            }
            Target::Place(place) => {
                pointer.target = Target::Place(self.element(place, index)?);
                pointer.indices.push(index);
            }
            Target::Blocks(blocks) if pointer.indices.len() < blocks.dimensions => {
                pointer.indices.push(index);
                if !blocks.is_struct {
                    return self.member(pointer, &blocks, 0);
                }
            }
            Target::Blocks(blocks) => return self.member(pointer, &blocks, field?),
            Target::Texel(_) => return Err("a texel has no parts".into()),
        }
        Ok(pointer)
    }

    fn member(&mut self, pointer: Pointer, blocks: &Blocks, index: u32) -> Result<Pointer> {
        let member = blocks.members.get(index as usize).ok_or_else(|| format!("the block has no member {index}"))?;
        let member = member.ok_or_else(|| format!("member {index} is not a built-in of this stage"))?;
        let indices = pointer.indices.iter().map(|&index| self.index(index)).collect::<Result<Exprs>>()?;
        let kind = match indices.is_empty() {
            true => ExprKind::Global(member),
            false => ExprKind::Member(member, self.shader.operands.extend(indices)),
        };
        let place = self.add(kind, self.shader.globals[member].ty.clone());
        Ok(Pointer { target: Target::Place(place), global: Some(member), ..pointer })
    }

    pub fn place_to_read(&mut self, pointer: &Pointer) -> Result<ExprId> {
        if let Some(global) = pointer.global {
            self.shader.globals[global].usage.read = true;
        }
        pointer.place()
    }

    pub fn place_to_write(&mut self, pointer: &Pointer) -> Result<ExprId> {
        require!(!matches!(pointer.storage, Storage::In | Storage::Uniform), "it writes to an input or a uniform");
        if let Some(global) = pointer.global {
            self.shader.globals[global].usage.written = true;
        }
        pointer.place()
    }

    /// Whether a value of this type must be moved part by part: to or from a block, or an array of vertices that the
    /// stage has sized anew.
    fn needs_parts(&self, pointer: &Pointer, ty: &Type) -> bool {
        match pointer.target {
            Target::Place(place) => pointer.whole.is_some() && ty.is_array() && !same(self.ty(place), ty),
            _ => parts(ty).is_some(),
        }
    }

    fn part_pointer(&mut self, pointer: &Pointer, index: u32) -> Result<Pointer> {
        let index = self.int(index.cast_signed());
        self.step(pointer.clone(), index)
    }

    pub fn load(&mut self, pointer: &Pointer, ty: &Type) -> Result<ExprId> {
        if !self.needs_parts(pointer, ty) {
            return self.place_to_read(pointer).and_then(|place| self.conform(place, ty));
        }
        let mut pieces = Exprs::new();
        for index in self.each_part(ty)? {
            let part = self.part_pointer(pointer, index)?;
            pieces.push(self.load(&part, &part_type(ty, index)?)?);
        }
        self.construct(ty, &pieces)
    }

    pub fn store(&mut self, pointer: &Pointer, value: ExprId) -> Result {
        let ty = self.ty(value).clone();
        if !self.needs_parts(pointer, &ty) {
            return self.place_to_write(pointer).and_then(|place| self.assign(place, value));
        }
        self.each_part(&ty)?.try_for_each(|index| {
            let (part, piece) = (self.part_pointer(pointer, index)?, self.part(value, index)?);
            self.store(&part, piece)
        })
    }

    pub fn read(&mut self, op: Op, it: Instruction<'m>, ty: &Type) -> Result<Option<ExprId>> {
        Ok(Some(match op {
            Op::Load => self.pointer(it.id(0)?).and_then(|pointer| self.load(&pointer, ty))?,
            Op::ArrayLength => {
                let block = self.pointer(it.id(0)?)?;
                let array = self.part_pointer(&block, it.literal(1)?).and_then(|array| self.place_to_read(&array))?;
                require!(self.ty(array).is_unsized_array(), "the member is not a runtime array");
                self.add(ExprKind::Length(array), Type::INT)
            }
            _ => return Ok(None),
        }))
    }

    /// `OpStore` and `OpCopyMemory`.
    pub fn write(&mut self, it: Instruction<'m>) -> Result {
        let target = self.pointer(it.id(0)?)?;
        if it.op == Op::Store {
            return self.operand(it, 1).and_then(|value| self.store(&target, value));
        }
        let source = self.pointer(it.id(1)?)?;
        let ty = match (source.place().or(target.place()), source.whole.or(target.whole)) {
            (_, Some(variable)) => self.value_type(self.pointer_type(self.variables[&variable].id(0)?)?.1)?,
            (place, None) => self.ty(place?).clone(),
        };
        require!(!ty.is_unsized_array(), "a runtime array cannot be copied");
        let value = self.load(&source, &ty)?;
        let value = self.bind(value);
        self.store(&target, value)
    }
}
