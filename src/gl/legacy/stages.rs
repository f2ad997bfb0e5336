//! The programs that stand in for missing stages, compiled once for each state that changes their text.

use super::Route;
use super::fragment::FragmentKey;
use super::immediate::{MATERIAL_MEMBERS, material_slot};
use super::vertex::{VertexKey, Wanted, material_attribute};
use crate::gl::enums::*;
use crate::gl::program::Executable;
use crate::gl::program::binary::Recipe;
use crate::gl::{Context, GlResult, error};
use crate::glsl::Stage;
use crate::glsl::builtins::BuiltinVariable;
use crate::link::LinkOptions;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// An application that goes through more states than this starts the cache afresh.
const MOST_PROGRAMS: usize = 512;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Vertex(VertexKey),
    Fragment(FragmentKey),
    /// The vertex stage of pixel rectangles and bitmaps.
    Pixels,
}

#[derive(Default)]
pub struct Generated(FxHashMap<Key, Arc<Executable>>);

impl Context {
    /// An assembly program counts as one.
    pub(super) fn has_shader(&mut self, stage: Stage) -> bool {
        self.programs.stage_program(stage).is_some() || self.assembly_target(stage).is_some()
    }

    /// Whether fixed-function lighting makes the colours.
    pub(super) fn is_lit(&mut self) -> bool {
        self.state.legacy.is_on(GL_LIGHTING) && !self.has_shader(Stage::Vertex)
    }

    fn wanted_of_vertices(&mut self) -> Wanted {
        let all = Wanted { coordinates: [true; _], fog: true, secondary_color: true };
        if self.takes_primitives()
            || [Stage::TessEvaluation, Stage::Geometry].into_iter().any(|stage| self.has_shader(stage))
        {
            return all;
        }
        let is_lit = self.is_lit();
        let shader = self.programs.stage_program(Stage::Fragment).map(|program| program.executable().clone());
        let Some(executable) = shader.or_else(|| self.assembly_stage(Stage::Fragment).ok()?) else {
            return self.fragment_key(is_lit).wanted();
        };
        let Some(fragment) = executable.program.stage(Stage::Fragment) else { return all };
        let words = |builtin| {
            let read = fragment.inputs.builtin(builtin).filter(|(_, varying)| varying.live);
            read.map_or(0, |(_, varying)| fragment.inputs.words(varying) as usize)
        };
        Wanted {
            coordinates: std::array::from_fn(|unit| 4 * unit < words(BuiltinVariable::TexCoord)),
            fog: words(BuiltinVariable::FogFragCoord) > 0,
            secondary_color: words(BuiltinVariable::SecondaryColor) > 0,
        }
    }

    /// A separable program for a missing vertex or fragment shader. The same state gives the same `Arc`.
    pub(in crate::gl) fn fixed_function_program(&mut self, stage: Stage) -> GlResult<Arc<Executable>> {
        let key = if stage == Stage::Vertex && self.legacy.route == Route::Pixels {
            Key::Pixels
        } else if stage == Stage::Vertex {
            let wanted = self.wanted_of_vertices();
            let mut key = VertexKey::new(&self.state, wanted, self.legacy.immediate.materials_vary);
            key.has_size_array = self.api.is_es1()
                && self.is_client_array_enabled(crate::gl::enums::GL_POINT_SIZE_ARRAY_OES) == Some(true);
            Key::Vertex(key)
        } else {
            let is_lit = self.is_lit();
            Key::Fragment(self.fragment_key(is_lit))
        };
        if let Some(known) = self.legacy.stages.0.get(&key) {
            return Ok(known.clone());
        }
        let source = match &key {
            Key::Vertex(key) => key.source(),
            Key::Fragment(key) => key.source(),
            Key::Pixels => super::points::source(),
        };
        let members = (0..2).flat_map(|face| (0..MATERIAL_MEMBERS.len()).map(move |member| (face, member)));
        let attributes = members
            .map(|(face, member)| (material_attribute(face, member), material_slot(face, member).index() as u32));
        let executable = self.compile_generated(stage, source, attributes)?;
        if self.legacy.stages.0.len() == MOST_PROGRAMS {
            self.legacy.stages.0.clear();
        }
        self.legacy.stages.0.insert(key, executable.clone());
        Ok(executable)
    }

    /// Links a stage that the driver wrote, with the locations of its attributes. The sampler `unitn` gets unit `n`.
    pub(in crate::gl) fn compile_generated(
        &self,
        stage: Stage,
        source: String,
        attributes: impl Iterator<Item = (String, u32)>,
    ) -> GlResult<Arc<Executable>> {
        let mut options = LinkOptions { separable: true, ..LinkOptions::default() };
        options.attribute_bindings.extend(attributes.map(|(name, location)| (name.into(), location)));
        let sources = vec![(stage, Arc::new(source.into_bytes()))];
        let (executable, log) =
            self.build(Recipe { sources, includes: Default::default(), specializations: Vec::new(), options });
        let executable = executable.ok_or_else(|| error!(OutOfMemory, "internal error in a generated stage: {log}"))?;
        for (name, uniform) in executable.table().uniforms.named() {
            if let (Some(Ok(unit)), Some(offset)) = (name.strip_prefix("unit").map(str::parse), uniform.word_offset) {
                executable.set_word(offset as usize, unit);
            }
        }
        Ok(Arc::new(executable))
    }
}
