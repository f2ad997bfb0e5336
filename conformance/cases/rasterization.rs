//! Which pixels a primitive covers, and with what inputs.

use super::canvas::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: shared_edges_cover_once, ties_go_left_and_down, far_vertices_leave_no_gap, viewport_and_scissor,
            culling_and_facing, diamond_exit, lines_match_the_diamonds, wide_lines, point_sprites, polygon_modes,
            perspective_linear_and_flat, near_plane_keeps_inputs, clip_distance, depth_clamp, frag_coord,
            centroid_and_offsets, unusable_positions_draw_nothing, meshes_match_their_triangles;
        Compatibility: line_stipple
    ]
}

/// A mesh whose inner vertices are moved by halves of pixels, so that many samples lie exactly on its edges.
fn shared_edges_cover_once() {
    for (samples, step) in [(0, 0.5), (4, 0.125)] {
        let (canvas, mut random) = (Canvas::counting([64, 32], samples), random(1));
        let mut moved = |at: usize, last: usize| {
            8.0 * at as f32 + if at.is_multiple_of(last) { 0.0 } else { ((random() - 0.5) * 3.0 / step).round() * step }
        };
        let grid: Vec<[f32; 2]> = (0..45).map(|at| [moved(at % 9, 8), moved(at / 9, 4)]).collect();
        let cells = (0..36).filter(|at| at % 9 < 8);
        let mesh: Vec<_> = cells.flat_map(|at| [0, 1, 9, 1, 9, 10].map(|step| grid[at + step])).collect();
        assert_eq!(samples_passed(|| canvas.draw_at(GL_TRIANGLES, &mesh)), 64 * 32 * samples.max(1) as u32);
        assert_eq!(canvas.reds(), [1.0; 64 * 32]);
    }
}

fn ties_go_left_and_down() {
    let canvas = Canvas::counting([4, 4], 0);
    canvas.draw_at(GL_TRIANGLE_FAN, &[[0.5, 0.5], [2.5, 0.5], [2.5, 3.5], [0.5, 3.5]]);
    assert_eq!(canvas.take_picture(), ["....", "11..", "11..", "11.."]);
}

fn far_vertices_leave_no_gap() {
    let canvas = Canvas::counting([33, 17], 0);
    for reach in [5e3, 1e5, 1e9] {
        let rim = [[1.0, 0.3], [-0.2, 1.0], [-1.0, -0.1], [0.4, -1.0], [1.0, 0.3]].map(|at| at.map(|at| at * reach));
        canvas.draw_at(GL_TRIANGLE_FAN, &[&[[11.3, 7.9]], &rim[..]].concat());
        assert_eq!(canvas.take_picture(), vec!["1".repeat(33); 17], "{reach}");
    }
}

fn viewport_and_scissor() {
    let canvas = Canvas::counting([5, 3], 0);
    glViewport(1, 1, 3, 5);
    cover(0.0, [0.0; 4]);
    glEnable(GL_SCISSOR_TEST);
    glScissor(3, 0, 9, 2);
    cover(0.0, [0.0; 4]);
    assert_eq!(canvas.take_picture(), [".111.", ".112.", "....."]);
}

fn culling_and_facing() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    shade("color = vec4(gl_FrontFacing ? 1 : 2);");
    let drawn = || {
        glClear(GL_COLOR_BUFFER_BIT);
        cover(0.0, [0.0; 4]);
        canvas.reds()[0]
    };
    assert_eq!(drawn(), 1.0);
    glFrontFace(GL_CW);
    assert_eq!(drawn(), 2.0);
    glEnable(GL_CULL_FACE);
    assert_eq!(drawn(), 0.0);
    // The flip of y does not turn a polygon over.
    glClipControl(GL_UPPER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
    assert_eq!(drawn(), 0.0);
}

fn diamond_exit() {
    let canvas = Canvas::counting([4, 4], 0);
    canvas.draw_at(GL_LINES, &[[0.5, 0.5], [3.5, 0.5], [3.5, 2.5], [0.5, 2.5]]);
    assert_eq!(canvas.take_picture(), ["....", ".111", "....", "111."]);
    canvas.draw_at(GL_LINES, &[[1.0, 0.5], [3.0, 0.5], [0.5, 1.0], [0.5, 3.0]]);
    assert_eq!(canvas.take_picture(), ["....", "1...", "1...", ".11."]);
    canvas.draw_at(GL_LINE_LOOP, &[[0.5, 0.5], [3.5, 0.5], [3.5, 3.5], [0.5, 3.5]]);
    assert_eq!(canvas.take_picture(), ["1111", "1..1", "1..1", "1111"]);
}

