//! The texture functions of a complete texture (GLSL 4.60 §8.9).

use super::chunk::{CHUNK, Floats, Words, each, part};
use super::fast::FastPath;
use super::filter::{LaneRequest, Reader, Reducer};
use super::lookup::{AnisotropyLine, Levels, Lookup, axes};
use super::{Level, ResultLanes, TextureRequest, active, contains, for_active, one, position, reported_size, swizzled};
use crate::exec::format::Swizzle;
use crate::exec::format::srgb_to_linear;
use crate::exec::texture::{Reduction, TextureSnapshot};
use crate::glsl::builtins::TextureOp;
use crate::glsl::types::Dimension;

pub struct Sampler {
    texture: TextureSnapshot,
    pub(super) fast: Option<FastPath>,
}

impl TextureRequest<'_> {
    fn offset(&self, which: usize, lane: usize) -> [i32; 3] {
        self.offsets.get(which).map_or([0; 3], |axes| axes.map(|lanes| lanes.get(lane).copied().unwrap_or(0)))
    }

    /// Of a fetch or a size query. A negative one becomes too large.
    fn integer_level(&self, lane: usize) -> usize {
        if let Level::Integer(levels) = self.level { levels[lane] as usize } else { 0 }
    }
}

#[inline(always)]
fn put(lanes: &mut [u32], start: usize, words: &Words) {
    if let Some(chunk) = lanes.get_mut(start..start + CHUNK) {
        chunk.copy_from_slice(words);
    }
}

impl Sampler {
    pub fn new(texture: TextureSnapshot) -> Self {
        Self { fast: FastPath::choose(&texture), texture }
    }

    pub fn run(&self, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
        let levels = &self.texture.levels;
        match request.op {
            TextureOp::Sample => self.sample(request, out),
            TextureOp::Fetch => self.fetch(request, out),
            TextureOp::Gather => self.gather(request, out),
            TextureOp::QueryLod => self.query_lod(request, out),
            TextureOp::Levels => out[0].fill(levels.len() as u32),
            TextureOp::Samples => out[0].fill(levels[0].samples()),
            TextureOp::Size => for_active(request.mask, out, |lane| {
                let level = levels.get(request.integer_level(lane));
                let [x, y, z] = level.map_or([0; 3], |level| reported_size(level.extent(), request.shape));
                [x, y, z, 0]
            }),
        }
    }

    fn compares(&self, request: &TextureRequest<'_>) -> bool {
        request.shape.shadow && self.texture.sampler.compares && self.texture.levels[0].format().base().has_depth()
    }

    fn swizzle(&self, request: &TextureRequest<'_>) -> [Swizzle; 4] {
        // The depth mode `ALPHA` would leave nothing in a scalar result.
        let is_scalar = request.shape.shadow && !request.legacy_shadow;
        match self.texture.swizzle {
            [Swizzle::Zero, Swizzle::Zero, Swizzle::Zero, Swizzle::Red] if is_scalar => [Swizzle::Red; 4],
            swizzle => swizzle,
        }
    }

    fn probe(&self, request: &TextureRequest<'_>, lookup: &Lookup, lane: usize, offset: [i32; 3]) -> LaneRequest {
        let reference = self.compares(request).then_some(lookup.reference[lane]);
        let point = std::array::from_fn(|axis| lookup.point[axis][lane]);
        LaneRequest { point, layer: lookup.layer[lane], offset, reference }
    }

    fn fetch(&self, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
        let (shape, mut reader) = (request.shape, Reader::new(&self.texture, request.shape));
        for_active(request.mask, out, |lane| {
            let (level, offset) = (request.integer_level(lane), request.offset(0, lane));
            let shift = |axis: usize| if axis < axes(shape) { offset[axis] } else { 0 };
            let coordinate = |axis: usize| request.coordinates[axis][lane].wrapping_add_signed(shift(axis));
            let at = position(shape, coordinate, request.sample.get(lane));
            match self.texture.levels.get(level) {
                Some(view) if contains(view.extent(), view.samples(), at) => {
                    let mut texel = reader.texel(level, at);
                    if self.texture.skips_srgb {
                        texel.0[..3]
                            .iter_mut()
                            .for_each(|bits| *bits = srgb_to_linear(f32::from_bits(*bits)).to_bits());
                    }
                    swizzled(texel, self.texture.swizzle, shape)
                }
                _ => [0; 4],
            }
        });
    }

    fn gather(&self, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
        let (swizzle, mut reader) = (self.swizzle(request), Reader::new(&self.texture, request.shape));
        for start in (0..request.mask.len()).step_by(CHUNK) {
            let lookup = Lookup::new(request, start, &self.texture, false);
            for lane in active(&request.mask[start..start + CHUNK]) {
                for (component, lanes) in out.iter_mut().enumerate() {
                    // With four offsets, each gives the lower left texel of its own footprint.
                    let (which, corner) = if request.offsets.len() == 4 { (component, 3) } else { (0, component) };
                    let probe = self.probe(request, &lookup, lane, request.offset(which, start + lane));
                    let texel = swizzled(reader.gather(&probe, corner), swizzle, request.shape);
                    lanes[start + lane] = texel[request.component as usize & 3];
                }
            }
        }
    }

