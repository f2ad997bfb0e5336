//! EGL: displays, configs, pbuffers, contexts and share groups.

use super::prelude::*;
use crate::client::egl::*;
use std::thread;

pub fn cases() -> Vec<Case> {
    cases![
        NoContext: default_and_surfaceless_displays, chosen_configs_meet_the_request, pbuffer_sizes_the_viewport,
            profiles, unknown_version, bad_handles, share_groups, current_context_is_per_thread,
            destroyed_context_stays_current, calls_without_a_context_do_nothing, proc_addresses
    ]
}

fn default_and_surfaceless_displays() {
    assert!(text_at(eglQueryString(0, EGL_EXTENSIONS)).contains("EGL_MESA_platform_surfaceless"));
    for display in [eglGetDisplay(0), display()] {
        let (mut major, mut minor) = (0, 0);
        assert_eq!((eglInitialize(display, &mut major, &mut minor), major, minor), (1, 1, 5));
        assert!(text_at(eglQueryString(display, EGL_VERSION)).starts_with("1.5"));
        eglBindAPI(EGL_OPENGL_API);
        let context = eglCreateContext(display, 0, 0, NULL);
        assert_eq!(eglMakeCurrent(display, 0, 0, context), 1);
        assert_renderer();
        assert_eq!((eglMakeCurrent(display, 0, 0, 0), eglDestroyContext(display, context)), (1, 1));
    }
}

fn configs() -> Vec<usize> {
    let wishes = [EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_DEPTH_SIZE, 24, EGL_NONE];
    let (mut configs, mut count) = ([0; 64], 0);
    assert_eq!(eglChooseConfig(display(), &wishes, &mut configs, 64, &mut count), 1);
    assert!(count > 0);
    configs[..count as usize].to_vec()
}

fn chosen_configs_meet_the_request() {
    for config in configs() {
        let [mut red, mut depth] = [0; 2];
        eglGetConfigAttrib(display(), config, EGL_RED_SIZE, &mut red);
        eglGetConfigAttrib(display(), config, EGL_DEPTH_SIZE, &mut depth);
        assert!(red > 0 && depth >= 24, "red {red}, depth {depth}");
    }
    assert_eq!((eglChooseConfig(display(), &[1, 1, EGL_NONE], NULL, 0, &mut 0), eglGetError()), (0, EGL_BAD_ATTRIBUTE));
}

fn pbuffer_sizes_the_viewport() {
    let context = Context::new(Profile::Core, 0);
    let sizes = [[EGL_WIDTH, 48, EGL_HEIGHT, 32, EGL_NONE], [EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_NONE]];
    for attributes in sizes {
        let (surface, mut width) = (eglCreatePbufferSurface(display(), configs()[0], &attributes), 0);
        eglQuerySurface(display(), surface, EGL_WIDTH, &mut width);
        assert_eq!((width, eglMakeCurrent(display(), surface, surface, context.handle)), (attributes[1], 1));
        assert_renderer();
        // Only the first surface sets them.
        assert_eq!([GL_VIEWPORT, GL_SCISSOR_BOX].map(integers), [[0, 0, 48, 32]; 2]);
        assert_eq!(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_COMPLETE);
        assert_eq!((eglSwapBuffers(display(), surface), eglDestroySurface(display(), surface)), (1, 1));
    }
}

fn profiles() {
    for profile in [Profile::Core, Profile::Compatibility] {
        let _context = Context::current(profile);
        assert_eq!(integer(GL_CONTEXT_PROFILE_MASK), profile as i32);
        assert!(text_at(glGetString(GL_VERSION)).starts_with("4.6"));
        assert_eq!(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_UNDEFINED);
    }
}

fn unknown_version() {
    eglBindAPI(EGL_OPENGL_API);
    let attributes = [EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 7, EGL_NONE];
    assert_eq!((eglCreateContext(display(), 0, 0, &attributes), eglGetError()), (0, EGL_BAD_MATCH));
}

fn bad_handles() {
    const WRONG: usize = 0xdead_beef;
    let display = display();
    assert_eq!((eglInitialize(WRONG, NULL, NULL), eglGetError()), (0, EGL_BAD_DISPLAY));
    assert_eq!((eglMakeCurrent(display, 0, 0, WRONG), eglGetError()), (0, EGL_BAD_CONTEXT));
    assert_eq!((eglDestroySurface(display, WRONG), eglGetError()), (0, EGL_BAD_SURFACE));
    assert_eq!((eglCreatePbufferSurface(display, WRONG, NULL), eglGetError()), (0, EGL_BAD_CONFIG));
    assert_eq!((eglBindAPI(7), eglGetError(), eglGetError()), (0, EGL_BAD_PARAMETER, EGL_SUCCESS));
}

fn share_groups() {
    let first = Context::current(Profile::Core);
    let program = fragment("uniform float a;", "a");
    let (buffer, array) = (new_name(|name| glCreateBuffers(1, name)), new_name(|name| glCreateVertexArrays(1, name)));
    let objects = || [glIsProgram(program), glIsBuffer(buffer), glIsVertexArray(array)];
    let second = Context::new(Profile::Core, first.handle);
    second.make_current();
    drop(first);
    assert_eq!((objects(), active_uniform(program, 0).0), ([1, 1, 0], "a".into()));
    let _stranger = Context::current(Profile::Core);
    assert_eq!(objects(), [0; 3]);
}

fn current_context_is_per_thread() {
    let context = Context::current(Profile::Core);
    glEnable(GL_NONE);
    let other = thread::spawn(move || {
        assert_eq!((eglGetCurrentContext(), glGetString(GL_RENDERER)), (0, 0));
        assert_eq!((eglMakeCurrent(display(), 0, 0, context.handle), eglGetError()), (0, EGL_BAD_ACCESS));
        let _own = Context::current(Profile::Core);
        glEnable(GL_DEPTH_TEST);
        expect_error(GL_NO_ERROR);
        context
    });
    let _context = other.join().expect("the other thread passes");
    expect_error(GL_INVALID_ENUM);
    assert_eq!(glIsEnabled(GL_DEPTH_TEST), 0);
}

fn destroyed_context_stays_current() {
    let context = Context::current(Profile::Core);
    assert_eq!(eglDestroyContext(display(), context.handle), 1);
    assert_renderer();
    assert_eq!(eglMakeCurrent(display(), 0, 0, 0), 1);
    assert_eq!((eglMakeCurrent(display(), 0, 0, context.handle), eglGetError()), (0, EGL_BAD_CONTEXT));
}

fn calls_without_a_context_do_nothing() {
    let context = Context::current(Profile::Core);
    eglMakeCurrent(display(), 0, 0, 0);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_NONE);
    written::<0>(|out| glGetIntegerv(GL_VIEWPORT, out));
    written::<0>(|out| glGetActiveUniformsiv(1, 1, &0, GL_UNIFORM_SIZE, out));
    assert_eq!((glCreateProgram(), glGetString(GL_VERSION), uniform_location(1, "a")), (0, 0, -1));
    context.make_current();
    assert_eq!((glIsEnabled(GL_DEPTH_TEST), glGetError()), (0, GL_NO_ERROR));
}

fn proc_addresses() {
    for name in [c"glGetActiveUniformARB", c"eglGetError"] {
        assert_ne!(eglGetProcAddress(name), 0, "{name:?}");
    }
    assert_eq!([c"glNoSuchCommand", c"", c"malloc"].map(eglGetProcAddress), [0; 3]);
}
