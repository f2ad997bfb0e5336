//! Fixed-function state, and `glGet`'s conversions.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: initial_values, enables, indexed_enables, viewports, viewport_errors, scissors, stencil_faces,
            blending_by_buffer, bad_enums_change_nothing, conversions, core_lacks_legacy_state, indexed_limits,
            null_output;
        Compatibility: legacy_enables, polygon_mode_by_face, matrix_products, matrix_stacks, bad_view_volumes,
            clip_plane_in_eye_space, current_colors, lights_in_eye_space, material_tracks_the_color, fog
    ]
}

fn initial_values() {
    const VALUES: &[(u32, u32)] = &[
        (GL_DEPTH_FUNC, GL_LESS),
        (GL_DEPTH_WRITEMASK, 1),
        (GL_DEPTH_TEST, 0),
        (GL_DITHER, 1),
        (GL_MULTISAMPLE, 1),
        (GL_CULL_FACE_MODE, GL_BACK),
        (GL_FRONT_FACE, GL_CCW),
        (GL_STENCIL_FUNC, GL_ALWAYS),
        (GL_STENCIL_BACK_FAIL, GL_KEEP),
        (GL_STENCIL_WRITEMASK, u32::MAX),
        (GL_BLEND_SRC_RGB, GL_ONE),
        (GL_BLEND_DST_ALPHA, GL_ZERO),
        (GL_BLEND_EQUATION_RGB, GL_FUNC_ADD),
        (GL_LOGIC_OP_MODE, GL_COPY),
        (GL_PROVOKING_VERTEX, GL_LAST_VERTEX_CONVENTION),
        (GL_PATCH_VERTICES, 3),
        (GL_CLIP_DEPTH_MODE, GL_NEGATIVE_ONE_TO_ONE),
        (GL_POINT_SPRITE_COORD_ORIGIN, GL_UPPER_LEFT),
        (GL_CLAMP_READ_COLOR, GL_FIXED_ONLY),
        (GL_LINE_SMOOTH_HINT, GL_DONT_CARE),
        (GL_CONTEXT_PROFILE_MASK, GL_CONTEXT_CORE_PROFILE_BIT),
        (GL_MAJOR_VERSION, 4),
        (GL_MINOR_VERSION, 6),
    ];
    for &(name, value) in VALUES {
        assert_eq!(integer(name) as u32, value, "{name:#x}");
    }
    assert_eq!(floats(GL_DEPTH_RANGE), [0.0, 1.0]);
    assert_eq!(floats(GL_PATCH_DEFAULT_OUTER_LEVEL), [1.0; 4]);
}

/// Each capability has a switch of its own.
fn check_switches(capabilities: &[u32]) {
    capabilities.iter().for_each(|&capability| glDisable(capability));
    for &capability in capabilities {
        glEnable(capability);
        let on: Vec<_> = capabilities.iter().filter(|&&other| glIsEnabled(other) == 1).collect();
        assert_eq!((on, integer(capability)), (vec![&capability], 1));
        glDisable(capability);
    }
}

#[rustfmt::skip]
fn enables() {
    check_switches(&[
        GL_BLEND, GL_CLIP_DISTANCE0, GL_CLIP_DISTANCE7, GL_COLOR_LOGIC_OP, GL_CULL_FACE, GL_DEBUG_OUTPUT,
        GL_DEBUG_OUTPUT_SYNCHRONOUS, GL_DEPTH_CLAMP, GL_DEPTH_TEST, GL_DITHER, GL_FRAMEBUFFER_SRGB, GL_LINE_SMOOTH,
        GL_MULTISAMPLE, GL_POLYGON_OFFSET_FILL, GL_POLYGON_OFFSET_LINE, GL_POLYGON_OFFSET_POINT, GL_POLYGON_SMOOTH,
        GL_PRIMITIVE_RESTART, GL_PRIMITIVE_RESTART_FIXED_INDEX, GL_PROGRAM_POINT_SIZE, GL_RASTERIZER_DISCARD,
        GL_SAMPLE_ALPHA_TO_COVERAGE, GL_SAMPLE_ALPHA_TO_ONE, GL_SAMPLE_COVERAGE, GL_SAMPLE_MASK, GL_SAMPLE_SHADING,
        GL_SCISSOR_TEST, GL_STENCIL_TEST, GL_TEXTURE_CUBE_MAP_SEAMLESS,
    ]);
}

