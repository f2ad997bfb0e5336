//! Compute dispatches (GL 4.6 §19), and what any shader does with bad indices and extreme sizes.

use super::captures::{buffer_of, counted};
use super::dispatches::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: every_invocation_knows_its_place, groups_have_their_own_shared_memory, atomics_go_in_order,
            counters_count, indirect_counts_come_from_the_buffer, dispatch_errors, barrier_errors,
            accesses_out_of_range_are_harmless, arrays_of_blocks_take_any_index, bound_range_gives_the_length,
            images_are_written_and_sampled, subroutines_follow_the_selection, votes_count_active_invocations,
            doubling_calls_stay_small, huge_arrays_run_or_fail_cleanly, colliding_groups_act_in_order,
            each_of_many_groups_runs_once
    ]
}

const ONE: &str = "layout(local_size_x = 1) in;";

fn every_invocation_knows_its_place() {
    use_compute(
        "layout(local_size_x = 3, local_size_y = 2, local_size_z = 2) in;
        int digits(uvec3 v) { return int(v.x + 10 * v.y + 100 * v.z); }
        void main() {
            uvec3 id = gl_GlobalInvocationID, size = gl_NumWorkGroups * gl_WorkGroupSize;
            results[(id.z * size.y + id.y) * size.x + id.x] =
                digits(gl_WorkGroupID) + 1000 * digits(gl_LocalInvocationID) + 1000000 * int(gl_LocalInvocationIndex);
        }",
    );
    let expected = (0..12 * 6 * 4).map(|at| {
        let (x, y, z) = (at % 12, at / 12 % 6, at / 72);
        let (group, local) = (x / 3 + y / 2 * 10 + z / 2 * 100, x % 3 + y % 2 * 10 + z % 2 * 100);
        group + 1000 * local + 1_000_000 * (x % 3 + y % 2 * 3 + z % 2 * 6)
    });
    let mut found = Vec::new();
    let dispatch = || found = results_of(288, || glDispatchCompute(4, 3, 2));
    assert_eq!(counted([(GL_COMPUTE_SHADER_INVOCATIONS, 0)], dispatch), [288]);
    assert_eq!(found, expected.collect::<Vec<_>>());
}

fn groups_have_their_own_shared_memory() {
    for size in [1, 8, 64, 1024] {
        let source = format!(
            "layout(local_size_x = {size}) in;
            shared int sums[{size}];
            void main() {{
                uint at = gl_LocalInvocationIndex;
                sums[at] = int(gl_GlobalInvocationID.x);
                for (uint step = {size} / 2; step > 0; step /= 2) {{
                    barrier();
                    if (at < step) sums[at] += sums[at + step];
                }}
                if (at == 0) results[gl_WorkGroupID.x] = sums[0];
            }}"
        );
        let expected: Vec<i32> = (0..37).map(|group| (group * size..(group + 1) * size).sum()).collect();
        assert_eq!(computed(&source, 37, 37), expected, "groups of {size}");
    }
}

fn atomics_go_in_order() {
    let source = "layout(local_size_x = 50) in;
        void main() {
            int id = int(gl_GlobalInvocationID.x);
            results[2 + atomicAdd(results[0], 1)] = id;
            atomicMin(results[1], -id);
        }";
    let expected: Vec<i32> = [5000, -4999].into_iter().chain(0..5000).collect();
    assert_eq!(computed(source, 100, 5002), expected);
}

fn counters_count() {
    let counters = bound_buffer(GL_ATOMIC_COUNTER_BUFFER, 2, &[9, 10, 100]);
    let source = "layout(local_size_x = 2) in;
        layout(binding = 2, offset = 4) uniform atomic_uint counters[2];
        void main() {
            uint id = gl_LocalInvocationIndex;
            results[id] = int(atomicCounterIncrement(counters[0]));
            results[2 + id] = int(atomicCounterDecrement(counters[1]));
            results[4 + id] = int(atomicCounter(counters[id]));
        }";
    assert_eq!(computed(source, 1, 6), [10, 11, 99, 98, 12, 98]);
    assert_eq!(words_of(counters, 3), [9, 12, 98]);
    let beyond = "layout(local_size_x = 2) in; layout(binding = 2) uniform atomic_uint counters[1];
        void main() { uint id = gl_LocalInvocationIndex; results[id] = int(atomicCounterAdd(counters[id], 5)); }";
    assert_eq!(computed(beyond, 1, 2), [9, 0]);
    assert_eq!(words_of(counters, 3), [14, 12, 98]);
}

