#version 460 core
// Two point lights with Blinn-Phong highlights. The first casts a shadow.

struct Light {
    vec3 position;
    float range;
    vec3 color;
};

layout(std140, binding = 0) uniform Camera {
    mat4 view_projection;
    vec3 eye;
    float exposure;
};

layout(std140, binding = 2) uniform Lighting {
    int light_count;
    Light lights[2];
    float falloff[3];
};

uniform sampler2D albedo;
uniform samplerCubeShadow shadow;
uniform float shininess = 32.0;
uniform vec4 debug_tint; // Never read, so not active.

in Surface {
    vec3 position;
    vec3 normal;
    vec2 uv;
} surface;

out vec4 color;

vec3 shade(Light light, vec3 base, bool shadowed) {
    vec3 normal = normalize(surface.normal), to_light = light.position - surface.position;
    float reach = length(to_light);
    vec3 halfway = normalize(to_light / reach + normalize(eye - surface.position));
    vec3 reflected = base * max(dot(normal, to_light / reach), 0.0) + pow(max(dot(normal, halfway), 0.0), shininess);
    float visible = shadowed ? texture(shadow, vec4(-to_light, reach / light.range)) : 1.0;
    return light.color * reflected * visible / (falloff[0] + reach * (falloff[1] + reach * falloff[2]));
}

void main() {
    vec4 base = texture(albedo, surface.uv);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < light_count; i++)
        sum += shade(lights[i], base.rgb, i == 0);
    color = vec4(1.0 - exp(-exposure * sum), base.a);
}
