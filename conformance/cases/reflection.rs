//! `reflect --json` against the GL calls, and `bindings` against the compilers.
//!
//! Both take the fixtures that link, or else every `.shader_test` in the folder that `CONFORMANCE_PROGRAMS` names.

use super::prelude::*;
use super::uniform_types::{IMAGES, NUMBERS, SAMPLERS};
use crate::harness::process::{Scratch, bare, project_file, succeed};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};

pub fn cases() -> Vec<Case> {
    cases![Compatibility: json_agrees_with_the_gl_calls; NoContext: bindings_compile_without_warnings]
}

/// The name in JSON, the section's header, and the enums of the stage.
#[rustfmt::skip]
const STAGES: [(&str, &str, [u32; 4]); 6] = [
    ("vertex", "vertex", [GL_VERTEX_SHADER, GL_REFERENCED_BY_VERTEX_SHADER, GL_VERTEX_SUBROUTINE, GL_VERTEX_SUBROUTINE_UNIFORM]),
    ("tess_control", "tessellation control", [GL_TESS_CONTROL_SHADER, GL_REFERENCED_BY_TESS_CONTROL_SHADER, GL_TESS_CONTROL_SUBROUTINE, GL_TESS_CONTROL_SUBROUTINE_UNIFORM]),
    ("tess_evaluation", "tessellation evaluation", [GL_TESS_EVALUATION_SHADER, GL_REFERENCED_BY_TESS_EVALUATION_SHADER, GL_TESS_EVALUATION_SUBROUTINE, GL_TESS_EVALUATION_SUBROUTINE_UNIFORM]),
    ("geometry", "geometry", [GL_GEOMETRY_SHADER, GL_REFERENCED_BY_GEOMETRY_SHADER, GL_GEOMETRY_SUBROUTINE, GL_GEOMETRY_SUBROUTINE_UNIFORM]),
    ("fragment", "fragment", [GL_FRAGMENT_SHADER, GL_REFERENCED_BY_FRAGMENT_SHADER, GL_FRAGMENT_SUBROUTINE, GL_FRAGMENT_SUBROUTINE_UNIFORM]),
    ("compute", "compute", [GL_COMPUTE_SHADER, GL_REFERENCED_BY_COMPUTE_SHADER, GL_COMPUTE_SUBROUTINE, GL_COMPUTE_SUBROUTINE_UNIFORM]),
];

const INTERFACES: [(&str, u32); 9] = [
    ("uniforms", GL_UNIFORM),
    ("uniform_blocks", GL_UNIFORM_BLOCK),
    ("counter_buffers", GL_ATOMIC_COUNTER_BUFFER),
    ("buffer_variables", GL_BUFFER_VARIABLE),
    ("storage_blocks", GL_SHADER_STORAGE_BLOCK),
    ("inputs", GL_PROGRAM_INPUT),
    ("outputs", GL_PROGRAM_OUTPUT),
    ("feedback_varyings", GL_TRANSFORM_FEEDBACK_VARYING),
    ("feedback_buffers", GL_TRANSFORM_FEEDBACK_BUFFER),
];

const PROPERTIES: [(&str, u32); 20] = [
    ("array_size", GL_ARRAY_SIZE),
    ("array_stride", GL_ARRAY_STRIDE),
    ("binding", GL_BUFFER_BINDING),
    ("block", GL_BLOCK_INDEX),
    ("buffer", GL_TRANSFORM_FEEDBACK_BUFFER_INDEX),
    ("compatible", GL_COMPATIBLE_SUBROUTINES),
    ("component", GL_LOCATION_COMPONENT),
    ("counter_buffer", GL_ATOMIC_COUNTER_BUFFER_INDEX),
    ("data_size", GL_BUFFER_DATA_SIZE),
    ("index", GL_LOCATION_INDEX),
    ("location", GL_LOCATION),
    ("matrix_stride", GL_MATRIX_STRIDE),
    ("offset", GL_OFFSET),
    ("patch", GL_IS_PER_PATCH),
    ("row_major", GL_IS_ROW_MAJOR),
    ("stride", GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE),
    ("top_level_array_size", GL_TOP_LEVEL_ARRAY_SIZE),
    ("top_level_array_stride", GL_TOP_LEVEL_ARRAY_STRIDE),
    ("type", GL_TYPE),
    ("variables", GL_ACTIVE_VARIABLES),
];

fn programs() -> Vec<PathBuf> {
    let files = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_test = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "shader_test");
    if let Some(folder) = std::env::var_os("CONFORMANCE_PROGRAMS") {
        return files(folder.into()).filter(is_test).collect();
    }
    let fixtures = ["blocks", "link"].into_iter().flat_map(|it| files(project_file("glsl-fixtures").join(it)));
    let linking = fixtures.filter(|path| is_test(path) && path.with_extension("table").exists());
    linking.chain([project_file("conformance/command/awkward.shader_test")]).collect()
}

fn glassbox(arguments: &[&str], file: &Path) -> String {
    succeed(bare(env!("CARGO_BIN_EXE_glassbox")).args(arguments).arg(file)).0
}

fn link_file(path: &Path) -> u32 {
    let text = format!("\n{}", fs::read_to_string(path).unwrap());
    let sources = text.split("\n[").filter_map(|section| {
        let (header, source) = section.split_once(" shader]")?;
        Some((STAGES.iter().find(|stage| stage.1 == header)?.2[0], source))
    });
    let program = attach(&sources.collect::<Vec<_>>());
    glProgramParameteri(program, GL_PROGRAM_SEPARABLE, text.contains("SSO ENABLED").into());
    relink(program);
    program
}