fn indirect_counts_come_from_the_buffer() {
    use_compute(&format!("{ONE} void main() {{ atomicAdd(results[0], 1); }}"));
    buffer_of(GL_DISPATCH_INDIRECT_BUFFER, &[-1, 2, 3, 4, 0]);
    assert_eq!(results_of(1, || glDispatchComputeIndirect(4)), [24]);
    assert_eq!(results_of(1, || glDispatchComputeIndirect(8)), [0]);
    assert_eq!(results_of(1, || glDispatchComputeIndirect(0)), [0], "a count past the limit runs nothing");
    for (offset, error) in [(-4, GL_INVALID_VALUE), (2, GL_INVALID_VALUE), (12, GL_INVALID_OPERATION)] {
        glDispatchComputeIndirect(offset);
        expect_error(error);
    }
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, 0);
    glDispatchComputeIndirect(0);
    expect_error(GL_INVALID_OPERATION);
}

fn dispatch_errors() {
    glDispatchCompute(1, 1, 1);
    expect_error(GL_INVALID_OPERATION);
    glUseProgram(link(&[(GL_VERTEX_SHADER, VERTEX)]));
    glDispatchCompute(1, 1, 1);
    expect_error(GL_INVALID_OPERATION);
    use_compute(&format!("{ONE} void main() {{}}"));
    glDispatchCompute(1, integers_at::<1>(GL_MAX_COMPUTE_WORK_GROUP_COUNT, 1)[0] as u32 + 1, 1);
    expect_error(GL_INVALID_VALUE);
}

fn barrier_errors() {
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glMemoryBarrierByRegion(GL_ALL_BARRIER_BITS);
    glMemoryBarrier(GL_COMMAND_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT);
    expect_error(GL_NO_ERROR);
    glMemoryBarrier(1 << 30);
    expect_error(GL_INVALID_VALUE);
    glMemoryBarrierByRegion(GL_COMMAND_BARRIER_BIT);
    expect_error(GL_INVALID_VALUE);
}

fn accesses_out_of_range_are_harmless() {
    let source = "layout(local_size_x = 4) in;
        uniform int given[2] = {1, 2}, after = 3;
        shared int common_words[2], neighbour;
        const int table[2] = {10, 20};
        void main() {
            int id = int(gl_LocalInvocationIndex), at = id - 1, own[2][2] = {{100, 200}, {300, 400}};
            neighbour = after;
            common_words[at] = 1000;
            own[0][at + 2] = 0;
            results[id] = given[at] + table[at] + own[1][at] + common_words[at] + results[4 + id] + 10000 * neighbour;
            results[-1 - id] = results[4 + id] = 7;
        }";
    assert_eq!(computed(source, 1, 4), [30000, 31311, 31422, 30000]);
}

fn arrays_of_blocks_take_any_index() {
    (0..2).for_each(|at| _ = bound_buffer(GL_UNIFORM_BUFFER, 3 + at, &[10 + at as i32, 0, 0, 0]));
    let source = "layout(local_size_x = 4) in;
        layout(binding = 3) uniform Block { int value; } blocks[3];
        void main() { results[gl_LocalInvocationIndex] = 1 + blocks[gl_LocalInvocationIndex].value; }";
    assert_eq!(computed(source, 1, 4), [11, 12, 1, 1]);
}

fn bound_range_gives_the_length() {
    use_compute(&format!("{ONE} void main() {{ results[0] = results.length(); results[5] = 1; }}"));
    let buffer = buffer_of(GL_SHADER_STORAGE_BUFFER, &[0; 6]);
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 0, buffer, 0, 20);
    glDispatchCompute(1, 1, 1);
    assert_eq!(words_of(buffer, 6), [5, 0, 0, 0, 0, 0]);
}

