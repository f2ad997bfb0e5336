//! One thread's part of a draw: it scans primitives, and shades their quads in batches.

use std::marker::PhantomData;
use std::ops::Range;

use smallvec::SmallVec;

use super::color::Alpha;
use super::interpolate::{Interpolator, Scratch};
use super::{MOST_LANES, Stage, Testing, fetch};
use crate::exec::raster::bins::BandPrimitives;
use crate::exec::raster::quad::{EACH_SAMPLE, Pair, Quad, Queue, Samples, pixels_of};
use crate::exec::raster::scan::{self, BLOCK};
use crate::exec::raster::vector::Vector;
use crate::exec::raster::window_primitive::{Bounds, Style, WindowPrimitive};
use crate::exec::raster::{Statistics, Vertices};
use crate::exec::shader::{Fault, Machine};
use crate::exec::state::VIEWPORTS;

pub struct Worker<'a, V> {
    stage: &'a Stage<'a>,
    vertices: Vertices<'a>,
    /// Made for the first batch.
    machine: Option<Machine<'a>>,
    /// The most quads in a batch. One more has lanes, so that a vector can start at any of them.
    batch: usize,
    scratch: Scratch,
    pub statistics: Statistics,
    vector: PhantomData<V>,
}

impl<'a, V: Vector> Worker<'a, V> {
    pub fn new(stage: &'a Stage<'a>, vertices: Vertices<'a>) -> Self {
        let batch = stage.shader.map_or(MOST_LANES, |shader| shader.kernel.batch_lanes()).min(MOST_LANES) / 4 - 1;
        let (scratch, statistics) = Default::default();
        Self { stage, vertices, machine: None, batch, scratch, statistics, vector: PhantomData }
    }

    /// Draws what some primitives have in `rows`, which start at an even one.
    pub fn draw(&mut self, mut primitives: BandPrimitives<'_>, rows: Range<i32>) -> Result<(), Fault> {
        let Some(first) = primitives.next() else { return Ok(()) };
        let mut queue = Queue::new(first);
        let band = Bounds { low: [0, rows.start], high: [i32::MAX, rows.end] };
        V::kernel(
            #[inline(always)]
            || {
                let mut next = Some(first);
                while let Some(primitive) = next {
                    next = primitives.next();
                    self.add(primitive, primitive.bounds.intersection(band), &mut queue)?;
                }
                Ok::<(), Fault>(())
            },
        )?;
        self.drain(&mut queue, 1)
    }

    #[inline(always)]
    fn add<'f>(&mut self, primitive: &'f WindowPrimitive, bounds: Bounds, queue: &mut Queue<'f>) -> Result<(), Fault> {
        let stage = self.stage;
        let mut bottom = bounds.low[1] & !1;
        while bottom < bounds.high[1] {
            let mut left = bounds.low[0] & !1;
            while left < bounds.high[0] {
                let block = Bounds { low: [left, bottom], high: [left + BLOCK[0], bottom + BLOCK[1]] };
                let (block, start) = (block.intersection(bounds), queue.len);
                if stage.draw.is_multisample() {
                    scan::samples::<V>(primitive, block, stage.draw.targets.samples, queue);
                } else {
                    scan::centres::<V>(primitive, block, stage.each_sample, queue);
                }
                if primitive.style == Style::Stippled || stage.allowed != Samples::MAX {
                    self.mask(queue, start);
                }
                match stage.plain_test {
                    _ if stage.testing == Testing::Late => {}
                    Some(test) => {
                        let range = stage.tests.ranges[usize::from(primitive.source.viewport) % VIEWPORTS];
                        test.keep_passing::<V>(primitive, range, queue, start, stage.testing == Testing::Early);
                    }
                    None if stage.tests.exist() => V::kernel(
                        #[inline(always)]
                        || self.test_early(queue, start),
                    ),
                    None => {}
                }
                if queue.len >= self.batch {
                    self.drain(queue, self.batch)?;
                }
                left += BLOCK[0];
            }
            bottom += BLOCK[1];
        }
        Ok(())
    }

    /// Applies the polygon stipple and the fixed sample masks to the quads from `start` on.
    #[inline(never)]
    fn mask(&self, queue: &mut Queue<'_>, start: usize) {
        let mut len = start;
        for at in start..queue.len {
            let mut quad = queue.quads()[at];
            if let (Style::Stippled, Some(pattern)) =
                (quad.primitive.style, &self.stage.draw.compatibility.polygon_stipple)
            {
                let is_drawn = |[x, y]: [i32; 2]| pattern[y as usize % 32] >> (31 - x % 32) & 1 != 0;
                quad.live &= (0..4).filter(|&at| is_drawn(quad.pixel(at))).map(|at| EACH_SAMPLE << at).sum::<Samples>();
            }
            quad.live &= self.stage.allowed;
            queue.put(&mut len, quad);
        }
        queue.len = len;
    }

    /// Keeps those that pass of the quads from `start` on, which have one primitive.
    #[inline(always)]
    fn test_early(&self, queue: &mut Queue<'_>, start: usize) {
        let (commits, mut len, mut at) = (self.stage.testing == Testing::Early, start, start);
        while at < queue.len {
            let (pair, _) = Pair::take(queue.quads(), at, |_, _| true);
            let passed = self.stage.tests.run::<V>(&pair, None, commits);
            queue.put(&mut len, Quad { live: passed[0], ..pair.0[0] });
            queue.put(&mut len, Quad { live: passed[1], ..pair.0[1] });
            at += 2;
        }
        queue.len = len;
    }

    /// Finishes batches for as long as the queue has `least` quads.
    #[inline(never)]
    fn drain(&mut self, queue: &mut Queue<'_>, least: usize) -> Result<(), Fault> {
        let (stage, samples) = (self.stage, self.stage.draw.targets.samples);
        let (size, mut done) = (if stage.per_sample { (self.batch / samples as usize).max(1) } else { self.batch }, 0);
        while queue.len - done >= least {
            let mut count = size.min(queue.len - done);
            if stage.fetch.is_some() {
                count = fetch::independent(&queue.quads()[done..][..count]);
            }
            let quads = &mut queue.quads()[done..][..count];
            if stage.per_sample {
                let mut split: SmallVec<[_; MOST_LANES / 4]> =
                    quads.iter().flat_map(|quad| by_sample(*quad, samples)).collect();
                split.chunks_mut(self.batch).try_for_each(|quads| self.finish(quads))?;
            } else {
                self.finish(quads)?;
            }
            done += count;
        }
        queue.remove_first(done);
        Ok(())
    }

    fn finish(&mut self, quads: &mut [Quad<'_>]) -> Result<(), Fault> {
        let stage = self.stage;
        if stage.testing == Testing::Early {
            self.statistics.samples_passed += count::<V>(quads);
        }
        let Some(shader) = stage.shader else { return Ok(()) };
        let machine = match &mut self.machine {
            Some(machine) => machine,
            none => none.insert(Machine::new(shader.kernel, shader.resources, 4 * self.batch + 4)?),
        };
        let covered = stage.antialiases.then(|| antialias(quads));
        self.statistics.fragment_invocations += shade::<V>(stage, self.vertices, quads, machine, &mut self.scratch)?;
        if stage.coverage.can_shrink() {
            stage.coverage.apply(quads, machine, covered.as_deref());
        }
        if stage.testing != Testing::Early {
            if stage.tests.exist() {
                test_late::<V>(stage, quads, machine);
            }
            self.statistics.samples_passed += count::<V>(quads);
        }
        let alpha = if stage.coverage.alpha_to_one {
            Alpha::One
        } else {
            covered.as_deref().map_or(Alpha::Kept, Alpha::Scaled)
        };
        stage.targets.iter().for_each(|target| target.write::<V>(quads, machine, alpha));
        Ok(())
    }
}

