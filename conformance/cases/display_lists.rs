//! Display lists and the attribute stacks.

use super::fixed_functions::{points, row};
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Compatibility: names, compiling_changes_nothing, uniforms_are_copied, arrays_are_copied,
            pixels_keep_their_storage_settings, errors_wait_for_the_call, nesting_is_bounded, attribute_groups,
            client_attributes, queries_run_at_once_but_not_in_a_primitive, named_objects_and_proxies_change_at_once,
            compressed_images_keep_their_storage_settings
    ]
}

fn list(commands: impl FnOnce()) -> u32 {
    let name = glGenLists(1);
    glNewList(name, GL_COMPILE);
    commands();
    glEndList();
    name
}

fn named_objects_and_proxies_change_at_once() {
    let (array, buffer) = (new_name(|name| glCreateVertexArrays(1, name)), new_name(|name| glCreateBuffers(1, name)));
    list(|| {
        glVertexArrayElementBuffer(array, buffer);
        glTexImage2DMultisample(GL_PROXY_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 5, 5, 1);
    });
    assert_eq!(written(|out| glGetVertexArrayiv(array, GL_ELEMENT_ARRAY_BUFFER_BINDING, out)), [buffer as i32]);
    let width = written(|out| glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_WIDTH, out));
    assert_eq!(width, [5]);
}

fn compressed_images_keep_their_storage_settings() {
    let settings =
        [(GL_UNPACK_COMPRESSED_BLOCK_SIZE, 8), (GL_UNPACK_COMPRESSED_BLOCK_WIDTH, 4), (GL_UNPACK_SKIP_PIXELS, 4)];
    settings.iter().for_each(|&(setting, value)| glPixelStorei(setting, value));
    let name = list(|| glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RED_RGTC1, 4, 4, 0, 8, &[1u64, 2]));
    settings.iter().for_each(|&(setting, _)| glPixelStorei(setting, 0));
    glCallList(name);
    let mut block = 0u64;
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, &mut block);
    assert_eq!(block, 2);
}

fn names() {
    glNewList(3, GL_COMPILE);
    assert_eq!([integer(GL_LIST_INDEX), glIsList(3).into()], [3, 0]);
    glEndList();
    let first = glGenLists(4);
    assert!(!(first..first + 4).contains(&3));
    glDeleteLists(first + 1, i32::MAX);
    assert_eq!([first, first + 1, first + 3].map(glIsList), [1, 0, 0]);
}

fn compiling_changes_nothing() {
    let name = list(|| {
        glLineWidth(3.0);
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    });
    assert_eq!([GL_LINE_WIDTH, GL_UNPACK_ALIGNMENT].map(integer), [1, 1]);
    glListBase(name - 1);
    glCallLists(1, GL_2_BYTES, &[0u8, 1]);
    assert_eq!(integer(GL_LINE_WIDTH), 3);
}

fn uniforms_are_copied() {
    let program = fragment("uniform mat2x3 m[2];", "m[1][1][2] + m[0][0][0]");
    let mut values: Vec<f32> = (0..12).map(|value| value as f32).collect();
    let name = list(|| glProgramUniformMatrix2x3fv(program, uniform_location(program, "m"), 2, 0, &values[..]));
    values.fill(0.0);
    glCallList(name);
    glGetUniformfv(program, uniform_location(program, "m[1]"), &mut values[..]);
    assert_eq!(values[..6], [6.0, 7.0, 8.0, 9.0, 10.0, 11.0]);
}

fn queries_run_at_once_but_not_in_a_primitive() {
    let (_canvas, program) = (row(1), fragment("uniform float a;", "a"));
    let location = || glGetUniformLocation(program, b"a\0");
    let name = list(|| {
        // This one is only compiled.
        glBegin(GL_POINTS);
        assert_eq!(location(), 0);
    });
    expect_error(GL_NO_ERROR);
    glCallList(name);
    assert_eq!(location(), -1);
    glEnd();
    expect_error(GL_INVALID_OPERATION);
}

