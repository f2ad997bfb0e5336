//! The compatibility profile's lighting, texturing and fog, and vertices between `glBegin` and `glEnd`.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Compatibility: attributes_change_between_vertices, array_elements, directional_and_spot_lights,
            materials_change_between_vertices, texture_functions, combiners, generated_coordinates, fog_modes,
            fog_of_no_depth_is_a_step, built_in_uniforms, units_without_coordinates,
            a_vertex_shader_sees_the_first_material, queries_follow_fragment_clamping, coincident_lines_have_one_depth
    ]
}

/// One row of pixels, on which x counts pixels.
pub fn row(width: i32) -> Canvas {
    let canvas = Canvas::new([width, 1], GL_RGBA32F, 0);
    glBindVertexArray(0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glMatrixMode(GL_PROJECTION);
    glOrtho(-0.5, f64::from(width) - 0.5, -1.0, 1.0, -10.0, 10.0);
    glMatrixMode(GL_MODELVIEW);
    canvas
}

pub fn points(vertices: impl FnOnce()) {
    glBegin(GL_POINTS);
    vertices();
    glEnd();
}

#[track_caller]
fn expect_point(canvas: &Canvas, z: f32, expected: [f32; 4]) {
    points(|| glVertex3f(0.0, 0.0, z));
    assert_near(&canvas.colors()[0], &expected, 1e-3);
}

fn enable_texture(format: u32, texels: &[[f32; 4]]) {
    glBindTexture(GL_TEXTURE_2D, new_name(|name| glGenTextures(1, name)));
    glTexImage2D(GL_TEXTURE_2D, 0, format as i32, texels.len() as i32, 1, 0, GL_RGBA, GL_FLOAT, texels.as_flattened());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR as i32);
    glEnable(GL_TEXTURE_2D);
}

fn attributes_change_between_vertices() {
    let canvas = row(4);
    glColor3f(0.25, 0.0, 0.0);
    points(|| {
        glVertex2i(0, 0);
        glVertex2d(1.0, 0.0);
        glColor3f(0.5, 0.0, 0.0);
        glVertexAttrib2f(0, 2.0, 0.0);
        glColor3f(0.75, 0.0, 0.0);
    });
    glRectf(2.5, -1.0, 3.5, 1.0);
    assert_eq!(canvas.reds(), [0.25, 0.25, 0.5, 0.75]);
}

fn array_elements() {
    let canvas = row(2);
    let vertices = [0.25f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0];
    glInterleavedArrays(GL_C3F_V3F, 0, &vertices);
    points(|| (0..2).for_each(glArrayElement));
    assert_eq!(canvas.reds(), [0.5, 0.25]);
}

fn directional_and_spot_lights() {
    let canvas = row(1);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glNormal3f(0.8, 0.0, 0.6);
    // The scene's 0.2 of the material's 0.2, and 0.6 of its diffuse 0.8.
    expect_point(&canvas, 0.0, [0.52, 0.52, 0.52, 1.0]);
    glMaterialfv(GL_FRONT, GL_SPECULAR, &[1.0, 0.0, 0.0, 1.0]);
    glMaterialf(GL_FRONT, GL_SHININESS, 2.0);
    expect_point(&canvas, 0.0, [0.88, 0.52, 0.52, 1.0]);
    glLightfv(GL_LIGHT0, GL_POSITION, &[0.0, 0.0, 3.0, 1.0]);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 1.0);
    glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 30.0);
    expect_point(&canvas, 0.0, [0.25, 0.16, 0.16, 1.0]);
    glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, &[1.0, 0.0, -1.0]);
    expect_point(&canvas, 0.0, [0.04, 0.04, 0.04, 1.0]);
}

