//! Primitive modes, and whether one suits the stages and the transform feedback in use.

use super::resources::Stages;
use crate::exec::vertex::Topology;
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, Profile, ensure};
use crate::glsl::Stage;
use crate::glsl::tree::Primitive;

/// Each mode in order of value: its topology, its name, and the layout of a geometry shader that takes it.
const MODES: [(Topology, &str, Primitive); GL_PATCHES as usize + 1] = [
    (Topology::Points, "GL_POINTS", Primitive::Points),
    (Topology::Lines, "GL_LINES", Primitive::Lines),
    (Topology::LineLoop, "GL_LINE_LOOP", Primitive::Lines),
    (Topology::LineStrip, "GL_LINE_STRIP", Primitive::Lines),
    (Topology::Triangles, "GL_TRIANGLES", Primitive::Triangles),
    (Topology::TriangleStrip, "GL_TRIANGLE_STRIP", Primitive::Triangles),
    (Topology::TriangleFan, "GL_TRIANGLE_FAN", Primitive::Triangles),
    (Topology::Quads, "GL_QUADS", Primitive::Quads),
    (Topology::QuadStrip, "GL_QUAD_STRIP", Primitive::Quads),
    (Topology::Polygon, "GL_POLYGON", Primitive::Quads),
    (Topology::LinesAdjacency, "GL_LINES_ADJACENCY", Primitive::LinesAdjacency),
    (Topology::LineStripAdjacency, "GL_LINE_STRIP_ADJACENCY", Primitive::LinesAdjacency),
    (Topology::TrianglesAdjacency, "GL_TRIANGLES_ADJACENCY", Primitive::TrianglesAdjacency),
    (Topology::TriangleStripAdjacency, "GL_TRIANGLE_STRIP_ADJACENCY", Primitive::TrianglesAdjacency),
    (Topology::Patches(0), "GL_PATCHES", Primitive::Points),
];

fn describe(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Points => "points",
        Primitive::Lines | Primitive::LineStrip | Primitive::Isolines => "lines",
        Primitive::Triangles | Primitive::TriangleStrip => "triangles",
        Primitive::LinesAdjacency => "lines with adjacency",
        Primitive::TrianglesAdjacency => "triangles with adjacency",
        Primitive::Quads => "polygons",
    }
}

/// The mode in which transform feedback records a primitive.
fn recorded_mode(primitive: Primitive) -> GLenum {
    match primitive {
        Primitive::Points => GL_POINTS,
        Primitive::Lines | Primitive::LineStrip | Primitive::Isolines | Primitive::LinesAdjacency => GL_LINES,
        _ => GL_TRIANGLES,
    }
}

impl Context {
    pub(super) fn topology(&self, mode: GLenum) -> GlResult<Topology> {
        match MODES.get(mode as usize) {
            Some((Topology::Patches(_), ..)) => Ok(Topology::Patches(self.state.render.assembly.patch_vertices)),
            Some(&(topology, _, input)) if input != Primitive::Quads || self.api.profile == Profile::Compatibility => {
                Ok(topology)
            }
            _ => Err(GlError::bad_enum("primitive mode", mode)),
        }
    }

    /// Follows a valid mode through the stages (GL 4.6 §10.1.15, §11.3.1, §13.3.2).
    pub(super) fn check_mode(&mut self, mode: GLenum, stages: &Stages) -> GlResult {
        let facts = |stage: Stage| stages[stage as usize].as_ref().map(|program| program.table().facts);
        let (_, mut origin, mut primitive) = MODES[mode as usize];
        if let Some(tessellation) = facts(Stage::TessEvaluation).and_then(|facts| facts.tessellation) {
            ensure!(mode == GL_PATCHES, InvalidOperation, "tessellation shaders take GL_PATCHES, not {origin}");
            let is_whole = !self.api.is_es() || facts(Stage::TessControl).is_some();
            ensure!(is_whole, InvalidOperation, "OpenGL ES needs a tessellation control shader, and none is in use");
            origin = "tessellation";
            primitive = match tessellation.primitive {
                _ if tessellation.point_mode => Primitive::Points,
                Primitive::Isolines => Primitive::Lines,
                _ => Primitive::Triangles,
            };
        } else {
            let needs_one = mode == GL_PATCHES || facts(Stage::TessControl).is_some();
            ensure!(!needs_one, InvalidOperation, "patches need a tessellation evaluation shader, and none is in use");
        }
        if let Some(geometry) = facts(Stage::Geometry).and_then(|facts| facts.geometry) {
            let (taken, given) = (describe(geometry.input), describe(primitive));
            ensure!(
                geometry.input == primitive,
                InvalidOperation,
                "the geometry shader takes {taken}, but {origin} gives {given}"
            );
            (origin, primitive) = ("the geometry shader", geometry.output);
        }
        if let Some(capture) = self.feedbacks.bound_mut().recording() {
            let (recorded, given) = (MODES[capture.mode as usize].1, describe(primitive));
            let agrees = capture.mode == recorded_mode(primitive);
            ensure!(agrees, InvalidOperation, "transform feedback records {recorded}, but {origin} gives {given}");
        }
        Ok(())
    }
}
