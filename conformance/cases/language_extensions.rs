//! What shaders compute with ARB_gpu_shader_int64, ARB_shader_ballot and EXT_gpu_shader4.

use super::captures::{buffer_of, captured, use_capturing};
use super::dispatches::*;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: int64_folds_and_runs_alike, int64_outputs_are_captured, sub_groups_act_apart;
        Compatibility: glsl_120_has_integers, buffer_textures_hold_luminance
    ]
}

const HEAD: &str = "#version 460
    #extension GL_ARB_gpu_shader_int64 : require
    #extension GL_ARB_shader_ballot : require\n";

fn joined(words: &[i32]) -> Vec<i64> {
    words.chunks(2).map(|pair| i64::from(pair[1]) << 32 | i64::from(pair[0].cast_unsigned())).collect()
}

/// What a compute shader with `size` invocations writes to `results[]`, which starts as zeros.
fn computed_int64(size: usize, body: &str, count: usize) -> Vec<i64> {
    let source = format!(
        "{HEAD} layout(local_size_x = {size}) in;
        layout(std430, binding = 0) buffer Results {{ int64_t results[]; }};
        void main() {{ {body} }}"
    );
    glUseProgram(link(&[(GL_COMPUTE_SHADER, &source)]));
    joined(&results_of(2 * count, || glDispatchCompute(1, 1, 1)))
}

type Reference = fn(i64, i64) -> i64;

/// `a` and `b` are signed, and `u` and `v` have the same bits.
const EXPRESSIONS: &[(&str, Reference)] = &[
    ("a + b", i64::wrapping_add),
    ("a - b", i64::wrapping_sub),
    ("a * b", i64::wrapping_mul),
    ("a / b", i64::wrapping_div),
    ("u / v", |a, b| (a as u64 / b as u64) as i64),
    ("u % v", |a, b| (a as u64 % b as u64) as i64),
    ("-u ^ ~v", |a, b| a.wrapping_neg() ^ !b),
    ("a << (b & 63)", |a, b| a << (b & 63)),
    ("a >> int(b & 63)", |a, b| a >> (b & 63)),
    ("u >> (v & 63)", |a, b| (a as u64 >> (b & 63)) as i64),
    ("a < b", |a, b| (a < b).into()),
    ("u >= v", |a, b| (a as u64 >= b as u64).into()),
    ("i64vec2(a, 1) == i64vec2(b, 1)", |a, b| (a == b).into()),
    ("abs(a) + sign(b)", |a, b| a.wrapping_abs().wrapping_add(b.signum())),
    ("min(a, b)", i64::min),
    ("max(u, v)", |a, b| (a as u64).max(b as u64) as i64),
    ("clamp(a, -5, 0x100000000l)", |a, _| a.clamp(-5, 1 << 32)),
    ("mix(a, b, bool(a << 32))", |a, b| if a << 32 != 0 { b } else { a }),
    ("int64_t(int(a)) + int64_t(uint(b))", |a, b| i64::from(a as i32) + i64::from(b as u32)),
    ("floatBitsToInt(float(a))", |a, _| (a as f32).to_bits().cast_signed().into()),
    ("doubleBitsToInt64(u)", |a, _| (a as u64 as f64).to_bits() as i64),
    ("double(a / 2)", |a, _| (a / 2) as f64 as i64),
    ("packInt2x32(unpackInt2x32(a).yx)", |a, _| a.rotate_left(32)),
];

fn int64_folds_and_runs_alike() {
    // The last is rounded wrongly to a float by way of a double.
    let edges = [1, -7, 0xFFFF_FFFF, 1 << 32, i64::MIN + 1, i64::MAX, (1 << 60) + (1 << 36) + 1];
    let statements: String =
        EXPRESSIONS.iter().map(|(expression, _)| format!("results[at++] = int64_t({expression});")).collect();
    for a in edges {
        let expected: Vec<_> = edges.iter().flat_map(|&b| EXPRESSIONS.iter().map(move |row| row.1(a, b))).collect();
        for (qualifier, zero) in [("const", "0"), ("", "int(gl_LocalInvocationIndex)")] {
            let blocks = edges.map(|b| {
                format!(
                    "{{ {qualifier} int64_t a = {a:#x}l + {zero}, b = {b:#x}L + {zero};
                    {qualifier} uint64_t u = a, v = b; {statements} }}"
                )
            });
            let found = computed_int64(1, &format!("int at = 0; {}", blocks.concat()), expected.len());
            assert_eq!(found, expected, "{qualifier} a = {a}");
        }
    }
}

