//! What the objects of a stage say of the whole stage (GLSL 4.60 §4.4.1, §4.4.2).

use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::tree::{Declared, StageLayout};
use crate::glsl::{Log, Shader, Stage};
use crate::link::error::{LinkResult, Site, error, report};

pub fn merge(shaders: &[&Shader], log: &mut Log) -> StageLayout {
    let layout = match shaders {
        [only] => only.layout.clone(),
        _ => merge_several(shaders, log),
    };
    let stage = shaders[0].stage;
    let required = [
        (Stage::TessControl, layout.patch_vertices.is_some(), "output patch size", "layout(vertices = 3) out;"),
        (Stage::TessEvaluation, layout.input_primitive.is_some(), "primitive mode", "layout(triangles) in;"),
        (Stage::Geometry, layout.input_primitive.is_some(), "input primitive", "layout(triangles) in;"),
        (Stage::Geometry, layout.output_primitive.is_some(), "output primitive", "layout(triangle_strip) out;"),
        (Stage::Geometry, layout.max_vertices.is_some(), "maximum vertex count", "layout(max_vertices = 3) out;"),
        (Stage::Compute, layout.local_size.is_some(), "work group size", "layout(local_size_x = 64) in;"),
    ];
    for (_, _, what, example) in required.into_iter().filter(|&(of, given, ..)| of == stage && !given) {
        let message = format!("the {stage} shader does not declare its {what}");
        log.push(error(message).help(format!("add a line such as `{example}`")));
    }
    layout
}

fn merge_several(shaders: &[&Shader], log: &mut Log) -> StageLayout {
    let any = |flag: fn(&StageLayout) -> bool| shaders.iter().any(|shader| flag(&shader.layout));
    report(log, || redeclared_wherever_used(shaders, BuiltinVariable::FragCoord, |layout| layout.frag_coord));
    report(log, || redeclared_wherever_used(shaders, BuiltinVariable::FragDepth, |layout| layout.frag_depth));
    StageLayout {
        input_primitive: agreed(shaders, "input primitives", log, |layout| layout.input_primitive),
        output_primitive: agreed(shaders, "output primitives", log, |layout| layout.output_primitive),
        max_vertices: agreed(shaders, "values of `max_vertices`", log, |layout| layout.max_vertices),
        invocations: agreed(shaders, "values of `invocations`", log, |layout| layout.invocations),
        patch_vertices: agreed(shaders, "output patch sizes", log, |layout| layout.patch_vertices),
        spacing: agreed(shaders, "vertex spacings", log, |layout| layout.spacing),
        winding: agreed(shaders, "vertex orders", log, |layout| layout.winding),
        local_size: agreed(shaders, "work group sizes", log, |layout| layout.local_size),
        frag_coord: agreed(shaders, "layouts of `gl_FragCoord`", log, |layout| layout.frag_coord),
        frag_depth: agreed(shaders, "layouts of `gl_FragDepth`", log, |layout| layout.frag_depth),
        feedback_strides: std::array::from_fn(|buffer| {
            agreed(shaders, "values of `xfb_stride`", log, |layout| layout.feedback_strides[buffer])
        }),
        point_mode: any(|layout| layout.point_mode),
        early_fragment_tests: any(|layout| layout.early_fragment_tests),
        post_depth_coverage: any(|layout| layout.post_depth_coverage),
        blend_support: shaders.iter().fold(Default::default(), |all, shader| shader.layout.blend_support.union(all)),
        captures: any(|layout| layout.captures),
        all_invariant: any(|layout| layout.all_invariant),
    }
}

fn declarations<'a, T>(
    shaders: &[&'a Shader],
    pick: impl Fn(&StageLayout) -> Option<Declared<T>>,
) -> impl Iterator<Item = (Site<'a>, T)> {
    shaders.iter().filter_map(move |&shader| {
        pick(&shader.layout).map(|declared| (Site { shader, span: declared.span }, declared.value))
    })
}

fn agreed<T: PartialEq>(
    shaders: &[&Shader],
    what: &str,
    log: &mut Log,
    pick: impl Fn(&StageLayout) -> Option<Declared<T>>,
) -> Option<Declared<T>> {
    let mut declarations = declarations(shaders, pick);
    let (first, value) = declarations.next()?;
    if let Some((site, _)) = declarations.find(|(_, other)| *other != value) {
        log.push(*site.conflict(first, format!("two {} shaders declare different {what}", first.shader.stage)));
    }
    Some(Declared { value, span: first.span })
}

/// Once one object redeclares `gl_FragCoord`, all that use it must; of `gl_FragDepth`, all that write it.
fn redeclared_wherever_used<T>(
    shaders: &[&Shader],
    builtin: BuiltinVariable,
    pick: impl Fn(&StageLayout) -> Option<Declared<T>>,
) -> LinkResult {
    let Some((redeclaration, _)) = declarations(shaders, &pick).next() else { return Ok(()) };
    for &shader in shaders.iter().filter(|shader| pick(&shader.layout).is_none()) {
        for (_, global) in shader.globals.iter().filter(|(_, global)| global.builtin == Some(builtin)) {
            if global.usage.written || global.usage.read && builtin == BuiltinVariable::FragCoord {
                let message = format!("`{}` is used without the redeclaration that another shader has", global.name);
                return Err(Site { shader, span: global.span }.conflict(redeclaration, message));
            }
        }
    }
    Ok(())
}