fn legacy_enables() {
    check_switches(&[GL_ALPHA_TEST, GL_FOG, GL_LIGHTING, GL_LIGHT0, GL_LIGHT7, GL_TEXTURE_2D, GL_TEXTURE_GEN_Q]);
}

fn indexed_enables() {
    for capability in [GL_BLEND, GL_SCISSOR_TEST] {
        glEnable(capability);
        glDisablei(capability, 2);
        assert_eq!([0, 2, 7].map(|index| glIsEnabledi(capability, index)), [1, 0, 1]);
        glDisablei(capability, 0);
        assert_eq!(glIsEnabled(capability), 0);
        glEnablei(capability, 1000);
        expect_error(GL_INVALID_VALUE);
    }
    glEnablei(GL_DEPTH_TEST, 0);
    expect_error(GL_INVALID_ENUM);
}

fn viewports() {
    glViewport(1, 2, 30, 40);
    glViewportIndexedf(3, 0.25, -1e9, 1e9, 7.75);
    let (lowest, [widest, _]) = (floats::<2>(GL_VIEWPORT_BOUNDS_RANGE)[0] as i32, integers(GL_MAX_VIEWPORT_DIMS));
    assert_eq!(integers(GL_VIEWPORT), [1, 2, 30, 40]);
    assert_eq!(integers_at(GL_VIEWPORT, 15), [1, 2, 30, 40]);
    assert_eq!(integers_at(GL_VIEWPORT, 3), [0, lowest, widest, 8]);
    glDepthRangeArrayv(1, 2, &[0.0, 0.0, 2.0, 0.25]);
    let mut range = [0.0; 2];
    glGetDoublei_v(GL_DEPTH_RANGE, 2, &mut range);
    assert_eq!(range, [1.0, 0.25]);
}

fn viewport_errors() {
    glViewport(1, 2, 3, 4);
    glViewportArrayv(0, 2, &[5.0, 5.0, 5.0, 5.0, 0.0, 0.0, -1.0, 1.0]);
    expect_error(GL_INVALID_VALUE);
    glViewportArrayv(u32::MAX, 2, &[5.0; 8]);
    expect_error(GL_INVALID_VALUE);
    assert_eq!(integers(GL_VIEWPORT), [1, 2, 3, 4]);
    let count = integer(GL_MAX_VIEWPORTS) as u32;
    refused(GL_INVALID_VALUE, |out| glGetIntegeri_v(GL_VIEWPORT, count, out));
    refused(GL_INVALID_ENUM, |out| glGetIntegeri_v(GL_LINE_WIDTH, 0, out));
}

fn scissors() {
    glScissor(-1, 2, 3, 4);
    glScissorIndexedv(1, &[5, 6, 7, 8]);
    glScissor(0, 0, 1, -1);
    expect_error(GL_INVALID_VALUE);
    assert_eq!((integers(GL_SCISSOR_BOX), integers_at(GL_SCISSOR_BOX, 1)), ([-1, 2, 3, 4], [5, 6, 7, 8]));
}

fn enums<const N: usize>(names: [u32; N]) -> [u32; N] {
    names.map(|name| integer(name) as u32)
}

