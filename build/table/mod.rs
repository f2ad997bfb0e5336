//! The table of commands: what gl.xml does not say of each.
//!
//! Every command of OpenGL 4.6 and OpenGL ES needs a row, or the build fails. A listed extension's command needs
//! one too, or a test fails, unless it is an alias, which has the traits of the command that it stands for.
//!
//! A row starts with what its commands do while a display list is compiled (GL 4.6 compatibility §21.4.1): [`listed`],
//! [`dereferenced`], [`refused`], [`immediate`] or [`query`]. That section gives the immediate commands by category,
//! and its list of them is not whole. Also immediate here: the commands of ARB_direct_state_access, and those that
//! make, fill, copy, clear or invalidate an object's storage or prepare a link.
//!
//! A pointer needs an [`Extent`], unless gl.xml gives it a number, a parameter, or a product of the two. Where both speak
//! they must agree. The gl.xml of `khronos_api` is from 2019, so lengths that Khronos has added since are stated here;
//! `GLASSBOX_GL_XML=FILE cargo check` checks them against a later one.

mod buffers;
mod draws;
mod es1;
mod framebuffers;
mod legacy;
mod programs;
mod state;
mod textures;
mod vertices;

pub fn rows() -> impl Iterator<Item = Row> {
    let subjects = [
        buffers::rows,
        draws::rows,
        es1::rows,
        framebuffers::rows,
        legacy::rows,
        programs::rows,
        state::rows,
        textures::rows,
        vertices::rows,
    ];
    subjects.into_iter().flat_map(|rows| rows())
}

/// Commands of extensions, each with the one that it is the same as, where gl.xml does not say so.
pub const ALIASES: &[(&str, &str)] = &[
    ("glAreTexturesResidentEXT", "glAreTexturesResident"),
    ("glBindFramebufferOES", "glBindFramebuffer"),
    ("glBindRenderbufferOES", "glBindRenderbuffer"),
    ("glCheckFramebufferStatusOES", "glCheckFramebufferStatus"),
    ("glCompressedTexImage3DOES", "glCompressedTexImage3D"),
    ("glCompressedTexSubImage3DOES", "glCompressedTexSubImage3D"),
    ("glCopyTexSubImage3DOES", "glCopyTexSubImage3D"),
    ("glDeleteFramebuffersOES", "glDeleteFramebuffers"),
    ("glDeleteRenderbuffersOES", "glDeleteRenderbuffers"),
    ("glDeleteTexturesEXT", "glDeleteTextures"),
    ("glFramebufferRenderbufferOES", "glFramebufferRenderbuffer"),
    ("glFramebufferTexture2DOES", "glFramebufferTexture2D"),
    ("glFramebufferTexture3DOES", "glFramebufferTexture3D"),
    ("glGenFramebuffersOES", "glGenFramebuffers"),
    ("glGenRenderbuffersOES", "glGenRenderbuffers"),
    ("glGenTexturesEXT", "glGenTextures"),
    ("glGenerateMipmapOES", "glGenerateMipmap"),
    ("glGetFramebufferAttachmentParameterivOES", "glGetFramebufferAttachmentParameteriv"),
    ("glGetRenderbufferParameterivOES", "glGetRenderbufferParameteriv"),
    ("glGetnColorTableARB", "glGetnColorTable"),
    ("glGetnConvolutionFilterARB", "glGetnConvolutionFilter"),
    ("glGetnHistogramARB", "glGetnHistogram"),
    ("glGetnMapdvARB", "glGetnMapdv"),
    ("glGetnMapfvARB", "glGetnMapfv"),
    ("glGetnMapivARB", "glGetnMapiv"),
    ("glGetnMinmaxARB", "glGetnMinmax"),
    ("glGetnPixelMapfvARB", "glGetnPixelMapfv"),
    ("glGetnPixelMapuivARB", "glGetnPixelMapuiv"),
    ("glGetnPixelMapusvARB", "glGetnPixelMapusv"),
    ("glGetnSeparableFilterARB", "glGetnSeparableFilter"),
    ("glIsFramebufferOES", "glIsFramebuffer"),
    ("glIsRenderbufferOES", "glIsRenderbuffer"),
    ("glIsTextureEXT", "glIsTexture"),
    ("glRenderbufferStorageOES", "glRenderbufferStorage"),
    ("glTexImage3DOES", "glTexImage3D"),
    ("glTexSubImage3DOES", "glTexSubImage3D"),
    ("glTextureBarrierNV", "glTextureBarrier"),
];

/// Extensions that are newer than the packaged gl.xml, each with an enum that it brings.
pub const NEWER_ENUMS: &[(&str, &str)] = &[("GL_EXT_depth_clamp", "GL_DEPTH_CLAMP")];

/// Extensions whose own commands only the compatibility profile has.
pub const LEGACY_EXTENSIONS: &[&str] = &["GL_ARB_vertex_program", "GL_EXT_gpu_program_parameters"];

