//! From shaded vertices to pixels: clipping, rasterization, the fragment stage and the writes (GL 4.6 §13.7 to §17).
//!
//! [`setup`] takes primitives to [window coordinates](window_primitive), and [`bins`] sorts them into bands of rows. A
//! thread takes a band, [scans](scan) its primitives into [quads](quad), tests their depth, and gathers the survivors
//! of any number of primitives into a batch for the [`fragment`] stage. No value depends on how the work was cut up, so
//! neither do pixels.

/// An array of `$value` for each index, as straight code. A closure or an iterator that the compiler left out of line
/// would force vectors through memory, and lose AVX2.
macro_rules! each {
    ($at:ident < 2 => $value:expr) => { each!($at in [0, 1] => $value) };
    ($at:ident < 3 => $value:expr) => { each!($at in [0, 1, 2] => $value) };
    ($at:ident < 4 => $value:expr) => { each!($at in [0, 1, 2, 3] => $value) };
    ($at:ident < 8 => $value:expr) => { each!($at in [0, 1, 2, 3, 4, 5, 6, 7] => $value) };
    ($at:ident in [$($index:literal),*] => $value:expr) => { [$({ let $at: usize = $index; $value }),*] };
}

mod bins;
mod fragment;
mod input;
mod linkage;
mod quad;
mod scan;
mod setup;
mod vector;
mod window_primitive;

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use self::bins::{BandPrimitives, Bands, Bin};
use self::fragment::{Stage, Worker};
pub use self::input::{Compatibility, Draw, FragmentShader, Primitive, Shape, Statistics, Targets, Vertices};
pub use self::linkage::Linkage;
use self::setup::Setup;
use self::vector::{Vector, VectorWork};
pub use self::window_primitive::SUBPIXEL_BITS;
use crate::exec::allocation::OutOfMemory;
use crate::exec::pool;
use crate::exec::shader::Fault;
use crate::exec::state::PolygonMode;

/// The primitives of one bin.
const BIN_PRIMITIVES: usize = 512;
/// The bins that are set up before any is drawn. More would not stay in the caches.
const BINS: usize = 32;
/// A stippled line becomes a primitive for each dash. Once there are this many, they are drawn.
const MOST_DASHES: usize = 1 << 12;
/// Primitives whose bounds hold fewer pixels than this are not worth sorting, and more are surely worth sharing.
const SHARED_AREAS: [u64; 2] = [1 << 12, 1 << 18];
/// Less work than this is done before another thread could wake and help.
const SHARED_TIME: Duration = Duration::from_micros(200);

/// Draws the primitives of one draw call, which may come in several batches.
pub struct Rasterizer<'a> {
    draw: Draw<'a>,
    setup: Setup<'a>,
    stage: Stage<'a>,
    /// The fragments of a stippled line so far.
    stipple: u32,
    statistics: Statistics,
}

impl<'a> Rasterizer<'a> {
    /// The caller deals with `GL_RASTERIZER_DISCARD`.
    pub fn new(draw: Draw<'a>) -> Self {
        Self { draw, setup: Setup::new(draw), stage: Stage::new(draw), stipple: 0, statistics: Statistics::default() }
    }

    /// Draws a batch, in order, before it returns. Threads share the work within a batch, so larger ones are faster:
    /// tens of thousands of primitives suit it.
    pub fn draw(&mut self, vertices: Vertices<'_>, shape: Shape, primitives: &[Primitive]) -> Result<(), Fault> {
        struct Work<'w, 'a>(&'w mut Rasterizer<'a>, Vertices<'w>, Shape, &'w [Primitive]);
        impl VectorWork for Work<'_, '_> {
            type Output = Result<(), Fault>;

            fn run<V: Vector>(self) -> Self::Output {
                let Self(rasterizer, vertices, shape, primitives) = self;
                rasterizer.draw_with::<V>(vertices, shape, primitives)
            }
        }
        vector::run(Work(self, vertices, shape, primitives))
    }

    fn draw_with<V: Vector>(
        &mut self,
        vertices: Vertices<'_>,
        shape: Shape,
        primitives: &[Primitive],
    ) -> Result<(), Fault> {
        self.statistics.clipping_inputs += primitives.len() as u64;
        let is_alone = pool::threads() == 1 || self.stage.is_ordered();
        let bands = (!is_alone).then(|| Bands::new(self.draw.targets.extent.height, pool::threads()));
        let has_lines = match shape {
            Shape::Triangle => self.draw.state.raster.polygon.modes.contains(&PolygonMode::Line),
            _ => matches!(shape, Shape::Line),
        };
        if has_lines && self.draw.compatibility.line_stipple.is_some() {
            return self.draw_stippled::<V>(vertices, shape, primitives, bands);
        }
        let mut bins = Vec::new();
        for run in primitives.chunks(if is_alone { BIN_PRIMITIVES } else { BIN_PRIMITIVES * BINS }) {
            bins.resize_with(run.len().div_ceil(BIN_PRIMITIVES), Bin::default);
            self.statistics.clipping_outputs += self.set_up::<V>(vertices, shape, run, bands, &mut bins)?;
            self.statistics += self.fill::<V>(vertices, &bins, bands)?;
        }
        Ok(())
    }

