//! Functions and calls, and the local variables that hold their results.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::format_smolstr;
use spirv::{Op, StorageClass};

use super::binary::{Id, Instruction};
use super::build::Exprs;
use super::flow::Graph;
use super::memory::{Pointer, Target};
use super::translator::{Entity, Translator};
use super::types::{of_counters, same};
use super::{Result, require};
use crate::glsl::arena::{List, descend};
use crate::glsl::limits;
use crate::glsl::tree::{
    Direction, ExprId, ExprKind, Function, FunctionId, Local, LocalId, Memory, Statement, Storage,
};
use crate::glsl::types::{Contents, Type};

/// A function, with the global variable that each argument points to, if it is one that can change.
///
/// The typed tree passes by copying, which is wrong for a variable that something else can see. So a function is
/// translated once for each choice of those, and names them directly.
type Instance = (Id, SmallVec<[Option<Id>; 4]>);

#[derive(Default)]
pub struct Instances {
    /// By the index that the function has or will have in the shader.
    all: Vec<Instance>,
    known: FxHashMap<Instance, FunctionId>,
}

impl Instances {
    fn get(&mut self, instance: Instance) -> FunctionId {
        *self.known.entry(instance).or_insert_with_key(|instance| {
            self.all.push(instance.clone());
            FunctionId::from_index(self.all.len() - 1)
        })
    }
}

/// The function that is being translated.
#[derive(Default)]
pub struct Body<'m> {
    pub entities: FxHashMap<Id, Entity>,
    /// `None` outside a function.
    pub result: Option<Type>,
    pub graph: Graph<'m>,
    /// Of the innermost list that is being made.
    statements: Vec<Statement>,
    /// The numbers of the lists that are being made, outermost first and so rising.
    open: Vec<u32>,
    lists: u32,
    /// The list that gives each result its value.
    homes: FxHashMap<LocalId, u32>,
}

impl Body<'_> {
    pub fn is_open(&self) -> bool {
        self.result.is_some()
    }
}

struct Parameter {
    id: Id,
    ty: Type,
    /// Where a pointer is taken to point.
    storage: Option<Storage>,
}

impl Parameter {
    fn direction(&self) -> Direction {
        if self.storage == Some(Storage::Private) { Direction::InOut } else { Direction::In }
    }
}

impl<'m> Translator<'m> {
    pub fn emit(&mut self, statement: Statement) {
        self.body.statements.push(statement);
    }

    /// Gathers the statements that `fill` emits.
    pub fn nested<T>(&mut self, fill: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Vec<Statement>, T)> {
        let limit = limits::LOWERED_NESTING;
        require!(self.body.open.len() < limit, "its branches and loops are past the limit of {limit} levels");
        self.body.lists += 1;
        self.body.open.push(self.body.lists);
        let outer = std::mem::take(&mut self.body.statements);
        let result = descend(|| fill(self))?;
        self.body.open.pop();
        Ok((std::mem::replace(&mut self.body.statements, outer), result))
    }

    fn local(&mut self, ty: Type, direction: Direction, reassigned: bool) -> (LocalId, ExprId) {
        let (precision, memory) = (None, Memory::empty());
        let local = Local { ty: ty.clone(), direction, reassigned, read_only: false, precision, memory };
        let local = self.shader.locals.push(local);
        (local, self.add(ExprKind::Local(local), ty))
    }

    /// A variable that can be assigned to.
    pub fn temporary(&mut self, ty: Type) -> ExprId {
        self.local(ty, Direction::In, true).1
    }

    /// Evaluates an expression now, and gives what stands for its value from here on.
    pub fn bind(&mut self, value: ExprId) -> ExprId {
        if self.constant_list(value).is_some() {
            return value;
        }
        let (local, name) = self.local(self.ty(value).clone(), Direction::In, false);
        self.body.homes.insert(local, self.body.open.last().copied().unwrap_or(0));
        self.emit(Statement::Initialize(local, value));
        name
    }

    /// A result can be used wherever its block dominates, but lowering keeps a value only to the end of its list of
    /// statements. Beyond that it needs a variable.
    pub fn keep_alive(&mut self, value: ExprId) {
        if let ExprKind::Local(local) = self.shader.exprs[value].kind
            && self.body.homes.get(&local).is_some_and(|home| self.body.open.binary_search(home).is_err())
        {
            self.shader.locals[local].reassigned = true;
        }
    }

    /// The entry point, and all that it calls.
    pub fn functions(&mut self) -> Result {
        self.move_to(self.entry.declaration)?;
        let (result, parameters, _) = self.signature(self.entry.function)?;
        require!(result == Type::Void && parameters.is_empty(), "an entry point cannot have a result or a parameter");
        self.instances.get((self.entry.function, SmallVec::new()));
        while let Some(instance) = self.instances.all.get(self.shader.functions.len()).cloned() {
            let function = self.function(instance)?;
            self.shader.functions.push(function);
        }
        Ok(())
    }

