//! The stencil and depth tests (GL 4.6 §17.3.3, §17.3.4).

use crate::exec::format::{Encoding, Field};
use crate::exec::image::{ImageView, PlainQuads, QuadPlace, Quads};
use crate::exec::raster::Draw;
use crate::exec::raster::quad::{Pair, Points, Quad, Queue, Samples, Texels};
use crate::exec::raster::vector::Vector;
use crate::exec::raster::window_primitive::{DEPTH, WindowPrimitive};
use crate::exec::state::{StencilFace, StencilOperation, VIEWPORTS};
use crate::exec::texture::Comparison;

/// One field of the elements of an image.
struct Buffer<'a> {
    quads: Quads<'a>,
    word: usize,
    shift: u32,
    /// In place.
    mask: u32,
}

impl<'a> Buffer<'a> {
    fn new(view: &'a ImageView, field: Field) -> Self {
        let (word, shift) = (usize::from(field.offset / 32), u32::from(field.offset % 32));
        Self { quads: Quads::new(view), word, shift, mask: u32::MAX >> (32 - field.bits) << shift }
    }

    /// The words, and the field of each.
    #[inline(always)]
    fn load<V: Vector>(&self, texels: &Texels<'_>) -> (V, V) {
        let words = texels.load::<V>(self.word);
        (words, (words & V::splat(self.mask)).shift_right(self.shift))
    }

    /// Replaces the bits of `changed` in the field.
    #[inline(always)]
    fn store<V: Vector>(&self, texels: &Texels<'_>, words: V, changed: V, field: V) {
        let changed = changed.shift_left(self.shift) & V::splat(self.mask);
        texels.store(self.word, changed.select(field.shift_left(self.shift), words));
    }
}

struct Depth<'a> {
    buffer: Buffer<'a>,
    /// One more than the largest code, unless depths are floats.
    codes: Option<f32>,
    comparison: Comparison,
    writes: bool,
}

pub struct Tests<'a> {
    depth: Option<Depth<'a>>,
    stencil: Option<(Buffer<'a>, [StencilFace; 2])>,
    /// What a depth is clamped to, by viewport.
    pub ranges: [[f32; 2]; VIEWPORTS],
    samples: u32,
    /// Where each sample's depth is taken. One may stand for all.
    positions: &'static [[f32; 2]],
}

impl<'a> Tests<'a> {
    pub fn new(draw: &Draw<'a>) -> Self {
        let state = draw.state;
        let depth = draw.targets.depth.filter(|_| state.depth.test).map(|view| {
            let field = view.format().layout().fields[0];
            let codes = (field.encoding != Encoding::Float).then(|| (1u32 << field.bits) as f32);
            Depth {
                buffer: Buffer::new(view, field),
                codes,
                comparison: state.depth.comparison,
                writes: state.depth.write,
            }
        });
        let stencil = draw.targets.stencil.filter(|_| state.stencil.test);
        let ranges = state.viewports.map(|viewport| {
            let [near, far] = viewport.depth_range.map(|depth| depth.clamp(0.0, 1.0) as f32);
            if state.clipping.depth_clamp { [near.min(far), near.max(far)] } else { [0.0, 1.0] }
        });
        Self {
            depth,
            stencil: stencil.map(|view| (Buffer::new(view, view.format().layout().fields[1]), state.stencil.faces)),
            ranges,
            samples: draw.targets.samples.max(1),
            positions: draw.sample_positions(),
        }
    }

    pub fn exist(&self) -> bool {
        self.depth.is_some() || self.stencil.is_some()
    }

    /// Whether a fragment that fails now has no effect, and would still fail after the writes of those before it.
    pub fn can_reject_ahead(&self) -> bool {
        self.stencil.is_none() && self.depth.as_ref().is_some_and(|depth| depth.comparison != Comparison::NotEqual)
    }

