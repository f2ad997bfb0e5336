//! Hands out the locations of uniforms, and of one stage's subroutine uniforms (GLSL 4.60 §4.4.3, §4.4.4).

use std::ops::Range;

use smallvec::SmallVec;

use crate::glsl::Diagnostic;
use crate::link::error::LinkResult;
use crate::link::flatten::count_leaves;
use crate::link::merge::Variable;
use crate::link::table::Location;

pub struct LocationMap {
    locations: Vec<Location>,
    /// The free runs, highest first.
    gaps: SmallVec<[Range<u32>; 1]>,
    limit: u32,
    limit_name: &'static str,
}

impl LocationMap {
    /// Reserves every explicit location, whether or not its uniform is active.
    pub fn new<'v, 'a: 'v>(
        uniforms: impl Iterator<Item = &'v Variable<'a>>,
        limit: u32,
        limit_name: &'static str,
    ) -> LinkResult<Self> {
        let mut explicit: Vec<_> = uniforms.filter_map(|uniform| Some((uniform.layout.location?, uniform))).collect();
        explicit.sort_by_key(|&(first, _)| first);
        let mut map = Self { locations: Vec::new(), gaps: SmallVec::new(), limit, limit_name };
        for (at, &(first, uniform)) in explicit.iter().enumerate() {
            let (free, end) = (map.locations.len() as u32, u64::from(first) + count_leaves(&uniform.ty, &|_| true));
            if end > limit.into() {
                return Err(map.no_room(uniform));
            }
            if first < free {
                let other = explicit[at - 1].1;
                let message =
                    format!("uniforms `{}` and `{}` both have location {first}", uniform.name(), other.name());
                return Err(uniform.site().conflict(other.site(), message));
            }
            map.gaps.extend((free < first).then_some(free..first));
            map.locations.resize(first as usize, Location::Free);
            map.locations.resize(end as usize, Location::Inactive);
        }
        map.gaps.push(map.locations.len() as u32..limit);
        map.gaps.reverse();
        Ok(map)
    }

    /// The first location of a uniform that needs `count`: its explicit one, or else the lowest with room after it.
    pub fn place(&mut self, uniform: &Variable<'_>, count: u64) -> LinkResult<u32> {
        if let Some(explicit) = uniform.layout.location {
            return Ok(explicit);
        }
        let at = self.gaps.iter().rposition(|gap| gap.len() as u64 >= count).ok_or_else(|| self.no_room(uniform))?;
        let first = self.gaps[at].start;
        self.gaps[at].start += count as u32;
        self.locations.resize(self.locations.len().max(self.gaps[at].start as usize), Location::Free);
        if self.gaps[at].is_empty() {
            self.gaps.remove(at);
        }
        Ok(first)
    }

    /// Points placed locations at the elements of a uniform of the table.
    pub fn activate(&mut self, first: u32, count: u32, uniform: u32) {
        for (element, location) in (0..count).zip(&mut self.locations[first as usize..]) {
            *location = Location::Active { uniform, element };
        }
    }

    pub fn finish(self) -> Vec<Location> {
        self.locations
    }

    fn no_room(&self, uniform: &Variable<'_>) -> Box<Diagnostic> {
        let (name, limit, limit_name) = (uniform.name(), self.limit, self.limit_name);
        uniform.site().error(format!("`{name}` does not fit in the limit of {limit} locations ({limit_name})"))
    }
}
