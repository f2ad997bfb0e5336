//! What built-in functions ask of their arguments beyond their types, and their folding.

use smallvec::SmallVec;

use super::Checker;
use crate::glsl::builtins::{BuiltinFunction as F, Overload, TextureCall, TextureOp, TextureOperands};
use crate::glsl::feature::Feature;
use crate::glsl::source::Span;
use crate::glsl::tree::{BinaryOp, Direction, ExprId, ExprKind, Memory, Storage};
use crate::glsl::{Diagnostic, Stage, fold, limits};

impl Checker<'_> {
    pub(super) fn call_builtin(&mut self, overload: &Overload, arguments: &mut [ExprId], span: Span) -> ExprId {
        let Overload { function, ref result, ref parameters, .. } = *overload;
        self.pass(parameters, arguments);
        // GLSL 1.10 has no built-in functions in constant expressions.
        if let Some(ty) =
            result.as_basic().filter(|_| arguments.iter().all(|&argument| self.constant_list(argument).is_some()))
        {
            let operands: SmallVec<[_; 4]> = arguments.iter().filter_map(|&argument| self.operand(argument)).collect();
            let folded = fold::call(function, ty, &operands).filter(|_| self.has(Feature::After110));
            drop(operands);
            if let Some(values) = folded {
                return self.add_constant(values, result.clone(), span);
            }
        }
        let acts = match function {
            F::FixedTransform => return self.fixed_transform(span),
            F::Texture(call) => {
                self.check_texture_call(call, arguments);
                false
            }
            F::InterpolateAtCentroid | F::InterpolateAtSample | F::InterpolateAtOffset => {
                self.check_interpolant(arguments[0]);
                false
            }
            F::ImageLoad | F::ImageStore | F::ImageAtomic(_) => {
                self.check_image_access(function, arguments[0]);
                function != F::ImageLoad
            }
            F::Atomic(_) => {
                if !self
                    .root_global(arguments[0])
                    .is_some_and(|global| matches!(global.storage, Storage::Buffer | Storage::Shared))
                {
                    self.error(self.span(arguments[0]), "an atomic function needs a buffer or shared variable");
                }
                true
            }
            F::EmitVertex | F::EndPrimitive => {
                if let [stream] = *arguments {
                    // The linker checks its range.
                    self.check_constant_range(stream, "the stream", i32::MIN, i32::MAX);
                }
                true
            }
            F::Barrier => {
                self.check_barrier(span);
                true
            }
            // The result depends on which invocations make the call, so the side of `&&` or `?:` that has it is a branch.
            F::SubGroup(_) => true,
            F::MemoryBarrier | F::CounterIncrement | F::CounterDecrement | F::CounterAtomic(_) => true,
            _ => parameters.iter().any(|parameter| parameter.0 != Direction::In),
        };
        self.add_with(|arguments| ExprKind::Builtin(function, arguments), arguments, result.clone(), span, acts)
    }

    fn fixed_transform(&mut self, span: Span) -> ExprId {
        let [matrix, vertex] =
            ["gl_ModelViewProjectionMatrix", "gl_Vertex"].map(|name| self.mention_builtin(name, span));
        self.add(ExprKind::Binary(BinaryOp::Multiply, matrix, vertex), self.ty(vertex).clone(), span, false)
    }

    fn check_constant_range(&mut self, argument: ExprId, what: &str, least: i32, most: i32) {
        let range = i64::from(least)..=i64::from(most);
        match self.constant(argument) {
            None => self.error(self.span(argument), format!("{what} must be a constant expression")),
            Some(values) if values.iter().all(|value| range.contains(&value.to_i64())) => {}
            Some(_) => self.error(self.span(argument), format!("{what} must be from {least} to {most}")),
        }
    }

    fn check_texture_call(&mut self, TextureCall { op, operands }: TextureCall, arguments: &[ExprId]) {
        let last = arguments.len() - 1;
        if operands.contains(TextureOperands::COMPONENT) {
            self.check_constant_range(arguments[last], "the component", 0, 3);
        }
        if operands.intersects(TextureOperands::OFFSET | TextureOperands::OFFSETS) {
            let offset =
                arguments[last - usize::from(operands.intersects(TextureOperands::BIAS | TextureOperands::COMPONENT))];
            // Only a gather's single offset can vary, and a gather's range is not checked (GLSL 4.60 §8.9.4).
            match op {
                TextureOp::Gather if operands.contains(TextureOperands::OFFSET) && self.has(Feature::GpuShader5) => {}
                TextureOp::Gather => self.check_constant_range(offset, "the offset", i32::MIN, i32::MAX),
                _ => {
                    self.check_constant_range(offset, "the offset", limits::TEXEL_OFFSET_MIN, limits::TEXEL_OFFSET_MAX)
                }
            }
        }
    }

    fn check_interpolant(&mut self, interpolant: ExprId) {
        let span = self.span(interpolant);
        if !self.root_global(interpolant).is_some_and(|global| global.storage == Storage::In) {
            self.error(span, "only an input can be interpolated");
        } else if matches!(self.shader.exprs[interpolant].kind, ExprKind::Swizzle(..))
            && !self.language.version.at_least(440, 0)
        {
            self.error(span, "a swizzle of an input cannot be interpolated before GLSL 4.40");
        } else if self.language.is_es() && self.is_in_struct(interpolant) {
            self.report(span, Diagnostic::error("GLSL ES cannot interpolate a member of a struct").forgivable());
        }
    }

    fn is_in_struct(&self, mut expr: ExprId) -> bool {
        while let ExprKind::Index(base, _) = self.shader.exprs[expr].kind {
            expr = base;
        }
        matches!(self.shader.exprs[expr].kind, ExprKind::Field(..))
    }

    fn check_image_access(&mut self, function: F, image: ExprId) {
        let (memory, span) = (self.memory_of(image), self.span(image));
        if memory.contains(Memory::WRITEONLY) && function != F::ImageStore {
            self.error(span, "a `writeonly` image cannot be read");
        } else if memory.contains(Memory::READONLY) && function != F::ImageLoad {
            self.error(span, "a `readonly` image cannot be written");
        }
    }

    /// Every invocation of a patch must reach the same barriers (GLSL 4.60 §8.16).
    fn check_barrier(&mut self, span: Span) {
        if self.stage() == Stage::TessControl
            && (!self.body.is_main || self.body.control_depth > 0 || self.body.has_return)
        {
            self.error(span, "in a tessellation control shader, `barrier` must be in `main`, outside control flow and before any `return`");
        }
    }
}