    /// Sets lines up one at a time, since the pattern runs on from each to the next.
    fn draw_stippled<V: Vector>(
        &mut self,
        vertices: Vertices<'_>,
        shape: Shape,
        primitives: &[Primitive],
        bands: Option<Bands>,
    ) -> Result<(), Fault> {
        let (mut bin, mut rest) = (Bin::default(), primitives.chunks(1));
        while let Some(one) = rest.next() {
            self.statistics.clipping_outputs +=
                self.setup.run::<V>(vertices, shape, one, &mut self.stipple, &mut bin.primitives)?;
            if bin.primitives.len() >= MOST_DASHES || rest.len() == 0 {
                bands.map_or(Ok(()), |bands| bin.sort(bands))?;
                self.statistics += self.fill::<V>(vertices, std::slice::from_ref(&bin), bands)?;
                bin.primitives.clear();
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Statistics {
        self.statistics
    }

    /// Fills the bins, and says how many primitives were not clipped away.
    fn set_up<V: Vector>(
        &self,
        vertices: Vertices<'_>,
        shape: Shape,
        run: &[Primitive],
        bands: Option<Bands>,
        bins: &mut [Bin],
    ) -> Result<u64, OutOfMemory> {
        let (unclipped, has_failed) = (AtomicU64::new(0), AtomicBool::new(false));
        let fill_bin = |(bin, primitives): (&mut Bin, &[Primitive])| {
            bin.primitives.clear();
            let count = self.setup.run::<V>(vertices, shape, primitives, &mut 0, &mut bin.primitives);
            match count.and_then(|count| bands.map_or(Ok(()), |bands| bin.sort(bands)).map(|()| count)) {
                Ok(count) => _ = unclipped.fetch_add(count, Relaxed),
                Err(OutOfMemory) => has_failed.store(true, Relaxed),
            }
        };
        let jobs = bins.iter_mut().zip(run.chunks(BIN_PRIMITIVES));
        if jobs.len() <= 2 {
            jobs.for_each(fill_bin);
        } else {
            pool::for_each(jobs, fill_bin);
        }
        if has_failed.into_inner() { Err(OutOfMemory) } else { Ok(unclipped.into_inner()) }
    }

    fn fill<V: Vector>(&self, vertices: Vertices<'_>, bins: &[Bin], bands: Option<Bands>) -> Result<Statistics, Fault> {
        let mut worker = Worker::<V>::new(&self.stage, vertices);
        let mut area = 0;
        let mut primitives = bins.iter().flat_map(|bin| &bin.primitives);
        let is_large = bins.len() > 2
            || primitives.any(|primitive| {
                area += primitive.bounds.area();
                area > SHARED_AREAS[1]
            });
        let Some(bands) = bands.filter(|_| is_large || area > SHARED_AREAS[0]) else {
            worker.draw(BandPrimitives::all(bins), 0..i32::MAX)?;
            return Ok(worker.statistics);
        };

        // What a draw of middling size costs depends on its shader, so it starts here and is timed.
        let (start, mut left) = (Instant::now(), 0..bands.count);
        let is_slow = |left: usize| start.elapsed() * left as u32 > SHARED_TIME * (bands.count - left).max(2) as u32;
        while !is_large && !is_slow(left.len()) {
            let Some(band) = left.next() else { return Ok(worker.statistics) };
            worker.draw(BandPrimitives::new(bins, band), bands.rows(band))?;
        }
        let outcome = Mutex::new(Ok(worker.statistics));
        drop(worker);
        pool::share(left, |jobs| {
            let mut worker = Worker::<V>::new(&self.stage, vertices);
            let mut jobs = jobs.take_while(|_| outcome.lock().is_ok());
            let result = jobs.try_for_each(|band| worker.draw(BandPrimitives::new(bins, band), bands.rows(band)));
            match (&mut *outcome.lock(), result) {
                (Ok(total), Ok(())) => *total += worker.statistics,
                (outcome, Err(fault)) => *outcome = Err(fault),
                (Err(_), Ok(())) => {}
            }
        });
        outcome.into_inner()
    }
}
