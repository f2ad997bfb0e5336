#version 460
#extension GL_ARB_gpu_shader_int64 : require
#extension GL_ARB_shader_ballot : require
layout(local_size_x = 4) in;
layout(std430, binding = 0) buffer Results { int results[]; };

void main() {
    int n = int(gl_SubGroupInvocationARB);
    results[n] = int(ballotARB(n != 1) & gl_SubGroupLeMaskARB) + 100 * readInvocationARB(n * n, 3u);
    results[n + 4] = int((int64_t(-n) << 40) / 0x100000000l) + int(anyInvocation(n == 2));
}
