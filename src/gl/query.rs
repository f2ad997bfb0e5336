//! Query objects (GL 4.6 §4.2 and §4.3). A result is available as soon as its query ends.

use super::enums::*;
use super::namespace::{Namespace, object_name};
use super::{Context, GlError, GlResult, Profile, ensure, error};
use crate::glsl::limits::VERTEX_STREAMS;
use once_cell::sync::Lazy;
use std::time::Instant;

object_name!(QueryName, "query");

/// Only one of these can be active at a time.
const OCCLUSION_TARGETS: [GLenum; 3] = [GL_SAMPLES_PASSED, GL_ANY_SAMPLES_PASSED, GL_ANY_SAMPLES_PASSED_CONSERVATIVE];
/// These have an index for each vertex stream.
const STREAM_TARGETS: [GLenum; 3] =
    [GL_PRIMITIVES_GENERATED, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW];
const OTHER_TARGETS: [GLenum; 13] = [
    GL_TIME_ELAPSED,
    GL_TRANSFORM_FEEDBACK_OVERFLOW,
    GL_VERTICES_SUBMITTED,
    GL_PRIMITIVES_SUBMITTED,
    GL_VERTEX_SHADER_INVOCATIONS,
    GL_TESS_CONTROL_SHADER_PATCHES,
    GL_TESS_EVALUATION_SHADER_INVOCATIONS,
    GL_GEOMETRY_SHADER_INVOCATIONS,
    GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED,
    GL_FRAGMENT_SHADER_INVOCATIONS,
    GL_COMPUTE_SHADER_INVOCATIONS,
    GL_CLIPPING_INPUT_PRIMITIVES,
    GL_CLIPPING_OUTPUT_PRIMITIVES,
];

/// `GL_TIMESTAMP`: nanoseconds since its first use.
pub fn timestamp() -> u64 {
    static START: Lazy<Instant> = Lazy::new(Instant::now);
    START.elapsed().as_nanos() as u64
}

pub struct Query {
    target: GLenum,
    result: u64,
}

/// A query between its beginning and its end.
struct Active {
    target: GLenum,
    index: u32,
    /// 0 once the query is deleted: it stays active until it is ended (GL 4.6 §5.1.3).
    name: QueryName,
    began: u64,
    /// What has been counted so far.
    count: u64,
}

/// A context's queries. They are not shared.
#[derive(Default)]
pub struct Queries {
    pub names: Namespace<QueryName, Query>,
    active: Vec<Active>,
    /// During conditional rendering, whether the condition holds.
    condition: Option<bool>,
}

fn check_target(target: GLenum, index: u32) -> GlResult {
    let count = match target {
        _ if STREAM_TARGETS.contains(&target) => VERTEX_STREAMS,
        _ if OCCLUSION_TARGETS.contains(&target) || OTHER_TARGETS.contains(&target) => 1,
        _ => return Err(GlError::bad_enum("query target", target)),
    };
    ensure!(index < count, InvalidValue, "{} has no index {index}", EnumName(target));
    Ok(())
}

impl Queries {
    /// `glCreateQueries`.
    pub fn create(&mut self, target: GLenum, names: &mut [QueryName]) -> GlResult {
        if target != GL_TIMESTAMP {
            check_target(target, 0)?;
        }
        self.names.create(names, |_| Query { target, result: 0 })
    }

    pub fn delete(&mut self, names: &[QueryName]) {
        for &name in names {
            self.names.remove(name);
            self.active.iter_mut().filter(|active| active.name == name).for_each(|active| active.name = QueryName(0));
        }
    }

    fn check_idle(&self, name: QueryName) -> GlResult {
        ensure!(name.0 != 0, InvalidOperation, "0 is not a query");
        ensure!(self.active.iter().all(|active| active.name != name), InvalidOperation, "{name} is active");
        Ok(())
    }

    /// The query that is about to measure `target`, made now if this is its first use.
    fn claim(&mut self, name: QueryName, target: GLenum, allow_unreserved: bool) -> GlResult<&mut Query> {
        self.check_idle(name)?;
        let query = self.names.get_or_create(name, allow_unreserved, || Query { target, result: 0 })?;
        ensure!(query.target == target, InvalidOperation, "{name} is for {}", EnumName(query.target));
        Ok(query)
    }

    fn place(&self, target: GLenum, index: u32) -> GlResult<Option<usize>> {
        check_target(target, index)?;
        Ok(self.active.iter().position(|active| (active.target, active.index) == (target, index)))
    }

    pub fn end(&mut self, target: GLenum, index: u32) -> GlResult {
        let place = self.place(target, index)?;
        let active = self
            .active
            .remove(place.ok_or_else(|| error!(InvalidOperation, "no {} query is active", EnumName(target)))?);
        if let Some(query) = self.names.get_mut(active.name) {
            query.result = match target {
                GL_TIME_ELAPSED => timestamp() - active.began,
                GL_ANY_SAMPLES_PASSED
                | GL_ANY_SAMPLES_PASSED_CONSERVATIVE
                | GL_TRANSFORM_FEEDBACK_OVERFLOW
                | GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW => active.count.min(1),
                _ => active.count,
            };
        }
        Ok(())
    }

