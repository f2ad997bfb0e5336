#version 460
layout(triangles) in;
layout(location = 0) in vec4 toEvaluation[];
layout(location = 5) patch in float more;
layout(location = 2) out vec4 fromEvaluation;

void main() {
    gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord;
    fromEvaluation = toEvaluation[0] + more;
}