    /// The tests in their fast form, if they have one.
    pub fn plain(&self) -> Option<DepthOnlyTest<'a>> {
        let depth = self.depth.as_ref().filter(|_| self.stencil.is_none())?;
        let [less, equal, greater] = outcomes(depth.comparison).map(|passes| u32::from(passes).wrapping_neg());
        Some(DepthOnlyTest {
            image: depth.buffer.quads.plain()?,
            shift: depth.buffer.shift,
            codes: depth.codes,
            outcomes: [equal, less ^ equal, greater ^ equal],
            writes: depth.writes,
        })
    }

    /// Tests two quads of one primitive that are apart, and gives the samples that pass. Buffers change only if
    /// `commits`. Depths are the primitive's unless the shader has `written` them.
    #[inline(always)]
    pub fn run<V: Vector>(&self, pair: &Pair<'_>, written: Option<V>, commits: bool) -> [Samples; 2] {
        let range = self.ranges[usize::from(pair.0[0].primitive.source.viewport) % VIEWPORTS];
        let mut passed = [0; 2];
        for sample in 0..self.samples {
            let [x, y] = *self.positions.get(sample as usize).unwrap_or(&[0.5; 2]);
            let depth = match written {
                Some(depth) => depth,
                None => Points::new(
                    &pair.0[0].primitive.planes,
                    [pair.0[0].place, pair.0[1].place],
                    [V::float(x), V::float(y)],
                )
                .value(DEPTH),
            };
            let lanes = self.test_sample(pair, sample, depth.clamp(range), commits).signs();
            passed = [passed[0] | (lanes & 15) << (4 * sample), passed[1] | (lanes >> 4) << (4 * sample)];
        }
        passed
    }

    #[inline(always)]
    fn test_sample<V: Vector>(&self, pair: &Pair<'_>, sample: u32, depth: V, commits: bool) -> V {
        let (places, live) = (pair.places(sample), V::mask(pair.live(sample)));
        let Some((buffer, faces)) = &self.stencil else { return self.test_depth(&places, depth, live, commits) };
        let face = &faces[usize::from(pair.0[0].primitive.source.is_back)];
        let (reference, compared) = (V::splat(face.reference.clamp(0, 255) as u32), V::splat(face.compare_mask & 255));
        let texels = Texels::new(&buffer.quads, places);
        let stored = buffer.load::<V>(&texels).1;
        let admitted = live & compare(face.comparison, reference & compared, stored & compared);
        let passed = self.test_depth(&places, depth, admitted, commits);
        let on_admission =
            passed.select(operate(face.on_pass, stored, reference), operate(face.on_depth_fail, stored, reference));
        let updated = admitted.select(on_admission, operate(face.on_fail, stored, reference));
        // Loaded again, since the depth test may have changed the same words.
        buffer.store(&texels, buffer.load(&texels).0, live & V::splat(face.write_mask), updated);
        passed
    }

    #[inline(always)]
    fn test_depth<V: Vector>(&self, places: &[QuadPlace; 2], depth: V, live: V, commits: bool) -> V {
        let Some(test) = &self.depth else { return live };
        // Floats that are not negative are ordered as their bits are.
        let code = match test.codes {
            Some(codes) => nearest_code(depth, codes),
            None => depth,
        };
        let texels = Texels::new(&test.buffer.quads, *places);
        let (words, stored) = test.buffer.load::<V>(&texels);
        let passed = live & compare(test.comparison, code, stored & V::splat(u32::MAX >> 1));
        if commits && test.writes {
            test.buffer.store(&texels, words, passed, code);
        }
        passed
    }
}

/// A depth test with no stencil test, on a plain image. Depth is in the high bits of each word.
#[derive(Clone, Copy)]
pub struct DepthOnlyTest<'a> {
    image: PlainQuads<'a>,
    shift: u32,
    codes: Option<f32>,
    /// Masks: whether an equal depth passes, and whether a lesser and a greater one do otherwise.
    outcomes: [u32; 3],
    writes: bool,
}