fn images_are_written_and_sampled() {
    let texture = new_name(|name| glCreateTextures(GL_TEXTURE_2D, 1, name));
    glTextureStorage2D(texture, 1, GL_R32I, 3, 1);
    glTextureParameteri(texture, GL_TEXTURE_MIN_FILTER, GL_NEAREST as i32);
    glTextureParameteri(texture, GL_TEXTURE_MAG_FILTER, GL_NEAREST as i32);
    glBindImageTexture(1, texture, 0, 0, 0, GL_READ_WRITE, GL_R32I);
    glBindTextureUnit(2, texture);
    let store = "layout(local_size_x = 4) in; layout(r32i, binding = 1) uniform iimage2D image;
        void main() {
            int id = int(gl_LocalInvocationIndex);
            imageStore(image, ivec2(id, 0), ivec4(id + imageSize(image).x));
            results[id] = imageAtomicAdd(image, ivec2(0), 10);
        }";
    assert_eq!(computed(store, 1, 4), [3, 13, 23, 33]);
    let fetch = "layout(local_size_x = 4) in; layout(binding = 1) uniform isampler2D units[2];
        void main() {
            int id = int(gl_LocalInvocationIndex);
            results[id] = texelFetch(units[min(id, 1)], ivec2(id, 0), 0).x;
        }";
    assert_eq!(computed(fetch, 1, 4), [0, 4, 5, 0]);
}

fn subroutines_follow_the_selection() {
    use_compute(&format!(
        "{ONE} subroutine int Step(int x);
        layout(index = 4) subroutine(Step) int twice(int x) {{ return 2 * x; }}
        layout(index = 7) subroutine(Step) int next(int x) {{ return x + 1; }}
        subroutine uniform Step steps[2];
        void main() {{ results[0] = steps[1](steps[0](10)); }}"
    ));
    for (selection, expected) in [([4, 7], 21), ([7, 4], 22)] {
        glUniformSubroutinesuiv(GL_COMPUTE_SHADER, 2, &selection);
        assert_eq!(results_of(1, || glDispatchCompute(1, 1, 1)), [expected]);
    }
}

fn votes_count_active_invocations() {
    let source = "layout(local_size_x = 3) in;
        void main() {
            uint id = gl_LocalInvocationIndex;
            if (id > 0) results[id] = int(allInvocations(id > 0)) + 2 * int(anyInvocation(id == 0))
                + 4 * int(allInvocationsEqual(id == 1)) + 8 * int(allInvocationsEqual(id == 9));
        }";
    assert_eq!(computed(source, 1, 3), [0, 9, 9]);
    let apart =
        format!("{ONE} void main() {{ results[gl_WorkGroupID.x] = int(anyInvocation(gl_WorkGroupID.x == 70)); }}");
    assert_eq!(computed(&apart, 200, 200).iter().sum::<i32>(), 1, "work groups vote apart");
}

fn doubling_calls_stay_small() {
    let mut source = format!("{ONE} int f0(int x) {{ return x + 1; }}\n");
    for level in 1..=60 {
        let callee = level - 1;
        source += &format!("int f{level}(int x) {{ return x > {level} ? f{callee}(x - 9) : f{callee}(x + 2); }}\n");
    }
    let expected = (1..=60).rev().fold(0, |x, level| if x > level { x - 9 } else { x + 2 }) + 1;
    assert_eq!(computed(&(source + "void main() { results[0] = f60(results[0]); }"), 1, 1), [expected]);
}

fn huge_arrays_run_or_fail_cleanly() {
    let source = |len: u32| {
        format!("{ONE} void main() {{ int a[{len}]; a[results[0] + {len} - 1] = 8; results[0] = a[{len} - 1]; }}")
    };
    assert_eq!(computed(&source(100_000), 1, 1), [8]);
    use_compute(&source(60_000_000));
    glDispatchCompute(1, 1, 1);
    expect_error(GL_OUT_OF_MEMORY);
}

/// GL leaves this race undefined. Here its result is the same on every run, however many threads there are.
fn colliding_groups_act_in_order() {
    let source = "layout(local_size_x = 256) in;
        void main() { uint at = gl_LocalInvocationIndex; results[at] = results[at] * 3 + int(gl_WorkGroupID.x); }";
    let expected = (0..3000).fold(0i32, |sum, group| sum.wrapping_mul(3).wrapping_add(group));
    assert_eq!(computed(source, 3000, 256), [expected; 256]);
}

/// Enough work to be spread over threads.
fn each_of_many_groups_runs_once() {
    use_compute(
        "layout(local_size_x = 8, local_size_y = 8) in;
        void main() {
            int at = int(gl_GlobalInvocationID.y * 200 + gl_GlobalInvocationID.x), sum = 1;
            for (int i = 0; i < 50; i++) sum += at;
            results[at] += sum;
        }",
    );
    let expected: Vec<i32> = (0..200 * 168).map(|at| 1 + 50 * at).collect();
    assert!(results_of(expected.len(), || glDispatchCompute(25, 21, 1)) == expected);
}
