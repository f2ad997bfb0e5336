//! Atomic instructions, on counters, texels, buffers and shared variables. Invocations that can see each other's
//! writes run in order, so scopes and memory semantics need nothing.

use spirv::Op;

use super::binary::Instruction;
use super::build::{Exprs, Kind};
use super::memory::{Pointer, Target};
use super::translator::Translator;
use super::{Result, require};
use crate::glsl::tree::{ExprId, Statement, Storage, UnaryOp};
use crate::glsl::types::{Opaque, Scalar, Type};

/// The pointer, the scope and the semantics come before the value.
const VALUE: usize = 3;

impl<'m> Translator<'m> {
    pub fn atomic(&mut self, op: Op, it: Instruction<'m>, ty: &Type) -> Result<Option<ExprId>> {
        let (name, sign) = match op {
            Op::AtomicLoad => ("Or", None),
            Op::AtomicIAdd | Op::AtomicISub | Op::AtomicIIncrement | Op::AtomicIDecrement => ("Add", None),
            Op::AtomicSMin => ("Min", Some(Kind::Signed)),
            Op::AtomicUMin => ("Min", Some(Kind::Unsigned)),
            Op::AtomicSMax => ("Max", Some(Kind::Signed)),
            Op::AtomicUMax => ("Max", Some(Kind::Unsigned)),
            Op::AtomicAnd => ("And", None),
            Op::AtomicOr => ("Or", None),
            Op::AtomicXor => ("Xor", None),
            Op::AtomicExchange => ("Exchange", None),
            Op::AtomicCompareExchange | Op::AtomicCompareExchangeWeak => ("CompSwap", None),
            _ => return Ok(None),
        };
        let pointer = self.pointer(it.id(0)?)?;
        let values: &[ExprId] = match op {
            Op::AtomicLoad => match pointer.target {
                Target::Texel(_) => &[self.int(0)],
                _ if self.is_counter(&pointer) => {
                    return self.place_to_read(&pointer).and_then(|it| self.call("atomicCounter", &[it])).map(Some);
                }
                _ => return self.load(&pointer, ty).map(Some),
            },
            Op::AtomicIIncrement => &[self.int(1)],
            Op::AtomicIDecrement => &[self.int(-1)],
            Op::AtomicISub => {
                let value = self.operand(it, VALUE).and_then(|value| self.read_as(Kind::Signed, value))?;
                &[self.unary(UnaryOp::Negate, value)]
            }
            // A second semantics comes first, and the comparator last.
            Op::AtomicCompareExchange | Op::AtomicCompareExchangeWeak => {
                &[self.operand(it, VALUE + 2)?, self.operand(it, VALUE + 1)?]
            }
            _ => &[self.operand(it, VALUE)?],
        };
        self.modify(name, sign, &pointer, values).map(Some)
    }

    pub fn atomic_store(&mut self, it: Instruction<'m>) -> Result {
        let (pointer, value) = (self.pointer(it.id(0)?)?, self.operand(it, VALUE)?);
        let call = self.modify("Exchange", None, &pointer, &[value])?;
        self.emit(Statement::Expr(call));
        Ok(())
    }

    fn is_counter(&self, pointer: &Pointer) -> bool {
        matches!(pointer.target, Target::Place(place) if *self.ty(place) == Type::Opaque(Opaque::AtomicCounter))
    }

    fn modify(&mut self, name: &str, sign: Option<Kind>, pointer: &Pointer, values: &[ExprId]) -> Result<ExprId> {
        let (family, mut arguments, scalar) = match &pointer.target {
            Target::Texel(texel) => ("imageAtomic", texel.clone(), self.storage_image(texel[0])?.scalar),
            _ if self.is_counter(pointer) => {
                ("atomicCounter", Exprs::from_slice(&[self.place_to_read(pointer)?]), Scalar::Uint)
            }
            _ => {
                let is_shared = matches!(pointer.storage, Storage::Buffer | Storage::Shared);
                require!(is_shared, "it needs a counter, a texel, or a buffer or shared variable");
                let mut place = self.place_to_read(pointer).and_then(|_| self.place_to_write(pointer))?;
                let ty = self.vector_type(place)?;
                // A buffer is only words, which can be read with either sign.
                let read = sign.filter(|_| pointer.storage == Storage::Buffer).and_then(|kind| kind.reads(ty.scalar));
                if let Some(scalar) = read {
                    place = self.add(self.shader.exprs[place].kind, ty.with_scalar(scalar).into());
                }
                ("atomic", Exprs::from_slice(&[place]), read.unwrap_or(ty.scalar))
            }
        };
        require!(sign.is_none_or(|kind| kind == Kind::of(scalar)), "its sign must be that of what it changes");
        for &value in values {
            arguments.push(self.conform(value, &Type::vector(scalar, 1))?);
        }
        self.call(&format!("{family}{name}"), &arguments)
    }
}
