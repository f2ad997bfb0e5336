//! The growing list of nodes. It shares equal computations, and moves those that are the same for a whole draw into
//! the prologue.

use rustc_hash::FxHashMap;

use crate::exec::shader::code::{Array, Inputs, Label, Node, Op, Register};
use crate::exec::shader::lane_ops::LaneOp;

/// More registers than any machine has room for.
const TOO_MANY_REGISTERS: u32 = 1 << 30;

impl Register {
    /// Also `false`, and the empty mask. These two numbers hold only until registers are allocated.
    pub(super) const ZERO: Self = Self(Self::RESERVED);
    pub(super) const TRUE: Self = Self(Self::RESERVED + 1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Constant(u32),
    /// Written once, by the prologue.
    PerDraw,
    /// Written by one node.
    Temporary,
    /// A mask or a word of a variable. Its first write is to all lanes, and runs before any other use.
    Variable,
    /// These two have this number in the machine.
    Input(Register),
    Output(Register),
}

/// A stretch of code that is entered only at its start. What it computes is gone once it is closed.
#[derive(Clone, Copy, Default)]
pub struct Scope(u32);

/// The nodes of every routine, with the prologue first and the entry second.
pub struct UnallocatedCode {
    pub nodes: Vec<Node>,
    /// By register.
    pub classes: Vec<Class>,
    pub labels: usize,
    /// How many of the machine's registers are taken by inputs, outputs and arrays.
    pub fixed_registers: u32,
}

#[derive(Default)]
pub struct Emitter {
    prologue: Vec<Node>,
    body: Vec<Node>,
    /// Nodes that go before the node of `body` with this index.
    insertions: Vec<(usize, Node)>,
    classes: Vec<Class>,
    constants: FxHashMap<u32, Register>,
    computed: FxHashMap<(Op, Inputs), ([Register; 2], Scope)>,
    /// By scope.
    is_open: Vec<bool>,
    scope: Scope,
    labels: u32,
    fixed_registers: u32,
}

impl Emitter {
    pub fn new() -> Self {
        let mut emitter = Self { is_open: vec![true], fixed_registers: Register::RESERVED, ..Self::default() };
        emitter.classes.extend((0..Register::RESERVED).map(|number| Class::Input(Register(number))));
        let first = [0, u32::MAX].map(|bits| emitter.constant(bits));
        debug_assert_eq!(first, [Register::ZERO, Register::TRUE]);
        emitter
    }

    pub fn finish(mut self) -> UnallocatedCode {
        let mut nodes = self.prologue;
        nodes.reserve(1 + self.body.len() + self.insertions.len());
        nodes.push(Node::new(Op::Return, &[], &[]));
        self.insertions.sort_by_key(|&(position, _)| position);
        let mut insertions = self.insertions.into_iter().peekable();
        for (position, node) in self.body.into_iter().enumerate() {
            nodes.extend(std::iter::from_fn(|| insertions.next_if(|(at, _)| *at == position)).map(|(_, node)| node));
            nodes.push(node);
        }
        UnallocatedCode {
            nodes,
            classes: self.classes,
            labels: self.labels as usize,
            fixed_registers: self.fixed_registers,
        }
    }

    pub fn register(&mut self, class: Class) -> Register {
        self.classes.push(class);
        Register(self.classes.len() as u32 - 1)
    }

    /// Registers of the machine that nothing else uses.
    pub fn reserve(&mut self, len: u32) -> Array {
        let first = self.fixed_registers;
        self.fixed_registers = first.saturating_add(len).min(TOO_MANY_REGISTERS);
        Array { first, len }
    }

    pub fn constant(&mut self, bits: u32) -> Register {
        let next = Register(self.classes.len() as u32);
        let register = *self.constants.entry(bits).or_insert(next);
        if register == next { self.register(Class::Constant(bits)) } else { register }
    }

