#version 460
layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;
layout(location = 2) in vec4 toGeometry[];
layout(location = 3, xfb_buffer = 0, xfb_offset = 0) out vec4 fromGeometry;

void main() {
    for (int i = 0; i < 3; i++) {
        gl_Position = gl_in[i].gl_Position;
        fromGeometry = toGeometry[i].yxzw;
        EmitVertex();
    }
}
