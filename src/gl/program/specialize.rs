//! Shader objects that hold SPIR-V modules (GL 4.6 §7.2).

use super::objects::ShaderName;
use super::shader::{Compilation, Text, check_room_to_build, contain_faults};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use crate::glsl::Stage;
use crate::spirv::{self, Misfit, Specialization};
use std::sync::Arc;

const EXTENSION: &str = "GL_ARB_gl_spirv";

impl Compilation {
    pub fn specialized(stage: Stage, module: Text, specialization: Specialization) -> (Arc<Self>, Option<Misfit>) {
        let (mut misfit, mut lacks_names) = (None, false);
        let (shader, log) = contain_faults("SPIR-V reader", || {
            let specialized = spirv::specialize(stage, &module, &specialization, None);
            (misfit, lacks_names) = (specialized.misfit, specialized.lacks_names);
            (specialized.shader, specialized.log)
        });
        let specialization = Some(specialization);
        (Arc::new(Self { stage, text: module, includes: None, specialization, lacks_names, shader, log }), misfit)
    }

    /// What a report shows as its source.
    pub fn listing(&self) -> String {
        let Some(Specialization { entry, constants }) = &self.specialization else {
            return String::from_utf8_lossy(&self.text).into_owned();
        };
        let constants = constants.iter().map(|(id, bits)| format!("// Constant {id} is {bits:#010x}.\n"));
        format!(
            "// A SPIR-V module of {} bytes, entered at {entry:?}.\n{}",
            self.text.len(),
            String::from_iter(constants)
        )
    }
}

impl Context {
    pub fn has_spirv(&self) -> bool {
        self.extensions().contains(&EXTENSION)
    }

    /// `GL_SPIR_V_EXTENSIONS`.
    pub fn spirv_extensions(&self) -> &'static [&'static str] {
        if self.has_spirv() { spirv::EXTENSIONS } else { &[] }
    }

    /// `glShaderBinary`. Only the header is read here, so that any other fault has a log to go to. The application's
    /// bytes are not touched unless the other arguments are good.
    pub fn load_shader_binary(
        &self,
        shaders: &[ShaderName],
        format: GLenum,
        bytes: impl FnOnce() -> GlResult<Vec<u8>>,
    ) -> GlResult {
        shaders.iter().try_for_each(|&shader| self.shared.programs.shader(shader).map(drop))?;
        if format != GL_SHADER_BINARY_FORMAT_SPIR_V || !self.has_spirv() {
            return Err(GlError::bad_enum("shader binary format", format));
        }
        let module = Arc::new(bytes()?);
        spirv::check_header(&module).map_err(|fault| error!(InvalidValue, "{fault}"))?;
        for &name in shaders {
            // Another thread may have deleted the shader meanwhile, which is no error.
            if let Ok(mut shader) = self.shared.programs.shader(name) {
                (shader.module, shader.source, shader.compilation) = (Some(module.clone()), None, None);
            }
        }
        Ok(())
    }

    /// `glSpecializeShader`. The application's arguments are not touched unless the shader can take them.
    pub fn specialize_shader(
        &mut self,
        name: ShaderName,
        arguments: impl FnOnce() -> GlResult<(String, Vec<(u32, u32)>)>,
    ) -> GlResult {
        let shader = self.shared.programs.shader(name)?;
        let (stage, module) = (shader.stage, shader.module.clone());
        let is_specialized = shader.compilation.as_ref().is_some_and(|last| last.shader.is_some());
        drop(shader);
        let module = module.ok_or_else(|| error!(InvalidOperation, "{name} holds no SPIR-V module"))?;
        ensure!(!is_specialized, InvalidOperation, "{name} has been specialized already");
        let (entry, constants) = arguments()?;
        check_room_to_build(module.len())?;
        let specialization = Specialization { entry: entry.into(), constants };
        let (compilation, misfit) = Compilation::specialized(stage, module, specialization);
        let outcome = match (misfit, compilation.log.trim_end()) {
            (Some(Misfit::OtherStage), log) => Err(error!(InvalidOperation, "{log}")),
            (Some(Misfit::NoSuchEntry | Misfit::NoSuchConstant), log) => Err(error!(InvalidValue, "{log}")),
            (None, _) => Ok(()),
        };
        self.finish_compile(name, compilation);
        outcome
    }
}