fn arrays_are_copied() {
    let canvas = row(3);
    let mut positions = [0.0f32, 0.0, 1.0, 0.0, 2.0, 0.0];
    glVertexPointer(2, GL_FLOAT, 0, &positions);
    glEnable(GL_VERTEX_ARRAY);
    let name = list(|| glDrawElements(GL_POINTS, 2, GL_UNSIGNED_BYTE, &[2u8, 0]));
    assert_eq!(canvas.reds(), [0.0; 3]);
    std::hint::black_box(&mut positions).fill(1.0);
    glDisableClientState(GL_VERTEX_ARRAY);
    glCallList(name);
    assert_eq!(canvas.reds(), [1.0, 0.0, 1.0]);
}

fn pixels_keep_their_storage_settings() {
    let canvas = row(2);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, new_name(|name| glGenBuffers(1, name)));
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 12, &[0.25f32, 0.5, 0.75], GL_STATIC_DRAW);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 1);
    let name = list(|| glDrawPixels(2, 1, GL_RED, GL_FLOAT, NULL));
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 0);
    glBufferData(GL_PIXEL_UNPACK_BUFFER, 12, &[0.0f32; 3], GL_STATIC_DRAW);
    glCallList(name);
    assert_eq!(canvas.reds(), [0.5, 0.75]);
    assert_eq!(integer(GL_UNPACK_SKIP_PIXELS), 0);
}

fn errors_wait_for_the_call() {
    let _canvas = row(1);
    let name = list(|| {
        glUniform1fv(0, -1, NULL);
        glLineWidth(2.0);
    });
    expect_error(GL_NO_ERROR);
    glCallList(name);
    expect_error(GL_INVALID_VALUE);
    assert_eq!(integer(GL_LINE_WIDTH), 2);
    glNewList(name, GL_COMPILE_AND_EXECUTE);
    points(|| glLineWidth(3.0));
    glEndList();
    expect_error(GL_INVALID_OPERATION);
    glCallList(name);
    expect_error(GL_INVALID_OPERATION);
}

fn nesting_is_bounded() {
    glNewList(1, GL_COMPILE);
    glTranslatef(1.0, 0.0, 0.0);
    glCallList(1);
    glEndList();
    glCallList(1);
    assert_eq!(floats::<16>(GL_MODELVIEW_MATRIX)[12], integer(GL_MAX_LIST_NESTING) as f32);
}

fn attribute_groups() {
    type Change = fn();
    let rows: [(u32, u32, Change); 9] = [
        (GL_COLOR_BUFFER_BIT, GL_BLEND_SRC_RGB, || glBlendFunc(GL_ZERO, GL_ONE)),
        (GL_CURRENT_BIT, GL_CURRENT_FOG_COORD, || glFogCoordf(5.0)),
        (GL_DEPTH_BUFFER_BIT, GL_DEPTH_FUNC, || glDepthFunc(GL_EQUAL)),
        (GL_ENABLE_BIT, GL_TEXTURE_CUBE_MAP, || glEnable(GL_TEXTURE_CUBE_MAP)),
        (GL_LIGHTING_BIT, GL_SHADE_MODEL, || glShadeModel(GL_FLAT)),
        (GL_PIXEL_MODE_BIT, GL_ZOOM_X, || glPixelZoom(2.0, 1.0)),
        (GL_POLYGON_BIT, GL_FRONT_FACE, || glFrontFace(GL_CW)),
        (GL_TEXTURE_BIT, GL_TEXTURE_BINDING_2D, || glBindTexture(GL_TEXTURE_2D, 7)),
        (GL_TRANSFORM_BIT, GL_MATRIX_MODE, || glMatrixMode(GL_TEXTURE)),
    ];
    for (group, name, change) in rows {
        let before = integer(name);
        for groups in [group, !group & !GL_TEXTURE_BIT] {
            glPushAttrib(groups);
            change();
            glPopAttrib();
            assert_eq!(integer(name) == before, groups == group, "{name:#x} under {groups:#x}");
        }
    }
    glPopAttrib();
    expect_error(GL_STACK_UNDERFLOW);
}

fn client_attributes() {
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glEnableClientState(GL_NORMAL_ARRAY);
    glPixelStorei(GL_PACK_ALIGNMENT, 2);
    glPopClientAttrib();
    assert_eq!([GL_NORMAL_ARRAY, GL_PACK_ALIGNMENT].map(integer), [0, 2]);
}