fn int64_outputs_are_captured() {
    let source = format!("{HEAD} out u64vec3 wide; void main() {{ wide = u64vec3(1, 2, 3) << 40 | gl_VertexID + 1; }}");
    use_capturing(&[(GL_VERTEX_SHADER, &source)], &["wide"]);
    let expected = [1, 2].map(|low| [1i64, 2, 3].map(|high| high << 40 | low));
    assert_eq!(joined(&captured(GL_POINTS, || glDrawArrays(GL_POINTS, 0, 2))), expected.concat());
}

fn sub_groups_act_apart() {
    let of_odd = |expression: &str| {
        let body =
            format!("uint id = gl_LocalInvocationIndex; if (id % 2 == 1) results[id / 2] = int64_t({expression});");
        computed_int64(40, &body, 20)
    };
    let by_sub_group = |first: i64, second: i64| [vec![first; 16], vec![second; 4]].concat();
    assert_eq!(of_odd("gl_SubGroupSizeARB"), by_sub_group(32, 32));
    assert_eq!(of_odd("ballotARB(id != 3)"), by_sub_group(0xAAAA_AAA2, 0xAA));
    assert_eq!(of_odd("readFirstInvocationARB(id)"), by_sub_group(1, 33));
    assert_eq!(of_odd("readInvocationARB(vec2(0, id), 5).y"), by_sub_group(5, 37));
    assert_eq!(of_odd("anyInvocation(id == 35) && gl_SubGroupSizeARB > 0"), by_sub_group(0, 1));
    assert_eq!(of_odd("id > 8 ? 0 : ballotARB(true)")[..5], [0xAA, 0xAA, 0xAA, 0xAA, 0]);
    for (mask, of_third) in [("Eq", 8), ("Ge", 0xFFFF_FFF8), ("Gt", 0xFFFF_FFF0), ("Le", 15), ("Lt", 7)] {
        let masks = of_odd(&format!("gl_SubGroup{mask}MaskARB"));
        assert_eq!([masks[1], masks[17]], [of_third; 2], "{mask}");
    }
}

fn glsl_120_has_integers() {
    let source = "#version 120
        #extension GL_EXT_gpu_shader4 : require
        uniform isampler2D numbers;
        flat varying ivec4 found;
        void main() {
            unsigned int bits = unsigned int(gl_VertexID) << 4 | 3u;
            found = ivec4(bits % 7u, texelFetch2DOffset(numbers, ivec2(0), 0, ivec2(1, 0)).r,
                texture2D(numbers, vec2(0.9)).r, textureSize2D(numbers, 0).x);
            gl_Position = vec4(0);
        }";
    use_capturing(&[(GL_VERTEX_SHADER, source)], &["found"]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32I as i32, 3, 1, 0, GL_RED_INTEGER, GL_INT, &[10i32, 20, 30][..]);
    for filter in [GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER] {
        glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST as i32);
    }
    assert_eq!(captured(GL_POINTS, || glDrawArrays(GL_POINTS, 1, 1)), [19 % 7, 20, 30, 3]);
}

fn buffer_textures_hold_luminance() {
    const GL_LUMINANCE_ALPHA32I_EXT: u32 = 0x8D87;
    let source = "#version 120
        #extension GL_EXT_gpu_shader4 : require
        uniform isamplerBuffer pairs;
        flat varying ivec4 found;
        void main() { found = texelFetchBuffer(pairs, 1); gl_Position = vec4(0); }";
    use_capturing(&[(GL_VERTEX_SHADER, source)], &["found"]);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_LUMINANCE_ALPHA32I_EXT, buffer_of(GL_TEXTURE_BUFFER, &[1, 2, 3, 4]));
    assert_eq!(captured(GL_POINTS, || glDrawArrays(GL_POINTS, 0, 1)), [3, 3, 3, 4]);
}
