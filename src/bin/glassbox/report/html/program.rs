//! One program of the page: its tables, byte maps and sources.

use super::markup::{Html, put};
use super::{log, sentence};
use crate::report::format::{Finding, Shader};
use crate::report::model::Program;
use crate::report::wording::{counted, describe};
use glassbox::{Block, Reflection, Region};
use std::fmt::Display;

/// How many names or numbers a line lists.
const MOST_LISTED: usize = 8;

fn joined(items: impl IntoIterator<Item = impl Display>) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(", ")
}

fn first_few(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items = items.into_iter();
    joined(items.by_ref().take(MOST_LISTED)) + if items.next().is_some() { ", …" } else { "" }
}

pub fn in_processes<'a>(ids: impl IntoIterator<Item = &'a u32>) -> String {
    format!("in process {}", first_few(ids))
}

fn optional(value: Option<impl Display>) -> String {
    value.map_or_else(String::new, |value| value.to_string())
}

/// Empty for the value that says nothing.
fn unless(value: u32, usual: u32) -> String {
    optional(Some(value).filter(|&value| value != usual))
}

fn flag(is_set: bool) -> String {
    optional(is_set.then_some("yes"))
}

pub fn write(html: &mut Html, number: usize, program: &Program, findings: &[&Finding], shows_processes: bool) {
    let content = &program.content;
    let mut stages = Vec::from_iter(content.shaders.iter().map(|shader| shader.stage.as_str()));
    stages.dedup();
    put!(html, "<details class=\"item program\" id=program-{}><summary><b>#{}</b> ", number, number);
    put!(
        html,
        "<span>{}</span> <code>{}</code> ",
        stages.join(" + "),
        optional(content.reflection.as_ref().map(outline))
    );
    if content.reflection.is_none() {
        put!(html, "<span class=\"tag failure\">Did not link</span>");
    } else if !findings.is_empty() {
        put!(html, "<span class=\"tag warning\">{}</span>", counted(findings.len(), "finding"));
    }
    let times = counted(program.links as usize, "link");
    put!(html, "</summary><div class=body>\n<p class=where>GL name {} · {}", first_few(&program.names), times);
    put!(html, " {}</p>", optional(shows_processes.then(|| in_processes(&program.processes))));
    for text in findings.iter().map(|finding| describe(finding)).filter(|text| text.log.is_empty()) {
        put!(html, "<p><span class=\"tag warning\">{}</span> <code class=subject>{}</code> ", text.label, text.subject);
        sentence(html, &text.sentence);
        put!(html, "</p>");
    }
    log(html, &content.log);
    if let Some(reflection) = &content.reflection {
        uniforms(html, reflection);
        buffers(html, reflection);
        interfaces(html, reflection);
    }
    put!(html, "<h3>Source</h3>");
    for shader in &content.shaders {
        source(html, shader, &format!("{} shader", shader.stage));
        log(html, &shader.log);
    }
    put!(html, "</div></details>\n");
}

/// The names that best tell a program from the others.
fn outline(program: &Reflection) -> String {
    let blocks = program.uniform_blocks.iter().chain(&program.storage_blocks).map(|block| &block.name);
    let loose = program.uniforms.iter().filter(|uniform| uniform.block.is_none()).map(|uniform| &uniform.name);
    first_few(blocks.chain(loose).chain(program.inputs.iter().map(|input| &input.name)))
}

pub fn source(html: &mut Html, shader: &Shader, title: &str) {
    let text = shader.source.replace("\r\n", "\n").replace('\r', "\n");
    let lines = counted(text.lines().count(), "line");
    put!(html, "<details class=source><summary>{} <small>{}</small></summary><pre>", title, lines);
    text.lines().for_each(|line| put!(html, "<span>{}\n</span>", line));
    put!(html, "</pre></details>\n");
}

fn uniforms(html: &mut Html, program: &Reflection) {
    let heads = [
        "Name",
        "Type",
        "Size",
        "Location",
        "Binding",
        "Block",
        "Offset",
        "Array stride",
        "Matrix stride",
        "Row-major",
        "Stages",
    ];
    let rows = program.uniforms.iter().map(|it| {
        let block = it.block.and_then(|index| program.uniform_blocks.get(index as usize));
        [
            it.name.clone(),
            it.type_name.clone(),
            unless(it.array_size, 1),
            optional(it.location),
            optional(it.binding),
            optional(block.map(Block::declared_name)),
            optional(it.offset),
            unless(it.array_stride.unwrap_or(0), 0),
            unless(it.matrix_stride.unwrap_or(0), 0),
            flag(it.row_major),
            joined(&it.stages),
        ]
    });
    html.table("Uniforms", heads, rows);
    let rows = program.inactive_uniforms.iter().map(|it| {
        let reason = it.reason.to_string().replace('`', "");
        [it.name.clone(), it.type_name.clone(), reason, it.place.to_string(), optional(it.read_at.as_ref())]
    });
    html.table("Inactive uniforms", ["Name", "Type", "Reason", "Declared at", "Read at"], rows);
}