fn stencil_faces() {
    glStencilFunc(GL_GEQUAL, 0, 0xf0);
    glStencilFuncSeparate(GL_BACK, GL_NEVER, 0, 0x0f);
    glStencilOpSeparate(GL_FRONT, GL_INCR, GL_DECR_WRAP, GL_INVERT);
    glStencilMaskSeparate(GL_BACK, 3);
    let front = [GL_STENCIL_FUNC, GL_STENCIL_VALUE_MASK, GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL];
    assert_eq!(enums(front), [GL_GEQUAL, 0xf0, GL_INCR, GL_DECR_WRAP]);
    let back = [GL_STENCIL_BACK_FUNC, GL_STENCIL_BACK_VALUE_MASK, GL_STENCIL_BACK_FAIL, GL_STENCIL_BACK_WRITEMASK];
    assert_eq!(enums(back), [GL_NEVER, 0x0f, GL_KEEP, 3]);
}

fn blending_by_buffer() {
    const FACTORS: [u32; 4] = [GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA, GL_BLEND_DST_ALPHA];
    glBlendFunc(GL_SRC_ALPHA, GL_DST_COLOR);
    glBlendFuncSeparatei(5, GL_ZERO, GL_ONE, GL_SRC1_ALPHA, GL_CONSTANT_COLOR);
    glBlendEquationSeparatei(5, GL_MIN, GL_MAX);
    glColorMaski(5, 1, 0, 9, 0);
    let of_fifth = |name| integers_at::<1>(name, 5)[0] as u32;
    assert_eq!(enums(FACTORS), [GL_SRC_ALPHA, GL_DST_COLOR, GL_SRC_ALPHA, GL_DST_COLOR]);
    assert_eq!(FACTORS.map(of_fifth), [GL_ZERO, GL_ONE, GL_SRC1_ALPHA, GL_CONSTANT_COLOR]);
    assert_eq!([GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA].map(of_fifth), [GL_MIN, GL_MAX]);
    assert_eq!((integers(GL_COLOR_WRITEMASK), integers_at(GL_COLOR_WRITEMASK, 5)), ([1; 4], [1, 0, 1, 0]));
}

fn bad_enums_change_nothing() {
    let calls: [(fn(), u32); 5] = [
        (|| glBlendFuncSeparate(GL_ZERO, GL_ZERO, GL_ZERO, GL_LESS), GL_BLEND_SRC_RGB),
        (|| glBlendEquationSeparate(GL_MIN, GL_LESS), GL_BLEND_EQUATION_RGB),
        (|| glStencilOp(GL_ZERO, GL_ZERO, GL_LESS), GL_STENCIL_FAIL),
        (|| glClipControl(GL_UPPER_LEFT, GL_LESS), GL_CLIP_ORIGIN),
        (|| glHint(GL_LINE_SMOOTH_HINT, GL_LESS), GL_LINE_SMOOTH_HINT),
    ];
    for (call, name) in calls {
        let before = integer(name);
        call();
        expect_error(GL_INVALID_ENUM);
        assert_eq!(integer(name), before, "{name:#x}");
    }
}

/// GL 4.6 §2.2.2.
fn conversions() {
    glClearColor(1.0, 0.0, -1.0, 0.25);
    assert_eq!(integers(GL_COLOR_CLEAR_VALUE), [i32::MAX, 0, -i32::MAX, 1 << 29]);
    let mut booleans = [9; 4];
    glGetBooleanv(GL_COLOR_CLEAR_VALUE, &mut booleans);
    assert_eq!(booleans, [1, 0, 1, 1]);
    glPolygonOffset(-2.6, 1e20);
    assert_eq!([GL_POLYGON_OFFSET_FACTOR, GL_POLYGON_OFFSET_UNITS].map(integer), [-3, i32::MAX]);
    glSampleMaski(0, 0x8000_0001);
    assert_eq!(integers_at(GL_SAMPLE_MASK_VALUE, 0), [i32::MIN + 1]);
    let mut wide = 0;
    glGetInteger64v(GL_MAX_ELEMENT_INDEX, &mut wide);
    assert_eq!((wide, integer(GL_MAX_ELEMENT_INDEX)), (u32::MAX.into(), i32::MAX));
    assert_eq!((floats(GL_DITHER), floats(GL_DEPTH_FUNC)), ([1.0], [GL_LESS as f32]));
}

