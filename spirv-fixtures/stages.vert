#version 460
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 given;
layout(location = 3) out vec4 fromVertex;
layout(location = 1) uniform float gain;

void main() {
    gl_Position = position;
    fromVertex = given * gain;
}
