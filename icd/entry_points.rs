//! The exported GL functions and their table, generated from gl.xml and `build/table/`.

use super::commands;
use super::dispatch::*;
use super::extent::*;
use super::listing::{Copied, Listing};
use super::pointer::*;
use super::word::{Arguments, Word, debug_procedure, pointer};
use crate::gl::draw::ClientArrays;
use crate::gl::{Context, GlResult};

/// An exported GL function. It holds no pointer, so that loading the library does not write to the table.
pub struct Command {
    /// Where the name starts in `NAMES`, and its length.
    name: (u16, u8),
    /// Whether it has a handler. Only tests and what they generate need to know: a call finds out by itself.
    #[cfg(test)]
    pub implemented: bool,
    /// The first version that has this name, such as `GL 3.1`.
    #[cfg(test)]
    pub version: Option<&'static str>,
    /// Only the compatibility profile has it.
    pub legacy: bool,
    /// It may be called between `glBegin` and `glEnd`.
    pub inside_begin_end: bool,
    pub listing: Listing,
    pub measure: Option<Measure>,
    pub copied: [Option<Copied>; 2],
}

impl Command {
    pub fn name(&self) -> &'static str {
        &NAMES[self.name.0.into()..][..self.name.1.into()]
    }
}

/// The address of a function, as `GetProcAddress` hands it out.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Address(pub *const ());

// SAFETY: the address is that of code, which nothing writes to.
unsafe impl Sync for Address {}

/// Finds a GL function by name.
pub fn find(name: &[u8]) -> Option<Address> {
    position(name).map(|index| ADDRESSES[index])
}

fn position(name: &[u8]) -> Option<usize> {
    COMMANDS.binary_search_by(|command| command.name().as_bytes().cmp(name)).ok()
}

include!(concat!(env!("OUT_DIR"), "/entry_points.rs"));

include!(concat!(env!("OUT_DIR"), "/link_only.rs"));

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_found_by_its_name() {
        for (index, command) in COMMANDS.iter().enumerate() {
            assert_eq!(position(command.name().as_bytes()), Some(index));
        }
        assert_eq!(find(b"glClear").map(|address| address.0), Some(glClear as _));
        assert!(find(b"glNoSuchCommand").is_none());
    }

    /// The commands that GL 4.6 compatibility §21.4.1 names, as it spells them.
    #[test]
    fn lists_treat_commands_as_the_specification_says() {
        let immediate = "GenLists DeleteLists FeedbackBuffer SelectBuffer RenderMode ClientActiveTexture ColorPointer \
            EdgeFlagPointer FogCoordPointer IndexPointer InterleavedArrays NormalPointer SecondaryColorPointer \
            TexCoordPointer VertexAttribPointer VertexAttribIPointer VertexAttribLPointer VertexPointer \
            PrimitiveRestartIndex GenVertexArrays DeleteVertexArrays BindVertexArray EnableClientState \
            DisableClientState EnableVertexAttribArray DisableVertexAttribArray PushClientAttrib PopClientAttrib \
            PixelStorei PixelStoref ReadPixels GenTextures DeleteTextures AreTexturesResident TexBuffer TexStorage1D \
            TexStorage2D TexStorage3D GenerateMipmap GenQueries DeleteQueries GenBuffers DeleteBuffers BindBuffer \
            BindBufferRange BindBufferBase TransformFeedbackVaryings MemoryBarrier BufferData BufferSubData MapBuffer \
            MapBufferRange FlushMappedBufferRange UnmapBuffer GenSamplers DeleteSamplers GenTransformFeedbacks \
            DeleteTransformFeedbacks GenFramebuffers BindFramebuffer DeleteFramebuffers CheckFramebufferStatus \
            GenRenderbuffers BindRenderbuffer DeleteRenderbuffers RenderbufferStorage RenderbufferStorageMultisample \
            FramebufferTexture FramebufferTexture1D FramebufferTexture2D FramebufferTexture3D FramebufferTextureLayer \
            FramebufferRenderbuffer BlitFramebuffer CreateProgram CreateShader CreateShaderProgramv \
            GenProgramPipelines BindProgramPipeline DeleteProgramPipelines DeleteProgram DeleteShader AttachShader \
            DetachShader BindAttribLocation BindFragDataLocation CompileShader ShaderSource LinkProgram \
            ValidateProgram ClientWaitSync FenceSync Finish Flush DebugMessageControl DebugMessageInsert \
            DebugMessageCallback GetDebugMessageLog BindBuffersBase BindBuffersRange BindTextures BindSamplers \
            BindImageTextures BindVertexBuffers";
        let refused = "DispatchComputeIndirect DrawArraysIndirect MultiDrawArraysIndirect DrawElementsIndirect \
            MultiDrawElementsIndirect DrawArraysInstanced DrawArraysInstancedBaseInstance DrawElementsInstanced \
            DrawElementsInstancedBaseVertex DrawElementsInstancedBaseInstance \
            DrawElementsInstancedBaseVertexBaseInstance";
        let proxies = "TexImage1D TexImage2D TexImage3D";
        for (names, listing) in
            [(immediate, Listing::Immediate), (refused, Listing::Refused), (proxies, Listing::ListedUnlessProxy)]
        {
            for name in names.split_whitespace() {
                let found = position(format!("gl{name}").as_bytes()).map(|index| COMMANDS[index].listing);
                assert_eq!(found, Some(listing), "gl{name}");
            }
        }
        for command in COMMANDS.iter().filter(|it| it.name().starts_with("glGet") || it.name().starts_with("glIs")) {
            assert_eq!(command.listing, Listing::Immediate, "{}", command.name());
        }
    }

    #[test]
    fn an_alias_has_the_traits_of_its_command() {
        let command = |name: &str| position(name.as_bytes()).map(|index| &COMMANDS[index]);
        let traits = |name| command(name).map(|found| (found.implemented, found.legacy, found.inside_begin_end));
        assert_eq!(traits("glUniform1fARB"), Some((true, false, false)));
        assert_eq!(traits("glMultiTexCoord2fARB"), Some((true, true, true)));
        assert_eq!(traits("glVertexAttribPointerARB"), Some((true, false, false)));
    }
}
