//! The operations that others carry out, on whole slices of lanes: the sampler, the image units and the host.

use bytemuck::cast_slice;
use smallvec::SmallVec;

use crate::exec::sample::{ImageRequest, ImageUnit, Level, ResultLanes, TextureRequest, TextureUnit};
use crate::exec::shader::code::{
    BEYOND, HostedVarying, ImageAction, ImageForm, LevelOperands, Node, Op, Register, TextureForm,
};
use crate::exec::shader::registers::Registers;
use crate::exec::shader::{Host, InterpolateAt, Machine, Outputs, Resources, VertexWords};
use crate::glsl::types::Dimension;

/// Lanes that an operation needs only while it runs.
#[derive(Default)]
pub struct Scratch {
    /// Copies of the uniform operands.
    operands: Vec<u32>,
    mask: Vec<u32>,
    results: Vec<u32>,
}

/// Takes a key, the mask of the lanes that have it, the operands and the results.
type KeyedService<'s> = dyn FnMut(u32, &[u32], Operands<'_, '_>, ResultLanes<'_>) + 's;
/// Takes the words, any values to write, and the results.
type HostService<'s> = dyn FnMut(VertexWords<'_>, &[u32], &mut [u32]) + 's;

/// Operands, taken from the front.
struct Operands<'o, 'l>(&'o [&'l [u32]]);

impl<'l> Operands<'_, 'l> {
    /// The next `count`, and then empty slices.
    fn take<T: bytemuck::Pod, const N: usize>(&mut self, count: impl Into<usize>) -> [&'l [T]; N] {
        let taken = self.0.split_off(..count.into()).unwrap_or_default();
        std::array::from_fn(|at| taken.get(at).map_or(&[][..], |lanes| cast_slice(lanes)))
    }

    fn take_if<T: bytemuck::Pod>(&mut self, is_present: bool) -> &'l [T] {
        self.take::<T, 1>(is_present)[0]
    }
}

/// Lanes for each of `inputs`, whether it is uniform or not.
fn spread<'l>(registers: &'l Registers, inputs: &[Register], copies: &'l mut Vec<u32>) -> SmallVec<[&'l [u32]; 16]> {
    copies.clear();
    for word in inputs.iter().filter_map(|&input| registers.uniform(input)) {
        copies.resize(copies.len() + registers.lane_count(), word);
    }
    let mut copies = copies.chunks(registers.lane_count());
    let lanes = |&input| registers.uniform(input).and_then(|_| copies.next()).unwrap_or_else(|| registers.lanes(input));
    inputs.iter().map(lanes).collect()
}

/// The lanes of `mask` that are also in `within`.
fn intersect(registers: &Registers, mask: Register, within: Register, lanes: &mut Vec<u32>) {
    lanes.clear();
    lanes.extend_from_slice(registers.lanes(within));
    match registers.uniform(mask) {
        Some(0) => lanes.fill(0),
        Some(_) => {}
        None => lanes.iter_mut().zip(registers.lanes(mask)).for_each(|(lane, mask)| *lane &= mask),
    }
}

fn quarters(lanes: &mut [u32]) -> ResultLanes<'_> {
    let mut parts = lanes.chunks_mut(lanes.len() / 4);
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

