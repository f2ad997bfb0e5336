//! What the application sets before a link, and what the program keeps for drawing.

use super::{assert_refused, link_vertex, link_with};
use crate::glsl::Stage;
use crate::link::program::{Binding, Inactivity};
use crate::link::table::Location;
use crate::link::varyings::match_interfaces;
use crate::link::{FeedbackMode, LinkOptions, OutputBinding, Program};

#[test]
fn the_default_block_starts_with_initializers_bindings_and_counter_addresses() {
    let program = link_vertex(
        "uniform bvec2 flags = bvec2(true, false);
         uniform double scale = 1.0;
         layout(binding = 5) uniform sampler2D pages[2];
         layout(binding = 7, offset = 8) uniform atomic_uint late;
         layout(binding = 2) uniform atomic_uint early;
         void main() { gl_Position = vec4(textureSize(pages[1], 0), atomicCounter(late), atomicCounter(early)); }",
    );
    let program = program.unwrap();
    assert_eq!(program.table.initial_words, [1, 0, 0, 0x3FF0_0000, 5, 6, 1 << 16 | 8, 0]);
    assert_eq!(program.stages[0].bindings[..5], [0..2, 2..4, 4..6, 6..7, 7..8].map(Binding::Words));
}

#[test]
fn inactive_uniforms_keep_their_explicit_locations_and_a_reason() {
    let program = link_vertex(
        "layout(location = 1) uniform float part[2];
         uniform float pair[2], single, never, uncalled;
         float helper() { return uncalled; }
         void main() { gl_Position = vec4(part[0], pair[1], single, 1.0); }",
    );
    let program = program.unwrap();
    let active = |uniform, element| Location::Active { uniform, element };
    assert_eq!(program.table.locations, [active(2, 0), active(0, 0), Location::Inactive, active(1, 0), active(1, 1)]);
    let reasons: Vec<_> = program.inactive_uniforms.iter().map(|it| (it.name.as_str(), it.reason)).collect();
    let expected =
        [("part", Inactivity::Trimmed(1)), ("never", Inactivity::NeverRead), ("uncalled", Inactivity::Unreachable)];
    assert_eq!(reasons, expected);
}

#[test]
fn bound_locations_yield_to_the_shader_and_others_go_round_them() {
    let vertex = "layout(location = 4) in vec4 fixed_at; in vec4 free, bound[2];
                  void main() { gl_Position = fixed_at + free + bound[1]; }";
    let fragment = "out vec4 first, second; void main() { first = second = vec4(1.0); }";
    let sources = [(Stage::Vertex, vertex), (Stage::Fragment, fragment)];
    let mut options = LinkOptions::default();
    options.attribute_bindings.extend([("fixed_at".into(), 9), ("bound".into(), 0)]);
    options.output_bindings.insert("second".into(), OutputBinding { location: 0, index: 1 });
    let table = link_with(&sources, &options).unwrap().table;
    assert_eq!(table.inputs.iter().map(|input| input.location).collect::<Vec<_>>(), [4, 2, 0].map(Some));
    let outputs: Vec<_> = table.outputs.iter().map(|output| (output.location, output.index)).collect();
    assert_eq!(outputs, [(Some(0), Some(0)), (Some(0), Some(1))]);

    options.output_bindings.insert("first".into(), OutputBinding { location: 0, index: 1 });
    options.attribute_bindings.insert("bound".into(), 15);
    assert_refused(link_with(&sources, &options), "overlap at location 0");
    assert_refused(link_with(&sources, &options), "reaches location 16");
}

fn capture(names: &[&str], feedback_mode: FeedbackMode) -> Result<Program, String> {
    let source = "struct Part { vec2 a; float b[3]; };
                  out Part parts[2];
                  out Trail { dvec2 head; } trails[2];
                  out mat4 large[5];
                  void main() {}";
    let feedback_varyings = names.iter().map(|&name| name.into()).collect();
    link_with(&[(Stage::Vertex, source)], &LinkOptions { feedback_varyings, feedback_mode, ..LinkOptions::default() })
}

#[test]
fn named_captures_find_their_words_and_buffers() {
    let names = ["parts[1].b[2]", "gl_SkipComponents2", "parts[0].b", "gl_NextBuffer", "Trail[1].head"];
    let program = capture(&names, FeedbackMode::Interleaved).unwrap();
    let captures: Vec<_> =
        program.captures.iter().map(|it| (it.output, it.words.clone(), it.buffer, it.offset)).collect();
    assert_eq!(captures, [(Some(0), 9..10, 0, 0), (Some(0), 2..5, 0, 12), (Some(1), 4..8, 1, 0)]);
    assert_eq!(program.table.feedback_buffers.iter().map(|buffer| buffer.stride).collect::<Vec<_>>(), [24, 16]);
    assert_eq!(program.table.feedback_varyings.names().index_of(b"gl_NextBuffer"), None);
}

#[test]
fn bad_captures_say_why() {
    let rows: [(&[&str], _, _); 7] = [
        (&["part"], FeedbackMode::Interleaved, "did you mean `parts`"),
        (&["parts[2].a"], FeedbackMode::Interleaved, "is not an output"),
        (&["parts[0]"], FeedbackMode::Interleaved, "name its parts"),
        (&["parts[0].b", "parts[0].b[1]"], FeedbackMode::Interleaved, "the same output"),
        (&["large"], FeedbackMode::Interleaved, "INTERLEAVED_COMPONENTS"),
        (&["large"], FeedbackMode::Separate, "SEPARATE_COMPONENTS"),
        (&["gl_NextBuffer"], FeedbackMode::Separate, "GL_INTERLEAVED_ATTRIBS"),
    ];
    rows.into_iter().for_each(|(names, mode, reason)| assert_refused(capture(names, mode), reason));
}

#[test]
fn separable_programs_match_by_name_and_by_location() {
    let options = LinkOptions { separable: true, ..LinkOptions::default() };
    let vertex = "out vec2 uv; layout(location = 3) out vec4 tint; void main() {}";
    let fragment = "layout(location = 3) in vec4 renamed; in vec2 uv; in float absent; out float value;
                    void main() { value = absent; }";
    let [vertex, fragment] =
        [(Stage::Vertex, vertex), (Stage::Fragment, fragment)].map(|source| link_with(&[source], &options).unwrap());
    let matching = match_interfaces(&vertex.stages[0].outputs, &fragment.stages[0].inputs);
    assert_eq!(matching.sources, [Some(1), Some(0), None]);
    assert_eq!(matching.mismatches.iter().map(|mismatch| mismatch.input).collect::<Vec<_>>(), [2]);
}