fn materials_change_between_vertices() {
    let canvas = row(3);
    glEnable(GL_LIGHTING);
    points(|| {
        for x in 0..3 {
            glVertex2i(x, 0);
            glMaterialfv(GL_FRONT, GL_EMISSION, &[0.25 * (x + 1) as f32; 4]);
        }
    });
    assert_near(&canvas.reds(), &[0.04, 0.29, 0.54], 1e-5);
}

fn texture_functions() {
    let rows = [
        (GL_RGBA, GL_REPLACE, [0.2, 0.4, 0.6, 0.8]),
        (GL_RGB, GL_REPLACE, [0.2, 0.4, 0.6, 0.5]),
        (GL_ALPHA, GL_MODULATE, [0.5, 0.5, 0.5, 0.4]),
        (GL_LUMINANCE, GL_MODULATE, [0.1, 0.1, 0.1, 0.5]),
        (GL_RGBA, GL_DECAL, [0.26, 0.42, 0.58, 0.5]),
        (GL_RGBA, GL_BLEND, [0.6, 0.3, 0.2, 0.4]),
        (GL_INTENSITY, GL_BLEND, [0.6, 0.4, 0.4, 0.6]),
        (GL_RGBA, GL_ADD, [0.7, 0.9, 1.0, 0.4]),
    ];
    let canvas = row(1);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    glColor4f(0.5, 0.5, 0.5, 0.5);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, &[1.0, 0.0, 0.0, 1.0]);
    for (format, function, expected) in rows {
        enable_texture(format, &[[0.2, 0.4, 0.6, 0.8]]);
        glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, function as i32);
        expect_point(&canvas, 0.0, expected);
    }
}

fn combiners() {
    let canvas = row(1);
    enable_texture(GL_RGBA, &[[0.2; 4]]);
    glActiveTexture(GL_TEXTURE3);
    enable_texture(GL_RGBA, &[[0.4, 0.6, 0.8, 0.6]]);
    let settings = [
        (GL_TEXTURE_ENV_MODE, GL_COMBINE),
        (GL_COMBINE_RGB, GL_SUBTRACT),
        (GL_OPERAND0_RGB, GL_ONE_MINUS_SRC_COLOR),
        (GL_SRC1_RGB, GL_TEXTURE0),
        (GL_RGB_SCALE, 2),
    ];
    settings.into_iter().for_each(|(name, value)| glTexEnvi(GL_TEXTURE_ENV, name, value as i32));
    expect_point(&canvas, 0.0, [0.8, 0.4, 0.0, 0.12]);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB as i32);
    expect_error(GL_INVALID_ENUM);
    assert_eq!(written(|out| glGetTexEnviv(GL_TEXTURE_ENV, GL_SRC1_RGB, out)), [GL_TEXTURE0 as i32]);
}

fn generated_coordinates() {
    let canvas = row(2);
    enable_texture(GL_RGBA, &[[0.0; 4], [1.0; 4]]);
    glEnable(GL_TEXTURE_GEN_S);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR as i32);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, &[0.25, 0.0, 0.0, 0.125]);
    glMatrixMode(GL_TEXTURE);
    glTranslatef(0.25, 0.0, 0.0);
    glRectf(-0.5, -1.0, 1.5, 1.0);
    assert_near(&canvas.reds(), &[0.25, 0.75], 1e-3);
}

fn fog_modes() {
    let canvas = row(1);
    glEnable(GL_FOG);
    glFogf(GL_FOG_DENSITY, 0.25);
    glFogf(GL_FOG_END, 8.0);
    for (mode, clarity) in [(GL_LINEAR, 0.75), (GL_EXP, (-0.5f32).exp()), (GL_EXP2, (-0.25f32).exp())] {
        glFogi(GL_FOG_MODE, mode as i32);
        expect_point(&canvas, -2.0, [clarity, clarity, clarity, 1.0]);
    }
}

