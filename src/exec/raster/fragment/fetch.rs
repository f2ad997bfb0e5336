//! Gives a shader the colours that the framebuffer holds (EXT_shader_framebuffer_fetch).

use super::color::decode;
use crate::exec::format::Format;
use crate::exec::image::Quads;
use crate::exec::raster::Draw;
use crate::exec::raster::quad::{Pair, Quad, Texels};
use crate::exec::raster::vector::Vector;
use crate::exec::shader::{Machine, Slot};
use crate::glsl::builtins::BuiltinVariable as Builtin;

/// An image, and the slots that take its components.
struct Source<'a> {
    quads: Quads<'a>,
    format: Format,
    components: Vec<(usize, Slot)>,
}

pub struct Fetch<'a> {
    sources: Vec<Source<'a>>,
    /// These have no image behind them, and read as zero.
    unbacked: Vec<Slot>,
}

impl<'a> Fetch<'a> {
    /// `None` if the shader reads no colour.
    pub fn new(draw: &Draw<'a>) -> Option<Self> {
        let (linkage, kernel) = (draw.linkage, draw.shader.filter(|_| draw.linkage.fetches)?.kernel);
        let inputs = kernel.inputs().iter();
        let last = inputs.filter(|port| linkage.inputs[port.varying as usize].builtin == Some(Builtin::LastFragData));
        let inout = kernel.outputs().iter().filter(|port| linkage.outputs[port.varying as usize].is_inout());
        let mut unbacked: Vec<Slot> = last.clone().chain(inout.clone()).map(|port| port.slot).collect();
        let mut sources = Vec::new();
        for (buffer, view) in draw.targets.colors {
            let elements = last.clone().filter(|port| port.word as usize / 4 == *buffer);
            let outputs = inout.clone().filter_map(|port| {
                Some((linkage.outputs[port.varying as usize].component(port.word, *buffer)?.1, port.slot))
            });
            let mut components: Vec<_> = elements.map(|port| (port.word as usize % 4, port.slot)).collect();
            components.extend(outputs);
            // Of the two images that one draw buffer can name, the first is read.
            components.retain(|(_, slot)| unbacked.contains(slot));
            unbacked.retain(|slot| components.iter().all(|taken| taken.1 != *slot));
            if !components.is_empty() {
                sources.push(Source { quads: Quads::new(view), format: view.format(), components });
            }
        }
        Some(Self { sources, unbacked })
    }

    /// Each quad has one sample.
    #[inline(never)]
    pub fn load<V: Vector>(&self, quads: &[Quad<'_>], machine: &mut Machine<'_>) {
        self.unbacked.iter().for_each(|&slot| machine.lanes_mut(slot).fill(0));
        for source in &self.sources {
            V::kernel(
                #[inline(always)]
                || source.load::<V>(quads, machine),
            );
        }
    }
}

impl Source<'_> {
    #[inline(always)]
    fn load<V: Vector>(&self, quads: &[Quad<'_>], machine: &mut Machine<'_>) {
        let (words, mut at) = (self.quads.words(), 0);
        while at < quads.len() {
            let (pair, count) = Pair::take(quads, at, |a, b| a.sample() == b.sample());
            let texels = Texels::new(&self.quads, pair.places(quads[at].sample() as u32));
            let stored = each!(word < 4 => if word < words { texels.load(word) } else { V::splat(0) });
            let color = decode::<V>(self.format, stored);
            for &(component, slot) in &self.components {
                color[component].store(machine.lanes_mut(slot), 4 * at);
            }
            at += count;
        }
    }
}

/// How many quads from the start can share a batch: a later one at the same place must see an earlier one's colours.
pub fn independent(quads: &[Quad<'_>]) -> usize {
    let mut before_primitive = 0;
    for at in 1..quads.len() {
        if !quads[at].has_primitive_of(&quads[at - 1]) {
            before_primitive = at;
        }
        if !quads[..before_primitive].iter().all(|earlier| earlier.is_apart_from(&quads[at])) {
            return at;
        }
    }
    quads.len()
}
