//! Stencil, blending, write masks and clear values (GL 4.6 §17).

use super::{Named, Which, saturate};
use crate::exec::state::{
    AdvancedBlend, BlendEquation, BlendFactor, ColorTarget, Faces, StencilFace, StencilOperation,
};
use crate::exec::texture::Comparison;
use crate::gl::{Context, GLenum, GlResult};

impl Context {
    fn stencil_faces(&mut self, faces: GLenum) -> GlResult<&mut [StencilFace]> {
        Ok(&mut self.state.render.stencil.faces[Faces::named(faces)?.indices()])
    }

    pub fn stencil_func(&mut self, faces: GLenum, comparison: GLenum, reference: i32, mask: u32) -> GlResult {
        let comparison = Comparison::named(comparison)?;
        for face in self.stencil_faces(faces)? {
            (face.comparison, face.reference, face.compare_mask) = (comparison, reference, mask);
        }
        Ok(())
    }

    pub fn stencil_op(&mut self, faces: GLenum, operations: [GLenum; 3]) -> GlResult {
        let [on_fail, on_depth_fail, on_pass] = operations.map(StencilOperation::named);
        let operations = (on_fail?, on_depth_fail?, on_pass?);
        for face in self.stencil_faces(faces)? {
            (face.on_fail, face.on_depth_fail, face.on_pass) = operations;
        }
        Ok(())
    }

    pub fn stencil_mask(&mut self, faces: GLenum, mask: u32) -> GlResult {
        for face in self.stencil_faces(faces)? {
            face.write_mask = mask;
        }
        Ok(())
    }

    fn color_targets(&mut self, which: Which) -> GlResult<&mut [ColorTarget]> {
        which.of(&mut self.state.render.targets, "draw buffer")
    }

    pub fn blend_equation(&mut self, which: Which, mode: GLenum) -> GlResult {
        if BlendEquation::ALL.iter().any(|plain| plain.name() == mode) {
            return self.blend_equations(which, mode, mode);
        }
        let targets = self.color_targets(which)?;
        let advanced = Some(AdvancedBlend::named(mode)?);
        targets.iter_mut().for_each(|target| target.advanced = advanced);
        Ok(())
    }

    /// Neither can be an advanced one.
    pub fn blend_equations(&mut self, which: Which, rgb: GLenum, alpha: GLenum) -> GlResult {
        let targets = self.color_targets(which)?;
        let equations = (BlendEquation::named(rgb)?, BlendEquation::named(alpha)?);
        for target in targets {
            (target.rgb.equation, target.alpha.equation) = equations;
            target.advanced = None;
        }
        Ok(())
    }

    /// `factors` are source and destination for colour, and then for alpha.
    pub fn blend_func(&mut self, which: Which, factors: [GLenum; 4]) -> GlResult {
        let targets = self.color_targets(which)?;
        let [source, destination, source_alpha, destination_alpha] = factors.map(BlendFactor::named);
        let factors = (source?, destination?, source_alpha?, destination_alpha?);
        for target in targets {
            (target.rgb.source, target.rgb.destination, target.alpha.source, target.alpha.destination) = factors;
        }
        Ok(())
    }

    pub fn color_mask(&mut self, which: Which, mask: [bool; 4]) -> GlResult {
        for target in self.color_targets(which)? {
            target.write_mask = mask;
        }
        Ok(())
    }

    pub fn set_clear_depth(&mut self, depth: f64) -> GlResult {
        self.state.clear.depth = saturate(depth);
        Ok(())
    }
}