fn core_lacks_legacy_state() {
    for name in [GL_MODELVIEW_MATRIX, GL_LIGHTING, GL_MAX_LIGHTS, GL_VERTEX_ARRAY_SIZE, GL_FOG_HINT, GL_NONE] {
        refused(GL_INVALID_ENUM, |out| glGetIntegerv(name, out));
    }
    glEnable(GL_TEXTURE_2D);
    expect_error(GL_INVALID_ENUM);
    glPolygonMode(GL_FRONT, GL_LINE);
    expect_error(GL_INVALID_ENUM);
    glLoadIdentity();
    expect_error(GL_INVALID_OPERATION);
}

fn indexed_limits() {
    assert!(integers_at::<1>(GL_MAX_COMPUTE_WORK_GROUP_COUNT, 2)[0] >= 65_535);
    refused(GL_INVALID_VALUE, |out| glGetIntegeri_v(GL_MAX_COMPUTE_WORK_GROUP_SIZE, 3, out));
    refused(GL_INVALID_ENUM, |out| glGetIntegerv(GL_MAX_COMPUTE_WORK_GROUP_SIZE, out));
}

fn null_output() {
    glGetIntegerv(GL_VIEWPORT, NULL);
    expect_error(GL_INVALID_VALUE);
}

fn polygon_mode_by_face() {
    glPolygonMode(GL_BACK, GL_POINT);
    assert_eq!(integers(GL_POLYGON_MODE), [GL_FILL as i32, GL_POINT as i32]);
}

#[track_caller]
fn assert_maps(matrix: u32, point: [f32; 4], expected: [f32; 4]) {
    let matrix = floats::<16>(matrix);
    let found: [f32; 4] =
        std::array::from_fn(|row| (0..4).map(|column| matrix[4 * column + row] * point[column]).sum());
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{found:?} is not {expected:?}");
}

fn matrix_products() {
    glTranslatef(10.0, 0.0, 0.0);
    glRotated(120.0, 2.0, 2.0, 2.0);
    glScalef(2.0, 3.0, 4.0);
    assert_maps(GL_MODELVIEW_MATRIX, [1.0; 4], [14.0, 2.0, 3.0, 1.0]);
    assert_eq!(floats::<16>(GL_TRANSPOSE_MODELVIEW_MATRIX)[3], 10.0);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0.0, 200.0, 10.0, 110.0, 1.0, 5.0);
    assert_maps(GL_PROJECTION_MATRIX, [200.0, 10.0, -5.0, 1.0], [1.0, -1.0, 1.0, 1.0]);
    glLoadIdentity();
    glFrustum(-1.0, 3.0, -2.0, 1.0, 2.0, 10.0);
    assert_maps(GL_PROJECTION_MATRIX, [3.0, -2.0, -2.0, 1.0], [2.0, -2.0, -2.0, 2.0]);
}

fn matrix_stacks() {
    glPopMatrix();
    expect_error(GL_STACK_UNDERFLOW);
    let depth = integer(GL_MAX_MODELVIEW_STACK_DEPTH);
    for _ in 1..depth {
        glPushMatrix();
        glTranslated(1.0, 0.0, 0.0);
    }
    assert_eq!([GL_MODELVIEW_STACK_DEPTH, GL_PROJECTION_STACK_DEPTH].map(integer), [depth, 1]);
    glPushMatrix();
    expect_error(GL_STACK_OVERFLOW);
    glPopMatrix();
    assert_eq!(integers::<16>(GL_MODELVIEW_MATRIX)[12], depth - 2);
}

