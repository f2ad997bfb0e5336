//! Gathers from the context what the shaders of a draw or dispatch read and write.

use super::buffers::{Access, UsedBuffers, UsedRange, Views};
use crate::exec::format::Format;
use crate::exec::image::ImageView;
use crate::exec::sample::{ImageUnit, TextureUnit};
use crate::exec::shader::{BufferView, Resources};
use crate::exec::texture::TextureSnapshot;
use crate::gl::buffer::IndexedTarget;
use crate::gl::program::{BlockKind, Executable, check_samplers};
use crate::gl::texture::{Texture, TextureTarget};
use crate::gl::{Context, GlResult, error};
use crate::glsl::Stage;
use crate::glsl::limits::COMBINED_TEXTURE_IMAGE_UNITS;
use crate::glsl::types::{self, Dimension};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// The program that runs each stage.
pub type Stages = [Option<Arc<Executable>>; Stage::ALL.len()];

/// What a texture or image unit gives.
enum Texels<T> {
    None,
    Image(T),
    Buffer(UsedRange, Format),
}

/// Where the things of one stage are in the lists of [`BoundResources`].
#[derive(Clone, Default)]
struct Places {
    words: Range<usize>,
    subroutines: Range<usize>,
    /// Uniform blocks, storage blocks and counter buffers.
    buffers: [Range<usize>; 3],
}

/// The resources of some stages, held but not yet locked. The lists keep their memory from one draw to the next.
#[derive(Default)]
pub struct BoundResources {
    stages: [Places; Stage::ALL.len()],
    words: Vec<u32>,
    buffers: Vec<UsedRange>,
    /// By unit, with the type of the samplers that use it.
    textures: Vec<Option<(types::Texture, Texels<TextureSnapshot>)>>,
    images: Vec<Option<Texels<ImageView>>>,
}

fn target_of(shape: types::Texture) -> TextureTarget {
    match (shape.dimension, shape.arrayed) {
        (Dimension::D1, false) => TextureTarget::D1,
        (Dimension::D1, true) => TextureTarget::D1Array,
        (Dimension::D2, false) => TextureTarget::D2,
        (Dimension::D2, true) => TextureTarget::D2Array,
        (Dimension::D3, _) => TextureTarget::D3,
        (Dimension::Cube, false) => TextureTarget::Cube,
        (Dimension::Cube, true) => TextureTarget::CubeArray,
        (Dimension::Rectangle, _) => TextureTarget::Rectangle,
        (Dimension::Buffer, _) => TextureTarget::Buffer,
        (Dimension::Multisample, false) => TextureTarget::Multisample,
        (Dimension::Multisample, true) => TextureTarget::MultisampleArray,
    }
}

/// The entry for a unit, if there is such a unit.
fn entry<T>(units: &mut Vec<Option<T>>, unit: u32) -> Option<&mut Option<T>> {
    if unit < COMBINED_TEXTURE_IMAGE_UNITS && units.len() <= unit as usize {
        units.resize_with(unit as usize + 1, || None);
    }
    units.get_mut(unit as usize)
}

/// `seen_as` is an image unit's format, which must have the size of the texture's own (GL 4.6 §8.26).
fn buffer_texels<T>(texture: &Texture, seen_as: Option<Format>, used: &mut UsedBuffers) -> GlResult<Texels<T>> {
    let Some(texels) = texture.buffer_texels()? else { return Ok(Texels::None) };
    let (format, access) = seen_as.map_or((texels.format, Access::Read), |format| (format, Access::Write));
    if format.element_bytes() != texels.format.element_bytes() {
        return Ok(Texels::None);
    }
    Ok(Texels::Buffer(used.add(texels.memory, texels.bytes, access), format))
}

fn appended<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) -> Range<usize> {
    let start = list.len();
    list.extend(items);
    start..list.len()
}

impl BoundResources {
    /// Gives the resources of each stage, and lets go of the textures.
    pub fn with_resources<R>(&mut self, views: Views, work: impl FnOnce([Resources; Stage::ALL.len()]) -> R) -> R {
        let buffers: SmallVec<[BufferView; 8]> = self.buffers.iter().map(|range| views.get(range)).collect();
        let textures = self.textures.drain(..).map(|unit| match unit {
            Some((_, Texels::Image(snapshot))) => TextureUnit::new(snapshot),
            Some((_, Texels::Buffer(range, format))) => TextureUnit::buffer(views.get(&range), format),
            _ => TextureUnit::default(),
        });
        let images = self.images.drain(..).map(|unit| match unit {
            Some(Texels::Image(view)) => ImageUnit::new(view),
            Some(Texels::Buffer(range, format)) => ImageUnit::buffer(views.get(&range), format),
            _ => ImageUnit::default(),
        });
        let (textures, images): (Vec<_>, Vec<_>) = (textures.collect(), images.collect());
        work(self.stages.each_ref().map(|places| {
            let [uniform_blocks, storage_blocks, counter_buffers] = places.buffers.clone().map(|range| &buffers[range]);
            let (words, subroutines) = (&self.words[places.words.clone()], &self.words[places.subroutines.clone()]);
            Resources {
                words,
                subroutines,
                uniform_blocks,
                storage_blocks,
                counter_buffers,
                textures: &textures,
                images: &images,
            }
        }))
    }
}

