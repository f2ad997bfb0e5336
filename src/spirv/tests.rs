//! The modules of `spirv-fixtures/`, whole and damaged. What they compute is tested in `conformance/`.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use spirv::Op;

use super::{Specialization, specialize};
use crate::fuzzing::specialize_and_link;
use crate::glsl::Stage;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/spirv-fixtures");

/// A header, and then each instruction's words.
type Pieces = Vec<Vec<u32>>;

fn pieces(bytes: &[u8]) -> Pieces {
    let words = Vec::from_iter(bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)));
    let (mut rest, mut pieces) = (&words[5..], vec![words[..5].to_vec()]);
    while let Some(first) = rest.first() {
        pieces.push(rest.split_off(..*first as usize >> 16).unwrap().to_vec());
    }
    pieces
}

fn bytes(pieces: &Pieces) -> Vec<u8> {
    pieces.iter().flatten().flat_map(|word| word.to_le_bytes()).collect()
}

fn modules(folder: &str) -> Vec<Pieces> {
    let mut paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "spv"));
    paths.sort();
    paths.iter().map(|path| pieces(&std::fs::read(path).unwrap())).collect()
}

fn instruction(op: Op, operands: &[u32]) -> Vec<u32> {
    [&[(operands.len() as u32 + 1) << 16 | op as u32], operands].concat()
}

/// The log of a vertex shader whose function is %1. %2 is `void`, %4 is `bool`, %5 is `true`, and %6 is `uint`.
fn log_of(declarations: &[Vec<u32>], code: &[Vec<u32>]) -> String {
    let start = [
        vec![spirv::MAGIC_NUMBER, 0x1_0000, 0, u32::MAX, 0],
        instruction(Op::EntryPoint, &[0, 1, u32::from(b'm')]),
        instruction(Op::TypeVoid, &[2]),
        instruction(Op::TypeFunction, &[3, 2]),
        instruction(Op::TypeBool, &[4]),
        instruction(Op::ConstantTrue, &[4, 5]),
        instruction(Op::TypeInt, &[6, 32, 0]),
    ];
    let function = [instruction(Op::Function, &[2, 1, 0, 3]), instruction(Op::Label, &[7])];
    let module = [&start, declarations, &function, code, &[instruction(Op::FunctionEnd, &[])]].concat();
    let specialization = Specialization { entry: "m".into(), constants: Vec::new() };
    specialize(Stage::Vertex, &bytes(&module), &specialization, Some("a.spv")).log.to_string()
}

#[test]
fn every_fixture_links_in_either_byte_order() {
    let modules = modules(FOLDER);
    assert!(modules.len() > 10);
    for (index, module) in modules.iter().enumerate() {
        let swapped = module.iter().map(|piece| piece.iter().map(|word| word.swap_bytes()).collect()).collect();
        assert!(specialize_and_link(&bytes(module)) && specialize_and_link(&bytes(&swapped)), "module {index}");
    }
}

#[test]
fn an_error_names_its_instruction() {
    let end = instruction(Op::Return, &[]);
    assert_eq!(log_of(&[], std::slice::from_ref(&end)), "");
    assert_eq!(
        log_of(&[], &[instruction(Op::IAdd, &[6, 8, 5, 5]), end.clone()]),
        "a.spv:30:1: error: OpIAdd at word 30: it cannot take a `bool`\n"
    );
    let rows = [
        (vec![instruction(Op::Branch, &[7])], "%7 is not a block that structured control flow can go to"),
        (vec![instruction(Op::Kill, &[])], "it needs a fragment shader"),
        (vec![instruction(Op::Load, &[4, 8, 9]), end.clone()], "%9 is not a value that is defined before this"),
        (vec![instruction(Op::Store, &[5]), end.clone()], "%5 is not a pointer"),
        (vec![vec![Op::Return as u32]], "OpReturn at word 30: its length is 0"),
        (vec![vec![9 << 16 | Op::Return as u32]], "the module ends inside it"),
    ];
    for (code, expected) in rows {
        let log = log_of(&[], &code);
        assert!(log.contains(expected), "{log}");
    }
}

#[test]
fn a_short_module_cannot_ask_for_much() {
    let end = [instruction(Op::Return, &[])];
    let array = |len| [instruction(Op::Constant, &[6, 10, len]), instruction(Op::TypeArray, &[11, 6, 10])];
    assert!(log_of(&array(1 << 30), &end).contains("components; the limit is"));
    let null = [&array(1 << 25)[..], &[instruction(Op::ConstantNull, &[11, 12])]].concat();
    assert!(log_of(&null, &end).contains("constants are past the limit"));
    let doubling =
        (10..60).scan(6, |inner, id| Some(instruction(Op::TypeStruct, &[id, *inner, std::mem::replace(inner, id)])));
    assert!(log_of(&Vec::from_iter(doubling), &end).contains("members; the limit is"));
    let level = |id| {
        [
            instruction(Op::BranchConditional, &[5, id, id + 1]),
            instruction(Op::Label, &[id + 1]),
            end[0].clone(),
            instruction(Op::Label, &[id]),
        ]
    };
    let nested = Vec::from_iter((5..5000).flat_map(|depth| level(2 * depth)).chain(end.clone()));
    assert!(log_of(&[], &nested).contains("past the limit of 1024 levels"));
}

fn mutate(module: &mut Pieces, (kind, at, other, word, source): (u8, Index, Index, Index, Index)) {
    const NUMBERS: [u32; 12] = [0, 1, 2, 3, 4, 5, 8, 64, 255, 1 << 20, i32::MAX as u32, u32::MAX];
    let (at, copy) = (1 + at.index(module.len() - 1), other.get(&module[1..]).clone());
    let alike = Vec::from_iter(module.iter().filter(|piece| piece[0] == module[at][0]).cloned());
    let piece = &mut module[at];
    let word = word.index(piece.len());
    match kind {
        0 => piece[word] = *source.get(&NUMBERS),
        1 => piece[word] = *source.get(&copy),
        2 => piece[word] = piece[word].wrapping_add(source.index(9) as u32).wrapping_sub(4),
        3 => piece[word] ^= 1 << source.index(32),
        4 => piece[0] = piece[0] & !0xFFFF | copy[0] & 0xFFFF,
        5 => drop(module.remove(at)),
        6 => module.insert(at, copy),
        // The same operand of another such instruction, which is the most likely to get far.
        _ => piece[word] = source.get(&alike).get(word).copied().unwrap_or(0),
    }
}

/// `SPIRV_MUTATIONS` sets how many, and `SPIRV_MODULES` another folder of modules to start from.
#[test]
fn mutated_modules_link_or_say_why() {
    let modules = modules(&std::env::var("SPIRV_MODULES").unwrap_or(FOLDER.into()));
    let cases = std::env::var("SPIRV_MUTATIONS").map_or(3000, |count| count.parse().unwrap());
    let edits = prop::collection::vec((0..10u8, any::<Index>(), any::<Index>(), any::<Index>(), any::<Index>()), 1..4);
    let config = Config { cases, rng_seed: RngSeed::Fixed(460), failure_persistence: None, ..Config::default() };
    let linked = std::cell::Cell::new(0);
    let outcome = TestRunner::new(config).run(&(any::<Index>(), edits), |(module, edits)| {
        let mut module = module.get(&modules).clone();
        edits.into_iter().for_each(|edit| mutate(&mut module, edit));
        linked.set(linked.get() + u32::from(specialize_and_link(&bytes(&module))));
        Ok(())
    });
    outcome.unwrap();
    assert!(linked.get() > cases / 20, "only {} mutations reached the end of the linker", linked.get());
}
