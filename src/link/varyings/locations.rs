//! Checks the locations of inputs and outputs, and chooses those of attributes and colors
//! (GLSL 4.60 §4.4.1, GL 4.6 §11.1.1, §15.2.3).

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{Interface, Varying};
use crate::glsl::builtins::BuiltinVariable;
use crate::glsl::extension::Extension;
use crate::glsl::tree::{Interpolation, Storage};
use crate::glsl::types::{Scalar, Type};
use crate::glsl::{Stage, layout, limits};
use crate::link::LinkOptions;
use crate::link::error::{LinkResult, StageShader, within};
use crate::link::merge::MergedStage;

const VARYING_LOCATIONS: u32 = limits::VARYING_COMPONENTS / 4;

/// Which varying holds each component of each location.
struct Grid<'i, 'a> {
    stage: &'i MergedStage<'a>,
    interface: &'i Interface,
    owners: [[Option<&'i Varying>; 4]; VARYING_LOCATIONS as usize],
}

impl<'i, 'a> Grid<'i, 'a> {
    /// Checks that those of the varyings that have locations are below `limit` and do not overlap.
    fn check(
        stage: &'i MergedStage<'a>,
        interface: &'i Interface,
        limit: u32,
        include: impl Fn(&Varying) -> bool,
    ) -> LinkResult {
        let mut located = interface.varyings.iter().filter(|it| it.location.is_some() && include(it)).peekable();
        if located.peek().is_none() {
            return Ok(());
        }
        let mut grid = Self { stage, interface, owners: Default::default() };
        located.try_for_each(|varying| grid.add(varying, limit))
    }

    fn add(&mut self, varying: &'i Varying, limit: u32) -> LinkResult {
        let first = fits(self.stage, self.interface, varying, limit)?;
        let stride = self.interface.block_of(varying).map_or(0, |block| block.location_stride);
        let count = locations(self.interface, varying) as u32;
        // The components of one column. Those past the fourth are in the next location.
        let column = match varying.ty.innermost().as_basic() {
            Some(basic) => varying.component..varying.component + u32::from(basic.rows) * basic.scalar.words(),
            None => 0..4,
        };
        let step = if is_attribute(self.interface) { 1 } else { column.end.div_ceil(4) };
        for copy in 0..self.interface.copies(varying) as u32 {
            for start in (0..count).step_by(step as usize).map(|at| first + copy * stride + at) {
                for component in column.start..column.end.min(4 * step) {
                    self.occupy(varying, start + component / 4, component % 4)?;
                }
            }
        }
        Ok(())
    }

    fn occupy(&mut self, varying: &'i Varying, location: u32, component: u32) -> LinkResult {
        let owners = &mut self.owners[location as usize];
        let is_color = self.interface.stage == Stage::Fragment && self.interface.storage == Storage::Out;
        let unlike = owners.iter().flatten().find_map(|&other| Some((other, difference(varying, other, is_color)?)));
        let (other, fault) = match (owners[component as usize].replace(varying), unlike) {
            (Some(other), _) => (other, format!("overlap at location {location}, component {component}")),
            (None, Some((other, what))) => (other, format!("share location {location}, but differ in {what}")),
            (None, None) => return Ok(()),
        };
        let (stage, direction) = (self.interface.stage, self.interface.direction());
        let message = format!("{stage} shader {direction}s `{}` and `{}` {fault}", varying.name, other.name);
        Err(varying.site(self.stage).conflict(other.site(self.stage), message))
    }
}

/// Why two varyings cannot have components of one location. Between stages, integers of either sign can.
fn difference(a: &Varying, b: &Varying, is_color: bool) -> Option<&'static str> {
    let kind = |of: &Varying| match of.ty.innermost().as_basic().map(|basic| basic.scalar) {
        Some(Scalar::Uint) if !is_color => Some(Scalar::Int),
        Some(Scalar::Uint64) => Some(Scalar::Int64),
        scalar => scalar,
    };
    let sampling = |of: &Varying| {
        let qualifiers = of.qualifiers;
        (
            qualifiers.interpolation.unwrap_or(Interpolation::Smooth),
            qualifiers.centroid,
            qualifiers.sample,
            qualifiers.patch,
        )
    };
    (kind(a) != kind(b)).then_some("scalar type").or((sampling(a) != sampling(b)).then_some("qualifiers"))
}

fn is_attribute(interface: &Interface) -> bool {
    interface.stage == Stage::Vertex && interface.storage == Storage::In
}

fn locations(interface: &Interface, varying: &Varying) -> u64 {
    layout::locations(&varying.ty, is_attribute(interface))
}

/// The first location of a varying that has one, if its last is below `limit`.
fn fits(stage: &MergedStage<'_>, interface: &Interface, varying: &Varying, limit: u32) -> LinkResult<u32> {
    let first = varying.location.unwrap_or(0);
    let stride = interface.block_of(varying).map_or(0, |block| block.location_stride);
    let later_copies = (interface.copies(varying) - 1).saturating_mul(stride.into());
    let end = later_copies.saturating_add(u64::from(first) + locations(interface, varying));
    if end <= limit.into() {
        return Ok(first);
    }
    let subject = format!("{} shader {} `{}`", interface.stage, interface.direction(), varying.name);
    Err(varying.site(stage).error(format!("{subject} reaches location {}; the last is {}", end - 1, limit - 1)))
}

pub fn check_explicit(stage: &MergedStage<'_>, interface: &Interface) -> LinkResult {
    Grid::check(stage, interface, VARYING_LOCATIONS, |_| true)
}

/// What the application bound to a variable, which for an array can go by the name of its first element.
fn bound<T: Copy>(bindings: &FxHashMap<SmolStr, T>, varying: &Varying) -> Option<T> {
    if bindings.is_empty() {
        return None;
    }
    let first_element = || format!("{}{}", varying.name, "[0]".repeat(varying.ty.dimensions().count()));
    bindings.get(&varying.name).or_else(|| bindings.get(first_element().as_str())).copied()
}

fn needs_location(varying: &Varying) -> bool {
    varying.live && varying.builtin.is_none() && varying.location.is_none()
}

pub fn assign_attributes(stage: &MergedStage<'_>, inputs: &mut Interface, options: &LinkOptions) -> LinkResult {
    for input in inputs.varyings.iter_mut().filter(|input| needs_location(input)) {
        input.location = bound(&options.attribute_bindings, input);
    }
    // Only GLSL ES 3 forbids attributes that alias.
    if inputs.version.at_least(0, 300) {
        Grid::check(stage, inputs, limits::VERTEX_ATTRIBS, |_| true)?;
    }
    // Generic attribute 0 is `gl_Vertex`.
    let reserved = u32::from(inputs.builtin(BuiltinVariable::Vertex).is_some_and(|(_, vertex)| vertex.live));
    let taken = assign(stage, inputs, reserved, limits::VERTEX_ATTRIBS)?;
    // A `dvec3` or `dvec4` has one location, but counts twice.
    let live = inputs.varyings.iter().filter(|input| input.live);
    let wide: u64 = live.map(|input| layout::locations(&input.ty, false) - layout::locations(&input.ty, true)).sum();
    let (count, owner) = (u64::from(taken.count_ones()) + wide, StageShader(Stage::Vertex));
    within(count, limits::VERTEX_ATTRIBS, owner, "vectors of attributes", "GL_MAX_VERTEX_ATTRIBS")
}

pub fn assign_colors(stage: &MergedStage<'_>, outputs: &mut Interface, options: &LinkOptions) -> LinkResult {
    for output in outputs.varyings.iter_mut().filter(|output| needs_location(output)) {
        if let Some(binding) = bound(&options.output_bindings, output) {
            (output.location, output.index) = (Some(binding.location), binding.index);
        }
    }
    let own = || outputs.varyings.iter().filter(|output| output.builtin.is_none());
    // EXT_blend_func_extended brings desktop GL's ways of placing an output to ES.
    let may_bind =
        stage.objects.iter().any(|object| object.shader.extensions.contains(Extension::EXT_blend_func_extended));
    let unplaced = own().find(|output| output.location.is_none() && !may_bind);
    if let Some(output) = unplaced.filter(|_| outputs.version.is_es() && own().count() > 1) {
        let message = format!("`{}` needs a location, since it is not the fragment shader's only output", output.name);
        return Err(output.site(stage).error(message));
    }
    Grid::check(stage, outputs, limits::DRAW_BUFFERS, |output| output.index == 0)?;
    Grid::check(stage, outputs, limits::DUAL_SOURCE_DRAW_BUFFERS, |output| output.index != 0)?;
    assign(stage, outputs, 0, limits::DRAW_BUFFERS).map(drop)
}

/// Gives each live varying that has no location the lowest that is free. Returns the locations in use, as bits.
fn assign(stage: &MergedStage<'_>, interface: &mut Interface, reserved: u32, limit: u32) -> LinkResult<u32> {
    let bits = |count: u64, first: u32| ((1u32 << count) - 1) << first;
    let mut fixed = reserved;
    let mut wanted = SmallVec::<[(usize, u64); 16]>::new();
    let live = interface.varyings.iter().enumerate().filter(|(_, varying)| varying.live && varying.builtin.is_none());
    for (at, varying) in live.filter(|(_, varying)| varying.index == 0) {
        let (first, count) = (fits(stage, interface, varying, limit)?, locations(interface, varying));
        match varying.location {
            Some(_) => fixed |= bits(count, first),
            None => wanted.push((at, count)),
        }
    }
    let mut first_fit = |wanted: &[(usize, u64)]| {
        wanted.iter().try_fold(fixed, |taken, &(at, count)| {
            let first = (0..=limit - count as u32).find(|&first| taken & bits(count, first) == 0).ok_or(at)?;
            interface.varyings[at].location = Some(first);
            Ok(taken | bits(count, first))
        })
    };
    // If the order of declaration leaves no room for a matrix or an array, the largest go first.
    let result = first_fit(&wanted).or_else(|_: usize| {
        wanted.sort_by_key(|&(_, count)| Reverse(count));
        first_fit(&wanted)
    });
    result.map_err(|at| {
        let (varying, direction) = (&interface.varyings[at], interface.direction());
        let subject = format!("{} shader {direction} `{}`", interface.stage, varying.name);
        varying.site(stage).error(format!("there is no room for {subject} in the limit of {limit} locations"))
    })
}

/// From the location of one element of an array to that of the next.
pub fn location_stride(element: &Type, interface: &Interface) -> u32 {
    layout::locations(element, is_attribute(interface)) as u32
}
