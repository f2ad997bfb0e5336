//! The buffers of atomic counters (GL 4.6 §7.7).

use crate::glsl::types::{Opaque, Type};
use crate::glsl::{StageSet, limits};
use crate::link::error::LinkResult;
use crate::link::merge::Variable;
use crate::link::table::CounterBuffer;

pub const COUNTER_BYTES: u32 = 4;

/// An empty buffer for each binding in use, once no two declared counters overlap (GLSL 4.60 §4.4.6).
pub fn buffers<'v, 'a: 'v>(
    uniforms: impl Iterator<Item = &'v Variable<'a>>,
    bindings: impl Iterator<Item = u32>,
) -> LinkResult<Vec<CounterBuffer>> {
    let start = |of: &Variable<'_>| (of.layout.binding.unwrap_or(0), u64::from(of.layout.offset.unwrap_or(0)));
    let end = |of: &Variable<'_>| (start(of).0, start(of).1 + of.ty.elements() * u64::from(COUNTER_BYTES));
    let mut counters: Vec<_> =
        uniforms.filter(|uniform| matches!(uniform.ty.innermost(), Type::Opaque(Opaque::AtomicCounter))).collect();
    counters.sort_by_key(|counter| start(counter));
    if let Some(counter) = counters.iter().find(|counter| end(counter).1 > limits::ATOMIC_COUNTER_BUFFER_SIZE.into()) {
        let (name, end, limit) = (counter.name(), end(counter).1, limits::ATOMIC_COUNTER_BUFFER_SIZE);
        let message = format!("`{name}` ends at byte {end}; the limit is {limit} (GL_MAX_ATOMIC_COUNTER_BUFFER_SIZE)");
        return Err(counter.site().error(message));
    }
    if let Some(&[a, b]) = counters.windows(2).find(|pair| start(pair[1]) < end(pair[0])) {
        let (binding, offset) = start(b);
        let message =
            format!("counters `{}` and `{}` overlap at binding {binding}, offset {offset}", b.name(), a.name());
        return Err(b.site().conflict(a.site(), message));
    }
    let buffer = |binding| CounterBuffer { binding, data_size: 0, counters: Vec::new(), stages: StageSet::default() };
    Ok(bindings.map(buffer).collect())
}
