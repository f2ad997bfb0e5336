//! Where variables live, and their loads and stores.
//!
//! A variable with only constant indices has a register for each word that is used. The translation remembers what was
//! last stored there, so most loads cost nothing, and most stores turn out to be dead.

use naga::{Function, GlobalVariable, Handle, Scalar, TypeInner};
use rustc_hash::FxHashMap;

use super::emit::{Class, Scope};
use super::number::{Number, Value};
use super::{ExpressionHandle, Translator};
use crate::exec::shader::code::{Array, BEYOND, HostedVarying, Node, Op, Register, Space};
use crate::exec::shader::lane_ops::LaneOp;
use crate::exec::shader::{Port, Slot};
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable;
use crate::link::lower::Role;
use crate::link::program::Binding;
use crate::link::varyings::Interface;

/// A variable that is split into registers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Split {
    /// Of the function at this depth of calls.
    Local {
        depth: u32,
        serial: u32,
    },
    Private(Handle<GlobalVariable>),
    Output(u32),
}

#[derive(Clone, Copy)]
pub enum Root {
    Split(Split),
    Array(Array),
    /// With its registers, if it has a dynamic index.
    Input(u32, Option<Array>),
    HelperInvocation,
    VertexInput(HostedVarying),
    ControlOutput(HostedVarying),
    Memory(Space),
    /// A buffer of this space. The table has the operand for each element of the block, from this word on.
    Block {
        space: Space,
        table: u32,
        len: u32,
    },
}

#[derive(Clone, Copy)]
pub struct Pointer {
    pub root: Root,
    /// The vertex, or the buffer operand. `None` until the dimension that chooses it has its index.
    pub outer: Option<Register>,
    /// The word is the sum of these two. The index is [`BEYOND`] if a subscript was out of range.
    pub offset: u32,
    pub index: Register,
}

impl Pointer {
    fn new(root: Root, offset: u32) -> Self {
        Self { root, outer: Some(Register::ZERO), offset, index: Register::ZERO }
    }

    pub fn to_array(array: Array) -> Self {
        Self::new(Root::Array(array), 0)
    }

    pub fn array(self) -> Option<Array> {
        if let Root::Array(array) = self.root { Some(array) } else { None }
    }
}

/// A point in the translation.
#[derive(Clone, Copy, Default)]
struct Moment {
    position: usize,
    scope: Scope,
    epoch: u32,
}

/// One word of a split variable.
#[derive(Clone, Copy)]
struct Word {
    register: Register,
    /// What it held at `since`, in the lanes that ran then.
    value: Register,
    since: Moment,
}

#[derive(Default)]
pub struct Variables {
    /// Each with its register before allocation, unless it is in an array.
    pub inputs: Vec<(Port, Option<Register>)>,
    pub outputs: Vec<Port>,
    pub table: Vec<u32>,
    pub shared_words: u32,
    globals: Vec<Pointer>,
    words: FxHashMap<(Split, u32), Word>,
    input_registers: FxHashMap<(u32, u32), Register>,
    /// For each word that was loaded from the default block, its dynamic index.
    uniform_indices: FxHashMap<Register, Register>,
    /// Every inlined copy of a function uses the same arrays.
    local_arrays: FxHashMap<(Handle<Function>, usize), Array>,
    locals: u32,
    /// For each function that is being translated, the start of the present statement of its outermost block. A local
    /// is cleared there when it is first used, rather than on entry, so that it takes a register no longer than needed.
    anchors: Vec<Moment>,
    /// Grows at each loop and call. No value is known from before the innermost loop or the last call.
    epoch: u32,
    loop_epoch: u32,
    call_epoch: u32,
}

impl Variables {
    pub fn global(&self, global: Handle<GlobalVariable>) -> Pointer {
        self.globals[global.index()]
    }

    /// Gives what [`Self::leave_loop`] takes.
    pub fn enter_loop(&mut self) -> u32 {
        self.epoch += 1;
        std::mem::replace(&mut self.loop_epoch, self.epoch)
    }

    pub fn leave_loop(&mut self, outer: u32) {
        self.loop_epoch = outer;
    }

    pub fn forget_values(&mut self) {
        self.epoch += 1;
        self.call_epoch = self.epoch;
    }

    pub fn leave_function(&mut self) {
        self.anchors.pop();
    }

    fn add_to_table(&mut self, words: impl IntoIterator<Item = u32>) -> u32 {
        let start = self.table.len() as u32;
        self.table.extend(words);
        start
    }
}

