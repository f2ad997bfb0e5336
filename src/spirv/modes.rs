//! Execution modes, as the stage's layout.

use spirv::{ExecutionMode as M, Op};

use super::binary::Instruction;
use super::translator::Translator;
use super::{Result, require};
use crate::glsl::Stage::{Compute, Fragment, Geometry, TessControl, TessEvaluation};
use crate::glsl::limits;
use crate::glsl::tree::{Declared, DepthLayout, Primitive, Spacing, Winding};

fn in_range(value: u32, least: u32, most: u32, what: &str) -> Result<u32> {
    require!((least..=most).contains(&value), "{what} must be from {least} to {most}, not {value}");
    Ok(value)
}

impl<'m> Translator<'m> {
    pub fn execution_modes(&mut self) -> Result {
        for &it in &self.module.modes {
            self.move_to(it)?;
            if it.id(0)? == self.entry.function {
                self.execution_mode(it)?;
            }
        }
        self.move_to(self.entry.declaration)?;
        if let Some(size) = self.work_group_size.filter(|_| self.shader.stage == Compute) {
            let sizes = self.components(size)?.iter().map(|&it| self.known_integer(it)).collect::<Option<Vec<_>>>();
            let sizes = sizes.and_then(|sizes| sizes.try_into().ok()).ok_or("WorkgroupSize must be three integers")?;
            self.shader.layout.local_size = self.declared(sizes);
        }
        let (layout, stage) = (&self.shader.layout, self.shader.stage);
        let needs = [
            (TessControl, layout.patch_vertices.is_some(), "OutputVertices"),
            (TessEvaluation, layout.input_primitive.is_some(), "Triangles, Quads or Isolines"),
            (Geometry, layout.input_primitive.is_some(), "for its input primitive"),
            (Geometry, layout.output_primitive.is_some(), "for its output primitive"),
            (Geometry, layout.max_vertices.is_some(), "OutputVertices"),
            (Compute, layout.local_size.is_some(), "LocalSize"),
        ];
        for (of, is_given, mode) in needs {
            require!(of != stage || is_given, "a {stage} shader needs an execution mode {mode}");
        }
        if let Some(Declared { value: size, .. }) = layout.local_size {
            for (len, most) in size.into_iter().zip(limits::WORK_GROUP_SIZE) {
                in_range(len, 1, most, "each size of a work group")?;
            }
            in_range(size.iter().product(), 1, limits::WORK_GROUP_INVOCATIONS, "the invocations of a work group")?;
        }
        Ok(())
    }

    pub fn declared<T>(&self, value: T) -> Option<Declared<T>> {
        Some(Declared { value, span: self.span() })
    }

    fn execution_mode(&mut self, it: Instruction<'m>) -> Result {
        let (mode, stage) = (it.named(1, "execution mode", M::from_u32)?, self.shader.stage);
        let mut layout = std::mem::take(&mut self.shader.layout);
        let count = |least, most| in_range(it.literal(2)?, least, most, &format!("{mode:?}"));
        match (stage, mode) {
            (Geometry, M::InputPoints) => layout.input_primitive = self.declared(Primitive::Points),
            (Geometry, M::InputLines) => layout.input_primitive = self.declared(Primitive::Lines),
            (Geometry, M::InputLinesAdjacency) => layout.input_primitive = self.declared(Primitive::LinesAdjacency),
            (Geometry, M::InputTrianglesAdjacency) => {
                layout.input_primitive = self.declared(Primitive::TrianglesAdjacency)
            }
            (Geometry | TessEvaluation, M::Triangles) => layout.input_primitive = self.declared(Primitive::Triangles),
            (Geometry, M::OutputPoints) => layout.output_primitive = self.declared(Primitive::Points),
            (Geometry, M::OutputLineStrip) => layout.output_primitive = self.declared(Primitive::LineStrip),
            (Geometry, M::OutputTriangleStrip) => layout.output_primitive = self.declared(Primitive::TriangleStrip),
            (Geometry, M::OutputVertices) => {
                layout.max_vertices = self.declared(count(0, limits::GEOMETRY_OUTPUT_VERTICES)?)
            }
            (Geometry, M::Invocations) => layout.invocations = self.declared(count(1, limits::GEOMETRY_INVOCATIONS)?),
            (TessControl, M::OutputVertices) => {
                layout.patch_vertices = self.declared(count(1, limits::PATCH_VERTICES)?)
            }
            (TessEvaluation, M::Quads) => layout.input_primitive = self.declared(Primitive::Quads),
            (TessEvaluation, M::Isolines) => layout.input_primitive = self.declared(Primitive::Isolines),
            (TessEvaluation, M::SpacingEqual) => layout.spacing = self.declared(Spacing::Equal),
            (TessEvaluation, M::SpacingFractionalEven) => layout.spacing = self.declared(Spacing::FractionalEven),
            (TessEvaluation, M::SpacingFractionalOdd) => layout.spacing = self.declared(Spacing::FractionalOdd),
            (TessEvaluation, M::VertexOrderCw) => layout.winding = self.declared(Winding::Clockwise),
            (TessEvaluation, M::VertexOrderCcw) => layout.winding = self.declared(Winding::CounterClockwise),
            (TessEvaluation, M::PointMode) => layout.point_mode = true,
            (Fragment, M::OriginUpperLeft | M::PixelCenterInteger) => {
                let mut value = layout.frag_coord.map(|known| known.value).unwrap_or_default();
                value.origin_upper_left |= mode == M::OriginUpperLeft;
                value.pixel_center_integer |= mode == M::PixelCenterInteger;
                layout.frag_coord = self.declared(value);
            }
            (Fragment, M::EarlyFragmentTests) => layout.early_fragment_tests = true,
            (Fragment, M::DepthGreater) => layout.frag_depth = self.declared(DepthLayout::Greater),
            (Fragment, M::DepthLess) => layout.frag_depth = self.declared(DepthLayout::Less),
            (Fragment, M::DepthUnchanged) => layout.frag_depth = self.declared(DepthLayout::Unchanged),
            (Compute, M::LocalSize | M::LocalSizeId) => {
                let mut size =
                    |at| if it.op == Op::ExecutionModeId { self.constant_integer(it.id(at)?) } else { it.literal(at) };
                let sizes = [size(2)?, size(3)?, size(4)?];
                layout.local_size = self.declared(sizes);
            }
            (_, M::Xfb) => layout.captures = true,
            (Fragment, M::OriginLowerLeft | M::DepthReplacing) | (TessEvaluation, M::OutputVertices) => {}
            // In GL only the evaluation shader says how to tessellate.
            (
                TessControl,
                M::Triangles | M::Quads | M::Isolines | M::PointMode | M::VertexOrderCw | M::VertexOrderCcw,
            )
            | (TessControl, M::SpacingEqual | M::SpacingFractionalEven | M::SpacingFractionalOdd) => {}
            _ => return Err(format!("the execution mode {mode:?} is not supported in a {stage} shader")),
        }
        self.shader.layout = layout;
        Ok(())
    }
}