/// The rule itself: a pixel is drawn if the segment meets its diamond and does not end there.
fn lines_match_the_diamonds() {
    let (canvas, mut random) = (Canvas::counting([8, 8], 0), random(2));
    for _ in 0..200 {
        let [from, to] = [(); 2].map(|()| [(); 2].map(|()| (random() * 28.0).round() / 4.0 + 0.5));
        let is_steep = (to[1] - from[1]).abs() > (to[0] - from[0]).abs();
        let nudge = if is_steep { [1e-4, 1e-8] } else { [1e-8, 1e-4] };
        let is_drawn = |pixel: usize| {
            // Turned by 45 degrees, a diamond is a square.
            let turned = |[x, y]: [f32; 2]| {
                let x = f64::from(x) - nudge[0] - (pixel % 8) as f64 - 0.5;
                let y = f64::from(y) - nudge[1] - (pixel / 8) as f64 - 0.5;
                [x + y, x - y]
            };
            let (from, to) = (turned(from), turned(to));
            let (first, last) = (0..2).fold((0.0, 1.0), |(first, last): (f64, f64), axis| {
                let [a, b] = [-0.5, 0.5].map(|side| (side - from[axis]) / (to[axis] - from[axis]));
                (first.max(a.min(b)), last.min(a.max(b)))
            });
            first < last && to.iter().any(|at| at.abs() >= 0.5)
        };
        glClear(GL_COLOR_BUFFER_BIT);
        canvas.draw_at(GL_LINES, &[from, to]);
        let expected: Vec<f32> = (0..64).map(|pixel| f32::from(is_drawn(pixel))).collect();
        assert_eq!(canvas.reds(), expected, "from {from:?} to {to:?}");
    }
}

fn wide_lines() {
    let canvas = Canvas::counting([4, 8], 0);
    glLineWidth(3.0);
    canvas.draw_at(GL_LINES, &[[0.5, 1.5], [3.5, 4.5]]);
    assert_eq!(canvas.take_picture(), ["....", "....", "....", "..1.", ".11.", "111.", "11..", "1..."]);
}

fn line_stipple() {
    let canvas = Canvas::counting([16, 1], 0);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0b1000_1101);
    canvas.draw_at(GL_LINE_STRIP, &[[0.5, 0.5], [5.5, 0.5], [16.5, 0.5]]);
    assert_eq!(canvas.take_picture(), ["11..1111......11"]);
    canvas.draw_at(GL_LINES, &[[0.5, 0.5], [3.5, 0.5], [3.5, 0.5], [16.5, 0.5]]);
    assert_eq!(canvas.take_picture(), ["11.11..1111....."]);
}

fn point_sprites() {
    let canvas = Canvas::new([2, 2], GL_RGBA32F, 0);
    shade("color = vec4(gl_PointCoord, 0, 0);");
    glPointSize(2.0);
    canvas.draw_at(GL_POINTS, &[[1.0, 1.0]]);
    let coordinates: Vec<_> = canvas.colors().iter().map(|color| [color[0], color[1]]).collect();
    assert_eq!(coordinates, [[0.25, 0.75], [0.75, 0.75], [0.25, 0.25], [0.75, 0.25]]);
    assert_eq!(samples_passed(|| canvas.draw_at(GL_POINTS, &[[-0.25, 1.0]])), 0, "a point is clipped by its centre");
}

fn polygon_modes() {
    let canvas = Canvas::counting([4, 4], 0);
    let triangle = [[0.5, 0.5], [3.5, 0.5], [0.5, 3.5]];
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    canvas.draw_at(GL_TRIANGLES, &triangle);
    assert_eq!(canvas.take_picture(), ["1...", "11..", "1.1.", "1111"]);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    canvas.draw_at(GL_TRIANGLES, &triangle);
    assert_eq!(canvas.take_picture(), ["1...", "....", "....", "1..1"]);
}

/// Covers the viewport with a value that is 0 at its left, where w is 1, and 1 at its right, where w is 3.
fn draw_slope(left_z: f32) {
    let (left, right) = (|y| [[-1.0, y, left_z, 1.0], [0.0; 4]], |y: f32| [[3.0, 3.0 * y, 0.0, 3.0], [1.0; 4]]);
    draw(GL_TRIANGLE_STRIP, &[left(-1.0), left(1.0), right(-1.0), right(1.0)]);
}

fn slope_at(pixel: usize) -> [f32; 4] {
    let part = (pixel as f32 + 0.5) / 4.0;
    let inverse_w = 1.0 - part + part / 3.0;
    [part / 3.0 / inverse_w, part, 1.0, inverse_w]
}

const SLOPE_INPUTS: &str = "color = vec4(value.x, linear.x, last.x, gl_FragCoord.w);";

fn perspective_linear_and_flat() {
    let canvas = Canvas::new([4, 1], GL_RGBA32F, 0);
    shade(SLOPE_INPUTS);
    draw_slope(0.0);
    assert_near(canvas.colors().as_flattened(), [0, 1, 2, 3].map(slope_at).as_flattened(), 1e-6);
}

