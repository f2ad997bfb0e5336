#version 460 core
// A skinned mesh, placed in the world and seen from the camera.

layout(std140, binding = 0) uniform Camera {
    mat4 view_projection;
    vec3 eye;
    float exposure;
};

layout(std140, binding = 1) uniform Skin {
    mat3 normal_matrix;
    layout(row_major) mat4x3 bones[32];
};

uniform mat4 model;

in vec3 position;
in vec3 normal;
in vec2 uv;
in uvec4 joints;
in vec4 weights;

out Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

void main() {
    mat4x3 pose = mat4x3(0.0);
    for (int i = 0; i < 4; i++)
        pose += weights[i] * bones[joints[i]];
    vec4 world = model * vec4(pose * vec4(position, 1.0), 1.0);
    surface.position = world.xyz;
    surface.normal = normal_matrix * mat3(pose) * normal;
    surface.uv = uv;
    gl_Position = view_projection * world;
}
