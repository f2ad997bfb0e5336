//! Feedback mode: primitives written as tokens and numbers (GL 4.6 compatibility §21.3).

use super::clip::{Clipped, Vertex};
use super::render_mode::{Records, RenderMode};
use crate::exec::buffer::KeptRoom;
use crate::exec::state::PolygonMode;
use crate::gl::enums::*;
use crate::gl::state::Named;
use crate::gl::{Context, GlResult, ensure};

/// What is written of each vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FeedbackKind {
    #[default]
    Flat,
    Deep,
    Colored,
    Textured,
    Homogeneous,
}

impl FeedbackKind {
    /// The components of the position, the colour and the texture coordinates (table 21.2).
    fn components(self) -> [usize; 3] {
        match self {
            Self::Flat => [2, 0, 0],
            Self::Deep => [3, 0, 0],
            Self::Colored => [3, 4, 0],
            Self::Textured => [3, 4, 4],
            Self::Homogeneous => [4, 4, 4],
        }
    }
}

#[derive(Default)]
pub(super) struct Feedback {
    pub records: Records,
    pub kind: FeedbackKind,
    /// Whether the strip or polygon in hand has given a line, so that its stipple goes on.
    has_line: bool,
}

impl Feedback {
    fn write_numbers(&mut self, numbers: &[f32]) {
        self.records.extend(numbers.iter().map(|number| number.to_bits()));
    }

    fn write(&mut self, head: &[u32], vertices: &[&Vertex]) {
        self.records.extend(head.iter().map(|&token| (token as f32).to_bits()));
        let [position, color, coordinates] = self.kind.components();
        for vertex in vertices {
            self.write_numbers(&vertex.position[..position]);
            self.write_numbers(&vertex.colors[0][..color]);
            self.write_numbers(&vertex.coordinates[..coordinates]);
        }
    }

    fn write_line(&mut self, from: &Vertex, to: &Vertex) {
        let token = if std::mem::replace(&mut self.has_line, true) { GL_LINE_TOKEN } else { GL_LINE_RESET_TOKEN };
        self.write(&[token], &[from, to]);
    }

    /// A filled polygon is given as triangles, which is all that some readers expect.
    pub fn write_primitive(&mut self, Clipped { vertices, mode }: &Clipped, continues: bool) {
        self.has_line &= continues;
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1)).filter(|(from, _)| from.starts_edge);
        match (&vertices[..], mode) {
            ([], _) => {}
            ([point], _) => self.write(&[GL_POINT_TOKEN], &[point]),
            ([from, to], _) => self.write_line(from, to),
            (_, PolygonMode::Point) => edges.for_each(|(from, _)| self.write(&[GL_POINT_TOKEN], &[from])),
            (_, PolygonMode::Line) => edges.for_each(|(from, to)| self.write_line(from, to)),
            ([hub, rim @ ..], PolygonMode::Fill) => {
                rim.windows(2).for_each(|pair| self.write(&[GL_POLYGON_TOKEN, 3], &[hub, &pair[0], &pair[1]]));
            }
        }
    }
}

impl Context {
    pub fn set_feedback_array(&mut self, kind: GLenum, room: KeptRoom) -> GlResult {
        ensure!(self.legacy.mode != RenderMode::Feedback, InvalidOperation, "the buffer is in use by GL_FEEDBACK mode");
        let records = Records::new(room)?;
        self.legacy.taker.feedback = Feedback { records, kind: FeedbackKind::named(kind)?, has_line: false };
        Ok(())
    }

    pub fn pass_through(&mut self, marker: f32) -> GlResult {
        if self.legacy.mode == RenderMode::Feedback {
            self.legacy.taker.feedback.write_numbers(&[GL_PASS_THROUGH_TOKEN as f32, marker]);
        }
        Ok(())
    }

    /// Notes a bitmap or a pixel rectangle.
    pub(super) fn feed_back_raster_position(&mut self, token: GLenum) {
        if self.legacy.mode == RenderMode::Feedback && self.reaches_raster_position() {
            let position = &self.state.raster_position;
            let (colors, coordinates) = ([position.colors[0]; 2], position.coordinates[0]);
            let vertex = Vertex { position: position.window, colors, coordinates, ..Vertex::default() };
            self.legacy.taker.feedback.write(&[token], &[&vertex]);
        }
    }
}
