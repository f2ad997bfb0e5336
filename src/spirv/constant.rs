//! Constants, and specialization constants, which are the same once they have their values.

use spirv::{BuiltIn, Decoration, Op};

use super::binary::{Id, Instruction};
use super::translator::{Entity, Translator};
use super::types::basic;
use super::{Result, require};
use crate::glsl::arena::List;
use crate::glsl::limits;
use crate::glsl::tree::{ExprId, ExprKind, Value};
use crate::glsl::types::{Contents, Scalar, Type};

pub fn from_bits(scalar: Scalar, bits: u64) -> Value {
    match scalar {
        Scalar::Bool => Value::Bool(bits != 0),
        Scalar::Int => Value::Int(bits as i32),
        Scalar::Uint => Value::Uint(bits as u32),
        Scalar::Int64 => Value::Int64(bits.cast_signed()),
        Scalar::Uint64 => Value::Uint64(bits),
        Scalar::Float => Value::Float(f32::from_bits(bits as u32)),
        Scalar::Double => Value::Double(f64::from_bits(bits)),
    }
}

fn push_zeros(ty: &Type, values: &mut Vec<Value>) {
    let start = values.len();
    match ty.innermost() {
        Type::Struct(definition) => definition.fields.iter().for_each(|field| push_zeros(&field.ty, values)),
        Type::Basic(basic) => values.resize(start + basic.components() as usize, from_bits(basic.scalar, 0)),
        _ => {}
    }
    let element = start..values.len();
    (1..ty.elements()).for_each(|_| values.extend_from_within(element.clone()));
}

impl<'m> Translator<'m> {
    pub fn declare_constant(&mut self, it: Instruction<'m>) -> Result {
        let (id, ty) = (it.id(1)?, self.value_type(it.id(0)?)?);
        if it.op == Op::Undef && ty.contains(Contents::OPAQUE) {
            return Ok(());
        }
        let decorations = self.module.decorations(id);
        let given = decorations.get(Decoration::SpecId).and_then(|key| self.specialized.get(&key).copied());
        let value = match it.op {
            Op::ConstantTrue | Op::ConstantFalse => self.scalar(Value::Bool(it.op == Op::ConstantTrue)),
            Op::SpecConstantTrue | Op::SpecConstantFalse => {
                self.scalar(Value::Bool(given.map_or(it.op == Op::SpecConstantTrue, |bits| bits != 0)))
            }
            Op::Constant | Op::SpecConstant => {
                let scalar = basic(&ty)?.scalar;
                let high = if scalar.words() == 2 { it.literal(3)? } else { 0 };
                let written = u64::from(high) << 32 | u64::from(it.literal(2)?);
                self.scalar(from_bits(scalar, given.filter(|_| it.op == Op::SpecConstant).map_or(written, u64::from)))
            }
            Op::ConstantComposite | Op::SpecConstantComposite => {
                self.compute(Op::CompositeConstruct, it.operands_from(2), &ty)?
            }
            Op::SpecConstantOp => self.compute(it.named(2, "opcode", Op::from_u32)?, it.operands_from(3), &ty)?,
            Op::ConstantNull | Op::Undef => self.null(&ty)?,
            _ => return Err("it cannot stand outside a function".into()),
        };
        let value = self.conform(value, &ty)?;
        require!(self.constant_list(value).is_some(), "its value is not constant");
        if decorations.get(Decoration::BuiltIn) == Some(BuiltIn::WorkgroupSize as u32) {
            self.work_group_size = Some(value);
        }
        self.globals.insert(id, Entity::Value(value));
        Ok(())
    }

    fn null(&mut self, ty: &Type) -> Result<ExprId> {
        require!(!ty.contains(Contents::OPAQUE), "{} has no null value", ty.with_article());
        self.make_room_for_constant(ty)?;
        self.spend(ty.summary().fields as usize)?;
        let mut values = Vec::new();
        push_zeros(ty, &mut values);
        Ok(self.constant(values, ty.clone()))
    }

    pub fn make_room_for_constant(&self, ty: &Type) -> Result {
        let (needed, limit) = (self.shader.values.len() as u64 + ty.components(), limits::CONSTANT_COMPONENTS);
        require!(needed <= limit as u64, "the shader's constants are past the limit of {limit} scalars");
        Ok(())
    }

    pub fn constant_list(&self, expr: ExprId) -> Option<List<Value>> {
        if let ExprKind::Constant(values) = self.shader.exprs[expr].kind { Some(values) } else { None }
    }

    pub fn constant_values(&self, expr: ExprId) -> Option<&[Value]> {
        self.constant_list(expr).map(|values| &self.shader.values[values])
    }

    /// The bits of a constant integer.
    pub fn known_integer(&self, expr: ExprId) -> Option<u32> {
        match *self.constant_values(expr).filter(|_| self.ty(expr).as_basic().is_some())? {
            [Value::Int(value)] => Some(value.cast_unsigned()),
            [Value::Uint(value)] => Some(value),
            [Value::Int64(value)] => value.try_into().ok(),
            [Value::Uint64(value)] => value.try_into().ok(),
            _ => None,
        }
    }

    pub fn constant_integer(&mut self, id: Id) -> Result<u32> {
        let value = self.value(id)?;
        self.known_integer(value).ok_or_else(|| format!("{id} must be a constant integer"))
    }

    pub fn constant(&mut self, values: impl IntoIterator<Item = Value>, ty: Type) -> ExprId {
        let values = self.shader.values.extend(values);
        self.add(ExprKind::Constant(values), ty)
    }

    pub fn scalar(&mut self, value: Value) -> ExprId {
        self.constant([value], Type::vector(value.scalar(), 1))
    }

    pub fn int(&mut self, value: i32) -> ExprId {
        self.scalar(Value::Int(value))
    }

    /// A number in every component of the type that a scalar or vector has.
    pub fn number_like(&mut self, model: ExprId, number: f64) -> Result<ExprId> {
        let ty = self.vector_type(model)?;
        let value = Value::Double(number).convert(ty.scalar);
        Ok(self.constant(std::iter::repeat_n(value, ty.rows.into()), ty.into()))
    }
}
