//! What the workers draw and dispatch. Each checks its result, so that no driver wins by skipping work.

use crate::client::gl::*;
use crate::client::*;
use crate::worker::best;

const VERTEX: &str = "#version 450
    out vec2 uv;
    void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0; gl_Position = vec4(uv * 2.0 - 1.0, 0, 1); }";

/// Point lights over a rippled plane.
const FRAGMENT: &str = "#version 450
    uniform int lights = 1;
    in vec2 uv;
    out vec4 color;
    void main() {
        vec3 normal = normalize(vec3(sin(uv * 40.0) * 0.3, 1.0)), sum = vec3(0.0);
        for (int i = 0; i < lights; i++) {
            vec3 toward = vec3(cos(float(i)), sin(float(i)), 0.5) * 0.5 + 0.5 - vec3(uv, 0.0);
            float facing = max(dot(normal, normalize(toward)), 0.0);
            sum += (facing + pow(facing, 20.0)) / (1.0 + dot(toward, toward));
        }
        color = vec4(sum / float(lights), 1.0);
    }";

/// Arithmetic, and a reduction in shared memory. Each brings element 0 from 1.01 to nearly 1.
pub const COMPUTE: [&str; 2] = [
    "float x = data[id];
     for (int i = 0; i < 16; i++) x = sqrt(x * x * 0.75 + 0.25) * 0.5 + x * 0.5;
     data[id] = x;",
    "partial[local] = data[id];
     for (uint half_size = 128; half_size > 0; half_size >>= 1) {
         barrier();
         if (local < half_size) partial[local] += partial[local + half_size];
     }
     if (local == 0) data[id] = partial[0] / 256.0;",
];

pub fn program() -> u32 {
    link(&[(GL_VERTEX_SHADER, VERTEX), (GL_FRAGMENT_SHADER, FRAGMENT)])
}

/// Returns what draws a frame and reads it back.
fn scene(size: i32, lights: i32) -> impl FnMut() {
    let (program, mut framebuffer, mut texture) = (program(), 0, 0);
    glCreateTextures(GL_TEXTURE_2D, 1, &mut texture);
    glTextureStorage2D(texture, 1, GL_RGBA8, size, size);
    glCreateFramebuffers(1, &mut framebuffer);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glViewport(0, 0, size, size);
    glUseProgram(program);
    glUniform1i(uniform_location(program, "lights"), lights);
    let mut pixels = vec![0u8; (size * size * 4) as usize];
    move || {
        glClear(GL_COLOR_BUFFER_BIT);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        glReadPixels(0, 0, size, size, GL_RGBA, GL_UNSIGNED_BYTE, &mut pixels[..]);
        assert_eq!((pixels[3], pixels[pixels.len() - 1]), (255, 255), "the frame was not drawn");
    }
}

pub fn first_frame() {
    scene(256, 1)();
}

pub fn fill() -> f64 {
    best(8, scene(1024, 16))
}

pub fn compute(body: &str) -> f64 {
    const ELEMENTS: usize = 1 << 20;
    let source = format!(
        "#version 450
        layout(local_size_x = 256) in;
        layout(std430, binding = 0) buffer Data {{ float data[]; }};
        shared float partial[256];
        void main() {{ uint id = gl_GlobalInvocationID.x, local = gl_LocalInvocationIndex; {body} }}"
    );
    glUseProgram(link(&[(GL_COMPUTE_SHADER, &source)]));
    let (mut buffer, mut first) = (0, 0f32);
    glCreateBuffers(1, &mut buffer);
    glNamedBufferData(buffer, ELEMENTS as isize * 4, &vec![1f32; ELEMENTS][..], GL_DYNAMIC_COPY);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
    best(8, || {
        glNamedBufferSubData(buffer, 0, 4, &1.01f32);
        glDispatchCompute(ELEMENTS as u32 / 256, 1, 1);
        glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
        glGetNamedBufferSubData(buffer, 0, 4, &mut first);
        assert!((first - 1.0).abs() < 0.005, "the dispatch left {first}");
    })
}