fn bad_view_volumes() {
    glOrtho(1.0, 1.0, 0.0, 1.0, 0.0, 1.0);
    expect_error(GL_INVALID_VALUE);
    glFrustum(0.0, 1.0, 0.0, 1.0, 0.0, 1.0);
    expect_error(GL_INVALID_VALUE);
    assert_maps(GL_MODELVIEW_MATRIX, [1.0, 2.0, 3.0, 4.0], [1.0, 2.0, 3.0, 4.0]);
}

fn clip_plane_in_eye_space() {
    glTranslated(0.0, 6.0, 0.0);
    glScaled(1.0, 2.0, 1.0);
    glClipPlane(GL_CLIP_PLANE1, &[0.0, 1.0, 0.0, 1.0]);
    let mut plane = [0.0; 4];
    glGetClipPlane(GL_CLIP_PLANE1, &mut plane);
    assert_eq!(plane, [0.0, 0.5, 0.0, -2.0]);
}

fn current_colors() {
    assert_eq!((floats(GL_CURRENT_COLOR), floats(GL_CURRENT_NORMAL)), ([1.0; 4], [0.0, 0.0, 1.0]));
    glColor3ub(255, 0, 51);
    glNormal3sv(&[i16::MIN, 0, i16::MAX]);
    glTexCoord2i(3, 4);
    assert_eq!((floats(GL_CURRENT_COLOR), floats(GL_CURRENT_NORMAL)), ([1.0, 0.0, 0.2, 1.0], [-1.0, 0.0, 1.0]));
    assert_eq!(floats(GL_CURRENT_TEXTURE_COORDS), [3.0, 4.0, 0.0, 1.0]);
}

fn read<const N: usize>(query: impl FnOnce(&mut [f32; N])) -> [f32; N] {
    let mut values = [f32::NAN; N];
    query(&mut values);
    values
}

fn lights_in_eye_space() {
    glTranslatef(5.0, 0.0, 0.0);
    glScalef(2.0, 2.0, 2.0);
    glLightiv(GL_LIGHT1, GL_POSITION, &[1, 2, 3, 1]);
    glLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, &[0.0, 1.0, 0.0]);
    glLightiv(GL_LIGHT1, GL_AMBIENT, &[i32::MAX, 0, 0, 0]);
    assert_eq!(read(|out| glGetLightfv(GL_LIGHT1, GL_POSITION, out)), [7.0, 4.0, 6.0, 1.0]);
    assert_eq!(read(|out| glGetLightfv(GL_LIGHT1, GL_SPOT_DIRECTION, out)), [0.0, 2.0, 0.0]);
    assert_eq!(read(|out| glGetLightfv(GL_LIGHT1, GL_AMBIENT, out)), [1.0, 0.0, 0.0, 0.0]);
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 120.0);
    expect_error(GL_INVALID_VALUE);
    glLightf(GL_LIGHT1, GL_POSITION, 1.0);
    expect_error(GL_INVALID_ENUM);
}

fn material_tracks_the_color() {
    let diffuse = || [GL_FRONT, GL_BACK].map(|face| read::<4>(|out| glGetMaterialfv(face, GL_DIFFUSE, out))[0]);
    glColorMaterial(GL_BACK, GL_DIFFUSE);
    glEnable(GL_COLOR_MATERIAL);
    assert_eq!(diffuse(), [0.8, 1.0]);
    glColor3f(0.25, 0.0, 0.0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, &[0.5; 4]);
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(0.75, 0.0, 0.0);
    assert_eq!(diffuse(), [0.5, 0.25]);
}

fn fog() {
    glFogi(GL_FOG_MODE, GL_LINEAR as i32);
    glFogf(GL_FOG_END, 40.0);
    glFogf(GL_FOG_DENSITY, -1.0);
    expect_error(GL_INVALID_VALUE);
    assert_eq!([GL_FOG_MODE, GL_FOG_END, GL_FOG_DENSITY].map(integer), [GL_LINEAR as i32, 40, 1]);
}
