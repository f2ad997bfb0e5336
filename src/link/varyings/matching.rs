//! Matches one stage's outputs to the next one's inputs (GL 4.6 §7.4.1), in one program or between two.

use rustc_hash::FxHashMap;

use super::{Interface, Varying, VaryingBlock};
use crate::glsl::builtins::BuiltinVariable as Builtin;
use crate::glsl::tree::Interpolation;
use crate::link::by_location;
use crate::link::merge::agree::first_true;
use crate::link::same_type::{TypeComparer, type_difference};

#[derive(Debug, Default)]
pub struct Matching {
    /// For each input, the output that feeds it. One that is also in a mismatch can have another type.
    /// `gl_Color` and `gl_SecondaryColor` get the front colors.
    pub sources: Vec<Option<u32>>,
    /// In one program each is a link error.
    pub mismatches: Vec<Mismatch>,
}

#[derive(Debug)]
pub struct Mismatch {
    pub input: u32,
    pub output: Option<u32>,
    pub message: String,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'i> {
    /// A block's name or nothing, and the variable's.
    Name(&'i str, &'i str),
    /// With the component.
    Location(u32, u32),
}

impl<'i> Key<'i> {
    fn name(interface: &'i Interface, varying: &'i Varying) -> Self {
        Self::Name(interface.block_of(varying).map_or("", |block| &block.name), &varying.name)
    }

    fn location(varying: &Varying) -> Option<Self> {
        varying.location.map(|location| Self::Location(location, varying.component))
    }
}

pub fn match_interfaces(outputs: &Interface, inputs: &Interface) -> Matching {
    if outputs.is_spirv || inputs.is_spirv {
        return by_location::match_interfaces(outputs, inputs);
    }
    let mut known = FxHashMap::with_capacity_and_hasher(outputs.varyings.len(), Default::default());
    for (index, output) in (0..).zip(&outputs.varyings).filter(|(_, output)| output.builtin.is_none()) {
        known.insert(Key::name(outputs, output), index);
        known.extend(Key::location(output).map(|key| (key, index)));
    }
    let mut matching = Matching { sources: Vec::with_capacity(inputs.varyings.len()), mismatches: Vec::new() };
    let mut sides = Sides { outputs, inputs, comparer: TypeComparer::for_varyings() };
    sides.compare_blocks(&mut matching.mismatches);
    let blocks_agree = matching.mismatches.is_empty();
    for (index, input) in (0..).zip(&inputs.varyings) {
        let source = match input.builtin {
            Some(builtin) => {
                matching.mismatches.extend(sides.compare_builtin(index, builtin));
                outputs.builtin(feeders(builtin)[0]).map(|(source, _)| source)
            }
            None => known.get(&Key::location(input).unwrap_or_else(|| Key::name(inputs, input))).copied(),
        };
        matching.sources.push(source);
        if input.builtin.is_none() && (blocks_agree || input.block.is_none()) {
            let named = || known.get(&Key::name(inputs, input)).copied();
            let fault = match source {
                Some(source) => sides.compare(&outputs.varyings[source as usize], input),
                None => sides.absence(input),
            };
            let mismatch = |message| Mismatch { input: index, output: source.or_else(named), message };
            matching.mismatches.extend(fault.map(mismatch));
        }
    }
    if !matching.mismatches.is_empty() {
        match_by_rank(outputs, inputs, &mut matching.sources);
    }
    matching
}

/// Between separable programs, an input that no output matches is undefined. Applications were written against drivers
/// that number the varyings without a location in order of name, so it gets the output of its own rank in that order.
fn match_by_rank(outputs: &Interface, inputs: &Interface, sources: &mut [Option<u32>]) {
    fn ranked(interface: &Interface) -> Vec<(u32, &Varying)> {
        let is_plain =
            |varying: &Varying| varying.builtin.is_none() && varying.location.is_none() && varying.block.is_none();
        let mut varyings: Vec<_> = (0..).zip(&interface.varyings).filter(|(_, varying)| is_plain(varying)).collect();
        varyings.sort_by_key(|&(_, varying)| &varying.name);
        varyings
    }
    for ((source, output), (index, input)) in ranked(outputs).into_iter().zip(ranked(inputs)) {
        if output.ty == input.ty && output.qualifiers.patch == input.qualifiers.patch {
            sources[index as usize].get_or_insert(source);
        }
    }
}

/// The built-in outputs that can feed a built-in input.
fn feeders(input: Builtin) -> [Builtin; 2] {
    match input {
        Builtin::Color => [Builtin::FrontColor, Builtin::BackColor],
        Builtin::SecondaryColor => [Builtin::FrontSecondaryColor, Builtin::BackSecondaryColor],
        same => [same; 2],
    }
}

struct Sides<'i> {
    outputs: &'i Interface,
    inputs: &'i Interface,
    comparer: TypeComparer,
}

