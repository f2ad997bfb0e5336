//! `glGetProgramivARB` and `glGetProgramStringARB` (ARB_vertex_program §6.1.12).

use super::target_named;
use crate::assembly::PARAMETERS;
use crate::assembly::Resource::{self, *};
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure};

/// The names of each resource's count and native count, and then of their limits. Every program is native.
#[rustfmt::skip]
const COUNTS: [(Resource, [GLenum; 2], [GLenum; 2]); 8] = [
    (Instructions, [GL_PROGRAM_INSTRUCTIONS_ARB, GL_PROGRAM_NATIVE_INSTRUCTIONS_ARB],
        [GL_MAX_PROGRAM_INSTRUCTIONS_ARB, GL_MAX_PROGRAM_NATIVE_INSTRUCTIONS_ARB]),
    (AluInstructions, [GL_PROGRAM_ALU_INSTRUCTIONS_ARB, GL_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB],
        [GL_MAX_PROGRAM_ALU_INSTRUCTIONS_ARB, GL_MAX_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB]),
    (TextureInstructions, [GL_PROGRAM_TEX_INSTRUCTIONS_ARB, GL_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB],
        [GL_MAX_PROGRAM_TEX_INSTRUCTIONS_ARB, GL_MAX_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB]),
    (TextureIndirections, [GL_PROGRAM_TEX_INDIRECTIONS_ARB, GL_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB],
        [GL_MAX_PROGRAM_TEX_INDIRECTIONS_ARB, GL_MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB]),
    (Temporaries, [GL_PROGRAM_TEMPORARIES_ARB, GL_PROGRAM_NATIVE_TEMPORARIES_ARB],
        [GL_MAX_PROGRAM_TEMPORARIES_ARB, GL_MAX_PROGRAM_NATIVE_TEMPORARIES_ARB]),
    (Parameters, [GL_PROGRAM_PARAMETERS_ARB, GL_PROGRAM_NATIVE_PARAMETERS_ARB],
        [GL_MAX_PROGRAM_PARAMETERS_ARB, GL_MAX_PROGRAM_NATIVE_PARAMETERS_ARB]),
    (Attributes, [GL_PROGRAM_ATTRIBS_ARB, GL_PROGRAM_NATIVE_ATTRIBS_ARB],
        [GL_MAX_PROGRAM_ATTRIBS_ARB, GL_MAX_PROGRAM_NATIVE_ATTRIBS_ARB]),
    (AddressRegisters, [GL_PROGRAM_ADDRESS_REGISTERS_ARB, GL_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB],
        [GL_MAX_PROGRAM_ADDRESS_REGISTERS_ARB, GL_MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB]),
];

impl Context {
    pub fn assembly_program_value(&self, target: GLenum, name: GLenum) -> GlResult<i32> {
        let target = target_named(target)?;
        let program = &self.assembly.targets[target as usize].bound;
        let code = program.code.lock().clone();
        let count = |&(resource, counts, limits): &(Resource, [GLenum; 2], [GLenum; 2])| {
            let (limit, used) = (resource.limit(target)?, code.as_ref().map_or(0, |code| code.usage[resource]));
            counts.contains(&name).then_some(used).or(limits.contains(&name).then_some(limit))
        };
        Ok(match name {
            GL_PROGRAM_BINDING_ARB => program.name.0 as i32,
            GL_PROGRAM_FORMAT_ARB => GL_PROGRAM_FORMAT_ASCII_ARB as i32,
            GL_PROGRAM_LENGTH_ARB => code.as_ref().map_or(0, |code| code.text.len() as i32),
            GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB => code.is_some().into(),
            GL_MAX_PROGRAM_ENV_PARAMETERS_ARB | GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB => PARAMETERS as i32,
            _ => {
                COUNTS.iter().find_map(count).ok_or_else(|| GlError::bad_enum("parameter of this target", name))? as i32
            }
        })
    }

    /// Without a terminator.
    pub fn assembly_program_text(&self, target: GLenum, name: GLenum) -> GlResult<Vec<u8>> {
        let program = &self.assembly.targets[target_named(target)? as usize].bound;
        ensure!(name == GL_PROGRAM_STRING_ARB, InvalidEnum, "{} is not a string of a program", EnumName(name));
        Ok(program.code.lock().as_ref().map(|code| code.text.clone()).unwrap_or_default())
    }
}
