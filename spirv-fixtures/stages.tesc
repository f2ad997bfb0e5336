#version 460
layout(vertices = 3) out;
layout(location = 3) in vec4 toControl[];
layout(location = 0) out Corner { vec4 value; } corners[];
layout(location = 5) patch out float extra;

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    corners[gl_InvocationID].value = toControl[gl_InvocationID];
    gl_TessLevelOuter = float[](1.0, 1.0, 1.0, 1.0);
    gl_TessLevelInner[0] = 1.0;
    extra = 0.125;
}