    /// A function's result, its parameters and its blocks.
    fn signature(&mut self, id: Id) -> Result<(Type, Vec<Parameter>, &'m [Instruction<'m>])> {
        let code = *self.module.functions.get(&id).ok_or_else(|| format!("{id} is not a function"))?;
        let result = self.visit(code[0], |this| {
            let result = this.data(code[0].id(0)?)?.ty.clone();
            let can_be_returned = !result.contains(Contents::OPAQUE | Contents::UNSIZED);
            require!(can_be_returned, "a function cannot return {}", result.with_article());
            Ok(result)
        })?;
        let declared = code[1..].iter().take_while(|it| it.op == Op::FunctionParameter);
        let parameters = declared.map(|&it| self.visit(it, |this| this.parameter(it))).collect::<Result<Vec<_>>>()?;
        let (count, limit) = (parameters.len(), limits::PARAMETERS);
        require!(count <= limit, "{id} has {count} parameters; the limit is {limit}");
        Ok((result, parameters, &code[1 + count..]))
    }

    fn parameter(&mut self, it: Instruction<'m>) -> Result<Parameter> {
        let (ty, storage) = match self.pointer_type(it.id(0)?) {
            Ok((StorageClass::AtomicCounter, pointee)) => {
                (of_counters(&self.value_type(pointee)?)?, Some(Storage::Uniform))
            }
            Ok((StorageClass::UniformConstant, pointee)) => (self.value_type(pointee)?, Some(Storage::Uniform)),
            Ok((_, pointee)) => (self.data(pointee)?.ty.clone(), Some(Storage::Private)),
            Err(_) => (self.value_type(it.id(0)?)?, None),
        };
        Ok(Parameter { id: it.id(1)?, ty, storage })
    }

    fn function(&mut self, (id, globals): Instance) -> Result<Function> {
        let (result, parameters, blocks) = self.signature(id)?;
        self.move_to(self.module.functions[&id][0])?;
        let (span, first_local, first_call) = (self.span(), self.shader.locals.len(), self.shader.calls.len());
        self.body = Body { result: Some(result.clone()), ..Body::default() };
        for (parameter, global) in parameters.into_iter().zip(globals) {
            let entity = if let Some(global) = global {
                self.entity(global)?
            } else {
                let direction = parameter.direction();
                let (_, name) = self.local(parameter.ty, direction, direction == Direction::InOut);
                let pointer = |storage| Entity::Pointer(Pointer::new(Target::Place(name), storage));
                parameter.storage.map_or(Entity::Value(name), pointer)
            };
            self.body.entities.insert(parameter.id, entity);
        }
        let (parameters, is_main) = (self.shader.locals.since(first_local), self.shader.functions.len() == 0);
        let (statements, ()) = self.nested(|this| {
            for (output, initial) in if is_main { std::mem::take(&mut this.initial_outputs) } else { Vec::new() } {
                let (output, initial) = (this.pointer(output)?, this.value(initial)?);
                this.store(&output, initial)?;
            }
            this.control_flow(blocks)
        })?;
        Ok(Function {
            name: if is_main { "main".into() } else { format_smolstr!("{id}") },
            span,
            result,
            parameters,
            body: Some(self.list(statements)),
            locals: self.shader.locals.since(first_local),
            calls: self.shader.calls.since(first_call),
            subroutine_types: Vec::new(),
            called_subroutine_types: Vec::new(),
            subroutine_index: None,
        })
    }

    pub fn list(&mut self, statements: Vec<Statement>) -> List<Statement> {
        self.shader.statements.extend(statements)
    }

    pub fn function_call(&mut self, it: Instruction<'m>) -> Result {
        let (callee, given) = (it.id(2)?, it.ids(3));
        let (result, parameters, _) = self.signature(callee)?;
        require!(given.len() == parameters.len(), "{callee} takes {} arguments, not {}", parameters.len(), given.len());
        let (mut arguments, mut globals) = (Exprs::new(), SmallVec::new());
        for (parameter, id) in parameters.iter().zip(given) {
            let pointer = parameter.storage.map(|_| self.pointer(id)).transpose()?;
            let is_changed = parameter.direction() == Direction::InOut;
            let global = pointer.as_ref().and_then(|pointer| pointer.whole).filter(|_| is_changed);
            globals.push(global);
            let argument = match pointer {
                _ if global.is_some() => continue,
                Some(pointer) if is_changed => {
                    self.place_to_read(&pointer).and_then(|_| self.place_to_write(&pointer))?
                }
                Some(pointer) => self.place_to_read(&pointer)?,
                None => self.value(id)?,
            };
            let fits = same(self.ty(argument), &parameter.ty) && !parameter.ty.contains(Contents::UNSIZED);
            require!(fits, "{id} does not suit a parameter that is {}", parameter.ty.with_article());
            arguments.push(argument);
        }
        let function = self.instances.get((callee, globals));
        self.shader.calls.push((function, self.span()));
        let list = self.shader.operands.extend(arguments);
        let call = self.add(ExprKind::Call(function, list), result.clone());
        if result == Type::Void {
            self.emit(Statement::Expr(call));
        } else {
            let value = self.bind(call);
            self.body.entities.insert(it.id(1)?, Entity::Value(value));
        }
        Ok(())
    }
}
