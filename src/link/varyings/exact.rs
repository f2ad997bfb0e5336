//! The exact match that OpenGL ES asks for between separable programs (ES 3.2 §7.4.1).

use super::{Interface, Varying, match_interfaces};
use crate::link::merge::agree::{fields_differ_in_precision, first_true};
use crate::link::same_type::TypeComparer;

/// The first way in which two interfaces differ. Unlike a link, this minds unused variables, precision, the names of
/// structs, and a location that only one side gives.
pub fn exact_match_fault(outputs: &Interface, inputs: &Interface) -> Option<String> {
    let matching = match_interfaces(outputs, inputs);
    if let Some(mismatch) = matching.mismatches.into_iter().next() {
        return Some(mismatch.message);
    }
    let comparer = &mut TypeComparer::default();
    for (input, source) in inputs.varyings.iter().zip(&matching.sources).filter(|(input, _)| input.builtin.is_none()) {
        let output = source.map(|source| &outputs.varyings[source as usize]);
        if let Some(fault) = output.map_or(Some("has no output"), |output| difference(output, input, comparer)) {
            return Some(format!("{} shader input `{}` {fault}", inputs.stage, input.name));
        }
    }
    let mut declared = (0..).zip(&outputs.varyings).filter(|(_, output)| output.builtin.is_none());
    let (_, unread) = declared.find(|&(index, _)| !matching.sources.contains(&Some(index)))?;
    Some(format!("{} shader output `{}` has no input", outputs.stage, unread.name))
}

fn difference(output: &Varying, input: &Varying, comparer: &mut TypeComparer) -> Option<&'static str> {
    first_true([
        (output.location != input.location, "has no location, but its output has one"),
        (!comparer.same(&output.ty, &input.ty), "differs in the name of a struct"),
        (output.qualifiers.precision != input.qualifiers.precision, "differs in precision"),
        (fields_differ_in_precision(&output.ty, &input.ty), "differs in the precision of a member"),
    ])
}

#[cfg(test)]
mod tests {
    use super::exact_match_fault;
    use crate::glsl::{Options, Stage, compile};
    use crate::link::{LinkOptions, Program, link};

    fn program(stage: Stage, declarations: &str) -> Program {
        let text = format!("#version 310 es\nprecision highp float; {declarations} void main() {{}}");
        let shader = compile(stage, text.as_bytes(), &Options::default()).shader.unwrap();
        link(&[&shader], &LinkOptions { separable: true, ..LinkOptions::default() }).program.unwrap()
    }

    #[test]
    fn only_the_same_declarations_match() {
        let vertex = program(Stage::Vertex, "layout(location = 3) out float a; out struct S { float x; } s;");
        for (inputs, fault) in [
            ("layout(location = 3) in float b; in struct S { float x; } s;", None),
            ("in float a; in struct S { float x; } s;", Some("`a` has no location, but its output has one")),
            ("layout(location = 3) in float a; in struct T { float x; } s;", Some("the name of a struct")),
            ("layout(location = 3) in float a; in struct S { lowp float x; } s;", Some("the precision of a member")),
            ("layout(location = 3) in float a;", Some("`s` has no input")),
        ] {
            let found =
                exact_match_fault(&vertex.stages[0].outputs, &program(Stage::Fragment, inputs).stages[0].inputs);
            assert_eq!(found.is_some(), fault.is_some(), "{inputs}: {found:?}");
            assert!(found.unwrap_or_default().ends_with(fault.unwrap_or_default()), "{inputs}");
        }
    }
}
