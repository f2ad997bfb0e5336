//! A framebuffer to draw in, for the cases that look at pixels.

use super::prelude::*;

/// Passes on a position, and a second attribute as `value`.
const VERTEX: &str = "#version 460
    layout(location = 0) in vec4 position; layout(location = 1) in vec4 given;
    out vec4 value; noperspective out vec4 linear; flat out vec4 last; centroid out vec4 inner;
    void main() { gl_Position = position; value = linear = last = inner = given; gl_ClipDistance[0] = given.x; }";

/// A position in clip coordinates, and a value.
pub type Vertex = [[f32; 4]; 2];

pub struct Canvas {
    pub size: [i32; 2],
    samples: i32,
    format: u32,
    framebuffer: u32,
}

impl Canvas {
    /// Cleared, bound, and with depth and stencil.
    pub fn new(size: [i32; 2], format: u32, samples: i32) -> Self {
        let framebuffer = new_name(|name| glCreateFramebuffers(1, name));
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
        let canvas = Self { size, samples, format, framebuffer };
        canvas.attach(GL_COLOR_ATTACHMENT0, format);
        canvas.attach(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8);
        glViewport(0, 0, size[0], size[1]);
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
        glBindVertexArray(new_name(|name| glCreateVertexArrays(1, name)));
        glBindBuffer(GL_ARRAY_BUFFER, new_name(|name| glCreateBuffers(1, name)));
        for attribute in 0..2 {
            glVertexAttribPointer(attribute, 4, GL_FLOAT, 0, 32, Offset(16 * attribute as usize));
            glEnableVertexAttribArray(attribute);
        }
        canvas
    }

    /// One whose red counts how often each pixel is drawn.
    pub fn counting(size: [i32; 2], samples: i32) -> Self {
        let canvas = Self::new(size, GL_RGBA32F, samples);
        shade("color = vec4(1);");
        glEnable(GL_BLEND);
        glBlendFunc(GL_ONE, GL_ONE);
        canvas
    }

    pub fn attach(&self, point: u32, format: u32) {
        let renderbuffer = new_name(|name| glCreateRenderbuffers(1, name));
        glNamedRenderbufferStorageMultisample(renderbuffer, self.samples, format, self.size[0], self.size[1]);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, renderbuffer);
    }

    /// The vertex at these window coordinates.
    pub fn at(&self, [x, y]: [f32; 2]) -> Vertex {
        [[2.0 * x / self.size[0] as f32 - 1.0, 2.0 * y / self.size[1] as f32 - 1.0, 0.0, 1.0], [0.0; 4]]
    }

    pub fn draw_at(&self, mode: u32, points: &[[f32; 2]]) {
        draw(mode, &points.iter().map(|&point| self.at(point)).collect::<Vec<_>>());
    }

    /// Resolved, in rows from the bottom.
    pub fn colors(&self) -> Vec<[f32; 4]> {
        let [width, height] = self.size;
        if self.samples > 0 {
            let (plain, renderbuffer) =
                (new_name(|name| glCreateFramebuffers(1, name)), new_name(|name| glCreateRenderbuffers(1, name)));
            glNamedRenderbufferStorage(renderbuffer, self.format, width, height);
            glNamedFramebufferRenderbuffer(plain, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
            let all = GL_COLOR_BUFFER_BIT;
            glBlitNamedFramebuffer(self.framebuffer, plain, 0, 0, width, height, 0, 0, width, height, all, GL_NEAREST);
            glBindFramebuffer(GL_READ_FRAMEBUFFER, plain);
        }
        let mut colors = vec![[0.0; 4]; (width * height) as usize];
        glReadPixels(0, 0, width, height, GL_RGBA, GL_FLOAT, colors.as_flattened_mut());
        glBindFramebuffer(GL_FRAMEBUFFER, self.framebuffer);
        colors
    }

    pub fn reds(&self) -> Vec<f32> {
        self.colors().iter().map(|color| color[0]).collect()
    }

    /// The counts of a [counting](Self::counting) canvas, top row first, with a dot for none. It is then cleared.
    pub fn take_picture(&self) -> Vec<String> {
        let digit = |&count: &f32| if count == 0.0 { '.' } else { char::from(b'0' + count as u8) };
        let rows = self.reds().chunks(self.size[0] as usize).rev().map(|row| row.iter().map(digit).collect()).collect();
        glClear(GL_COLOR_BUFFER_BIT);
        rows
    }
}

/// Uses a program whose fragment shader's `main` is `body`, which writes `color`.
pub fn shade(body: &str) {
    shade_with("out vec4 color;", body);
}

pub fn shade_with(declarations: &str, body: &str) {
    let inputs = "in vec4 value; noperspective in vec4 linear; flat in vec4 last; centroid in vec4 inner;";
    let fragment = format!("#version 460\n{declarations}\n{inputs}\nvoid main() {{ {body} }}");
    glUseProgram(link(&[(GL_VERTEX_SHADER, VERTEX), (GL_FRAGMENT_SHADER, &fragment)]));
}

pub fn draw(mode: u32, vertices: &[Vertex]) {
    glBufferData(
        GL_ARRAY_BUFFER,
        size_of_val(vertices) as isize,
        vertices.as_flattened().as_flattened(),
        GL_STREAM_DRAW,
    );
    glDrawArrays(mode, 0, vertices.len() as i32);
}

/// Covers the viewport at one depth, with one value.
pub fn cover(z: f32, value: [f32; 4]) {
    draw(GL_TRIANGLES, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(|[x, y]| [[x, y, z, 1.0], value]));
}

/// How many samples pass while `draws` runs.
pub fn samples_passed(draws: impl FnOnce()) -> u32 {
    let (query, mut count) = (new_name(|name| glGenQueries(1, name)), 0);
    glBeginQuery(GL_SAMPLES_PASSED, query);
    draws();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &mut count);
    count
}

#[track_caller]
pub fn assert_near(found: &[f32], expected: &[f32], tolerance: f32) {
    let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance);
    assert!(is_near && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}

/// A seeded source of numbers from 0 up to 1.
pub fn random(mut state: u64) -> impl FnMut() -> f32 {
    move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 40) as f32 / (1 << 24) as f32
    }
}