impl DepthOnlyTest<'_> {
    /// Keeps those that pass of the quads from `start` on, which are all `primitive`'s.
    #[inline(always)]
    pub fn keep_passing<'f, V: Vector>(
        self,
        primitive: &'f WindowPrimitive,
        range: [f32; 2],
        queue: &mut Queue<'f>,
        start: usize,
        commits: bool,
    ) {
        let (planes, end, mut len, mut at) = (primitive.planes, queue.len, start, start);
        let [equal, less, greater] = each!(at < 3 => V::splat(self.outcomes[at]));
        while at < end {
            let has_second = at + 1 < end;
            let (first, second) = (queue.get(at), queue.get(at + usize::from(has_second)));
            let places = [first.place, second.place];
            let live = first.live | (second.live << 4 & u32::from(has_second).wrapping_neg());
            let depth = Points::new(&planes, places, [V::float(0.5); 2]).value(DEPTH).clamp(range);
            let code = match self.codes {
                Some(codes) => nearest_code(depth, codes),
                None => depth,
            };
            let rows = self.image.rows(places);
            let words = V::load_rows(rows);
            let stored = words.shift_right(self.shift) & V::splat(u32::MAX >> 1);
            let passed = V::mask(live) & (equal ^ stored.above_int(code) & less ^ code.above_int(stored) & greater);
            if commits && self.writes {
                passed.shift_left(self.shift).select(code.shift_left(self.shift), words).store_rows(rows);
            }
            let lanes = passed.signs();
            queue.put(&mut len, Quad { primitive, place: places[0], live: lanes & 15 });
            queue.put(&mut len, Quad { primitive, place: places[1], live: lanes >> 4 });
            at += 2;
        }
        queue.len = len;
    }
}

/// `depth * (codes - 1)`, rounded exactly as a clear rounds it, though the product has more bits than a float.
#[inline(always)]
fn nearest_code<V: Vector>(depth: V, codes: f32) -> V {
    let scaled = depth * V::float(codes);
    let whole = scaled.truncate();
    let rest = scaled - whole.to_float() - depth;
    whole.sub_int(rest.above(V::float(0.5f32.next_down()))).add_int(V::float(-0.5).above(rest))
}

/// Whether a comparison passes an incoming value that is less than, equal to and greater than the stored one.
#[inline(always)]
pub fn outcomes(comparison: Comparison) -> [bool; 3] {
    use Comparison::*;
    [
        matches!(comparison, Less | LessOrEqual | NotEqual | Always),
        matches!(comparison, Equal | LessOrEqual | GreaterOrEqual | Always),
        matches!(comparison, Greater | GreaterOrEqual | NotEqual | Always),
    ]
}

#[inline(always)]
fn compare<V: Vector>(comparison: Comparison, incoming: V, stored: V) -> V {
    let all = V::splat(u32::MAX);
    match comparison {
        Comparison::Never => V::splat(0),
        Comparison::Less => stored.above_int(incoming),
        Comparison::Equal => incoming.equal_int(stored),
        Comparison::LessOrEqual => incoming.above_int(stored) ^ all,
        Comparison::Greater => incoming.above_int(stored),
        Comparison::NotEqual => incoming.equal_int(stored) ^ all,
        Comparison::GreaterOrEqual => stored.above_int(incoming) ^ all,
        Comparison::Always => all,
    }
}

/// Only the low eight bits of the result count.
#[inline(always)]
fn operate<V: Vector>(operation: StencilOperation, stored: V, reference: V) -> V {
    match operation {
        StencilOperation::Keep => stored,
        StencilOperation::Zero => V::splat(0),
        StencilOperation::Replace => reference,
        StencilOperation::Increment => stored.sub_int(V::splat(255).above_int(stored)),
        StencilOperation::Decrement => stored.add_int(stored.above_int(V::splat(0))),
        StencilOperation::Invert => stored ^ V::splat(255),
        StencilOperation::IncrementWrap => stored.add_int(V::splat(1)),
        StencilOperation::DecrementWrap => stored.sub_int(V::splat(1)),
    }
}