fn buffers(html: &mut Html, program: &Reflection) {
    program.uniform_blocks.iter().for_each(|block| byte_map(html, "Uniform block", block));
    let heads = [
        "Name",
        "Type",
        "Size",
        "Block",
        "Offset",
        "Array stride",
        "Matrix stride",
        "Row-major",
        "Top-level size",
        "Top-level stride",
    ];
    let rows = program.buffer_variables.iter().map(|it| {
        [
            it.name.clone(),
            it.type_name.clone(),
            unless(it.array_size, 1),
            optional(program.storage_blocks.get(it.block as usize).map(Block::declared_name)),
            it.offset.to_string(),
            unless(it.array_stride, 0),
            unless(it.matrix_stride, 0),
            flag(it.row_major),
            unless(it.top_level_array_size, 1),
            unless(it.top_level_array_stride, 0),
        ]
    });
    html.table("Buffer variables", heads, rows);
    program.storage_blocks.iter().for_each(|block| byte_map(html, "Storage block", block));
    let rows =
        program.counter_buffers.iter().map(|it| [it.binding.to_string(), it.data_size.to_string(), joined(&it.stages)]);
    html.table("Atomic counter buffers", ["Binding", "Bytes", "Stages"], rows);
}

fn interfaces(html: &mut Html, program: &Reflection) {
    for (title, variables) in [("Inputs", &program.inputs), ("Outputs", &program.outputs)] {
        let rows = variables.iter().map(|it| {
            let (size, component, index) =
                (unless(it.array_size, 1), unless(it.component, 0), unless(it.index.unwrap_or(0), 0));
            [it.name.clone(), it.type_name.clone(), size, optional(it.location), component, index, flag(it.patch)]
        });
        html.table(title, ["Name", "Type", "Size", "Location", "Component", "Index", "Patch"], rows);
    }
    let rows = program.feedback_varyings.iter().map(|it| {
        let buffer = it.buffer.and_then(|index| program.feedback_buffers.get(index as usize));
        let (binding, stride) = (optional(buffer.map(|it| it.binding)), optional(buffer.map(|it| it.stride)));
        [
            it.name.clone(),
            optional(it.type_name.as_ref()),
            unless(it.array_size, 1),
            binding,
            optional(it.offset),
            stride,
        ]
    });
    html.table("Transform feedback", ["Name", "Type", "Size", "Binding", "Offset", "Stride"], rows);
    let rows = program.subroutines.iter().map(|it| [it.name.clone(), it.stage.to_string(), it.index.to_string()]);
    html.table("Subroutines", ["Name", "Stage", "Index"], rows);
    let rows = program.subroutine_uniforms.iter().map(|it| {
        [
            it.name.clone(),
            it.stage.to_string(),
            unless(it.array_size, 1),
            it.location.to_string(),
            joined(&it.compatible),
        ]
    });
    html.table("Subroutine uniforms", ["Name", "Stage", "Size", "Location", "Compatible"], rows);
}

fn byte_map(html: &mut Html, kind: &str, block: &Block) {
    let packing = format!("{:?}", block.packing).to_lowercase();
    put!(html, "<h3>{} <code>{}</code> <small>{} · binding {} · ", kind, block.name, packing, block.binding);
    put!(html, "{} bytes, {} of them padding</small></h3>", block.data_size, block.padding());
    put!(html, "<div class=scroll><table class=\"facts map\">");
    put!(html, "<tr><th>Member</th><th>Type</th><th>Offset</th><th>Bytes</th><th>Place in the block</th></tr>\n");
    block.byte_map().iter().for_each(|region| byte_map_row(html, region, block.data_size));
    put!(html, "</table></div>\n");
}

fn byte_map_row(html: &mut Html, region: &Region, total: u32) {
    let (class, name) = region.member.map_or(("padding", "padding"), |member| ("member", &member.name));
    let type_name = optional(region.member.map(|member| member.full_type()));
    let inside = region.member.map(|member| member.padding()).filter(|&bytes| bytes != 0);
    let percent = |bytes: u32| format!("{:.2}%", f64::from(bytes) * 100.0 / f64::from(total.max(1)));
    put!(html, "<tr class={}><td style=\"--depth:{}\">{}</td><td>{}</td>", class, region.depth, name, type_name);
    put!(html, "<td>{}</td><td>{}", region.offset, region.size);
    put!(html, " <small>{}</small></td>", optional(inside.map(|bytes| format!("({bytes} padding)"))));
    put!(
        html,
        "<td class=track><i style=\"margin-left:{};width:{}\"></i></td></tr>\n",
        percent(region.offset),
        percent(region.size)
    );
}
