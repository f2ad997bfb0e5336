//! What the unit tests of this module share.

use super::enums::*;
use super::program::ProgramName;
use super::{Api, Context, ErrorCode, GlResult, Profile, ShareGroup};
use std::sync::Arc;

pub fn context_in(shared: Arc<ShareGroup>) -> Context {
    let api = Api {
        profile: Profile::Core,
        version: (4, 6),
        flags: GL_CONTEXT_FLAG_DEBUG_BIT,
        reset_notification: GL_NO_RESET_NOTIFICATION,
    };
    Context::new(api, shared)
}

pub fn context() -> Context {
    context_in(Arc::default())
}

pub fn compatibility_context() -> Context {
    Context::new(Api { profile: Profile::Compatibility, ..context().api }, Arc::default())
}

pub fn refusal<T>(result: GlResult<T>) -> Option<ErrorCode> {
    result.err().map(|error| error.code())
}

/// A separable program of one stage, which must link. `body` follows `#version 460`.
pub fn separable(gl: &mut Context, shader_type: GLenum, body: &str) -> ProgramName {
    let program = gl.create_shader_program(shader_type, &[b"#version 460\n", body.as_bytes()]).unwrap();
    assert!(gl.executable(program).is_ok(), "{}", gl.program_log(program).unwrap());
    program
}