impl Context {
    /// Fails if a buffer is mapped, or if samplers of different types share a unit.
    pub(super) fn gather(
        &mut self,
        stages: &Stages,
        gathered: &mut BoundResources,
        used: &mut UsedBuffers,
    ) -> GlResult {
        gathered.stages = Default::default();
        gathered.words.clear();
        gathered.buffers.clear();
        gathered.textures.clear();
        gathered.images.clear();
        for (stage, executable) in
            Stage::ALL.into_iter().filter_map(|stage| Some((stage, stages[stage as usize].as_ref()?)))
        {
            let is_same =
                |other: &Option<Arc<Executable>>| other.as_ref().is_some_and(|other| Arc::ptr_eq(other, executable));
            let mut places = match stages[..stage as usize].iter().position(is_same) {
                Some(earlier) => Places { subroutines: 0..0, ..gathered.stages[earlier].clone() },
                None => {
                    self.gather_textures(stages, executable, gathered, used)?;
                    self.gather_images(executable, gathered, used)?;
                    self.gather_blocks(executable, gathered, used)?
                }
            };
            if !executable.table().subroutines(stage).locations.is_empty() {
                places.subroutines =
                    appended(&mut gathered.words, self.subroutine_selection(stage)?.indices.iter().copied());
            }
            gathered.stages[stage as usize] = places;
        }
        Ok(())
    }

    fn gather_blocks(
        &mut self,
        executable: &Executable,
        gathered: &mut BoundResources,
        used: &mut UsedBuffers,
    ) -> GlResult<Places> {
        self.note_buffer_use(executable);
        let table = executable.table();
        let words = appended(&mut gathered.words, (0..table.initial_words.len()).map(|word| executable.word(word)));
        if executable.uses().builtin_uniforms {
            self.fill_builtin_uniforms(executable, &mut gathered.words[words.clone()]);
        }
        self.fill_assembly_parameters(executable, &mut gathered.words[words.clone()]);
        let mut add_all = |target, access, count: usize, binding: &dyn Fn(usize) -> u32| {
            let start = gathered.buffers.len();
            for index in 0..count {
                gathered.buffers.push(used.add_binding(self.bound_range(target, binding(index)), access)?);
            }
            GlResult::Ok(start..start + count)
        };
        let block = |kind| move |index| executable.binding(kind, index);
        let counters = &table.counter_buffers;
        let buffers = [
            add_all(IndexedTarget::Uniform, Access::Read, table.uniform_blocks.len(), &block(BlockKind::Uniform))?,
            add_all(
                IndexedTarget::ShaderStorage,
                Access::Write,
                table.storage_blocks.len(),
                &block(BlockKind::Storage),
            )?,
            add_all(IndexedTarget::AtomicCounter, Access::Write, counters.len(), &|index| counters[index].binding)?,
        ];
        Ok(Places { words, subroutines: 0..0, buffers })
    }

    fn gather_textures(
        &self,
        stages: &Stages,
        executable: &Executable,
        gathered: &mut BoundResources,
        used: &mut UsedBuffers,
    ) -> GlResult {
        for &(word, shape) in &executable.uses().samplers {
            let (unit, target) = (executable.word(word), target_of(shape));
            match entry(&mut gathered.textures, unit) {
                Some(Some((other, _))) if *other == shape => {}
                Some(free @ None) => {
                    let texels = match target {
                        TextureTarget::Buffer => buffer_texels(self.textures.bound(unit, target), None, used)?,
                        _ => self.sampled_texture(unit, target).map_or(Texels::None, Texels::Image),
                    };
                    *free = Some((shape, texels));
                }
                _ => check_samplers(stages.iter().flatten().map(|program| &**program))
                    .map_err(|cause| error!(InvalidOperation, "{cause}"))?,
            }
        }
        Ok(())
    }

    fn gather_images(
        &self,
        executable: &Executable,
        gathered: &mut BoundResources,
        used: &mut UsedBuffers,
    ) -> GlResult {
        for unit in executable.uses().images.iter().map(|&word| executable.word(word)) {
            let (Ok(binding), Some(free @ None)) = (self.image_unit(unit), entry(&mut gathered.images, unit)) else {
                continue;
            };
            *free = Some(match &binding.texture {
                Some(texture) if texture.target == TextureTarget::Buffer => {
                    buffer_texels(texture, Some(binding.format), used)?
                }
                _ => binding.view().map_or(Texels::None, Texels::Image),
            });
        }
        Ok(())
    }

    /// Runs `work` with the resources of a compute program.
    pub fn with_compute_resources<R>(
        &mut self,
        executable: &Arc<Executable>,
        work: impl FnOnce(Resources) -> R,
    ) -> GlResult<R> {
        let (mut stages, mut gathered, mut used) =
            (Stages::default(), BoundResources::default(), UsedBuffers::default());
        stages[Stage::Compute as usize] = Some(executable.clone());
        self.gather(&stages, &mut gathered, &mut used)?;
        Ok(used.with_views(|views| gathered.with_resources(views, |all| work(all[Stage::Compute as usize]))))
    }
}
