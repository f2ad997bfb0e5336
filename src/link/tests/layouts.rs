//! Properties of the table for random types, checked from the reported figures alone.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::link_vertex;
use crate::glsl::types::Basic;
use crate::link::table::{Leaf, Location, Placement, Table};

#[derive(Clone, Debug)]
enum Shape {
    Basic(String),
    Struct(Vec<Member>),
}

#[derive(Clone, Debug)]
struct Member {
    shape: Shape,
    dimensions: Vec<u32>,
}

fn member() -> impl Strategy<Value = Member> {
    let dimensions = || prop_oneof![2 => Just(Vec::new()), 1 => prop::collection::vec(1..3u32, 1..3)];
    let basic = prop_oneof![
        prop::sample::select(vec!["float", "int", "uint", "bool", "double"]).prop_map(String::from),
        (prop::sample::select(vec!["", "i", "u", "b", "d"]), 2..5).prop_map(|(kind, rows)| format!("{kind}vec{rows}")),
        (prop::sample::select(vec!["", "d"]), 2..5, 2..5)
            .prop_map(|(kind, across, down)| format!("{kind}mat{across}x{down}")),
    ];
    let leaf = (basic, dimensions()).prop_map(|(name, dimensions)| Member { shape: Shape::Basic(name), dimensions });
    leaf.prop_recursive(2, 8, 3, move |inner| {
        let parts = (prop::collection::vec(inner, 1..4), dimensions());
        parts.prop_map(|(fields, dimensions)| Member { shape: Shape::Struct(fields), dimensions })
    })
}

impl Member {
    /// Its declaration. The structs that it needs are added to `structs`.
    fn declare(&self, name: &str, structs: &mut Vec<String>) -> String {
        let ty = match &self.shape {
            Shape::Basic(ty) => ty.clone(),
            Shape::Struct(fields) => {
                let body: String =
                    (0..).zip(fields).map(|(at, field)| field.declare(&format!("f{at}"), structs)).collect();
                structs.push(format!("struct S{} {{ {body}}};\n", structs.len()));
                format!("S{}", structs.len() - 1)
            }
        };
        format!("{ty} {name}{}; ", self.dimensions.iter().map(|len| format!("[{len}]")).collect::<String>())
    }
}

/// The same members as a uniform block, as a storage block, and as loose uniforms that are used whole.
fn source(members: &[(Member, bool)], storage_packing: &str, explicit_location: u32) -> String {
    let (mut structs, mut body, mut loose, mut uses) = (Vec::new(), String::new(), String::new(), String::new());
    for (at, (member, row_major)) in members.iter().enumerate() {
        let declaration = member.declare(&format!("m{at}"), &mut structs);
        body += &format!("layout({}) {declaration}\n", if *row_major { "row_major" } else { "column_major" });
        loose += &format!("uniform {declaration}\n");
        uses += &format!("if (m{at} == own.m{at}) gl_Position.x += placed;\n");
    }
    format!(
        "{}layout(std140) uniform U {{ {body} }} own; layout({storage_packing}) buffer B {{ {body} }} storage;
         {loose} layout(location = {explicit_location}) uniform float placed; void main() {{ {uses} }}",
        structs.concat()
    )
}

/// Walks every vector of every resource: each is aligned, after the one before, and inside the block.
fn check_block(resources: impl Iterator<Item = (Basic, u32, Placement)>, data_size: u32, std140: bool) {
    let mut end = 0;
    for (ty, array_size, placement) in resources {
        let (vectors, width) = if placement.row_major { (ty.rows, ty.columns) } else { (ty.columns, ty.rows) };
        let scalar = 4 * ty.scalar.words();
        for element in 0..array_size {
            for vector in 0..u32::from(vectors) {
                let start = placement.offset + element * placement.array_stride + vector * placement.matrix_stride;
                assert_eq!(start % (scalar * u32::from(width).next_power_of_two()), 0, "{ty} {placement:?}");
                assert!(start >= end, "{ty} {placement:?}");
                end = start + scalar * u32::from(width);
            }
        }
        assert!(!std140 || placement.array_stride % 16 == 0 && placement.matrix_stride % 16 == 0);
    }
    assert!(0 < end && end <= data_size && data_size.is_multiple_of(16));
}

fn check_names(table: &Table) {
    for (index, (name, _)) in (0..).zip(table.buffer_variables.named()) {
        assert_eq!(table.buffer_variables.names().index_of(name.as_bytes()), Some(index));
    }
    let mut next_word = 0;
    for (index, (name, uniform)) in (0..).zip(table.uniforms.named()) {
        let base = name.strip_suffix("[0]").unwrap_or(name);
        for spelling in [name, base] {
            assert_eq!(table.uniforms.names().index_of(spelling.as_bytes()), Some(index));
            assert_eq!(table.uniform_location(spelling.as_bytes()), uniform.location);
        }
        let Some(first) = uniform.location else { continue };
        for element in 0..=uniform.array_size {
            let expected = (uniform.is_array && element < uniform.array_size).then_some(first + element);
            assert_eq!(table.uniform_location(format!("{base}[{element}]").as_bytes()), expected);
        }
        for element in 0..uniform.array_size {
            assert_eq!(table.location(first + element), Location::Active { uniform: index, element });
        }
        assert_eq!(uniform.word_offset, Some(next_word));
        next_word += uniform.ty.words() * uniform.array_size;
    }
    assert!(next_word > 1 && next_word as usize == table.initial_words.len());
}

proptest! {
    #![proptest_config(Config { cases: 128, rng_seed: RngSeed::Fixed(140), failure_persistence: None, ..Config::default() })]

    #[test]
    fn layouts_are_sound_and_every_name_finds_itself(
        members in prop::collection::vec((member(), any::<bool>()), 1..6),
        packing in prop::sample::select(vec!["std140", "std430", "shared"]),
        explicit_location in 0..8u32,
    ) {
        let table = link_vertex(&source(&members, packing, explicit_location)).unwrap().table;
        let uniforms = table.uniforms.iter().filter_map(|uniform| match uniform.ty {
            Leaf::Basic(ty) => Some((ty, uniform.array_size, uniform.placement?)),
            Leaf::Opaque(_) => None,
        });
        check_block(uniforms, table.uniform_blocks[0].data_size, true);
        let variables = table.buffer_variables.iter().map(|it| (it.ty, it.array_size, it.placement));
        check_block(variables, table.storage_blocks[0].data_size, packing != "std430");
        check_names(&table);
    }
}