    pub fn constant_value(&self, register: Register) -> Option<u32> {
        if let Class::Constant(bits) = self.classes[register.index()] { Some(bits) } else { None }
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    pub fn position(&self) -> usize {
        self.body.len()
    }

    pub fn scope(&self) -> Scope {
        self.scope
    }

    pub fn is_open(&self, scope: Scope) -> bool {
        self.is_open[scope.0 as usize]
    }

    /// Gives the scope to go back to.
    pub fn open_scope(&mut self) -> Scope {
        self.is_open.push(true);
        std::mem::replace(&mut self.scope, Scope(self.is_open.len() as u32 - 1))
    }

    pub fn close_scope(&mut self, outer: Scope) {
        self.is_open[std::mem::replace(&mut self.scope, outer).0 as usize] = false;
    }

    #[inline(never)]
    pub fn push(&mut self, op: Op, outputs: &[Register], inputs: &[Register]) {
        self.body.push(Node::new(op, outputs, inputs));
    }

    pub fn insert(&mut self, position: usize, node: Node) {
        self.insertions.push((position, node));
    }

    /// An operation whose result depends on where it runs.
    pub fn fresh(&mut self, op: Op, inputs: &[Register]) -> Register {
        let output = self.register(Class::Temporary);
        self.push(op, &[output], inputs);
        output
    }

    /// A new variable that starts as the result of an operation.
    pub fn variable(&mut self, op: LaneOp, inputs: &[Register]) -> Register {
        let variable = self.register(Class::Variable);
        self.push(Op::Lane(op), &[variable], inputs);
        variable
    }

    /// An operation with one or two results that depend only on its inputs, none of which is a variable.
    pub fn pure(&mut self, op: Op, results: usize, inputs: &[Register]) -> [Register; 2] {
        let key = (op, Inputs::from_slice(inputs));
        if let Some(&(outputs, _)) = self.computed.get(&key).filter(|(_, scope)| self.is_open(*scope)) {
            return outputs;
        }
        let is_per_draw =
            inputs.iter().all(|input| matches!(self.classes[input.index()], Class::Constant(_) | Class::PerDraw));
        let (class, scope) = if is_per_draw { (Class::PerDraw, Scope(0)) } else { (Class::Temporary, self.scope) };
        let mut outputs = [Register::ZERO; 2];
        outputs[..results].fill_with(|| self.register(class));
        let nodes = if is_per_draw { &mut self.prologue } else { &mut self.body };
        nodes.push(Node::new(op, &outputs[..results], inputs));
        self.computed.insert(key, (outputs, scope));
        outputs
    }

    #[inline(never)]
    pub fn lane(&mut self, op: LaneOp, inputs: &[Register]) -> Register {
        self.simplified(op, inputs).unwrap_or_else(|| self.pure(Op::Lane(op), 1, inputs)[0])
    }

    pub fn with_constant(&mut self, op: LaneOp, input: Register, bits: u32) -> Register {
        let constant = self.constant(bits);
        self.lane(op, &[input, constant])
    }

    /// The result of an operation that leaves one of its inputs as it is.
    fn simplified(&self, op: LaneOp, inputs: &[Register]) -> Option<Register> {
        const ONE: u32 = 1f32.to_bits();
        let (identity, commutes) = match op {
            LaneOp::Multiply => (ONE, true),
            LaneOp::Divide => (ONE, false),
            LaneOp::IntMultiply => (1, true),
            LaneOp::And => (u32::MAX, true),
            LaneOp::Or | LaneOp::Xor | LaneOp::IntAdd | LaneOp::OffsetAdd => (0, true),
            LaneOp::Subtract | LaneOp::IntSubtract | LaneOp::ShiftLeft | LaneOp::UintShiftRight => (0, false),
            LaneOp::Select => return self.constant_value(inputs[0]).map(|mask| inputs[if mask == 0 { 2 } else { 1 }]),
            _ => return None,
        };
        let is_identity = |at: usize| self.constant_value(inputs[at]) == Some(identity);
        is_identity(1).then_some(inputs[0]).or((commutes && is_identity(0)).then_some(inputs[1]))
    }
}
