use super::*;
use crate::glsl::{self, Options, Stage};

const VERTEX: &str = "!!ARBvp1.0 # every kind of statement
    ATTRIB n = vertex.normal; OUTPUT o = result.color.back.secondary; ADDRESS i; TEMP t, u; ALIAS v = t;
    PARAM m[] = { state.matrix.program[1].invtrans, program.env[0..1], -2, { 1e99, .5 } };
    ARL i.x, vertex.attrib[1].y; SWZ v.xw, m[i.x - 1], -x, 0, -1, w; LIT u, -n.wzyx; LOG t, 3.0.x; EXP u, t.x;
    MAD o, t, state.light[7].half, u; XPD result.texcoord[7].xyz, t, u; SGE result.pointsize, t, u; END";

const FRAGMENT: &str = "!!ARBfp1.0 OPTION ARB_fog_exp2; OPTION ARB_draw_buffers; OPTION ARB_fragment_program_shadow;
    OPTION ARB_fragment_coord_origin_upper_left; TEMP t; TXB t, fragment.position, texture[31], RECT;
    TXP_SAT t.rg, t, texture, SHADOW1D; KIL -t.a; CMP result.color[2], t, state.depth.range, 1; TXB t, t, texture[1], CUBE;
    SCS result.depth.z, fragment.fogcoord.r; END";

/// Whether the text is a program. If it is, its translation must compile.
fn loads(target: Target, text: &[u8]) -> bool {
    let program = match parse(target, text) {
        Ok(program) => program,
        Err(error) => {
            assert!(error.position <= text.len() && error.message.starts_with("line "));
            return false;
        }
    };
    let source = translate(target, &program).source;
    let stage = if target == Target::Vertex { Stage::Vertex } else { Stage::Fragment };
    assert!(glsl::compile(stage, source.as_bytes(), &Options::default()).shader.is_some(), "{source}");
    true
}

#[test]
fn a_damaged_program_compiles_or_says_where_it_is_wrong() {
    for (target, text) in [(Target::Vertex, VERTEX.as_bytes()), (Target::Fragment, FRAGMENT.as_bytes())] {
        assert!(loads(target, text));
        for at in 0..text.len() {
            assert!(!loads(target, &text[..at]));
            for replacement in [&b""[..], b"9", b".", b"\xff"] {
                loads(target, &[&text[..at], replacement, &text[at + 1..]].concat());
            }
        }
    }
}

#[test]
fn errors_are_at_the_caret() {
    for (target, marked, cause) in [
        (Target::Vertex, "^ !!ARBvp1.0 END", "must start with"),
        (Target::Vertex, "!!ARBvp1.0\nTEMP a;\n TEMP ^a; END", "line 3, column 7: `a` is declared twice"),
        (Target::Vertex, "!!ARBvp1.0 TEMP a; ^MOV_SAT a, a; END", "expected an instruction"),
        (Target::Vertex, "!!ARBvp1.0 TEMP a; MOV a.^yx, a; END", "write mask"),
        (Target::Vertex, "!!ARBvp1.0 TEMP a; ADD a, vertex.normal, ^vertex.attrib[2]; END", "both bound"),
        (Target::Vertex, "!!ARBvp1.0 PARAM a[^3] = { state.matrix.mvp }; END", "binds 4"),
        (Target::Vertex, "!!ARBvp1.0 PARAM a = program.env[^99999999999999999999]; END", "from 0 to 2047"),
        (Target::Vertex, "!!ARBvp1.0 PARAM a[] = { program.env[0..2047], 1 }; END ^", "2048 parameters"),
        (Target::Vertex, "!!ARBvp1.0 OPTION ARB_position_invariant; MOV ^result.position, 1; END", "invariant"),
        (Target::Fragment, "!!ARBfp1.0 OPTION ARB_fog_exp; OPTION ^ARB_fog_linear; END", "contradicts"),
        (Target::Fragment, "!!ARBfp1.0 TEMP a; MOV a, a.^xyba; END", "one component or four"),
        (Target::Fragment, "!!ARBfp1.0 TEMP a; TEX a, a, texture, 2D; TEX a, a, texture[0], ^3D; END", "two targets"),
        (Target::Fragment, "!!ARBfp1.0 MOV result.color^[1], 1; END", "expected `,`"),
    ] {
        let error = parse(target, marked.replace('^', "").as_bytes()).err().expect(marked);
        assert_eq!(Some(error.position), marked.find('^'), "{marked}");
        assert!(error.message.contains(cause), "{}", error.message);
    }
}

#[test]
fn equal_parameters_count_once_unless_an_address_register_reaches_them() {
    let text =
        "!!ARBvp1.0 ADDRESS i; PARAM a[] = { 1, 1, program.env[0] }; PARAM b[] = { 1, 0, -0, program.env[0..1] };
        MOV result.color, a[i.x + 64]; END";
    let program = parse(Target::Vertex, text.as_bytes()).ok().unwrap();
    assert_eq!(program.usage[Resource::Parameters], 5);
    assert!(program.warning.unwrap().contains("not portable"));
}

#[test]
fn dependent_samples_are_indirections() {
    assert_eq!(parse(Target::Fragment, FRAGMENT.as_bytes()).ok().unwrap().usage[Resource::TextureIndirections], 4);
}