impl Sides<'_> {
    fn describe(&self, input: &Varying, fault: impl std::fmt::Display) -> String {
        format!("{} shader input `{}` {fault}", self.inputs.stage, input.name)
    }

    /// An input that the shader never names needs no output.
    fn absence(&self, input: &Varying) -> Option<String> {
        let producer = self.outputs.stage;
        input.usage.is_used().then(|| match (input.location, self.inputs.block_of(input)) {
            (Some(location), _) => {
                let place = format!("location {location}, component {}", input.component);
                self.describe(input, format_args!("is at {place}, where no {producer} shader output starts"))
            }
            (_, Some(block)) => {
                self.describe(input, format_args!("is in block `{}`, which the {producer} shader lacks", block.name))
            }
            _ => self.describe(input, format_args!("is not an output of the {producer} shader")),
        })
    }

    fn compare(&mut self, output: &Varying, input: &Varying) -> Option<String> {
        if !self.comparer.same(&output.ty, &input.ty) {
            return Some(self.describe(input, type_difference(&input.ty, &output.ty)));
        }
        if self.outputs.copies(output) != self.inputs.copies(input) {
            return Some(self.describe(input, "and its output are in arrays of blocks of different sizes"));
        }
        if output.stream != 0 && input.usage.is_used() {
            return Some(self.describe(input, format_args!("is fed by stream {}; only 0 is drawn", output.stream)));
        }
        let (version, a, b) = (self.inputs.version, output.qualifiers, input.qualifiers);
        // In GLSL ES no qualifier means `smooth`; desktop GLSL also compares whether one is written.
        let default = version.is_es().then_some(Interpolation::Smooth);
        let differing = first_true([
            (a.patch != b.patch, "`patch`"),
            (a.interpolation.or(default) != b.interpolation.or(default) && !version.at_least(440, 0), "interpolation"),
            (a.sample != b.sample && !version.at_least(430, 100), "`sample`"),
            (a.invariant != b.invariant && !version.at_least(420, 300) && !self.outputs.all_invariant, "`invariant`"),
        ]);
        let producer = self.outputs.stage;
        differing.map(|what| self.describe(input, format_args!("and the {producer} shader's output differ in {what}")))
    }

    fn compare_builtin(&self, index: u32, builtin: Builtin) -> Option<Mismatch> {
        let (input, version) = (&self.inputs.varyings[index as usize], self.inputs.version);
        let mismatch = |output, fault| Mismatch { input: index, output, message: self.describe(input, fault) };
        match builtin {
            // GLSL 1.30 §4.3.7.
            Builtin::Color | Builtin::SecondaryColor if input.usage.is_used() && !version.at_least(440, 0) => {
                let mut outputs = feeders(builtin).into_iter().filter_map(|feeder| self.outputs.builtin(feeder));
                let (source, output) = outputs.find(|(_, output)| {
                    output.usage.written && output.qualifiers.interpolation != input.qualifiers.interpolation
                })?;
                Some(mismatch(Some(source), format!("and `{}` differ in interpolation", output.name)))
            }
            // GLSL ES 1.00 §4.6.4.
            Builtin::FragCoord | Builtin::PointCoord if input.qualifiers.invariant && version.number == 100 => {
                let (origin, name) = match builtin {
                    Builtin::FragCoord => (Builtin::Position, "gl_Position"),
                    _ => (Builtin::PointSize, "gl_PointSize"),
                };
                let output = self.outputs.builtin(origin);
                let invariant = self.outputs.all_invariant || output.is_some_and(|(_, it)| it.qualifiers.invariant);
                let fault = || format!("can be invariant only if `{name}` is");
                (!invariant).then(|| mismatch(output.map(|(source, _)| source), fault()))
            }
            _ => None,
        }
    }

    /// Blocks of one name must have the same members, used or not (GLSL 4.60 §4.3.9).
    fn compare_blocks(&self, mismatches: &mut Vec<Mismatch>) {
        let is_own = |block: &&VaryingBlock| !block.name.starts_with("gl_");
        let known: FxHashMap<_, _> = self.outputs.blocks.iter().filter(is_own).map(|it| (&it.name, it)).collect();
        for input in self.inputs.blocks.iter().filter(is_own) {
            let Some(output) = known.get(&input.name) else { continue };
            let pairs = || {
                let members = output.members.iter().zip(&input.members);
                members.map(|(&a, &b)| (&self.outputs.varyings[a as usize], &self.inputs.varyings[b as usize]))
            };
            // A block that starts at another location is fed by whatever is there, whatever its name.
            if pairs().next().is_some_and(|(a, b)| b.location.is_some() && a.location != b.location) {
                continue;
            }
            let moved = |(a, b): (&Varying, &Varying)| (a.location, a.component) != (b.location, b.component);
            let differing = first_true([
                (output.dimensions != input.dimensions, "array sizes"),
                (output.members.len() != input.members.len() || pairs().any(|(a, b)| a.name != b.name), "members"),
                (pairs().any(|(a, b)| b.location.is_some() && moved((a, b))), "locations"),
            ]);
            mismatches.extend(differing.map(|what| Mismatch {
                input: input.members[0],
                output: Some(output.members[0]),
                message: format!("block `{}` is declared with different {what}", input.name),
            }));
        }
    }
}