impl Machine<'_> {
    pub(super) fn serve(&mut self, node: &Node, host: &mut dyn Host) {
        let Resources { textures, images, .. } = self.resources;
        match node.op {
            Op::Texture(form) => self.for_each_key(node, &mut |unit, mask, operands, results| {
                texture(textures.get(unit as usize).unwrap_or(&TextureUnit::default()), form, mask, operands, results);
            }),
            Op::Image(form) => self.for_each_key(node, &mut |unit, mask, operands, results| {
                image(images.get(unit as usize).unwrap_or(&ImageUnit::default()), form, mask, operands, results);
            }),
            Op::Interpolate { varying } => self.for_each_key(node, &mut |word, _, operands, [result, ..]| {
                let at = match *operands.0 {
                    [sample] => InterpolateAt::Sample(sample),
                    [x, y] => InterpolateAt::Offset { x: cast_slice(x), y: cast_slice(y) },
                    _ => InterpolateAt::Centroid,
                };
                result.fill(0);
                if word < BEYOND {
                    host.interpolate(varying, word, at, bytemuck::cast_slice_mut(result));
                }
            }),
            Op::ReadVertexInput(varying) => {
                self.hosted(node, varying, &mut |at, _, out| host.read_vertex_input(at, out));
            }
            Op::ReadControlOutput(varying) => {
                self.hosted(node, varying, &mut |at, _, out| host.read_control_output(at, out));
            }
            Op::WriteControlOutput(varying) => {
                self.hosted(node, varying, &mut |at, values, _| host.write_control_output(at, values));
            }
            Op::EmitVertex { stream } => {
                self.spread_outputs();
                intersect(&self.registers, node.inputs[0], Register::LIVE, &mut self.scratch.mask);
                host.emit_vertex(stream, &self.scratch.mask, Outputs(&self.registers));
            }
            Op::EndPrimitive { stream } => {
                intersect(&self.registers, node.inputs[0], Register::LIVE, &mut self.scratch.mask);
                host.end_primitive(stream, &self.scratch.mask);
            }
            op => unreachable!("{op:?} is an instruction, or is run by `step`"),
        }
    }

    /// Calls `serve` for each value that the node's first input has, with the mask of the lanes that have it.
    fn for_each_key(&mut self, node: &Node, serve: &mut KeyedService<'_>) {
        let (registers, Scratch { operands, mask, results }) = (&mut self.registers, &mut self.scratch);
        let (key, lanes) = (node.inputs[0], registers.lane_count());
        let within = if node.op.only_computes() { Register::RUNNING } else { Register::LIVE };
        intersect(registers, node.inputs[1], within, mask);
        if registers.uniform(node.inputs[1]).is_none() || registers.uniform(Register::DEMOTED).is_none() {
            // A derivative can see the lanes that are left out, so they must not hold what an earlier batch left.
            results.clear();
        }
        results.resize(4 * lanes, 0);
        let operands = spread(registers, &node.inputs[2..], operands);
        if let Some(key) = registers.uniform(key) {
            serve(key, mask, Operands(&operands), quarters(results));
        } else {
            let (keys, mut partial) = (registers.lanes(key), vec![0; 4 * lanes]);
            while let Some(first) = mask.iter().position(|&lane| lane != 0) {
                let chosen = mask.iter_mut().zip(keys);
                let chosen: Vec<u32> =
                    chosen.map(|(lane, &key)| if key == keys[first] { std::mem::take(lane) } else { 0 }).collect();
                serve(keys[first], &chosen, Operands(&operands), quarters(&mut partial));
                for ((result, new), chosen) in results.iter_mut().zip(&partial).zip(chosen.iter().cycle()) {
                    *result = new & chosen | *result & !chosen;
                }
            }
        }
        drop(operands);
        for (&output, result) in node.outputs.iter().zip(results.chunks(lanes)) {
            registers.overwrite(output).copy_from_slice(result);
        }
    }

    /// Calls `serve` with the lanes whose vertex and word are in range, any values to write, and zeroed results.
    fn hosted(&mut self, node: &Node, hosted: HostedVarying, serve: &mut HostService<'_>) {
        let (registers, Scratch { operands, mask, results }) = (&mut self.registers, &mut self.scratch);
        intersect(registers, node.inputs[1], Register::LIVE, mask);
        results.clear();
        results.resize(registers.lane_count(), 0);
        let operands = spread(registers, &node.inputs, operands);
        let (vertex, word, values) = (operands[0], operands[2], operands.get(3).copied().unwrap_or_default());
        for ((lane, &vertex), &word) in mask.iter_mut().zip(vertex).zip(word) {
            *lane &= u32::from((vertex < hosted.vertices) & (word < hosted.words)).wrapping_neg();
        }
        serve(VertexWords { varying: hosted.varying, vertex, word, mask }, values, results);
        drop(operands);
        if let Some(&output) = node.outputs.first() {
            registers.overwrite(output).copy_from_slice(results);
        }
    }
}

fn texture(
    unit: &TextureUnit<'_>,
    form: TextureForm,
    mask: &[u32],
    mut operands: Operands<'_, '_>,
    out: ResultLanes<'_>,
) {
    let TextureForm { op, shape, axes, legacy_shadow, .. } = form;
    let (coordinates, reference) = (operands.take(form.coordinates), operands.take_if(form.reference));
    let level = match form.level {
        LevelOperands::None => Level::Base,
        LevelOperands::Implicit => Level::Implicit { bias: None },
        LevelOperands::Bias => Level::Implicit { bias: Some(operands.take_if(true)) },
        LevelOperands::Explicit => Level::Explicit(operands.take_if(true)),
        LevelOperands::Integer => Level::Integer(operands.take_if(true)),
        LevelOperands::Gradients => Level::Gradients { x: operands.take(axes), y: operands.take(axes) },
    };
    let sample = operands.take_if(form.sample);
    let offsets: SmallVec<[_; 4]> = (0..form.offsets).map(|_| operands.take(axes)).collect();
    let (offsets, component) = (offsets.as_slice(), form.component.into());
    let request =
        TextureRequest { op, shape, coordinates, reference, level, sample, offsets, component, legacy_shadow, mask };
    unit.run(&request, out);
}

fn image(unit: &ImageUnit<'_>, form: ImageForm, mask: &[u32], mut operands: Operands<'_, '_>, out: ResultLanes<'_>) {
    let (shape, coordinates) = (form.shape, operands.take(form.coordinates));
    let sample = operands.take_if(shape.dimension == Dimension::Multisample);
    let (request, data) = (ImageRequest { shape, coordinates, sample, mask }, operands.0.len());
    match form.action {
        ImageAction::Load => unit.load(&request, out),
        ImageAction::Store => unit.store(&request, operands.take(data)),
        ImageAction::Atomic(op) => {
            out[0].fill(0);
            unit.atomic(&request, op, [operands.0[0], operands.0[data - 1]], out[0]);
        }
        ImageAction::Size => out.into_iter().zip(unit.size(shape)).for_each(|(lanes, size)| lanes.fill(size)),
        ImageAction::Samples => out[0].fill(unit.samples()),
    }
}
