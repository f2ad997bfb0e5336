//! Selection: the name stack and its hit records (GL 4.6 compatibility §21.2).

use super::render_mode::{Records, RenderMode};
use crate::exec::buffer::KeptRoom;
use crate::gl::{Context, GlResult, ensure};

/// `GL_MAX_NAME_STACK_DEPTH`.
pub const NAME_STACK_DEPTH: usize = 64;

#[derive(Clone, Copy)]
pub enum NameChange {
    Clear,
    Push(u32),
    Pop,
    Load(u32),
}

#[derive(Default)]
pub(super) struct Selection {
    pub records: Records,
    hits: i32,
    names: Vec<u32>,
    /// The least and the greatest since the last record, if anything was hit.
    depths: Option<[f32; 2]>,
}

impl Selection {
    pub fn depth(&self) -> usize {
        self.names.len()
    }

    pub fn hit(&mut self, depth: f32) {
        let [least, greatest] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([least.min(depth), greatest.max(depth)]);
    }

    fn write_record(&mut self) {
        let Some(depths) = self.depths.take() else { return };
        let [least, greatest] = depths.map(|depth| (f64::from(depth) * f64::from(u32::MAX)).round() as u32);
        self.records.extend([self.names.len() as u32, least, greatest].into_iter().chain(self.names.iter().copied()));
        self.hits = self.hits.saturating_add(1);
    }

    /// The count of records, unless they did not fit.
    pub fn finish(&mut self) -> Option<i32> {
        self.write_record();
        self.names.clear();
        let hits = std::mem::take(&mut self.hits);
        self.records.rewind().map(|_| hits)
    }
}

impl Context {
    pub fn set_selection_array(&mut self, room: KeptRoom) -> GlResult {
        let records = Records::new(room)?;
        ensure!(self.legacy.mode != RenderMode::Select, InvalidOperation, "the buffer is in use by GL_SELECT mode");
        self.legacy.taker.selection.records = records;
        Ok(())
    }

    /// Outside selection mode it does nothing, and has no errors.
    pub fn change_names(&mut self, change: NameChange) -> GlResult {
        if self.legacy.mode != RenderMode::Select {
            return Ok(());
        }
        let selection = &mut self.legacy.taker.selection;
        let depth = selection.depth();
        let (kept, added) = match change {
            NameChange::Clear => (0, None),
            NameChange::Push(name) => {
                ensure!(depth < NAME_STACK_DEPTH, StackOverflow, "the name stack is full");
                (depth, Some(name))
            }
            NameChange::Pop => {
                ensure!(depth > 0, StackUnderflow, "the name stack is empty");
                (depth - 1, None)
            }
            NameChange::Load(name) => {
                ensure!(depth > 0, InvalidOperation, "the name stack is empty, so there is no name to replace");
                (depth - 1, Some(name))
            }
        };
        selection.write_record();
        selection.names.truncate(kept);
        selection.names.extend(added);
        Ok(())
    }

    /// A new raster position is a hit if it is valid.
    pub(super) fn select_raster_position(&mut self) {
        let position = &self.state.raster_position;
        if self.legacy.mode == RenderMode::Select && position.is_valid {
            self.legacy.taker.selection.hit(position.window[2]);
        }
    }
}
