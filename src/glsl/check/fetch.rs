//! Fragment shaders that read the framebuffer, by `inout` or `gl_LastFragData` (EXT_shader_framebuffer_fetch).

use super::Checker;
use super::layout::Ids;
use super::qualifier::Written;
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::diagnostic::Diagnostic;
use crate::glsl::feature::Feature;
use crate::glsl::source::Span;

impl Checker<'_> {
    pub(super) fn check_inout(&mut self, written: &Written, span: Span) {
        let what = "`inout` at global scope";
        if self.require(Feature::FramebufferFetch, span, what) && self.require(Feature::Glsl130, span, what) {
            self.check_coherence(written, span);
        }
    }

    pub(super) fn check_coherence(&mut self, written: &Written, span: Span) {
        if !written.layout.has(Ids::NONCOHERENT) {
            self.require_coherence(span);
        }
    }

    fn require_coherence(&mut self, span: Span) {
        self.require(Feature::CoherentFetch, span, "reading the framebuffer without `layout(noncoherent)`");
    }

    /// At the end of the shader, when it is known whether the variable was redeclared.
    pub(super) fn check_last_frag_data(&mut self) {
        let mut declared = self.builtins.declared.iter();
        let Some(&(_, id)) = declared.find(|known| known.0.builtin == Some(BuiltinVariable::LastFragData)) else {
            return;
        };
        let (span, redeclared) = (self.shader.globals[id].span, self.shader.globals[id].redeclared);
        if self.has(Feature::Glsl130) {
            let error = Diagnostic::error(format!("{} has no `gl_LastFragData`", self.language.version));
            self.report(span, error.help("declare the output `inout`, and read that"));
        } else if !redeclared {
            self.require_coherence(span);
        }
    }
}