/// `gl_Fog.scale` is `1.0 / (end - start)`, with no exception for a division by zero.
fn fog_of_no_depth_is_a_step() {
    let canvas = row(1);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR as i32);
    glFogf(GL_FOG_START, 2.0);
    glFogf(GL_FOG_END, 2.0);
    expect_point(&canvas, -1.75, [1.0; 4]);
    expect_point(&canvas, -2.25, [0.0, 0.0, 0.0, 1.0]);
    glUseProgram(link(&[(GL_FRAGMENT_SHADER, "void main() { gl_FragColor = vec4(gl_Fog.scale > 1e38); }")]));
    expect_point(&canvas, 0.0, [1.0; 4]);
}

fn built_in_uniforms() {
    let canvas = row(1);
    glScalef(2.0, 2.0, 2.0);
    glLightfv(GL_LIGHT5, GL_DIFFUSE, &[0.5; 4]);
    glDepthRange(0.25, 1.0);
    let source = "void main() {
        gl_FragColor = vec4(gl_NormalMatrix[1][1], gl_NormalScale, gl_BackLightProduct[5].diffuse.g, gl_DepthRange.diff);
    }";
    glUseProgram(link(&[(GL_FRAGMENT_SHADER, source)]));
    expect_point(&canvas, 0.0, [0.5, 2.0, 0.4, 0.75]);
}

fn units_without_coordinates() {
    glActiveTexture(GL_TEXTURE0 + integer(GL_MAX_TEXTURE_COORDS) as u32);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_EYE_LINEAR as i32);
    expect_error(GL_INVALID_OPERATION);
    glEnable(GL_TEXTURE_GEN_S);
    expect_error(GL_INVALID_OPERATION);
}

fn a_vertex_shader_sees_the_first_material() {
    let canvas = row(1);
    let shader = "void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.ambient; }";
    glUseProgram(link(&[(GL_VERTEX_SHADER, shader)]));
    points(|| {
        glMaterialfv(GL_FRONT, GL_AMBIENT, &[1.0; 4]);
        glVertex2i(0, 0);
    });
    assert_eq!(canvas.reds(), [0.2]);
    expect_point(&canvas, 0.0, [1.0; 4]);
}

fn queries_follow_fragment_clamping() {
    let canvas = row(1);
    glAlphaFunc(GL_LESS, 2.0);
    glClearColor(-1.0, 0.0, 0.0, 0.0);
    let state = || [floats::<1>(GL_ALPHA_TEST_REF)[0], floats::<4>(GL_COLOR_CLEAR_VALUE)[0]];
    assert_eq!(state(), [2.0, -1.0]);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, 1);
    assert_eq!(state(), [1.0, 0.0]);
    // Blending into floats uses the constant as it was given.
    glBlendColor(2.0, 2.0, 2.0, 2.0);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ZERO);
    glEnable(GL_BLEND);
    expect_point(&canvas, 0.0, [2.0; 4]);
}

/// As where a mesh's edges lie on the outline of a solid.
fn coincident_lines_have_one_depth() {
    let _canvas = Canvas::new([16, 16], GL_RGBA8, 0);
    glEnable(GL_DEPTH_TEST);
    let depths = |width: f32, parts: &[f32]| {
        glClear(GL_DEPTH_BUFFER_BIT);
        glLineWidth(width);
        glBegin(GL_LINE_STRIP);
        parts.iter().for_each(|part| glVertex3f(1.7 * part - 0.83, 0.6 * part - 0.31, part - 0.5));
        glEnd();
        let mut depths = [0.0f32; 256];
        glReadPixels(0, 0, 16, 16, GL_DEPTH_COMPONENT, GL_FLOAT, &mut depths);
        depths
    };
    let both = depths(1.0, &[0.0, 0.37, 1.0]).into_iter().zip(depths(3.0, &[0.0, 1.0])).filter(|pair| pair.0 < 1.0);
    let (thin, wide): (Vec<_>, Vec<_>) = both.unzip();
    assert!(thin.len() > 10);
    assert_near(&thin, &wide, 1e-6);
}
