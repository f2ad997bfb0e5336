//! Vertices made by evaluators, one at a time or over a grid (GL 4.6 compatibility §21.1).

use super::elements::MOST_VERTICES;
use super::evaluator::{MapName, TARGETS};
use crate::exec::state::{AttributeValue, PolygonMode};
use crate::gl::enums::*;
use crate::gl::state::Named;
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult, ensure};
use crate::glsl::Stage;
use smallvec::SmallVec;
use std::ops::RangeInclusive;

/// One axis of a grid.
#[derive(Clone, Copy)]
pub struct GridAxis {
    pub segments: i32,
    pub domain: [f64; 2],
}

impl GridAxis {
    /// The last step is exactly the end.
    fn place(self, step: i32) -> f64 {
        let [from, to] = self.domain;
        if step == self.segments { to } else { from + (to - from) * f64::from(step) / f64::from(self.segments) }
    }
}

/// That of curves, which has only its first axis, and that of patches.
#[derive(Clone, Copy)]
pub struct Grids(pub [[GridAxis; 2]; 2]);

impl Default for Grids {
    fn default() -> Self {
        Self([[GridAxis { segments: 1, domain: [0.0, 1.0] }; 2]; 2])
    }
}

/// What the enabled maps of curves or of patches make.
struct Evaluation {
    axes: usize,
    position: MapName,
    attributes: SmallVec<[MapName; 4]>,
    /// If normals are derived from the surface: whether they get a length of 1.
    normalizes: Option<bool>,
}

impl Context {
    /// `glMapGrid`.
    pub fn set_grid<const AXES: usize>(&mut self, axes: [GridAxis; AXES]) -> GlResult {
        for GridAxis { segments, .. } in axes {
            ensure!(segments > 0, InvalidValue, "a grid cannot have {segments} segments");
        }
        self.state.legacy.grids.0[AXES - 1][..AXES].copy_from_slice(&axes);
        Ok(())
    }

    /// `None` if no map makes positions.
    fn evaluation(&mut self, axes: usize) -> Option<Evaluation> {
        let derives_normals = axes == 2 && self.state.legacy.is_on(GL_AUTO_NORMAL);
        let normalizes = derives_normals.then(|| !self.has_shader(Stage::Vertex));
        let enabled = |slot: Slot| {
            let target = TARGETS.iter().rposition(|it| it.slot == slot && self.state.legacy.is_on(it.names[axes - 1]));
            target.map(|target| MapName { axes, target })
        };
        let slots = [Slot::COLOR, Slot::COLOR_INDEX, Slot::FIRST_TEXTURE];
        let attributes = slots.into_iter().chain((!derives_normals).then_some(Slot::NORMAL)).filter_map(enabled);
        Some(Evaluation { axes, position: enabled(Slot::POSITION)?, attributes: attributes.collect(), normalizes })
    }

    /// Changes a current value for the next vertex, which a tracked material does not notice. Gives the old value.
    fn lend_value(&mut self, slot: Slot, value: AttributeValue) -> AttributeValue {
        self.gather_attribute(slot, &value);
        std::mem::replace(&mut self.state.current[slot], value)
    }

    fn evaluate(&mut self, evaluation: &Evaluation, place: [f64; 2]) {
        let (maps, floats) = (&self.legacy.maps, |value: [f64; 4]| AttributeValue::Float(value.map(|it| it as f32)));
        let value = |&name: &MapName| (TARGETS[name.target].slot, floats(maps.get(name).value(place)));
        let mut values: SmallVec<[_; 4]> = evaluation.attributes.iter().map(value).collect();
        if let Some(normalizes) = evaluation.normalizes {
            let [x, y, z] = maps.get(evaluation.position).normal(place);
            let length = Some((x * x + y * y + z * z).sqrt()).filter(|&it| normalizes && it > 0.0).unwrap_or(1.0);
            values.push((Slot::NORMAL, floats([x / length, y / length, z / length, 1.0])));
        }
        let (_, position) = value(&evaluation.position);
        values.iter_mut().for_each(|(slot, value)| *value = self.lend_value(*slot, *value));
        self.gather_attribute(Slot::POSITION, &position);
        for (slot, before) in values {
            self.lend_value(slot, before);
        }
    }

    fn grid_place(&self, axes: usize, steps: [i32; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.state.legacy.grids.0[axes - 1][axis].place(steps[axis]))
    }

    /// `glEvalCoord`. Like `glVertex`, it does nothing outside `glBegin` and `glEnd`.
    pub fn evaluate_at(&mut self, place: &[f64]) -> GlResult {
        if let Some(evaluation) = self.evaluation(place.len()).filter(|_| self.primitive.is_some()) {
            self.evaluate(&evaluation, [0, 1].map(|axis| place.get(axis).copied().unwrap_or(0.0)));
        }
        Ok(())
    }

    /// `glEvalPoint`.
    pub fn evaluate_grid_point(&mut self, steps: &[i32]) -> GlResult {
        let place = self.grid_place(steps.len(), [0, 1].map(|axis| steps.get(axis).copied().unwrap_or(0)));
        self.evaluate_at(&place[..steps.len()])
    }

    fn draw_steps(&mut self, evaluation: &Evaluation, mode: GLenum, steps: impl Iterator<Item = [i32; 2]>) -> GlResult {
        self.begin(mode)?;
        steps.for_each(|steps| self.evaluate(evaluation, self.grid_place(evaluation.axes, steps)));
        self.end()
    }

    /// `glEvalMesh1`, with no `rows`, and `glEvalMesh2`.
    pub fn evaluate_mesh(
        &mut self,
        mode: GLenum,
        columns: RangeInclusive<i32>,
        rows: Option<RangeInclusive<i32>>,
    ) -> GlResult {
        let (mode, is_patch, rows) = (PolygonMode::named(mode)?, rows.is_some(), rows.unwrap_or(0..=0));
        ensure!(is_patch || mode != PolygonMode::Fill, InvalidEnum, "a curve cannot be drawn with GL_FILL");
        let count = columns.size_hint().0.saturating_mul(rows.size_hint().0);
        let Some(evaluation) = &self.evaluation(1 + usize::from(is_patch)).filter(|_| count > 0) else { return Ok(()) };
        ensure!(count <= MOST_VERTICES as usize, OutOfMemory, "a mesh of {count} points is too large");
        let row = |j: i32| columns.clone().map(move |i| [i, j]);
        match mode {
            PolygonMode::Point => self.draw_steps(evaluation, GL_POINTS, rows.flat_map(row)),
            PolygonMode::Line => {
                rows.clone().try_for_each(|j| self.draw_steps(evaluation, GL_LINE_STRIP, row(j)))?;
                let mut across = columns.clone().take_while(|_| is_patch);
                across.try_for_each(|i| self.draw_steps(evaluation, GL_LINE_STRIP, rows.clone().map(|j| [i, j])))
            }
            PolygonMode::Fill => (*rows.start()..*rows.end()).try_for_each(|j| {
                self.draw_steps(evaluation, GL_QUAD_STRIP, row(j).flat_map(|[i, j]| [[i, j], [i, j + 1]]))
            }),
        }
    }
}
