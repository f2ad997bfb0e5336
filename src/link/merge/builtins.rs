//! Rules on built-in variables and functions that only a whole stage can break (GLSL 4.60 §7.1, §8.13).

use super::{MergedStage, Variable};
use crate::glsl::builtins::{BuiltinFunction, BuiltinVariable as Builtin};
use crate::glsl::tree::{Block, ExprKind, Primitive, Storage, Value};
use crate::glsl::{Log, Shader, Stage, Version, limits};
use crate::link::error::{LinkResult, Site, error, report};

pub fn check(stage: &MergedStage<'_>, version: Version, log: &mut Log) {
    match stage.stage {
        Stage::Compute => return,
        Stage::Fragment => return report(log, || one_kind_of_color_output(stage)),
        Stage::Vertex => report(log, || position_is_written(stage, version)),
        Stage::Geometry => report(log, || streams(stage)),
        Stage::TessControl | Stage::TessEvaluation => {}
    }
    report(log, || one_way_of_clipping(stage));
    if stage.objects.len() > 1 {
        for storage in [Storage::In, Storage::Out] {
            let mut uses = stage.objects.iter().filter_map(|object| PerVertex::of(object.shader, storage));
            if let Some(first) = uses.next() {
                report(log, || uses.try_for_each(|other| other.agrees_with(&first)));
            }
        }
    }
}

fn written<'s, 'a>(stage: &'s MergedStage<'a>, builtin: Builtin) -> Option<&'s Variable<'a>> {
    stage.builtin(builtin, Storage::Out).filter(|variable| variable.usage.written)
}

fn not_both(a: Option<&Variable<'_>>, b: Option<&Variable<'_>>) -> LinkResult {
    let Some((a, b)) = a.zip(b) else { return Ok(()) };
    let message = format!("the {} shader writes both `{}` and `{}`", a.shader.stage, a.name(), b.name());
    Err(a.site().conflict(b.site(), message))
}

fn position_is_written(stage: &MergedStage<'_>, version: Version) -> LinkResult {
    if version.at_least(140, 100) || written(stage, Builtin::Position).is_some() {
        return Ok(());
    }
    Err(error(format!("the vertex shader does not write `gl_Position`, which {version} requires")))
}

fn one_way_of_clipping(stage: &MergedStage<'_>) -> LinkResult {
    let Some(vertex) = written(stage, Builtin::ClipVertex) else { return Ok(()) };
    not_both(Some(vertex), written(stage, Builtin::ClipDistance).or(written(stage, Builtin::CullDistance)))
}

fn one_kind_of_color_output(stage: &MergedStage<'_>) -> LinkResult {
    if stage.objects.len() == 1 {
        return Ok(());
    }
    let (color, data) = (written(stage, Builtin::FragColor), written(stage, Builtin::FragData));
    let mut variables = stage.variables.iter().map(|(_, variable)| variable);
    let own = variables.find(|own| own.global.storage == Storage::Out && own.usage.written && !own.is_builtin());
    not_both(color, data).and_then(|()| not_both(color.or(data), own))
}

fn streams(stage: &MergedStage<'_>) -> LinkResult {
    let emits_points = stage.layout.output_primitive.is_none_or(|primitive| primitive.value == Primitive::Points);
    for shader in stage.objects.iter().map(|object| object.shader) {
        for (_, expr) in shader.exprs.iter() {
            let ExprKind::Builtin(BuiltinFunction::EmitVertex | BuiltinFunction::EndPrimitive, arguments) = expr.kind
            else {
                continue;
            };
            let stream = shader.operands[arguments].first().map(|&stream| shader.exprs[stream].kind);
            let Some(ExprKind::Constant(values)) = stream else { continue };
            let [Value::Int(stream)] = shader.values[values] else { continue };
            let site = Site { shader, span: expr.span };
            if !(0..limits::VERTEX_STREAMS as i32).contains(&stream) {
                let last = limits::VERTEX_STREAMS - 1;
                return Err(site.error(format!("there is no vertex stream {stream}; the streams are 0 to {last}")));
            }
            if stream != 0 && !emits_points {
                return Err(site.error(format!("stream {stream} is used, so the output primitive must be `points`")));
            }
        }
    }
    Ok(())
}

/// How a shader that declares or uses `gl_PerVertex` sees it.
pub struct PerVertex<'a> {
    pub site: Site<'a>,
    pub redeclaration: Option<&'a Block>,
}

impl<'a> PerVertex<'a> {
    fn of(shader: &'a Shader, storage: Storage) -> Option<Self> {
        let mut blocks = shader.blocks.iter().map(|(_, block)| block);
        if let Some(block) = blocks.find(|it| it.declared && it.storage == storage && it.name == "gl_PerVertex") {
            return Some(Self { site: Site { shader, span: block.span }, redeclaration: Some(block) });
        }
        let mut used = shader.globals.iter().map(|(_, global)| global).filter(|global| global.usage.is_used());
        let member = used.find(|global| global.storage == storage && global.builtin.is_some_and(is_member))?;
        Some(Self { site: Site { shader, span: member.span }, redeclaration: None })
    }

    pub fn of_stage(stage: &MergedStage<'a>, storage: Storage) -> Option<Self> {
        stage.objects.iter().find_map(|object| Self::of(object.shader, storage))
    }

    fn has(&self, builtin: Builtin) -> bool {
        self.redeclaration.is_none_or(|block| {
            block.members.iter().any(|&member| self.site.shader.globals[member].builtin == Some(builtin))
        })
    }

    pub fn agrees_with(&self, other: &Self) -> LinkResult {
        // The other members of the block as GLSL declares it vary with version and profile; GL 4.6 §7.4.1 also
        // excuses `gl_PointSize`.
        let compared: &[_] = match self.redeclaration.and(other.redeclaration) {
            Some(_) => &MEMBERS,
            None if self.site.shader.version.is_es() => &[Builtin::Position],
            None => &[Builtin::Position, Builtin::ClipDistance],
        };
        if compared.iter().all(|&member| self.has(member) == other.has(member)) {
            return Ok(());
        }
        Err(self.site.conflict(other.site, "shaders that share `gl_PerVertex` must all redeclare it in the same way"))
    }
}

const MEMBERS: [Builtin; 11] = [
    Builtin::Position,
    Builtin::PointSize,
    Builtin::ClipDistance,
    Builtin::CullDistance,
    Builtin::ClipVertex,
    Builtin::FrontColor,
    Builtin::BackColor,
    Builtin::FrontSecondaryColor,
    Builtin::BackSecondaryColor,
    Builtin::TexCoord,
    Builtin::FogFragCoord,
];

fn is_member(builtin: Builtin) -> bool {
    MEMBERS.contains(&builtin)
}
