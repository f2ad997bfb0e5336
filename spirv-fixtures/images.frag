#version 460
#extension GL_ARB_gpu_shader_int64 : require
layout(binding = 0) uniform sampler2DShadow shadow;
layout(binding = 1) uniform isampler2DArray layers[2];
layout(binding = 3) uniform samplerCubeArrayShadow cubes;
layout(binding = 0, r32ui) uniform uimage2D counts;
layout(std140, binding = 1) uniform Light { layout(row_major) mat3x2 turn; dvec2 far; int64_t id; } lights[2];
layout(location = 0) in Surface { vec3 at; flat ivec2 cell; } surface;
layout(location = 0) out vec4 color;

void main() {
    color = textureGather(shadow, surface.at.xy, 0.5) + textureProj(shadow, surface.at.xyzx);
    color += texelFetch(layers[surface.cell.x], surface.cell.xyx, 1) + textureSize(layers[0], 0).xyzx;
    color += texture(cubes, color, 0.5) + imageAtomicMax(counts, surface.cell, 2u);
    color.xy += lights[1].turn * interpolateAtOffset(surface.at, dFdx(color.zw));
    color.z = modf(float(lights[0].far.y), color.w) + float(lights[surface.cell.y].id >> 33);
    imageStore(counts, ivec2(gl_FragCoord), uvec4(packHalf2x16(color.xy)));
}
