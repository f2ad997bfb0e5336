#version 460
layout(local_size_x = 1, local_size_x_id = 0) in;
layout(constant_id = 1) const int COUNT = 2;
layout(constant_id = 2) const bool NEGATE = false;
layout(constant_id = 7) const float SCALE = 1.0;
const ivec2 PAIR = ivec2(COUNT << 1, NEGATE ? -COUNT : COUNT);
layout(std430, binding = 0) buffer Results { int results[]; };
layout(location = 3) uniform int given = 5;
layout(binding = 0, offset = 4) uniform atomic_uint counter;

void main() {
    int squares[COUNT + 1];
    for (int i = 0; i <= COUNT; i++) squares[i] = i * i;
    atomicAdd(results[0], 1);
    results[1] = squares[COUNT];
    results[2] = PAIR.yx.x * PAIR.x;
    results[3] = int(SCALE * 4.0) + given;
    results[4] = results.length();
    atomicMin(results[5], int(atomicCounterDecrement(counter)));
}
