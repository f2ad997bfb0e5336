//! The state of one translation, and the way from an instruction to the code that handles it.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use spirv::Op;

use super::binary::{Id, Instruction, Position};
use super::function::{Body, Instances};
use super::memory::Pointer;
use super::module::{Entry, InstructionSet, Module};
use super::types::Definition;
use super::{Result, Specialization, require};
use crate::glsl::source::{Source, Span};
use crate::glsl::tree::{ExprId, Shader, Statement, Storage};
use crate::glsl::types::Type;
use crate::glsl::{Profile, Stage, Version, limits};

/// What an id stands for.
#[derive(Clone)]
pub enum Entity {
    /// A constant, or a local variable that nothing else writes to.
    Value(ExprId),
    Pointer(Pointer),
}

pub struct Translator<'m> {
    pub module: &'m Module<'m>,
    pub entry: &'m Entry<'m>,
    pub shader: Shader,
    /// The values that the application gave, by `SpecId`.
    pub specialized: FxHashMap<u32, u32>,
    pub types: FxHashMap<Id, Definition>,
    /// Constants, and the global variables that have been declared in the shader.
    pub globals: FxHashMap<Id, Entity>,
    /// Every global variable of the module.
    pub variables: FxHashMap<Id, Instruction<'m>>,
    /// The constant that is decorated `WorkgroupSize`.
    pub work_group_size: Option<ExprId>,
    /// Outputs with their first values.
    pub initial_outputs: Vec<(Id, Id)>,
    pub taken_names: FxHashSet<(Storage, SmolStr)>,
    pub lacks_names: bool,
    pub instances: Instances,
    pub body: Body<'m>,
    position: &'m Cell<Position>,
    work: usize,
}

/// Also returns whether any resource lacks a name.
pub fn translate<'m>(
    module: &'m Module<'m>,
    entry: &'m Entry<'m>,
    specialization: &Specialization,
    source: Source,
    position: &'m Cell<Position>,
) -> Result<(Shader, bool)> {
    let mut this = Translator {
        module,
        entry,
        shader: Shader::empty(entry.stage, Version { number: 460, profile: Profile::Core }, source),
        specialized: specialization.constants.iter().copied().collect(),
        types: FxHashMap::default(),
        globals: FxHashMap::default(),
        variables: FxHashMap::default(),
        work_group_size: None,
        initial_outputs: Vec::new(),
        taken_names: FxHashSet::default(),
        lacks_names: false,
        instances: Instances::default(),
        body: Body::default(),
        position,
        work: 0,
    };
    module.declarations.iter().try_for_each(|&it| this.declaration(it))?;
    this.execution_modes()?;
    this.declare_variables()?;
    this.functions()?;
    Ok((this.shader, this.lacks_names))
}

impl<'m> Translator<'m> {
    /// Makes this the instruction that errors and spans point to.
    pub fn move_to(&mut self, it: Instruction<'m>) -> Result {
        self.position.set(it.position());
        self.spend(1 + it.literals(0).len() / 4)
    }

    /// Reads another instruction, and comes back.
    pub fn visit<T>(&mut self, it: Instruction<'m>, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = self.position.get();
        self.move_to(it)?;
        read(self).inspect(|_| self.position.set(before))
    }

    pub fn span(&self) -> Span {
        self.position.get().span()
    }

    /// Called before work that a short instruction can make long.
    pub fn spend(&mut self, work: usize) -> Result {
        self.work = self.work.saturating_add(work);
        let (limit, made) = (limits::LOWERED_OPERATIONS, self.shader.exprs.len());
        require!(self.work.max(made) <= limit, "the shader is past the limit of {limit} operations");
        let limit = limits::CONSTANT_COMPONENTS;
        require!(self.shader.values.len() <= limit, "the shader's constants are past the limit of {limit} scalars");
        Ok(())
    }

    pub fn require_stage(&self, stage: Stage) -> Result {
        require!(self.shader.stage == stage, "it needs a {stage} shader, not a {} shader", self.shader.stage);
        Ok(())
    }

    fn declaration(&mut self, it: Instruction<'m>) -> Result {
        self.move_to(it)?;
        if self.is_ignored(it) || self.declare_type(it)? {
            return Ok(());
        }
        let id = it.id(1)?;
        require!(!self.globals.contains_key(&id) && !self.variables.contains_key(&id), "{id} is defined twice");
        if it.op == Op::Variable {
            self.variables.insert(id, it);
            return Ok(());
        }
        self.declare_constant(it)
    }

