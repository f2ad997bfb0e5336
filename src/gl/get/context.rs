//! What kind of context this is, and its debug output (GL 4.6 tables 23.51, 23.56 and 23.72).

use super::{Values, table};
use crate::gl::enums::*;
use crate::gl::{Context, Profile, query};

impl Context {
    pub(super) fn context_value(&self, name: GLenum) -> Option<Values> {
        let (api, desktop) = (self.api, !self.api.is_es());
        table!(name {
            GL_MAJOR_VERSION => api.version.0,
            GL_MINOR_VERSION => api.version.1,
            GL_CONTEXT_FLAGS => api.flags,
            GL_CONTEXT_PROFILE_MASK if api.is_core() => GL_CONTEXT_CORE_PROFILE_BIT,
            GL_CONTEXT_PROFILE_MASK if api.profile == Profile::Compatibility => GL_CONTEXT_COMPATIBILITY_PROFILE_BIT,
            GL_CONTEXT_RELEASE_BEHAVIOR => if self.flushes_on_release { GL_CONTEXT_RELEASE_BEHAVIOR_FLUSH } else { GL_NONE },
            GL_CONTEXT_ROBUST_ACCESS => api.flags & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT != 0,
            GL_RESET_NOTIFICATION_STRATEGY => api.reset_notification,
            GL_NUM_EXTENSIONS => self.extensions().len(),
            GL_NUM_SHADING_LANGUAGE_VERSIONS if desktop => self.shading_language_versions().len(),
            GL_NUM_SPIR_V_EXTENSIONS if desktop => self.spirv_extensions().len(),
            GL_NUM_SHADER_BINARY_FORMATS => usize::from(self.has_spirv()),
            GL_SHADER_BINARY_FORMATS if self.has_spirv() => GL_SHADER_BINARY_FORMAT_SPIR_V,
            GL_SHADER_BINARY_FORMATS => [GL_NONE; 0],
            GL_TIMESTAMP if desktop => query::timestamp() as i64,

            GL_DEBUG_LOGGED_MESSAGES => self.debug.log.len(),
            GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH => self.debug.next_message_length(),
            GL_DEBUG_GROUP_STACK_DEPTH => self.debug.group_depth(),
        })
    }
}
