#version 460
layout(location = 3) in vec2 toFragment;
layout(location = 0) out vec4 color;
layout(location = 1) uniform float sameGain;
layout(binding = 2) uniform sampler2D image;

vec4 look(sampler2D from) {
    return textureProjOffset(from, vec3(0.5, 0.5, 2.0), ivec2(0));
}

void main() {
    if (toFragment.x < 0.0) discard;
    color = vec4(toFragment, sameGain, look(image).a);
}
