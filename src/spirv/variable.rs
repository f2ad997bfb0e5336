//! Global variables: which the shader declares, their names, and those that are in no block or interface.

use smol_str::{SmolStr, format_smolstr};
use spirv::{Decoration, Op, StorageClass};

use super::binary::{Id, Instruction};
use super::composite::WORK_PER_PART;
use super::memory::{Pointer, Target};
use super::module::Decorations;
use super::translator::{Entity, Translator};
use super::types::{Data, of_counters};
use super::{Result, require};
use crate::glsl::Stage;
use crate::glsl::tree::{ExprKind, Global, Storage};
use crate::glsl::types::{Contents, Type};

/// An `OpVariable`, with its pointer type taken apart.
pub struct Variable<'m> {
    pub id: Id,
    pub data: Data,
    pub decorations: &'m Decorations,
}

impl<'m> Translator<'m> {
    /// Declares the entry point's interface, in the module's order. With only one entry point, every resource of the
    /// module is its own. What is left is declared if it is used.
    pub fn declare_variables(&mut self) -> Result {
        for &it in self.module.declarations.iter().filter(|it| it.op == Op::Variable) {
            self.move_to(it)?;
            let (id, (class, _)) = (it.id(1)?, self.pointer_type(it.id(0)?)?);
            let is_listed_if_used = matches!(class, StorageClass::Input | StorageClass::Output);
            if self.entry.interface.contains(&id) || self.module.entries.len() == 1 && !is_listed_if_used {
                self.declare_variable(id)?;
            }
        }
        Ok(())
    }

    pub fn declare_variable(&mut self, id: Id) -> Result<Pointer> {
        let it = self.variables[&id];
        let pointer = Pointer { whole: Some(id), ..self.visit(it, |this| this.variable(it))? };
        self.globals.insert(id, Entity::Pointer(pointer.clone()));
        Ok(pointer)
    }

    fn variable(&mut self, it: Instruction<'m>) -> Result<Pointer> {
        let (id, (class, pointee)) = (it.id(1)?, self.pointer_type(it.id(0)?)?);
        let variable = Variable { id, data: self.data(pointee)?.clone(), decorations: self.module.decorations(id) };
        // Any number of variables can share one type, and each gets its members and its name.
        let name_bytes = self.module.name(variable.data.innermost).map_or(0, SmolStr::len);
        self.spend(variable.data.ty.summary().fields as usize * WORK_PER_PART + name_bytes / 16)?;
        let set = variable.decorations.get(Decoration::DescriptorSet).unwrap_or(0);
        require!(set == 0, "OpenGL has only descriptor set 0, not {set}");
        if matches!(class, StorageClass::Uniform | StorageClass::StorageBuffer) {
            return self.buffer_block(&variable, class);
        }
        let (ty, initial) = (self.value_type(pointee)?, it.id(3).ok());
        let holds_handles = ty.contains(Contents::OPAQUE);
        let can_hold_handles = class == StorageClass::UniformConstant && initial.is_none();
        require!(can_hold_handles || !holds_handles, "only a UniformConstant with no initializer can hold an image");
        let mut global = match class {
            StorageClass::Input => return self.varying(&variable, Storage::In),
            StorageClass::Output => {
                self.initial_outputs.extend(initial.map(|initial| (id, initial)));
                return self.varying(&variable, Storage::Out);
            }
            StorageClass::UniformConstant => self.uniform(&variable, ty.clone())?,
            StorageClass::AtomicCounter => self.uniform(&variable, of_counters(&ty)?)?,
            StorageClass::Private => Global::new(format_smolstr!("{id}"), ty.clone(), self.span(), Storage::Private),
            StorageClass::Workgroup => {
                self.require_stage(Stage::Compute)?;
                Global::new(format_smolstr!("{id}"), ty.clone(), self.span(), Storage::Shared)
            }
            _ => return Err(format!("OpenGL has no global variables of the storage class {class:?}")),
        };
        if let Some(initial) =
            initial.filter(|_| matches!(class, StorageClass::UniformConstant | StorageClass::Private))
        {
            let Some(&Entity::Value(value)) = self.globals.get(&initial) else {
                return Err(format!("its initializer {initial} is not a constant"));
            };
            self.spend(ty.components() as usize / 16)?;
            let value = self.conform(value, &ty)?;
            global.initial = self.constant_list(value);
        }
        Ok(self.add_global(global))
    }

    fn uniform(&mut self, variable: &Variable<'m>, ty: Type) -> Result<Global> {
        let [location, binding, offset] =
            [Decoration::Location, Decoration::Binding, Decoration::Offset].map(|it| variable.decorations.get(it));
        let (is_counter, is_opaque) = (ty.contains(Contents::COUNTER), ty.contains(Contents::OPAQUE));
        let invented = match (location, binding) {
            _ if is_counter => format_smolstr!("counter_{}_{}", binding.unwrap_or(0), offset.unwrap_or(0)),
            (Some(location), _) => format_smolstr!("uniform_{location}"),
            (None, Some(binding)) if ty.contains(Contents::IMAGE) => format_smolstr!("image_{binding}"),
            (None, Some(binding)) if is_opaque => format_smolstr!("sampler_{binding}"),
            _ => format_smolstr!("_{}", variable.id.0),
        };
        let name = self.resource_name(variable.id, variable, Storage::Uniform, invented);
        let mut global = Global::new(name, ty, self.span(), Storage::Uniform);
        if is_counter {
            let offset = offset.unwrap_or(0);
            require!(offset.is_multiple_of(4), "a counter's Offset must be a multiple of 4, not {offset}");
            (global.layout.binding, global.layout.offset) = (binding.or(Some(0)), Some(offset));
        } else {
            (global.layout.location, global.layout.binding) = (location, binding.filter(|_| is_opaque));
        }
        Ok(global)
    }

    /// The name of a variable or of its block's type. Names need not be there, and need not differ.
    pub fn resource_name(
        &mut self,
        named: Id,
        variable: &Variable<'m>,
        storage: Storage,
        invented: SmolStr,
    ) -> SmolStr {
        let given = self.module.name(named);
        self.lacks_names |= given.is_none() || variable.data.lacks_names;
        let name = given.cloned().unwrap_or(invented);
        if self.taken_names.insert((storage, name.clone())) {
            name
        } else {
            format_smolstr!("{name}_{}", variable.id.0)
        }
    }

    /// A block has an instance name if the module gives one, and an array of blocks always has.
    pub fn instance_name(&self, variable: &Variable<'m>, block: &SmolStr) -> Option<SmolStr> {
        self.module.name(variable.id).or(variable.data.ty.is_array().then_some(block)).cloned()
    }

    pub fn add_global(&mut self, global: Global) -> Pointer {
        let (ty, storage) = (global.ty.clone(), global.storage);
        let id = self.shader.globals.push(global);
        Pointer { global: Some(id), ..Pointer::new(Target::Place(self.add(ExprKind::Global(id), ty)), storage) }
    }
}
