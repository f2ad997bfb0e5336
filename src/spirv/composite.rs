//! Instructions that put values together and take them apart.

use spirv::Op;

use super::binary::Instruction;
use super::build::Exprs;
use super::translator::Translator;
use super::types::{part_type, parts, same};
use super::{Result, require};
use crate::glsl::tree::{ExprId, ExprKind};
use crate::glsl::types::Type;

/// What handling one part of a composite alone is charged, about the expressions that it makes.
pub const WORK_PER_PART: usize = 8;

impl<'m> Translator<'m> {
    pub fn composite(&mut self, op: Op, it: Instruction<'m>, ty: &Type) -> Result<Option<ExprId>> {
        Ok(Some(match op {
            Op::CompositeConstruct => {
                let pieces = self.arguments(it)?;
                let is_vector = ty.as_basic().is_some_and(|basic| !basic.is_matrix());
                if is_vector { self.vector(&pieces)? } else { self.construct(ty, &pieces)? }
            }
            Op::CompositeExtract => {
                let whole = self.operand(it, 0)?;
                it.literals(1).iter().try_fold(whole, |whole, &index| self.part(whole, index))?
            }
            Op::CompositeInsert => {
                self.operands(it).and_then(|[new, whole]| self.insert(whole, it.literals(2), new))?
            }
            Op::VectorExtractDynamic => self.operands(it).and_then(|[whole, index]| self.element(whole, index))?,
            Op::VectorInsertDynamic => {
                let [whole, new, index] = self.operands(it)?;
                self.changed_copy(whole, new, |this, copy| this.element(copy, index))?
            }
            Op::VectorShuffle => self.shuffle(it)?,
            Op::CopyLogical => self.operand(it, 0).and_then(|value| self.rebuild(value, ty))?,
            _ => return Ok(None),
        }))
    }

    /// The indices of a type's parts, for work on each.
    pub fn each_part(&mut self, ty: &Type) -> Result<std::ops::Range<u32>> {
        let count = parts(ty).ok_or_else(|| format!("its operand does not suit {}", ty.with_article()))?;
        self.spend(count as usize * WORK_PER_PART)?;
        Ok(0..count)
    }

    fn insert(&mut self, whole: ExprId, path: &[u32], new: ExprId) -> Result<ExprId> {
        let ty = self.ty(whole).clone();
        let Some((&first, rest)) = path.split_first() else { return self.conform(new, &ty) };
        let is_constant = self.constant_list(whole).and(self.constant_list(new)).is_some();
        if ty.as_basic().is_none() && !is_constant {
            return self.changed_copy(whole, new, |this, copy| path.iter().try_fold(copy, |at, &to| this.part(at, to)));
        }
        let old = self.part(whole, first)?;
        let new = self.insert(old, rest, new)?;
        let pieces = self.each_part(&ty)?.map(|index| if index == first { Ok(new) } else { self.part(whole, index) });
        let pieces = pieces.collect::<Result<Exprs>>()?;
        self.construct(&ty, &pieces)
    }

    fn changed_copy(
        &mut self,
        whole: ExprId,
        new: ExprId,
        narrow: impl FnOnce(&mut Self, ExprId) -> Result<ExprId>,
    ) -> Result<ExprId> {
        let copy = self.temporary(self.ty(whole).clone());
        self.assign(copy, whole)?;
        let target = narrow(self, copy)?;
        self.assign(target, new)?;
        Ok(copy)
    }

    fn shuffle(&mut self, it: Instruction<'m>) -> Result<ExprId> {
        const UNDEFINED: u32 = u32::MAX;
        let [x, y] = self.operands(it)?;
        let picks = Vec::from_iter(it.literals(2).iter().map(|&pick| if pick == UNDEFINED { 0 } else { pick }));
        require!((2..=4).contains(&picks.len()), "a vector cannot have {} components", picks.len());
        let (first, _) = (self.vector_type(x)?, self.vector_type(y)?);
        let rows = u32::from(first.rows);
        if picks.iter().all(|&pick| pick < rows) {
            let pattern = [0, 1, 2, 3].map(|at| picks.get(at).map_or(0, |&pick| pick as u8));
            return Ok(self.add(ExprKind::Swizzle(x, pattern), Type::vector(first.scalar, picks.len() as u8)));
        }
        let pieces = picks.iter().map(|&pick| if pick < rows { self.part(x, pick) } else { self.part(y, pick - rows) });
        let pieces = pieces.collect::<Result<Exprs>>()?;
        self.vector(&pieces)
    }

    /// The same data in another type of the same shape.
    fn rebuild(&mut self, value: ExprId, ty: &Type) -> Result<ExprId> {
        if same(self.ty(value), ty) || ty.as_basic().is_some() {
            return self.conform(value, ty);
        }
        let mut pieces = Exprs::new();
        for index in self.each_part(ty)? {
            let piece = self.part(value, index)?;
            pieces.push(self.rebuild(piece, &part_type(ty, index)?)?);
        }
        self.construct(ty, &pieces)
    }
}
