//! Selection and feedback.

use super::canvas::*;
use super::fixed_functions::points;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Compatibility: hit_records, name_stack_errors, clipped_lines_and_markers, polygons_by_face,
            pixels_and_bitmaps, through_shaders, small_arrays_overflow
    ]
}

fn primitive(mode: u32, vertices: &[[f32; 3]]) {
    glBegin(mode);
    vertices.iter().for_each(glVertex3fv);
    glEnd();
}

fn selected(draws: impl FnOnce()) -> (i32, [u32; 10]) {
    let mut records = [0; 10];
    glSelectBuffer(10, &mut records);
    glRenderMode(GL_SELECT);
    draws();
    (glRenderMode(GL_RENDER), records)
}

pub fn fed_back(kind: u32, draws: impl FnOnce()) -> Vec<f32> {
    let mut values = vec![0.0; 256];
    glFeedbackBuffer(256, kind, &mut values[..]);
    glRenderMode(GL_FEEDBACK);
    draws();
    let count = glRenderMode(GL_RENDER);
    values[..count as usize].to_vec()
}

const POINT: f32 = GL_POINT_TOKEN as f32;
const LINE: f32 = GL_LINE_TOKEN as f32;
const RESET: f32 = GL_LINE_RESET_TOKEN as f32;
const TRIANGLE: [[f32; 3]; 3] = [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [0.0, 1.0, 0.0]];

