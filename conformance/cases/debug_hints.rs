//! Debug output about calls that are no errors: a location of -1, and a buffer smaller than its block.

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![Core: each_missing_location_has_its_reason, a_dispatch_names_its_short_buffer]
}

fn next_message() -> String {
    let mut text = [0u8; 1024];
    glGetDebugMessageLog(1, text.len() as i32, NULL, NULL, NULL, NULL, NULL, &mut text[..]);
    text_in(&text)
}

const SHADER: &str = "#version 430
    uniform float never, lonely, dead, exposure, trimmed[8], whole[2];
    uniform struct Lamp { vec3 tone; } lamps[2];
    layout(std140) uniform Camera { vec4 eye; vec4 aim; } camera;
    buffer Sums { float total; };
    layout(binding = 0) uniform atomic_uint hits;
    in vec4 corner;
    float helper() { return lonely; }
    void main() {
        gl_Position = corner + camera.aim + lamps[gl_VertexID].tone.x + whole[gl_VertexID] + trimmed[2] + exposure;
        if (false) gl_Position.x = dead;
        total = float(atomicCounter(hits));
    }";

fn each_missing_location_has_its_reason() {
    let program = link(&[(GL_VERTEX_SHADER, SHADER)]);
    assert_eq!((uniform_location(program, "never"), next_message()), (-1, String::new()));
    glEnable(GL_DEBUG_OUTPUT);
    assert!(uniform_location(program, "trimmed[2]") >= 0 && next_message().is_empty());
    let rows = [
        ("never", "declared on line 2, but never read"),
        ("lonely", "`helper`, which `main` does not call (line 8)"),
        ("dead", "constant false condition"),
        ("trimmed[3]", "from [3] on are past the highest index used"),
        ("trimmed[8]", "declared with 8 elements"),
        ("whole[2]", "last element is [1]"),
        ("lamps[1]", "did you mean `lamps[1].tone`?"),
        ("lamps[2].tone", "past the end of its array"),
        ("exposure[0]", "did you mean `exposure`?"),
        ("Camera.aim", "uniform block `Camera`, set through a buffer at offset 16"),
        ("camera.aim", "member of uniform block `Camera`"),
        ("Camera", "it is uniform block `Camera`"),
        ("total", "member of storage block `Sums`"),
        ("hits", "atomic counter"),
        ("corner", "input of the program"),
        ("gl_DepthRange.near", "starts with `gl_`"),
        ("Exposure", "did you mean `exposure`?"),
        ("dead ", "did you mean `dead`?"),
        ("", "no shader of the program declares"),
    ];
    for (name, reason) in rows {
        assert_eq!(uniform_location(program, name), -1, "{name}");
        let message = next_message();
        assert!(message.contains(&format!("`{name}`")) && message.contains(reason), "{name}: {message}");
    }
}

fn a_dispatch_names_its_short_buffer() {
    let source = "#version 430
        layout(local_size_x = 1) in;
        layout(std430, binding = 1) buffer Sums { vec4 low, high; };
        void main() { low = high; }";
    glUseProgram(link(&[(GL_COMPUTE_SHADER, source)]));
    glEnable(GL_DEBUG_OUTPUT);
    let mut buffer = [0];
    glGenBuffers(1, &mut buffer[..]);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, buffer[0]);
    for (size, message) in
        [(32, ""), (31, "storage block `Sums` needs 32 bytes, but binding 1 has a buffer of 31 bytes")]
    {
        glBufferData(GL_SHADER_STORAGE_BUFFER, size, NULL, GL_STATIC_DRAW);
        glDispatchCompute(1, 1, 1);
        assert_eq!(next_message(), message);
    }
}
