//! What has changed in a program's interface, as far as the application's own code can depend on it.

use std::collections::BTreeMap;

use glassbox::Reflection;

use super::reflect::declared_type;
use super::terminal::optional;

/// By kind and name: each property, with an empty value where it has none.
type Interface = BTreeMap<(&'static str, String), Vec<(&'static str, String)>>;

/// One line for each change. A new resource is none, though it can cause some.
pub fn changes(before: &Reflection, after: &Reflection) -> Vec<String> {
    let (after, mut lines) = (interface(after), Vec::new());
    let shown = |value: &str| if value.is_empty() { "none".to_owned() } else { value.to_owned() };
    for (key @ (kind, name), old) in &interface(before) {
        let Some(new) = after.get(key) else {
            lines.push(format!("{kind} `{name}` is gone"));
            continue;
        };
        for ((property, old), (_, new)) in old.iter().zip(new).filter(|(old, new)| old != new) {
            lines.push(format!("{kind} `{name}`: {property} was {}, is now {}", shown(old), shown(new)));
        }
    }
    lines
}

fn interface(program: &Reflection) -> Interface {
    let mut all = Interface::new();
    let mut add = |kind, name: &str, properties: &[_]| all.insert((kind, name.to_owned()), properties.to_vec());
    let block_name = |blocks: &[glassbox::Block], index: Option<u32>| {
        index.and_then(|index| blocks.get(index as usize)).map_or("", |block| block.declared_name()).to_owned()
    };
    for it in &program.uniforms {
        let counter_buffer = it.counter_buffer.and_then(|index| program.counter_buffers.get(index as usize));
        let properties = [
            ("type", declared_type(&it.name, &it.type_name, it.array_size, it.row_major)),
            ("block", block_name(&program.uniform_blocks, it.block)),
            ("binding", optional(it.binding.or(counter_buffer.map(|buffer| buffer.binding)))),
            ("offset", optional(it.offset)),
            ("array stride", optional(it.array_stride)),
            ("matrix stride", optional(it.matrix_stride)),
        ];
        add("uniform", &it.name, &properties);
    }
    for it in &program.buffer_variables {
        let properties = [
            ("type", declared_type(&it.name, &it.type_name, it.array_size, it.row_major)),
            ("block", block_name(&program.storage_blocks, Some(it.block))),
            ("offset", it.offset.to_string()),
            ("array stride", it.array_stride.to_string()),
            ("matrix stride", it.matrix_stride.to_string()),
            ("top-level array size", it.top_level_array_size.to_string()),
            ("top-level array stride", it.top_level_array_stride.to_string()),
        ];
        add("buffer variable", &it.name, &properties);
    }
    for (kind, blocks) in [("uniform block", &program.uniform_blocks), ("storage block", &program.storage_blocks)] {
        for it in blocks {
            add(kind, &it.name, &[("binding", it.binding.to_string()), ("size", it.data_size.to_string())]);
        }
    }
    for (kind, variables) in [("input", &program.inputs), ("output", &program.outputs)] {
        for it in variables.iter().filter(|it| !it.name.starts_with("gl_")) {
            let ty = declared_type(&it.name, &it.type_name, it.array_size, false);
            let (location, component) = (optional(it.location), it.component.to_string());
            let index = optional(it.index);
            add(kind, &it.name, &[("type", ty), ("location", location), ("component", component), ("index", index)]);
        }
    }
    for it in &program.feedback_varyings {
        let buffer = it.buffer.and_then(|index| program.feedback_buffers.get(index as usize));
        let properties = [
            ("type", declared_type("", it.type_name.as_deref().unwrap_or(""), it.array_size, false)),
            ("binding", optional(buffer.map(|buffer| buffer.binding))),
            ("stride", optional(buffer.map(|buffer| buffer.stride))),
            ("offset", optional(it.offset)),
        ];
        add("feedback varying", &it.name, &properties);
    }
    all
}
