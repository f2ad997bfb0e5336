//! Which programs run a draw, and what is derived once from each set of them.

use super::resources::Stages;
use crate::exec::raster::Linkage;
use crate::exec::vertex::Plan;
use crate::gl::program::Executable;
use crate::gl::{Context, GlResult, Profile};
use crate::glsl::Stage;
use rustc_hash::FxHashMap;
use std::sync::{Arc, Weak};

pub struct Setup {
    pub plan: Plan,
    pub linkage: Linkage,
}

/// The addresses of the programs of each stage, and whether a pipeline object brought them together.
type Key = ([usize; Stage::ALL.len()], bool);

struct Entry {
    /// These keep the addresses from being used again.
    programs: Vec<Weak<Executable>>,
    /// `None` if there is no vertex shader.
    setup: Option<Arc<Setup>>,
}

#[derive(Default)]
pub struct Setups {
    entries: FxHashMap<Key, Entry>,
    /// How many were left when those of deleted programs were last removed.
    kept: usize,
}

/// The last stage before the rasterizer.
pub(super) fn last_stage(stages: &Stages) -> Option<(Stage, &Arc<Executable>)> {
    let candidates = [Stage::Geometry, Stage::TessEvaluation, Stage::Vertex];
    candidates.into_iter().find_map(|stage| Some((stage, stages[stage as usize].as_ref()?)))
}

impl Setup {
    fn new(stages: &Stages) -> Option<Self> {
        let programs = std::array::from_fn(|index| {
            let executable = stages[index].as_ref()?;
            Some((&executable.program, executable.kernel(Stage::ALL[index])?))
        });
        let (plan, (stage, last)) = (Plan::new(programs)?, last_stage(stages)?);
        let fragment = stages[Stage::Fragment as usize].as_ref().and_then(|it| it.program.stage(Stage::Fragment));
        let linkage = Linkage::new(&last.program.stage(stage)?.outputs, &|output| plan.offset(output), fragment);
        Some(Self { plan, linkage })
    }
}

impl Setups {
    fn insert(&mut self, key: Key, stages: &Stages) -> Option<Arc<Setup>> {
        if self.entries.len() > 2 * self.kept + 16 {
            self.entries.retain(|_, entry| entry.programs.iter().all(|program| program.strong_count() > 0));
            self.kept = self.entries.len();
        }
        let (programs, setup) =
            (stages.iter().flatten().map(Arc::downgrade).collect(), Setup::new(stages).map(Arc::new));
        self.entries.insert(key, Entry { programs, setup: setup.clone() });
        setup
    }
}

impl Context {
    /// The application's programs for the stages of a draw.
    pub(super) fn graphics_stages(&mut self) -> Stages {
        Stage::ALL.map(|stage| {
            let program = (stage != Stage::Compute).then(|| self.programs.stage_program(stage))??;
            Some(program.executable().clone())
        })
    }

    /// Adds the stages that the fixed functions stand in for, and checks a pipeline object the first time it is seen
    /// with these programs. `None` if nothing processes vertices, which is no error (GL 4.6 §7.3).
    pub(super) fn setup(&mut self, stages: &mut Stages) -> GlResult<Option<Arc<Setup>>> {
        for stage in [Stage::Vertex, Stage::Fragment] {
            if self.api.profile == Profile::Compatibility && stages[stage as usize].is_none() {
                stages[stage as usize] = self.generated_stage(stage)?;
            }
        }
        let addresses = stages.each_ref().map(|program| program.as_ref().map_or(0, |it| Arc::as_ptr(it).addr()));
        let key = (addresses, self.programs.uses_pipeline());
        if let Some(entry) = self.draws.setups.entries.get(&key) {
            return Ok(entry.setup.clone());
        }
        self.check_pipeline_in_use()?;
        Ok(self.draws.setups.insert(key, stages))
    }
}