    fn is_ignored(&self, it: Instruction<'m>) -> bool {
        it.op == Op::ExtInst
            && it.id(2).is_ok_and(|set| self.module.sets.get(&set) == Some(&InstructionSet::NonSemantic))
    }

    pub fn entity(&mut self, id: Id) -> Result<Entity> {
        let entity = match self.body.entities.get(&id).or_else(|| self.globals.get(&id)) {
            Some(entity) => entity.clone(),
            None if self.body.is_open() && self.variables.contains_key(&id) => {
                Entity::Pointer(self.declare_variable(id)?)
            }
            None => return Err(format!("{id} is not a value that is defined before this")),
        };
        match &entity {
            Entity::Value(value) => self.keep_alive(*value),
            Entity::Pointer(pointer) => pointer.indices.iter().for_each(|&index| self.keep_alive(index)),
        }
        Ok(entity)
    }

    pub fn value(&mut self, id: Id) -> Result<ExprId> {
        match self.entity(id)? {
            Entity::Value(value) => Ok(value),
            Entity::Pointer(_) => Err(format!("{id} is a pointer, where a value is needed")),
        }
    }

    pub fn operand(&mut self, it: Instruction<'m>, at: usize) -> Result<ExprId> {
        self.value(it.id(at)?)
    }

    pub fn operands<const N: usize>(&mut self, it: Instruction<'m>) -> Result<[ExprId; N]> {
        let mut values = [ExprId::from_index(0); N];
        for (at, value) in values.iter_mut().enumerate() {
            *value = self.operand(it, at)?;
        }
        Ok(values)
    }

    /// Any instruction in a block but the last, and a merge instruction before that.
    pub fn instruction(&mut self, it: Instruction<'m>) -> Result {
        self.move_to(it)?;
        let entity = match it.op {
            _ if self.is_ignored(it) => return Ok(()),
            Op::Store | Op::CopyMemory => return self.write(it),
            Op::AtomicStore => return self.atomic_store(it),
            Op::ImageWrite => return self.image_write(it),
            Op::EmitVertex => return self.command("EmitVertex", None),
            Op::EndPrimitive => return self.command("EndPrimitive", None),
            Op::EmitStreamVertex => return self.command("EmitStreamVertex", Some(it.id(0)?)),
            Op::EndStreamPrimitive => return self.command("EndStreamPrimitive", Some(it.id(0)?)),
            Op::ControlBarrier => return self.command("barrier", None),
            Op::MemoryBarrier => return self.command("memoryBarrier", None),
            Op::FunctionCall => return self.function_call(it),
            Op::Variable => Entity::Pointer(self.local_variable(it)?),
            Op::AccessChain | Op::InBoundsAccessChain => Entity::Pointer(self.access_chain(it)?),
            Op::ImageTexelPointer => Entity::Pointer(self.texel_pointer(it)?),
            Op::CopyObject => self.entity(it.id(2)?)?,
            _ => {
                let (id, ty) = (it.id(1)?, self.value_type(it.id(0)?)?);
                let value = match it.op {
                    Op::Phi => self.incoming(id, ty.clone()),
                    op => self.compute(op, it.operands_from(2), &ty)?,
                };
                let value = self.conform(value, &ty)?;
                Entity::Value(self.bind(value))
            }
        };
        self.body.entities.insert(it.id(1)?, entity);
        Ok(())
    }

    /// The value of an operation, which may have the other sign than `ty`. `it` holds only the inputs.
    pub fn compute(&mut self, op: Op, it: Instruction<'m>, ty: &Type) -> Result<ExprId> {
        let families = [Self::arithmetic, Self::composite, Self::read, Self::image, Self::atomic, Self::subgroup];
        for family in families {
            if let Some(value) = family(self, op, it, ty)? {
                return Ok(value);
            }
        }
        match op {
            Op::ExtInst => self.extended(it, ty),
            Op::Undef => Ok(self.temporary(ty.clone())),
            _ => Err(format!("OpenGL has no instruction Op{op:?} here")),
        }
    }

    fn command(&mut self, name: &str, stream: Option<Id>) -> Result {
        let stream = stream.map(|stream| self.constant_integer(stream)).transpose()?;
        let stream = stream.map(|stream| self.int(stream.cast_signed()));
        let call = self.call(name, stream.as_slice())?;
        self.emit(Statement::Expr(call));
        Ok(())
    }
}