fn hit_records() {
    let canvas = Canvas::new([2, 2], GL_RGBA8, 0);
    glEnable(GL_CULL_FACE);
    glClearColor(1.0, 1.0, 1.0, 1.0);
    glNewList(1, GL_COMPILE);
    glPushName(7);
    // The half of this line that is in view reaches from the near plane to the middle.
    primitive(GL_LINES, &[[0.0, 0.0, -1.0], [2.0, 0.0, 1.0]]);
    glPushName(8);
    primitive(GL_TRIANGLES, &[TRIANGLE[2], TRIANGLE[1], TRIANGLE[0]]);
    glLoadName(9);
    glRasterPos3f(0.0, 0.0, 1.0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEndList();
    assert_eq!(selected(|| glCallList(1)), (2, [1, 0, 1 << 31, 7, 2, u32::MAX, u32::MAX, 7, 9, 0]));
    assert_eq!((integer(GL_NAME_STACK_DEPTH), canvas.reds()), (0, vec![0.0; 4]));
}

fn name_stack_errors() {
    glPopName();
    glRenderMode(GL_SELECT);
    expect_error(GL_INVALID_OPERATION);
    selected(|| {
        glLoadName(1);
        expect_error(GL_INVALID_OPERATION);
        glPopName();
        expect_error(GL_STACK_UNDERFLOW);
        (0..=integer(GL_MAX_NAME_STACK_DEPTH)).for_each(|name| glPushName(name as u32));
        expect_error(GL_STACK_OVERFLOW);
        glSelectBuffer(0, NULL);
        expect_error(GL_INVALID_OPERATION);
        assert_eq!([GL_RENDER_MODE, GL_SELECTION_BUFFER_SIZE].map(integer), [GL_SELECT as i32, 10]);
    });
}

fn clipped_lines_and_markers() {
    let _canvas = Canvas::new([4, 4], GL_RGBA8, 0);
    let found = fed_back(GL_2D, || {
        glPassThrough(0.25);
        primitive(GL_LINE_STRIP, &[[-3.0, 1.0, 0.0], [-3.0, 0.0, 0.0], [0.0, 0.0, 0.0], [0.0, 0.5, 0.0]]);
    });
    assert_eq!(found, [GL_PASS_THROUGH_TOKEN as f32, 0.25, RESET, 0.0, 2.0, 2.0, 2.0, LINE, 2.0, 2.0, 2.0, 3.0]);
    let found = fed_back(GL_3D_COLOR, || {
        glBegin(GL_LINES);
        glColor3f(0.0, 0.0, 9.0);
        glVertex2f(0.0, 0.0);
        glColor3f(1.0, 0.0, 0.0);
        glVertex2f(4.0, 0.0);
        glEnd();
    });
    assert_eq!(found[8..], [4.0, 2.0, 0.5, 0.25, 0.0, 0.75, 1.0]);
}

fn polygons_by_face() {
    let _canvas = Canvas::new([4, 4], GL_RGBA8, 0);
    let found = fed_back(GL_2D, || primitive(GL_TRIANGLES, &TRIANGLE));
    assert_eq!(found, [GL_POLYGON_TOKEN as f32, 3.0, 0.0, 0.0, 4.0, 0.0, 2.0, 4.0]);
    glPolygonMode(GL_FRONT, GL_LINE);
    let outline = fed_back(GL_2D, || glRectf(-1.0, -1.0, 1.0, 1.0));
    assert_eq!(Vec::from_iter(outline.into_iter().step_by(5)), [RESET, LINE, LINE, LINE]);

    glPolygonMode(GL_BACK, GL_POINT);
    glFrontFace(GL_CW);
    glEnable(GL_LIGHTING);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glMaterialfv(GL_BACK, GL_EMISSION, &[1.0, 1.0, 1.0, 1.0]);
    let corners = fed_back(GL_3D_COLOR, || primitive(GL_TRIANGLES, &TRIANGLE));
    assert_eq!((corners.len(), &corners[..8]), (24, &[POINT, 0.0, 0.0, 0.5, 1.0, 1.0, 1.0, 1.0][..]));
}

fn pixels_and_bitmaps() {
    let canvas = Canvas::new([4, 1], GL_RGBA8, 0);
    glWindowPos2i(1, 0);
    let found = fed_back(GL_2D, || {
        glBitmap(1, 1, 0.0, 0.0, 2.0, 0.0, &[255u8]);
        glDrawPixels(1, 1, GL_RED, GL_UNSIGNED_BYTE, &[255u8]);
        glCopyPixels(0, 0, 1, 1, GL_COLOR);
        glRasterPos2i(5, 5);
        glCopyPixels(0, 0, 1, 1, GL_COLOR);
    });
    let [bitmap, drawn, copied] = [GL_BITMAP_TOKEN, GL_DRAW_PIXEL_TOKEN, GL_COPY_PIXEL_TOKEN].map(|it| it as f32);
    assert_eq!(found, [bitmap, 1.0, 0.0, drawn, 3.0, 0.0, copied, 3.0, 0.0]);
    assert_eq!(canvas.reds(), [0.0; 4]);
}

fn through_shaders() {
    let _canvas = Canvas::new([4, 4], GL_RGBA8, 0);
    let geometry = "#version 150 compatibility
        layout(points) in; layout(points, max_vertices = 2) out;
        void main() {
            for (int i = 0; i < 2; i++) {
                gl_Position = gl_in[0].gl_Position; gl_ClipDistance[0] = i - 0.5;
                gl_FrontColor = vec4(0.5); gl_TexCoord[0] = vec4(i); EmitVertex();
            }
        }";
    let vertex = "#version 150 compatibility\nvoid main() { gl_Position = 2.0 * gl_Vertex.yxzw; }";
    glUseProgram(link(&[(GL_VERTEX_SHADER, vertex), (GL_GEOMETRY_SHADER, geometry)]));
    glEnable(GL_CLIP_DISTANCE0);
    let found = fed_back(GL_4D_COLOR_TEXTURE, || points(|| glVertex2f(0.5, 0.0)));
    assert_eq!(found, [POINT, 2.0, 3.0, 0.5, 2.0, 0.5, 0.5, 0.5, 0.5, 1.0, 1.0, 1.0, 1.0]);
}

fn small_arrays_overflow() {
    let _canvas = Canvas::new([4, 4], GL_RGBA8, 0);
    let mut values = [0.0; 4];
    glFeedbackBuffer(3, GL_3D, &mut values);
    glRenderMode(GL_FEEDBACK);
    points(|| glVertex2f(0.0, 0.0));
    assert_eq!((glRenderMode(GL_FEEDBACK), values), (-1, [POINT, 2.0, 2.0, 0.0]));
    assert_eq!(glRenderMode(GL_RENDER), 0);
    let hit = |name| {
        glPushName(name);
        glWindowPos2i(0, 0);
    };
    assert_eq!(selected(|| (1..4).for_each(hit)), (-1, [1, 0, 0, 1, 2, 0, 0, 1, 2, 3]));
    assert_eq!(selected(|| hit(1)).0, 1);
}