    pub fn is_any_active(&self) -> bool {
        !self.active.is_empty()
    }

    /// Adds to each active query what `amount` gives for its target and index.
    pub fn count(&mut self, amount: impl Fn(GLenum, usize) -> u64) {
        for active in &mut self.active {
            active.count = active.count.saturating_add(amount(active.target, active.index as usize));
        }
    }

    /// `glBeginConditionalRender`. Results are always ready, so the modes differ only in their sense (GL 4.6 §10.9).
    pub fn begin_condition(&mut self, name: QueryName, mode: GLenum) -> GlResult {
        ensure!(self.condition.is_none(), InvalidOperation, "conditional rendering has already begun");
        let query = self.names.get(name).ok_or_else(|| error!(InvalidValue, "there is no {name}"))?;
        let is_inverted = match mode {
            GL_QUERY_WAIT..=GL_QUERY_BY_REGION_NO_WAIT => false,
            GL_QUERY_WAIT_INVERTED..=GL_QUERY_BY_REGION_NO_WAIT_INVERTED => true,
            _ => return Err(GlError::bad_enum("conditional rendering mode", mode)),
        };
        let decides = OCCLUSION_TARGETS.contains(&query.target)
            || matches!(query.target, GL_TRANSFORM_FEEDBACK_OVERFLOW | GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW);
        ensure!(decides, InvalidOperation, "{name} is for {}, which is no condition", EnumName(query.target));
        self.check_idle(name)?;
        self.condition = Some((query.result != 0) != is_inverted);
        Ok(())
    }

    pub fn end_condition(&mut self) -> GlResult {
        ensure!(self.condition.take().is_some(), InvalidOperation, "conditional rendering has not begun");
        Ok(())
    }

    /// Whether conditional rendering now discards draws, dispatches, clears and blits.
    pub fn discards(&self) -> bool {
        self.condition == Some(false)
    }

    /// `glQueryCounter`.
    pub fn record_time(&mut self, name: QueryName, target: GLenum) -> GlResult {
        if target != GL_TIMESTAMP {
            return Err(GlError::bad_enum("counter target", target));
        }
        self.claim(name, target, false)?.result = timestamp();
        Ok(())
    }

    /// `glGetQueryIndexediv`.
    pub fn target_parameter(&self, target: GLenum, index: u32, parameter: GLenum) -> GlResult<i32> {
        let place = if (target, index) == (GL_TIMESTAMP, 0) { None } else { self.place(target, index)? };
        match parameter {
            GL_CURRENT_QUERY => Ok(place.map_or(0, |place| self.active[place].name.0 as i32)),
            GL_QUERY_COUNTER_BITS => Ok(u64::BITS as i32),
            _ => Err(GlError::bad_enum("query target parameter", parameter)),
        }
    }

    /// `glGetQueryObject*`.
    pub fn parameter(&mut self, name: QueryName, parameter: GLenum) -> GlResult<u64> {
        self.check_idle(name)?;
        let query = self.names.existing(name)?;
        match parameter {
            GL_QUERY_RESULT | GL_QUERY_RESULT_NO_WAIT => Ok(query.result),
            GL_QUERY_RESULT_AVAILABLE => Ok(GL_TRUE.into()),
            GL_QUERY_TARGET => Ok(query.target.into()),
            _ => Err(GlError::bad_enum("query parameter", parameter)),
        }
    }
}

impl Context {
    pub fn begin_query(&mut self, target: GLenum, index: u32, name: QueryName) -> GlResult {
        check_target(target, index)?;
        let both_occlusion = |other| [target, other].iter().all(|target| OCCLUSION_TARGETS.contains(target));
        let clashes =
            |active: &&Active| (active.target, active.index) == (target, index) || both_occlusion(active.target);
        if let Some(active) = self.queries.active.iter().find(clashes) {
            return Err(error!(InvalidOperation, "a {} query is already active", EnumName(active.target)));
        }
        self.queries.claim(name, target, self.api.profile == Profile::Compatibility)?;
        self.queries.active.push(Active { target, index, name, began: timestamp(), count: 0 });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::ErrorCode::InvalidOperation;
    use crate::gl::testing::{context, refusal};

    #[test]
    fn a_query_keeps_its_first_target_and_has_no_result_while_active() {
        let mut gl = context();
        let (first, second) = (gl.queries.names.reserve(), gl.queries.names.reserve());
        gl.begin_query(GL_SAMPLES_PASSED, 0, first).unwrap();
        assert_eq!(refusal(gl.begin_query(GL_ANY_SAMPLES_PASSED, 0, second)), Some(InvalidOperation));
        assert_eq!(refusal(gl.queries.parameter(first, GL_QUERY_RESULT)), Some(InvalidOperation));
        gl.queries.end(GL_SAMPLES_PASSED, 0).unwrap();
        assert_eq!(gl.queries.parameter(first, GL_QUERY_RESULT).unwrap(), 0);
        assert_eq!(refusal(gl.begin_query(GL_TIME_ELAPSED, 0, first)), Some(InvalidOperation));
    }
}