fn near_plane_keeps_inputs() {
    let canvas = Canvas::new([4, 1], GL_RGBA32F, 0);
    shade(SLOPE_INPUTS);
    draw_slope(-2.0);
    assert_near(canvas.colors().as_flattened(), [[0.0; 4], [0.0; 4], slope_at(2), slope_at(3)].as_flattened(), 2e-3);
}

fn clip_distance() {
    let canvas = Canvas::counting([4, 1], 0);
    glEnable(GL_CLIP_DISTANCE0);
    let vertex = |[x, y]: [f32; 2]| [[x, y, 0.0, 1.0], [x + 0.5; 4]];
    draw(GL_TRIANGLES, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(vertex));
    assert_eq!(canvas.take_picture(), [".111"]);
    draw(GL_LINES, &[[-1.0, 0.25], [1.2, 0.25]].map(vertex));
    assert_eq!(canvas.take_picture(), [".111"]);
    draw(GL_POINTS, &[[-0.75, 0.0], [0.25, 0.0]].map(vertex));
    assert_eq!(canvas.take_picture(), ["..1."]);
}

fn depth_clamp() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    shade("color = gl_FragCoord.zzzz;");
    glDepthRange(0.25, 0.5);
    assert_eq!(samples_passed(|| cover(2.0, [0.0; 4])), 0);
    glEnable(GL_DEPTH_CLAMP);
    cover(2.0, [0.0; 4]);
    assert_eq!(canvas.reds(), [0.5]);
}

fn frag_coord() {
    let canvas = Canvas::new([1, 3], GL_RGBA32F, 0);
    for (layout, rows) in [
        ("", [0.5, 1.5, 2.5]),
        ("layout(origin_upper_left) in vec4 gl_FragCoord;", [2.5, 1.5, 0.5]),
        ("layout(origin_upper_left, pixel_center_integer) in vec4 gl_FragCoord;", [2.0, 1.0, 0.0]),
    ] {
        shade_with(&format!("{layout} out vec4 color;"), "color = gl_FragCoord.yyyy;");
        cover(0.0, [0.0; 4]);
        assert_eq!(canvas.reds(), rows, "{layout}");
    }
}

/// The left quarter of a pixel holds one sample, at x = 0.125.
fn centroid_and_offsets() {
    let canvas = Canvas::new([1, 1], GL_RGBA32F, 4);
    shade(
        "color = 4 * vec4(value.x, inner.x, interpolateAtSample(value.x, 1), interpolateAtOffset(value.x, vec2(0.25)));",
    );
    let vertex = |[x, y]: [f32; 2]| [canvas.at([x, y])[0], [x; 4]];
    draw(GL_TRIANGLES, &[[0.25, -4.0], [0.25, 4.0], [-4.0, 0.0]].map(vertex));
    assert_near(&canvas.colors()[0], &[0.5, 0.125, 0.875, 0.75], 1e-5);
}

fn unusable_positions_draw_nothing() {
    let _canvas = Canvas::counting([8, 8], 0);
    for position in [[f32::NAN; 4], [0.0; 4], [0.0, 0.0, 0.0, -1.0], [f32::INFINITY; 4]] {
        for mode in [GL_POINTS, GL_LINES, GL_TRIANGLES] {
            assert_eq!(samples_passed(|| draw(mode, &[[position; 2]; 3])), 0, "{position:?}");
        }
    }
}

/// Long draws and images of even size have fast paths. Single triangles in an image of odd size take none.
fn meshes_match_their_triangles() {
    let mut random = random(5);
    let mut triangle = |index: usize| {
        let (centre, reach) = ([(); 3].map(|()| 2.0 * random() - 1.0), [0.1, 0.3, 1.5][index % 3]);
        [(); 3].map(|()| {
            let (w, [x, y, z]) = (0.5 + random(), centre.map(|at| at + reach * (random() - 0.5)));
            [[x * w, y * w, z * w, w], [(); 4].map(|()| random())]
        })
    };
    let mesh: Vec<_> = (0..150).flat_map(&mut triangle).collect();
    shade("color = value;");
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    for (face, comparison) in [(GL_BACK, GL_LESS), (GL_FRONT, GL_NOTEQUAL)] {
        glCullFace(face);
        glDepthFunc(comparison);
        let [whole, singly] = [(20, mesh.len()), (21, 3)].map(|(height, vertices)| {
            let canvas = Canvas::new([20, height], GL_RGBA8, 0);
            glViewport(0, 0, 20, 20);
            let passed = samples_passed(|| mesh.chunks(vertices).for_each(|part| draw(GL_TRIANGLES, part)));
            (passed, canvas.colors()[..400].to_vec())
        });
        assert!(whole.0 > 100 && whole == singly, "{} samples against {}", whole.0, singly.0);
        glEnable(GL_BLEND);
    }
}