/// The samples that live.
fn count<V: Vector>(quads: &[Quad<'_>]) -> u64 {
    V::kernel(
        #[inline(always)]
        || {
            let mut total = 0;
            for quad in quads {
                total += quad.live.count_ones();
            }
            total.into()
        },
    )
}

/// A quad for each sample that lives.
fn by_sample(quad: Quad<'_>, samples: u32) -> impl Iterator<Item = Quad<'_>> {
    (0..samples).map(move |sample| Quad { live: quad.live & 15 << (4 * sample), ..quad }).filter(|quad| quad.live != 0)
}

/// How much of each lane's pixel is covered. Those that a round point misses stop living.
fn antialias(quads: &mut [Quad<'_>]) -> Vec<u32> {
    let lanes = 0..4 * quads.len();
    let part = |lane: usize| {
        let quad = &mut quads[lane / 4];
        let part = quad.primitive.covered_part(quad.pixel(lane % 4));
        if part == 0.0 {
            quad.live &= !(EACH_SAMPLE << (lane % 4));
        }
        part.to_bits()
    };
    lanes.map(part).chain([0; 4]).collect()
}

/// Runs the shader, takes what it discards from the quads, and counts its invocations.
fn shade<V: Vector>(
    stage: &Stage<'_>,
    vertices: Vertices<'_>,
    quads: &mut [Quad<'_>],
    machine: &mut Machine<'_>,
    scratch: &mut Scratch,
) -> Result<u64, Fault> {
    machine.begin(4 * quads.len() + 4);
    let mut interpolator = Interpolator::<V>::new(stage, vertices, quads, scratch);
    let mut invocations = 0;
    V::kernel(
        #[inline(always)]
        || {
            let live = machine.live_mut();
            let pixels = |at: usize| quads.get(at).map_or(0, |quad| pixels_of(quad.live));
            for at in 0..live.len() / 8 {
                let lanes = pixels(2 * at) | pixels(2 * at + 1) << 4;
                invocations += lanes.count_ones();
                V::mask(lanes).store(live, 8 * at);
            }
            for &(input, slot) in &stage.inputs {
                interpolator.evaluate(input, machine.lanes_mut(slot));
            }
        },
    );
    if let Some(fetch) = &stage.fetch {
        fetch.load::<V>(quads, machine);
    }
    machine.run(&mut interpolator)?;
    if stage.facts.discards {
        let live = machine.live().as_chunks::<4>().0;
        for (at, quad) in quads.iter_mut().enumerate() {
            let [a, b, c, d] = each!(pixel < 4 => live[at][pixel] & EACH_SAMPLE << pixel);
            quad.live &= a | b | c | d;
        }
    }
    Ok(invocations.into())
}

fn test_late<V: Vector>(stage: &Stage<'_>, quads: &mut [Quad<'_>], machine: &Machine<'_>) {
    let depths = stage.written_depth.map(|slot| machine.lanes(slot));
    V::kernel(
        #[inline(always)]
        || {
            let mut at = 0;
            while at < quads.len() {
                let (pair, count) = Pair::take(quads, at, |a, b| a.has_primitive_of(b) & a.is_apart_from(b));
                let written = depths.is_some().then_some(V::load(depths.unwrap_or(machine.live()), 4 * at));
                let passed = stage.tests.run(&pair, written, true);
                quads[at + count - 1].live = passed[1];
                quads[at].live = passed[0];
                at += count;
            }
        },
    );
}