    fn query_lod(&self, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
        for start in (0..request.mask.len()).step_by(CHUNK) {
            let lod = Lookup::new(request, start, &self.texture, true).lod;
            put(out[0], start, &Levels::new(&lod, &self.texture).level.map(f32::to_bits));
            put(out[1], start, &lod.map(f32::to_bits));
        }
    }

    fn sample(&self, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
        #[cfg(target_arch = "x86_64")]
        if crate::exec::cpu::Avx2::detect().is_some() {
            #[target_feature(enable = "avx2")]
            fn with_avx2(sampler: &Sampler, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
                sampler.sample_portably(request, out);
            }
            // SAFETY: `detect` has just found AVX2.
            return unsafe { with_avx2(self, request, out) };
        }
        self.sample_portably(request, out);
    }

    #[inline(always)]
    pub(super) fn sample_portably(&self, request: &TextureRequest<'_>, out: &mut ResultLanes<'_>) {
        let (state, swizzle) = (&self.texture.sampler, self.swizzle(request));
        let needs_lod = state.mipmap.is_some() || state.minify != state.magnify;
        let is_flat = match request.shape.dimension {
            Dimension::D1 | Dimension::D2 => true,
            dimension => dimension == Dimension::Cube && !state.seamless_cube,
        };
        let fast = self.fast.as_ref().filter(|_| is_flat && request.offsets.is_empty());
        for start in (0..request.mask.len()).step_by(CHUNK) {
            if part::<_, u32>(request.mask, start) == [0u32; CHUNK] {
                continue;
            }
            let mut lookup = Lookup::new(request, start, &self.texture, needs_lod);
            let levels = Levels::new(&lookup.lod, &self.texture);
            let texels = match lookup.anisotropy.take() {
                None => self.filter(fast, request, start, &lookup, &levels),
                Some(anisotropy) => self.filter_anisotropically(fast, request, start, (lookup, anisotropy), &levels),
            };
            let constants = [[0; CHUNK], [one(request.shape); CHUNK]];
            for (lanes, source) in out.iter_mut().zip(swizzle) {
                let source = source as usize;
                put(
                    lanes,
                    start,
                    if source < 4 { bytemuck::cast_ref(&texels[source]) } else { &constants[source - 4] },
                );
            }
        }
    }

    #[inline(always)]
    fn filter(
        &self,
        fast: Option<&FastPath>,
        request: &TextureRequest<'_>,
        start: usize,
        lookup: &Lookup,
        levels: &Levels,
    ) -> [Floats; 4] {
        match fast {
            Some(fast) => {
                fast.filter(&self.texture, (lookup, levels), self.compares(request), &part(request.mask, start))
            }
            None => self.filter_each_lane(request, start, lookup, levels),
        }
    }

    #[inline(never)]
    fn filter_each_lane(
        &self,
        request: &TextureRequest<'_>,
        start: usize,
        lookup: &Lookup,
        levels: &Levels,
    ) -> [Floats; 4] {
        let (mut texels, mut reader) = ([[0; CHUNK]; 4], Reader::new(&self.texture, request.shape));
        for lane in active(&request.mask[start..start + CHUNK]) {
            let probe = self.probe(request, lookup, lane, request.offset(0, start + lane));
            let texel = reader.filter(levels.level[lane], &probe, levels.is_linear[lane]);
            texels.iter_mut().zip(texel.0).for_each(|(lanes, value)| lanes[lane] = value);
        }
        bytemuck::cast(texels)
    }

    /// The mean, or the extreme, of evenly spaced samples along each pixel's footprint.
    #[inline(never)]
    fn filter_anisotropically(
        &self,
        fast: Option<&FastPath>,
        request: &TextureRequest<'_>,
        start: usize,
        (mut lookup, AnisotropyLine { samples, length }): (Lookup, AnisotropyLine),
        levels: &Levels,
    ) -> [Floats; 4] {
        let (center, mut sum) = (lookup.point, [[0f32; CHUNK]; 4]);
        let reducer = Reducer(self.texture.sampler.reduction, request.shape.scalar);
        let most = active(&request.mask[start..start + CHUNK]).map(|lane| samples[lane] as u32).max().unwrap_or(1);
        for step in (1..=most).map(|step| step as f32) {
            for axis in 0..2 {
                let along = |lane: usize| step / (samples[lane] + 1.0) - 0.5;
                lookup.point[axis] = each(|lane| center[axis][lane] + along(lane) * length[axis][lane]);
            }
            for (sum, texels) in sum.iter_mut().zip(self.filter(fast, request, start, &lookup, levels)) {
                let extreme =
                    |lane: usize| f32::from_bits(reducer.extreme(sum[lane].to_bits(), texels[lane].to_bits()));
                *sum = match reducer.0 {
                    Reduction::WeightedAverage => {
                        each(|lane| sum[lane] + if step <= samples[lane] { texels[lane] / samples[lane] } else { 0.0 })
                    }
                    _ if step == 1.0 => texels,
                    _ => each(|lane| if step <= samples[lane] { extreme(lane) } else { sum[lane] }),
                };
            }
        }
        sum
    }
}