fn json_agrees_with_the_gl_calls() {
    for path in programs() {
        let json: Value = serde_json::from_str(&glassbox(&["reflect", "--json"], &path)).unwrap();
        let program = link_file(&path);
        let list = |key: &str| json[key].as_array().unwrap().iter();
        for (key, interface) in INTERFACES {
            compare(program, interface, &list(key).collect::<Vec<_>>(), &path);
        }
        for (stage, _, [_, _, functions, uniforms]) in STAGES {
            let of_stage = |key| list(key).filter(|it| it["stage"] == stage).collect::<Vec<_>>();
            compare(program, uniforms, &of_stage("subroutine_uniforms"), &path);
            assert_eq!(count(program, functions), of_stage("subroutines").len());
            for function in of_stage("subroutines") {
                let index =
                    glGetProgramResourceIndex(program, functions, &c_string(function["name"].as_str().unwrap()));
                assert_eq!(function["index"], index);
            }
        }
    }
}

fn count(program: u32, interface: u32) -> usize {
    written::<1>(|out| glGetProgramInterfaceiv(program, interface, GL_ACTIVE_RESOURCES, out))[0] as usize
}

fn compare(program: u32, interface: u32, resources: &[&Value], path: &Path) {
    assert_eq!(count(program, interface), resources.len(), "{path:?}");
    for (index, resource) in (0..).zip(resources) {
        let query = |property: u32| {
            let (mut values, mut length) = (vec![0; 1 << 14], 0);
            glGetProgramResourceiv(program, interface, index, 1, &property, 1 << 14, &mut length, &mut values[..]);
            values[..length as usize].to_vec()
        };
        for (field, value) in resource.as_object().unwrap() {
            let agrees = match (field.as_str(), interface) {
                ("name", _) => {
                    *value
                        == read_text(|room, out| glGetProgramResourceName(program, interface, index, room, NULL, out))
                }
                ("stages", _) => {
                    *value
                        == STAGES
                            .iter()
                            .filter(|stage| query(stage.2[1]) == [1])
                            .map(|stage| stage.0)
                            .collect::<Value>()
                }
                ("binding", GL_UNIFORM) => {
                    let is_unit = SAMPLERS.iter().chain(IMAGES).any(|row| query(GL_TYPE) == [row.1 as i32]);
                    let unit = || written::<1>(|out| glGetUniformiv(program, query(GL_LOCATION)[0], out))[0];
                    if is_unit { *value == unit() } else { value.is_null() }
                }
                ("index", GL_PROGRAM_INPUT) => value.is_null(),
                // GL has no call for these.
                ("packing" | "members" | "stage", _) => continue,
                _ => query(PROPERTIES.iter().find(|row| row.0 == field).expect(field).1) == as_integers(value),
            };
            assert!(agrees, "{path:?}: `{field}` of {resource}");
        }
    }
}

fn as_integers(value: &Value) -> Vec<i32> {
    let types = NUMBERS.iter().chain(SAMPLERS).chain(IMAGES).chain(&[("atomic_uint", GL_UNSIGNED_INT_ATOMIC_COUNTER)]);
    match value {
        Value::Null => vec![-1],
        Value::Bool(flag) => vec![(*flag).into()],
        Value::String(name) => types.filter(|row| row.0 == name).map(|row| row.1 as i32).collect(),
        Value::Array(items) => items.iter().flat_map(as_integers).collect(),
        number => vec![number.as_i64().unwrap() as i32],
    }
}

fn bindings_compile_without_warnings() {
    let (scratch, programs) = (Scratch::new(), programs());
    for (language, compiler, standard) in [("c", "cc", "-std=c11"), ("cpp", "c++", "-std=gnu++11")] {
        let mut compiler = bare(compiler);
        compiler.args([standard, "-fsyntax-only", "-Wall", "-Wextra", "-Wpedantic", "-Wpadded", "-Werror"]);
        for (index, program) in programs.iter().enumerate() {
            let file = scratch.0.join(format!("{index}.{language}"));
            // Twice, as when two headers bring the same block.
            fs::write(&file, glassbox(&["bindings", "--lang", language], program).repeat(2)).unwrap();
            compiler.arg(file);
        }
        succeed(&mut compiler);
    }
    let module = |(index, path): (usize, &PathBuf)| {
        format!("mod m{index} {{\n{}}}\n", glassbox(&["bindings", "--lang", "rust"], path))
    };
    fs::write(scratch.0.join("all.rs"), programs.iter().enumerate().map(module).collect::<String>()).unwrap();
    let manifest =
        "package = { name = 'all', edition = '2024' }\nlib.path = 'all.rs'\ndependencies.bytemuck = '1'\n[workspace]";
    fs::write(scratch.0.join("Cargo.toml"), manifest).unwrap();
    // So that it takes the version that is already on this machine.
    fs::copy(project_file("Cargo.lock"), scratch.0.join("Cargo.lock")).unwrap();
    let mut cargo = bare(env!("CARGO"));
    cargo.args(["rustc", "--offline", "--profile=check", "--target-dir=target", "--", "-Dwarnings"]);
    succeed(cargo.current_dir(&scratch.0));
}
