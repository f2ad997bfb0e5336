use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Stage;

fn awkward() -> Reflection {
    let text = include_str!("../../conformance/command/awkward.shader_test");
    Sources::new().shader_test("awkward.shader_test", text).unwrap().reflect().unwrap()
}

#[test]
fn each_inactive_uniform_has_its_reason_and_place() {
    let program = awkward();
    let line = |place: &Place| place.line;
    let found = program.inactive_uniforms.iter();
    let found = found.map(|it| (it.name.as_str(), it.reason.clone(), line(&it.place), it.read_at.as_ref().map(line)));
    let expected = [
        ("never", Reason::NeverRead, 9, None),
        ("uncalled", Reason::UncalledFunction { function: "unused".into() }, 9, Some(12)),
        ("dead", Reason::ConstantCondition, 9, Some(17)),
        ("behind_dead_call", Reason::ConstantCondition, 9, Some(13)),
        ("trimmed", Reason::PastHighestIndex { active_elements: 3 }, 9, None),
    ];
    assert_eq!(Vec::from_iter(found), expected);
}

#[test]
#[cfg(feature = "json")]
fn json_of_version_1_reads_back_whole() {
    let sample = include_str!("../../conformance/command/reflection-version-1.json");
    let mut expected = Reflection { warnings: Vec::new(), ..awkward() };
    // The release that wrote the sample named every stage that declares a block, used or not.
    let declaring = || vec![Stage::Vertex];
    expected.uniform_blocks.iter_mut().chain(&mut expected.storage_blocks).for_each(|it| it.stages = declaring());
    expected.uniforms.iter_mut().filter(|it| it.block.is_some()).for_each(|it| it.stages = declaring());
    expected.buffer_variables.iter_mut().for_each(|it| it.stages = declaring());
    assert_eq!(Reflection::from_json(sample).unwrap(), expected);
    assert!(Reflection::from_json(r#"{"version": 2}"#).unwrap_err().to_string().contains("version 2"));
}

fn block_of(packing: &str, types: &[&str]) -> Block {
    let members: String = types.iter().enumerate().map(|(index, ty)| format!("{ty} m{index};")).collect();
    let text = format!("#version 450\nlayout({packing}) buffer B {{ {members} }}; void main() {{}}");
    Sources::new().shader(Stage::Vertex, "", text).reflect().unwrap().storage_blocks.remove(0)
}

/// Tries every order.
fn least_end(end: u32, members: &[&Member]) -> u32 {
    let with_first = |at: usize| {
        let rest = [&members[..at], &members[at + 1..]].concat();
        least_end(end.next_multiple_of(members[at].alignment) + members[at].size, &rest)
    };
    (0..members.len()).map(with_first).min().unwrap_or(end)
}

const TYPES: &[&str] =
    &["float", "vec2", "vec3", "vec4", "double", "dvec3", "dvec4", "mat3", "mat3x2", "float[2]", "float[3]", "int[5]"];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_order_beats_the_best(
        packing in prop::sample::select(&["std140", "std430"][..]),
        types in prop::collection::vec(prop::sample::select(TYPES), 1..8),
    ) {
        let block = block_of(packing, &types);
        let order = block.best_order();
        prop_assert_eq!(order.data_size, least_end(0, &Vec::from_iter(&block.members)).next_multiple_of(16));
        let reordered: Vec<_> = order.members.iter().map(|&index| types[index]).collect();
        prop_assert_eq!(block_of(packing, &reordered).data_size, order.data_size);
        prop_assert_eq!(block.byte_map().iter().map(|region| region.size).sum::<u32>(), block.data_size);
    }
}
