//! Which shaders can be in one program (GL 4.6 §7.3, ES 3.2 §7.3).

use super::LinkOptions;
use super::error::{LinkResult, error};
use crate::glsl::{Profile, Shader, Stage, StageSet, Version};

/// The version whose link rules apply: the newest among the shaders.
pub fn version(shaders: &[&Shader]) -> LinkResult<Version> {
    let mut versions = shaders.iter().map(|shader| shader.version);
    let first = versions.next().unwrap_or(Version { number: 110, profile: Profile::Compatibility });
    versions.try_fold(first, |newest, next| {
        if (newest.is_es() || next.is_es()) && newest != next {
            return Err(error(format!("a {newest} shader cannot be linked with a {next} shader")));
        }
        Ok(if next.number > newest.number { next } else { newest })
    })
}

pub fn stages(shaders: &[&Shader], options: &LinkOptions) -> LinkResult<StageSet> {
    use Stage::{Compute, Fragment, Geometry, TessControl, TessEvaluation, Vertex};
    /// A stage, one that it needs unless the program is separable, and whether only OpenGL ES asks for that.
    const NEEDS: [(Stage, Stage, bool); 7] = [
        (TessControl, Vertex, false),
        (TessEvaluation, Vertex, false),
        (Geometry, Vertex, false),
        (Vertex, Fragment, true),
        (Fragment, Vertex, true),
        (TessControl, TessEvaluation, true),
        (TessEvaluation, TessControl, true),
    ];
    let mut stages = StageSet::default();
    shaders.iter().for_each(|shader| stages.insert(shader.stage));
    // An empty program stands for the fixed functions, where there are any.
    if stages.is_empty() && options.profile != Profile::Compatibility {
        return Err(error("the program has no shaders attached"));
    }
    if let Some(other) = stages.iter().find(|&stage| stage != Compute && stages.contains(Compute)) {
        return Err(error(format!("a compute shader cannot be linked with a {other} shader")));
    }
    for (stage, needed, only_es) in NEEDS {
        let applies = !options.separable && (!only_es || options.profile == Profile::Es);
        if applies && stages.contains(stage) && !stages.contains(needed) {
            return Err(error(format!("a {stage} shader needs a {needed} shader, unless the program is separable")));
        }
    }
    Ok(stages)
}
