//! Sorts the arguments of texture and image functions into the operands that the sampler takes.

use super::emit::Class;
use super::number::Value;
use super::{ExpressionHandle, Translator};
use crate::exec::shader::code::{ImageAction, ImageForm, Inputs, LevelOperands, Op, Register, TextureForm};
use crate::exec::shader::lane_ops::LaneOp;
use crate::glsl::Stage;
use crate::glsl::builtins::{TextureCall, TextureOp, TextureOperands as O};
use crate::glsl::types::{Dimension, Texture};

fn axes(shape: Texture) -> u8 {
    match shape.dimension {
        Dimension::D1 | Dimension::Buffer => 1,
        Dimension::D2 | Dimension::Rectangle | Dimension::Multisample => 2,
        Dimension::D3 | Dimension::Cube => 3,
    }
}

fn level_operands(TextureCall { op, operands }: TextureCall, stage: Stage) -> LevelOperands {
    match op {
        TextureOp::Fetch | TextureOp::Size if operands.contains(O::LOD) => LevelOperands::Integer,
        _ if operands.contains(O::LOD) => LevelOperands::Explicit,
        _ if operands.contains(O::GRADIENTS) => LevelOperands::Gradients,
        _ if operands.contains(O::BIAS) => LevelOperands::Bias,
        TextureOp::Sample | TextureOp::QueryLod if stage == Stage::Fragment => LevelOperands::Implicit,
        _ => LevelOperands::None,
    }
}

impl Translator<'_> {
    pub(super) fn texture(
        &mut self,
        call: TextureCall,
        shape: Texture,
        arguments: &[ExpressionHandle],
        results: usize,
    ) -> Value {
        let TextureCall { op, operands } = call;
        let coordinates = match op {
            TextureOp::Size | TextureOp::Levels | TextureOp::Samples => 0,
            TextureOp::QueryLod => axes(shape),
            _ => axes(shape) + u8::from(shape.arrayed),
        };
        let (position, rest) = arguments[1..].split_at(usize::from(coordinates != 0));
        let (position, mut rest) = (self.flattened(position), self.flattened(rest));
        let mut inputs = Inputs::from_slice(&position[..coordinates.into()]);
        let reference = shape.shadow && matches!(op, TextureOp::Sample | TextureOp::Gather);
        if operands.contains(O::COMPARE) {
            inputs.push(rest.remove(0));
        } else if reference {
            inputs.push(position[usize::from(coordinates).max(2)]);
        }
        if let Some(&divisor) = position.last().filter(|_| operands.contains(O::PROJECTIVE)) {
            inputs.iter_mut().for_each(|input| *input = self.code.lane(LaneOp::Divide, &[*input, divisor]));
        }
        // The bias is GLSL's last argument, and the sampler takes it with the level.
        if operands.contains(O::BIAS) {
            inputs.extend(rest.pop());
        }
        let component = operands.contains(O::COMPONENT).then(|| rest.pop()).flatten();
        inputs.extend(rest);
        let form = TextureForm {
            op,
            shape,
            axes: axes(shape),
            coordinates,
            reference,
            level: level_operands(call, self.linked.stage),
            sample: operands.contains(O::SAMPLE),
            offsets: if operands.contains(O::OFFSETS) { 4 } else { operands.contains(O::OFFSET).into() },
            component: component.and_then(|register| self.code.constant_value(register)).unwrap_or(0) as u8 & 3,
            legacy_shadow: operands.contains(O::LEGACY_SHADOW),
        };
        self.facts.needs_derivatives |= matches!(form.level, LevelOperands::Implicit | LevelOperands::Bias);
        self.facts.has_unrecorded_accesses |= shape.dimension == Dimension::Buffer;
        self.on_unit(Op::Texture(form), arguments[0], &inputs, results)
    }

    pub(super) fn image(
        &mut self,
        action: ImageAction,
        shape: Texture,
        arguments: &[ExpressionHandle],
        results: usize,
    ) -> Value {
        let coordinates = arguments.get(1).map_or(0, |&position| self.value(position).len() as u8);
        let op = Op::Image(ImageForm { action, shape, coordinates });
        self.facts.has_side_effects |= !op.only_computes();
        self.facts.has_unrecorded_accesses |= shape.dimension == Dimension::Buffer || !op.only_computes();
        self.facts.has_atomics |= matches!(action, ImageAction::Atomic(_));
        self.on_unit(op, arguments[0], &self.flattened(&arguments[1..]), results)
    }

    fn on_unit(&mut self, op: Op, unit: ExpressionHandle, operands: &[Register], results: usize) -> Value {
        let mut inputs = Inputs::from_slice(&[self.handle(unit), self.frame.mask]);
        inputs.extend_from_slice(operands);
        let outputs: Inputs = (0..results).map(|_| self.code.register(Class::Temporary)).collect();
        self.code.push(op, &outputs, &inputs);
        outputs.into_iter().map(Into::into).collect()
    }
}
