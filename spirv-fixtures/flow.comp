#version 460
layout(local_size_x = 16) in;
layout(std430, binding = 0) buffer Results { int results[]; };
shared int neighbours[16];

struct Pair { int a; ivec2 b; };

int search(int n, out int steps) {
    for (steps = 0; steps < 20; steps++) {
        if (n % 7 == 0) return n;
        if (n % 2 == 0) { n /= 2; continue; }
        n = 3 * n + 1;
    }
    return -1;
}

int classify(int n) {
    int sum = 0;
    for (int i = 0; i < n; i++) {
        switch (i % 6) {
        case 0: sum += 1;
        default: sum += 10;
        case 2: sum += 100; break;
        case 3: if (sum > 500) return -sum; continue;
        case 4: case 5: sum *= 2;
        }
        sum++;
    }
    return sum;
}

void main() {
    int n = int(gl_LocalInvocationIndex), steps, a = 1, b = 2, i = 0;
    do { int t = a; a = b; b = t; } while (++i < n && a < 5);
    Pair pairs[3] = Pair[](Pair(1, ivec2(2, 3)), Pair(n, ivec2(5, 6)), Pair(7, ivec2(8, n)));
    pairs[n % 3].b[n % 2] += 20;
    neighbours[n] = n * n;
    barrier();
    results[5 * n] = search(n + 1, steps) * 100 + steps;
    results[5 * n + 1] = classify(n);
    results[5 * n + 2] = 10 * a + b;
    results[5 * n + 3] = pairs[1].a + pairs[1].b.y + pairs[2].b.x + neighbours[15 - n];
    results[5 * n + 4] = n > 3 && findMSB(n) == 2 ? int(mod(n, 2.5) * 2.0) : bitfieldExtract(-n, 1, 3);
}
