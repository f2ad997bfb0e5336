//! The rules for neighbouring stages of one program, and the limits on what passes between them.

use super::{Interface, Varying, match_interfaces};
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::tree::Storage;
use crate::glsl::{Log, Stage, limits};
use crate::link::error::{LinkResult, StageShader, report, within};
use crate::link::merge::{PerVertex, Variable};
use crate::link::same_type::type_difference;
use crate::link::{Unit, by_location};

pub fn check(producer: &Unit<'_>, consumer: &Unit<'_>, log: &mut Log) {
    let (outputs, inputs) = (&producer.linked.outputs, &consumer.linked.inputs);
    let matching = match_interfaces(outputs, inputs);
    for mismatch in matching.mismatches.into_iter().take(limits::DIAGNOSTICS) {
        let site = inputs.varyings[mismatch.input as usize].site(&consumer.merged);
        log.push(*match mismatch.output {
            Some(output) => site.conflict(outputs.varyings[output as usize].site(&producer.merged), mismatch.message),
            None => site.error(mismatch.message),
        });
    }
    if inputs.is_spirv {
        return by_location::warn_of_unfed_inputs(producer, consumer, &matching.sources, log);
    }
    // GLSL 1.20 §4.3.6; later versions only leave the value undefined.
    if !inputs.version.at_least(130, 100) {
        for (input, source) in inputs.varyings.iter().zip(matching.sources) {
            let Some(output) = source.map(|source| &outputs.varyings[source as usize]) else { continue };
            if input.live && input.builtin.is_none() && !output.usage.written {
                let message =
                    format!("varying `{}` is read, but the {} shader never writes it", input.name, outputs.stage);
                report(log, || Err(input.site(&consumer.merged).conflict(output.site(&producer.merged), message)));
            }
        }
    }
    report(log, || per_vertex_agrees(producer, consumer));
    for builtin in [BuiltinVariable::ClipDistance, BuiltinVariable::CullDistance] {
        report(log, || distances_agree(producer, consumer, builtin));
    }
}

/// Where both stages give the array a size, it is the same (GL 4.6 §7.4.1).
fn distances_agree(producer: &Unit<'_>, consumer: &Unit<'_>, builtin: BuiltinVariable) -> LinkResult {
    let is_sized = |array: &&Variable<'_>| array.global.redeclared && !array.global.ty.is_unsized_array();
    let Some(input) = consumer.merged.builtin(builtin, Storage::In).filter(is_sized) else { return Ok(()) };
    match producer.merged.builtin(builtin, Storage::Out).filter(is_sized) {
        Some(output) if output.ty != input.ty => {
            let message = format!("`{}` {}", input.name(), type_difference(&input.ty, &output.ty));
            Err(input.site().conflict(output.site(), message))
        }
        _ => Ok(()),
    }
}

fn per_vertex_agrees(producer: &Unit<'_>, consumer: &Unit<'_>) -> LinkResult {
    if !consumer.merged.stage.has_arrayed_inputs() {
        return Ok(());
    }
    let output = PerVertex::of_stage(&producer.merged, Storage::Out);
    let input = PerVertex::of_stage(&consumer.merged, Storage::In);
    input.zip(output).map_or(Ok(()), |(input, output)| input.agrees_with(&output))
}

/// A stage of a separable program must redeclare `gl_PerVertex` to use it (GL 4.6 §7.4.1). Applications rely on drivers
/// that do not ask, so it is an error only where the block goes to the `gl_in` of the program's next stage.
pub fn check_redeclared(unit: &Unit<'_>, next: Option<&Unit<'_>>, log: &mut Log) {
    if !unit.linked.outputs.version.at_least(150, 0) {
        return;
    }
    let implicit = |storage| PerVertex::of_stage(&unit.merged, storage).filter(|block| block.redeclaration.is_none());
    let input = implicit(Storage::In).filter(|_| unit.merged.stage.has_arrayed_inputs());
    let output = implicit(Storage::Out);
    if let Some(output) = output.as_ref().filter(|_| next.is_some_and(|next| next.merged.stage.has_arrayed_inputs())) {
        log.push(*output.site.error("a separable program must redeclare `gl_PerVertex` to use its members"));
    } else if let Some(block) = input.or(output) {
        let warning = block.site.warning("a separable program should redeclare `gl_PerVertex` to use its members");
        log.push(warning.help("the specification requires it, and other drivers may refuse to link"));
    }
}

/// An output that no later stage reads costs nothing, so outputs are counted only where they leave the program.
pub fn components_fit(unit: &Unit<'_>, outputs_leave: bool) -> LinkResult {
    let (stage, inputs, outputs) = (unit.merged.stage, &unit.linked.inputs, &unit.linked.outputs);
    let words = |of: &Interface, counts: &dyn Fn(&Varying) -> bool| {
        let counted = of.varyings.iter().filter(|varying| varying.live && counts(varying));
        counted.fold(0, |sum: u64, varying| sum.saturating_add(of.words(varying)))
    };
    let own = |of, patch| words(of, &|varying| varying.builtin.is_none() && varying.qualifiers.patch == patch);
    let owner = StageShader(stage);
    let counted = [(inputs, stage != Stage::Vertex), (outputs, outputs_leave && stage != Stage::Fragment)];
    for (interface, _) in counted.into_iter().filter(|&(_, counted)| counted) {
        let things = if interface.storage == Storage::In { "input components" } else { "output components" };
        within(own(interface, false), limits::VARYING_COMPONENTS, owner, things, "GL_MAX_VARYING_COMPONENTS")?;
        let limit_name = "GL_MAX_TESS_PATCH_COMPONENTS";
        within(own(interface, true), limits::VARYING_COMPONENTS, owner, "per-patch components", limit_name)?;
    }
    let (layout, things) = (&unit.merged.layout, "output components in all its vertices");
    if let Some(vertices) = layout.max_vertices {
        let total = words(outputs, &|_| true).saturating_mul(vertices.value.into());
        let limit_name = "GL_MAX_GEOMETRY_TOTAL_OUTPUT_COMPONENTS";
        within(total, limits::GEOMETRY_TOTAL_OUTPUT_COMPONENTS, owner, things, limit_name)?;
    }
    if let Some(vertices) = layout.patch_vertices {
        let total = own(outputs, false).saturating_mul(vertices.value.into()).saturating_add(own(outputs, true));
        let limit_name = "GL_MAX_TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS";
        within(total, limits::TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS, owner, things, limit_name)?;
    }
    Ok(())
}
