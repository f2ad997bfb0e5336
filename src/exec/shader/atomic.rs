//! The arithmetic of atomic operations.

use crate::glsl::builtins::AtomicOp;

/// What an atomic operation leaves in memory. `operands` are in the shader's order.
#[inline]
pub fn atomic_result(op: AtomicOp, signed: bool, before: u32, [operand, swapped]: [u32; 2]) -> u32 {
    let is_lower = if signed { operand.cast_signed() < before.cast_signed() } else { operand < before };
    match op {
        AtomicOp::Add => before.wrapping_add(operand),
        AtomicOp::Subtract => before.wrapping_sub(operand),
        AtomicOp::And => before & operand,
        AtomicOp::Or => before | operand,
        AtomicOp::Xor => before ^ operand,
        AtomicOp::Exchange => operand,
        AtomicOp::Min if is_lower => operand,
        AtomicOp::Max if !is_lower => operand,
        AtomicOp::CompareSwap if before == operand => swapped,
        AtomicOp::Min | AtomicOp::Max | AtomicOp::CompareSwap => before,
    }
}
