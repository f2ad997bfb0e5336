//! Calls every exported function with NULL pointers, negative counts and absurd sizes. None may abort or panic.

use super::prelude::*;
use crate::client::egl::{self, Context, Profile};
use std::collections::BTreeSet;
use std::ffi::{CStr, c_char, c_void};
use std::sync::Mutex;

pub fn cases() -> Vec<Case> {
    cases![NoContext: gl_commands, window_system_functions]
}

const CALLS_PER_COMMAND: usize = 400;
const COUNTS: &[i64] = &[0, 0, 1, 1, 1, 2, 4, -1, i32::MIN as i64, i32::MAX as i64, 1 << 30, 1 << 16];
const SIZES: &[i64] = &[0, 0, 1, 4, 16, -1, i64::MIN, i64::MAX, 1 << 48];
/// Small ones name the objects of [`make_objects`].
const NAMES: &[i64] = &[0, 0, 1, 1, 1, 2, 2, 3, i32::MAX as i64, u32::MAX as i64];
const FLOATS: &[f64] = &[0.0, 1.0, -1.0, f64::MAX, f64::INFINITY, f64::NAN];
#[rustfmt::skip]
const ENUMS: &[u32] = &[
    GL_NONE, GL_TRIANGLES, GL_ARRAY_BUFFER, GL_UNIFORM_BUFFER, GL_STATIC_DRAW, GL_READ_WRITE, GL_TEXTURE_1D,
    GL_TEXTURE_2D, GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_BUFFER, GL_PROXY_TEXTURE_2D,
    GL_TEXTURE0, GL_RGBA, GL_RGBA8, GL_COMPRESSED_RED_RGTC1, GL_UNSIGNED_BYTE, GL_FLOAT, GL_FRAMEBUFFER, GL_RENDERBUFFER,
    GL_COLOR_ATTACHMENT0, GL_COLOR, GL_NEAREST, GL_TEXTURE_MAX_LEVEL, GL_TEXTURE_WIDTH, GL_VERTEX_SHADER, GL_UNIFORM,
    GL_ACTIVE_UNIFORMS, GL_UNIFORM_TYPE, GL_INFO_LOG_LENGTH, GL_BUFFER_SIZE, GL_VIEWPORT, GL_BLEND, GL_UNPACK_ROW_LENGTH,
    GL_SAMPLES_PASSED, GL_QUERY_RESULT, GL_DEBUG_SOURCE_APPLICATION, GL_DONT_CARE, GL_PROGRAM, GL_INTERLEAVED_ATTRIBS,
    GL_FRONT_AND_BACK, GL_LIGHT0, GL_AMBIENT, GL_MAP1_VERTEX_3, GL_MAP2_VERTEX_3, GL_PIXEL_MAP_R_TO_R,
];

static PANICS: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// The driver catches its panics, and tells of them here.
extern "C" fn note_panic(_: u32, _: u32, _: u32, _: u32, _: i32, message: *const c_char, _: *const c_void) {
    // SAFETY: a debug message is terminated.
    let message = unsafe { CStr::from_ptr(message) }.to_string_lossy();
    if message.contains("internal error") {
        PANICS.lock().expect("not poisoned").insert(message.into_owned());
    }
}

/// Calls a function of any signature. Integers and floats travel in separate registers, and extra ones are ignored.
fn call(name: &str, integers: &[i64], float: f64) {
    type Any = extern "C" fn(
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        i64,
        f64,
        f64,
        f64,
        f64,
        f64,
        f64,
        f64,
        f64,
    );
    let address = egl::eglGetProcAddress(&c_string(name));
    let address = Some(address).filter(|&address| address != 0).or_else(|| symbol(name)).expect("it is exported");
    let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = std::array::from_fn(|at| *integers.get(at).unwrap_or(&0));
    // SAFETY: so the C calling conventions of x86-64 and AArch64 have it, and every pointer is null.
    let function = unsafe { std::mem::transmute::<usize, Any>(address) };
    function(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, float, float, float, float, float, float, float, float);
}

struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn among<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())]
    }

    fn argument(&mut self, kind: Parameter) -> i64 {
        match kind {
            Parameter::Enum => self.among(ENUMS).into(),
            Parameter::Count => self.among(COUNTS),
            Parameter::Size => self.among(SIZES),
            Parameter::Name => self.among(NAMES),
            Parameter::Pointer => 0,
        }
    }
}

/// Objects named 1 and 2, so that calls get past their first checks. Draws get no program, or they would take hours.
fn make_objects(command: &str) {
    let program = link(&[(GL_VERTEX_SHADER, "uniform vec4 u[2]; void main() { gl_Position = u[1]; }")]);
    if command.contains("Uniform") {
        glUseProgram(program);
    }
    let mut names = [0; 2];
    glCreateBuffers(2, &mut names);
    glBindBuffer(GL_ARRAY_BUFFER, names[0]);
    glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);
    glCreateTextures(GL_TEXTURE_2D, 2, &mut names);
    glBindTexture(GL_TEXTURE_2D, names[0]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8 as i32, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glCreateFramebuffers(2, &mut names);
    glBindFramebuffer(GL_FRAMEBUFFER, names[0]);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 1, 0);
    glCreateRenderbuffers(2, &mut names);
    glBindRenderbuffer(GL_RENDERBUFFER, names[0]);
    glCreateVertexArrays(2, &mut names);
    glBindVertexArray(names[0]);
    glCreateSamplers(2, &mut names);
    glCreateProgramPipelines(2, &mut names);
    glCreateTransformFeedbacks(2, &mut names);
    glCreateQueries(GL_SAMPLES_PASSED, 2, &mut names);
    expect_error(GL_NO_ERROR);
}

/// Changes one or two arguments at a time, and stays with the last call that the command accepted.
fn sweep(command: &str, parameters: &[Parameter], random: &mut Random) {
    let _context = Context::current(Profile::Compatibility);
    make_objects(command);
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(Some(note_panic), NULL);
    let (mut best, mut accepted) = (vec![0; parameters.len()], false);
    for _ in 0..if parameters.is_empty() { 1 } else { CALLS_PER_COMMAND } {
        let mut arguments = best.clone();
        for (argument, &kind) in arguments.iter_mut().zip(parameters) {
            if !accepted || random.below(parameters.len()) == 0 {
                *argument = random.argument(kind);
            }
        }
        call(command, &arguments, random.among(FLOATS));
        match glGetError() {
            GL_NO_ERROR => (best, accepted) = (arguments, true),
            GL_INVALID_ENUM => {}
            _ if !accepted => (best, accepted) = (arguments, true),
            _ => {}
        }
    }
}

fn gl_commands() {
    let exported =
        Vec::from_iter(SIGNATURES.iter().filter(|(command, _)| egl::eglGetProcAddress(&c_string(command)) != 0));
    assert!(exported.len() > STANDARD_COMMANDS.len());
    let mut random = Random(1);
    exported.iter().for_each(|(command, parameters)| sweep(command, parameters, &mut random));
    assert_eq!(*PANICS.lock().expect("not poisoned"), BTreeSet::new());
}

/// Every argument is zero, but for EGL's display. The driver must still work afterwards.
fn window_system_functions() {
    let exported = Vec::from_iter(WINDOW_SYSTEM_FUNCTIONS.iter().filter(|name| symbol(name).is_some()));
    assert!(exported.contains(&&"glXChooseVisual") && exported.contains(&&"eglChooseConfig"));
    for name in exported {
        call(name, &[], 0.0);
        if name.starts_with("egl") && !["eglGetProcAddress", "eglQueryDevicesEXT"].contains(name) {
            call(name, &[egl::display() as i64], 0.0);
        }
    }
    Context::current(Profile::Core);
}