impl Translator<'_> {
    fn now(&self) -> Moment {
        Moment { position: self.code.position(), scope: self.code.scope(), epoch: self.variables.epoch }
    }

    pub(super) fn start_outer_statement(&mut self) {
        self.variables.anchors.pop();
        self.variables.anchors.push(self.now());
    }

    pub(super) fn declare_locals(&mut self, function: Handle<Function>) -> Vec<Pointer> {
        let depth = self.variables.anchors.len() as u32;
        self.variables.anchors.push(self.now());
        let is_indexed = &self.survey.function(function).indexed_locals;
        let declare = |(local, variable): (Handle<_>, &naga::LocalVariable)| {
            if !is_indexed[local.index()] {
                self.variables.locals += 1;
                return Pointer::new(Root::Split(Split::Local { depth, serial: self.variables.locals }), 0);
            }
            let array = self.variables.local_arrays.entry((function, local.index()));
            let array = *array.or_insert_with(|| self.code.reserve(self.shapes.size(variable.ty).words));
            self.code.push(Op::FillArray { array, table: None }, &[], &[]);
            Pointer::to_array(array)
        };
        self.frame.function.local_variables.iter().map(declare).collect()
    }

    pub(super) fn declare_globals(&mut self) {
        for (global, variable) in self.linked.code.module.global_variables.iter() {
            let pointer = self.declare_global(global, variable.ty);
            self.variables.globals.push(pointer);
        }
    }

    fn declare_global(&mut self, global: Handle<GlobalVariable>, ty: Handle<naga::Type>) -> Pointer {
        let (words, is_indexed) = (self.shapes.size(ty).words, self.survey.is_indexed(global));
        let memory = |space, offset| Pointer::new(Root::Memory(space), offset);
        let variable = match self.linked.code.role(global) {
            Role::Table(words) => return memory(Space::Table, self.variables.add_to_table(words.iter().copied())),
            Role::Shared(_) => {
                self.variables.shared_words += words;
                let start = memory(Space::Shared, self.variables.shared_words - words);
                return Pointer { index: Register::SHARED_BASE, ..start };
            }
            Role::Private(initial) if is_indexed => {
                let table = initial.as_ref().map(|words| self.variables.add_to_table(words.iter().copied()));
                let array = self.code.reserve(words);
                self.code.push(Op::FillArray { array, table }, &[], &[]);
                return Pointer::to_array(array);
            }
            Role::Private(_) => return Pointer::new(Root::Split(Split::Private(global)), 0),
            Role::Uniform(variable) | Role::Input(variable) | Role::Output(variable) | Role::Buffer(variable) => {
                variable
            }
        };
        match self.linked.bindings[*variable] {
            Binding::Words(ref words) => memory(Space::DefaultBlock, words.start),
            Binding::Subroutine { location } => memory(Space::Subroutines, location),
            Binding::Input(varying) => self.declare_input(varying, words, is_indexed),
            Binding::Output(varying) => self.declare_output(varying, words, is_indexed),
            Binding::Blocks { storage, ref slots } => {
                let space = if storage { Space::StorageBlock } else { Space::UniformBlock };
                self.declare_block(space, &self.linked.block_slots[slots.start as usize..slots.end as usize], ty)
            }
            // It is not active, so it has no data.
            Binding::None => memory(Space::DefaultBlock, BEYOND),
        }
    }

    fn declare_block(&mut self, space: Space, slots: &[Option<u32>], ty: Handle<naga::Type>) -> Pointer {
        let table = self.variables.add_to_table(slots.iter().map(|slot| slot.map_or(0, |block| block + 1)));
        let pointer = Pointer { outer: None, ..Pointer::new(Root::Block { space, table, len: slots.len() as u32 }, 0) };
        let is_arrayed =
            matches!(*self.shapes.inner(ty), TypeInner::Array { base, .. } if self.shapes.size(base).words > 1);
        if is_arrayed { pointer } else { self.choose_outer(pointer, Register::ZERO) }
    }

    fn declare_input(&mut self, varying: u32, words: u32, is_indexed: bool) -> Pointer {
        let declared = &self.linked.inputs.varyings[varying as usize];
        if declared.vertices.is_some() {
            return hosted(&self.linked.inputs, varying, Root::VertexInput);
        }
        if declared.builtin == Some(BuiltinVariable::HelperInvocation) {
            return Pointer::new(Root::HelperInvocation, 0);
        }
        let array = is_indexed.then(|| self.code.reserve(words));
        self.variables
            .inputs
            .extend(array.into_iter().flat_map(|array| ports(varying, array)).map(|port| (port, None)));
        Pointer::new(Root::Input(varying, array), 0)
    }

    fn declare_output(&mut self, varying: u32, words: u32, is_indexed: bool) -> Pointer {
        if self.linked.stage == Stage::TessControl {
            return hosted(&self.linked.outputs, varying, Root::ControlOutput);
        }
        let is_given = self.linked.outputs.varyings[varying as usize].qualifiers.inout;
        if !is_indexed && !is_given {
            return Pointer::new(Root::Split(Split::Output(varying)), 0);
        }
        let array = self.code.reserve(words);
        if !is_given {
            self.code.push(Op::FillArray { array, table: None }, &[], &[]);
        }
        self.variables.outputs.extend(ports(varying, array));
        Pointer::to_array(array)
    }

    /// Gives the first index to a per-vertex array or an array of blocks.
    pub(super) fn choose_outer(&mut self, pointer: Pointer, index: Register) -> Pointer {
        let outer = match (pointer.root, self.code.constant_value(index)) {
            (Root::Block { table, len, .. }, Some(index)) => {
                self.code.constant(if index < len { self.variables.table[(table + index) as usize] } else { 0 })
            }
            (Root::Block { table, len, .. }, None) => {
                let index = self.element_offset(index, len, 1);
                let load = Op::Load { space: Space::Table, offset: table };
                self.code.pure(load, 1, &[Register::ZERO, Register::TRUE, index])[0]
            }
            _ => index,
        };
        Pointer { outer: Some(outer), ..pointer }
    }

    pub(super) fn element_offset(&mut self, index: Register, len: u32, stride: u32) -> Register {
        let [len, stride] = [len, stride].map(|bits| self.code.constant(bits));
        self.code.lane(LaneOp::ElementOffset, &[index, len, stride])
    }

    pub(super) fn load(&mut self, pointer: Pointer, ty: &TypeInner) -> Value {
        let (leaves, mut offsets) = (self.shapes.leaves(ty), pointer.offset..);
        let load = |scalar| {
            let next = || {
                let offset = offsets.next().unwrap_or(BEYOND);
                self.load_word(Pointer { offset, ..pointer }, scalar)
            };
            let number = Number::from_words(scalar, next);
            match pointer.root {
                Root::Split(_) | Root::HelperInvocation => number,
                _ if scalar == Scalar::BOOL => self.code.with_constant(LaneOp::IntNotEqual, number.low, 0).into(),
                _ => number,
            }
        };
        leaves.into_iter().map(load).collect()
    }

    pub(super) fn store(&mut self, pointer: ExpressionHandle, value: ExpressionHandle) {
        let (mut pointer, leaves) = (self.pointer(pointer), self.shapes.leaves(self.type_of(value)));
        for (mut number, scalar) in self.value(value).into_iter().zip(leaves) {
            if scalar == Scalar::BOOL && !matches!(pointer.root, Root::Split(_)) {
                number.low = self.code.with_constant(LaneOp::And, number.low, 1);
            }
            for word in number.words() {
                self.store_word(pointer, scalar, word);
                pointer.offset += 1;
            }
        }
    }

    /// A sampler, image or counter. Past the end of its array it is none at all, rather than the one numbered zero.
    pub(super) fn handle(&mut self, expression: ExpressionHandle) -> Register {
        let handle = self.value(expression)[0].low;
        let Some(&index) = self.variables.uniform_indices.get(&handle) else { return handle };
        let beyond = self.code.with_constant(LaneOp::And, index, BEYOND);
        self.code.lane(LaneOp::Or, &[handle, beyond])
    }

    fn load_word(&mut self, pointer: Pointer, scalar: Scalar) -> Register {
        let (Pointer { offset, index, .. }, mask) = (pointer, self.frame.mask);
        match pointer.root {
            Root::Split(variable) => self.load_split(variable, offset, scalar),
            Root::Array(array) | Root::Input(_, Some(array)) => {
                self.code.fresh(Op::LoadElement { array, offset }, &[index])
            }
            Root::Input(varying, None) => self.input_register(varying, offset),
            Root::HelperInvocation => self.code.fresh(Op::Lane(LaneOp::Xor), &[Register::LIVE, Register::TRUE]),
            Root::VertexInput(varying) => {
                let [vertex, word] = self.vertex_and_word(pointer, varying);
                self.code.fresh(Op::ReadVertexInput(varying), &[vertex, mask, word])
            }
            Root::ControlOutput(varying) => {
                let [vertex, word] = self.vertex_and_word(pointer, varying);
                self.code.fresh(Op::ReadControlOutput(varying), &[vertex, mask, word])
            }
            Root::Memory(space) | Root::Block { space, .. } => {
                let (load, buffer) = (Op::Load { space, offset }, pointer.outer.unwrap_or(Register::ZERO));
                if !space.is_read_only() {
                    return self.code.fresh(load, &[buffer, mask, index]);
                }
                let [word, _] = self.code.pure(load, 1, &[buffer, Register::TRUE, index]);
                if space == Space::DefaultBlock && index != Register::ZERO {
                    self.variables.uniform_indices.insert(word, index);
                }
                word
            }
        }
    }

    fn store_word(&mut self, pointer: Pointer, scalar: Scalar, value: Register) {
        let (Pointer { offset, index, .. }, mask) = (pointer, self.frame.mask);
        match pointer.root {
            Root::Split(variable) => {
                let register = self.word(variable, offset, scalar).register;
                self.code.push(Op::Assign, &[register], &[value, mask]);
                self.variables.words.insert((variable, offset), Word { register, value, since: self.now() });
            }
            Root::Array(array) => self.code.push(Op::StoreElement { array, offset }, &[], &[index, mask, value]),
            Root::ControlOutput(varying) => {
                let [vertex, word] = self.vertex_and_word(pointer, varying);
                self.code.push(Op::WriteControlOutput(varying), &[], &[vertex, mask, word, value]);
            }
            Root::Memory(space) | Root::Block { space, .. } => {
                self.facts.has_side_effects |= space != Space::Shared;
                let buffer = pointer.outer.unwrap_or(Register::ZERO);
                self.code.push(Op::Store { space, offset }, &[], &[buffer, mask, index, value]);
            }
            Root::Input(..) | Root::HelperInvocation | Root::VertexInput(_) => {
                unreachable!("an input is never written")
            }
        }
    }

    fn vertex_and_word(&mut self, pointer: Pointer, varying: HostedVarying) -> [Register; 2] {
        match pointer.outer {
            Some(vertex) => [vertex, self.code.with_constant(LaneOp::OffsetAdd, pointer.index, pointer.offset)],
            // The whole array is being copied.
            None => {
                [pointer.offset / varying.words, pointer.offset % varying.words].map(|bits| self.code.constant(bits))
            }
        }
    }

    fn input_register(&mut self, varying: u32, word: u32) -> Register {
        *self.variables.input_registers.entry((varying, word)).or_insert_with(|| {
            let slot = Slot(Register(self.code.reserve(1).first));
            let register = self.code.register(Class::Input(slot.0));
            self.variables.inputs.push((Port { varying, word, slot }, Some(register)));
            register
        })
    }

    fn load_split(&mut self, variable: Split, offset: u32, scalar: Scalar) -> Register {
        let Word { register, value, since } = self.word(variable, offset, scalar);
        if self.code.is_open(since.scope) && since.epoch >= self.variables.loop_epoch.max(self.variables.call_epoch) {
            return value;
        }
        let value = self.code.fresh(Op::Read, &[register]);
        self.variables.words.insert((variable, offset), Word { register, value, since: self.now() });
        value
    }

    /// Gives the word a register and its first value, if this is its first use.
    fn word(&mut self, variable: Split, word: u32, scalar: Scalar) -> Word {
        if let Some(&known) = self.variables.words.get(&(variable, word)) {
            return known;
        }
        let (class, since, bits) = match variable {
            Split::Local { depth, .. } => (Class::Variable, self.variables.anchors[depth as usize], 0),
            Split::Private(global) => match self.linked.code.role(global) {
                Role::Private(Some(words)) => (Class::Variable, Moment::default(), words[word as usize]),
                _ => (Class::Variable, Moment::default(), 0),
            },
            Split::Output(varying) => {
                let slot = Slot(Register(self.code.reserve(1).first));
                self.variables.outputs.push(Port { varying, word, slot });
                (Class::Output(slot.0), Moment::default(), 0)
            }
        };
        let value = self.code.constant(if scalar == Scalar::BOOL { bits.wrapping_neg() } else { bits });
        let register = self.code.register(class);
        self.code.insert(since.position, Node::new(Op::Assign, &[register], &[value, Register::TRUE]));
        *self.variables.words.entry((variable, word)).or_insert(Word { register, value, since })
    }
}

fn ports(varying: u32, array: Array) -> impl Iterator<Item = Port> {
    array.registers().zip(0..).map(move |(register, word)| Port { varying, word, slot: Slot(register) })
}

fn hosted(interface: &Interface, varying: u32, root: fn(HostedVarying) -> Root) -> Pointer {
    let declared = &interface.varyings[varying as usize];
    let words = interface.words(declared).clamp(1, BEYOND.into()) as u32;
    let pointer = Pointer::new(root(HostedVarying { varying, vertices: declared.vertices.unwrap_or(1), words }), 0);
    Pointer { outer: pointer.outer.filter(|_| declared.vertices.is_none()), ..pointer }
}