/// As `icd::listing::Listing`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    Immediate,
    Refused,
    Dereferenced,
    Listed,
    ListedUnlessProxy,
}

/// The parameters that a command takes by name, each with its own count of values. As `icd::extent::Family`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    ClearValue,
    FixedFunction,
    Patch,
    Point,
    Texture,
}

/// How much memory a pointer stands for. A string names another parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent<'a> {
    Count(u8),
    Times(&'a str, u8),
    /// The values of the parameter that an argument names.
    Values(&'a str, Family),
    /// `n` names of `type`.
    ListNames,
    /// One pixel of `format` and `type`.
    Pixel,
    /// An image with this many of `width`, `height` and `depth`, of `format` and `type`, by the storage settings.
    Pixels(u8),
    /// The same for the compressed format in a parameter.
    Blocks(u8, &'a str),
    Bitmap,
    Stipple,
    /// Those of `target`, along this many axes.
    ControlPoints(u8),
    /// `mapsize` entries, if `map` can have so many. They may be in the unpack buffer.
    NewPixelMap,
    /// The entries that `map` has.
    PixelMap,
    /// So many words, which later commands write.
    Kept(&'a str),
    /// All of `level` of `target`, as `format` and `type`.
    TextureImage,
    CompressedTextureImage,
    /// A string up to its terminator.
    Text,
    /// A string of a length, or up to its terminator if that is negative.
    CountedText(&'a str),
    /// A count of strings, and the parameter that has their lengths, if any.
    Texts(&'a str, Option<&'a str>),
    /// The command does not follow the pointer itself: it is a handle, an offset or an array for a draw.
    Address,
    /// Room for as many values as the command gives. Its row is in an `answers!` block, and returns them.
    Answer,
}

pub const fn each(parameter: &str) -> Extent<'_> {
    Extent::Times(parameter, 1)
}

/// What a command returns after an error, or with no context.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Zero,
    MinusOne,
    InvalidIndex,
    WaitFailed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Use {
    Reads,
    Writes,
    /// gl.xml has a length, and it is wrong.
    Corrects,
}

#[derive(Clone)]
pub struct Row {
    /// With spaces between.
    pub names: &'static str,
    pub listing: Listing,
    pub is_query: bool,
    pub inside_begin_end: bool,
    pub draws: bool,
    pub implemented: bool,
    pub failure: Failure,
    pub pointers: Vec<(&'static str, Use, Extent<'static>)>,
}

fn row(names: &'static str, listing: Listing) -> Row {
    Row {
        names,
        listing,
        is_query: false,
        inside_begin_end: false,
        draws: false,
        implemented: true,
        failure: Failure::Zero,
        pointers: Vec::new(),
    }
}

/// A list keeps the call, with a copy of what its pointers read.
fn listed(names: &'static str) -> Row {
    row(names, Listing::Listed)
}

/// As [`listed`], but it runs at once if its first argument is a proxy target.
fn listed_unless_proxy(names: &'static str) -> Row {
    row(names, Listing::ListedUnlessProxy)
}

/// A list keeps the vertices that the call reads from the arrays.
fn dereferenced(names: &'static str) -> Row {
    row(names, Listing::Dereferenced).draws()
}

/// It is an error while a list is compiled.
fn refused(names: &'static str) -> Row {
    row(names, Listing::Refused)
}

/// It runs at once.
fn immediate(names: &'static str) -> Row {
    row(names, Listing::Immediate)
}

/// An immediate question about a program's resources, with no floating-point arithmetic. See `icd::dispatch::query`.
fn query(names: &'static str) -> Row {
    Row { is_query: true, ..immediate(names) }
}

impl Row {
    /// GL 4.6 compatibility §10.7.5.
    fn inside_begin_end(self) -> Self {
        Self { inside_begin_end: true, ..self }
    }

    /// It reads vertex arrays, so its row gets a `ClientArrays` after the context.
    fn draws(self) -> Self {
        Self { draws: true, ..self }
    }

    /// It has no row in `icd/commands/`, and reports that.
    fn not_implemented(self) -> Self {
        Self { implemented: false, ..self }
    }

    fn fails_with(self, failure: Failure) -> Self {
        Self { failure, ..self }
    }

    fn reads(self, parameter: &'static str, extent: Extent<'static>) -> Self {
        self.pointer(parameter, Use::Reads, extent)
    }

    fn writes(self, parameter: &'static str, extent: Extent<'static>) -> Self {
        self.pointer(parameter, Use::Writes, extent)
    }

    fn corrects(self, parameter: &'static str, extent: Extent<'static>) -> Self {
        self.pointer(parameter, Use::Corrects, extent)
    }

    fn pointer(mut self, parameter: &'static str, usage: Use, extent: Extent<'static>) -> Self {
        self.pointers.push((parameter, usage, extent));
        self
    }
}
