//! The vertices between `glBegin` and `glEnd` (GL 4.6 compatibility §10.7). They are gathered into arrays, one for each
//! attribute that changes after the first vertex, and drawn at `glEnd`.

use crate::exec::allocation;
use crate::exec::state::{AttributeValue, ComponentType, Conversion, VertexFormat};
use crate::gl::draw::OwnArray;
use crate::gl::enums::*;
use crate::gl::state::Material;
use crate::gl::vertex_array::Slot;
use crate::gl::{Context, GlResult, ensure, error};
use crate::glsl::Stage;
use smallvec::SmallVec;

pub const MATERIAL_MEMBERS: [&str; 5] = ["ambient", "diffuse", "specular", "emission", "shininess"];

/// Without a vertex shader the generic attributes are free, so they carry materials that change between vertices.
pub fn material_slot(face: usize, member: usize) -> Slot {
    Slot::all()[1 + face * MATERIAL_MEMBERS.len() + member]
}

fn material_value(materials: &[Material; 2], slot: Slot) -> Option<AttributeValue> {
    let place = slot.index().checked_sub(1)?;
    let Material { ambient, diffuse, specular, emission, shininess, .. } =
        *materials.get(place / MATERIAL_MEMBERS.len())?;
    Some(AttributeValue::Float([ambient, diffuse, specular, emission, [shininess; 4]][place % MATERIAL_MEMBERS.len()]))
}

/// The values of one attribute, all of the type of the first.
pub struct Column {
    slot: Slot,
    format: VertexFormat,
    /// `None` once memory has run out.
    words: Option<Vec<u32>>,
}

impl Column {
    pub fn new(slot: Slot, like: &AttributeValue) -> Self {
        let (component_type, conversion) = match like {
            AttributeValue::Float(_) => (ComponentType::F32, Conversion::Float),
            AttributeValue::Int(_) | AttributeValue::Uint(_) => (ComponentType::U32, Conversion::Integer),
            AttributeValue::Double(_) => (ComponentType::F64, Conversion::Double),
        };
        Self {
            slot,
            format: VertexFormat { component_type, conversion, ..VertexFormat::floats(4) },
            words: Some(Vec::new()),
        }
    }

    #[inline]
    pub fn push(&mut self, value: &AttributeValue) {
        let words: [u32; 8] = match *value {
            AttributeValue::Float(floats) => bytemuck::cast([floats; 2]),
            AttributeValue::Int(ints) => bytemuck::cast([ints; 2]),
            AttributeValue::Uint(words) => bytemuck::cast([words; 2]),
            AttributeValue::Double(doubles) => bytemuck::cast(doubles),
        };
        self.words.take_if(|list| allocation::reserve_kept(list, words.len()).is_err());
        let Some(list) = &mut self.words else { return };
        list.extend_from_slice(&words[..4]);
        if self.format.conversion == Conversion::Double {
            list.extend_from_slice(&words[4..]);
        }
    }

    pub fn check_whole(&self) -> GlResult {
        ensure!(self.words.is_some(), OutOfMemory, "there is not enough memory for the vertices");
        Ok(())
    }
}

#[derive(Default)]
pub struct Immediate {
    /// Once there is a vertex, the positions come first.
    columns: Vec<Column>,
    count: u32,
    pub materials_vary: bool,
    /// Those at `glBegin`, which a vertex shader sees for the whole primitive (§12.2.2).
    first_materials: Option<[Material; 2]>,
}

impl Immediate {
    fn add_column(&mut self, mut column: Column, so_far: &AttributeValue) {
        (0..self.count).for_each(|_| column.push(so_far));
        self.columns.push(column);
    }
}

impl Context {
    /// Refuses a command that may not be called between `glBegin` and `glEnd`, if that is where it is.
    #[inline]
    pub fn check_begin_end(&self, is_allowed: bool) -> GlResult {
        ensure!(is_allowed || self.primitive.is_none(), InvalidOperation, "not allowed between glBegin and glEnd");
        Ok(())
    }

    pub fn begin(&mut self, mode: GLenum) -> GlResult {
        self.check_draw(mode)?;
        self.primitive = Some(mode);
        self.legacy.immediate.first_materials = self.has_shader(Stage::Vertex).then_some(self.state.lighting.materials);
        Ok(())
    }

    pub fn end(&mut self) -> GlResult {
        let mode = self.primitive.take().ok_or_else(|| error!(InvalidOperation, "there was no glBegin"))?;
        let columns = std::mem::take(&mut self.legacy.immediate.columns);
        let (first, materials) = (self.legacy.immediate.first_materials, &mut self.state.lighting.materials);
        let last = first.map(|first| std::mem::replace(materials, first));
        let outcome = self.draw_columns(mode, &columns, self.legacy.immediate.count);
        if let Some(last) = last {
            self.state.lighting.materials = last;
        }
        self.legacy.immediate = Immediate::default();
        outcome
    }

    pub(super) fn draw_columns(&mut self, mode: GLenum, columns: &[Column], count: u32) -> GlResult {
        columns.iter().try_for_each(Column::check_whole)?;
        let arrays = columns.iter().map(|Column { slot, format, words }| OwnArray {
            slot: *slot,
            format: *format,
            bytes: bytemuck::cast_slice(words.as_deref().unwrap_or_default()),
            stride: format.size(),
        });
        if count == 0 { Ok(()) } else { self.draw_own_arrays(mode, &arrays.collect::<SmallVec<[_; 8]>>(), count) }
    }

    /// Called before a current value changes within a primitive. Gives whether it was a position, which makes a vertex.
    pub(in crate::gl) fn gather_attribute(&mut self, slot: Slot, value: &AttributeValue) -> bool {
        let (immediate, state) = (&mut self.legacy.immediate, &self.state);
        if slot != Slot::POSITION && slot != Slot::FIRST_GENERIC {
            if immediate.count > 0 && immediate.columns.iter().all(|column| column.slot != slot) {
                immediate.add_column(Column::new(slot, value), &state.current[slot]);
            }
            return false;
        }
        if immediate.count == 0 {
            immediate.columns.push(Column::new(Slot::POSITION, value));
        }
        immediate.columns[0].push(value);
        for column in &mut immediate.columns[1..] {
            let material = immediate.materials_vary.then(|| material_value(&state.lighting.materials, column.slot));
            column.push(&material.flatten().unwrap_or(state.current[column.slot]));
        }
        immediate.count = immediate.count.saturating_add(1);
        true
    }

    /// Called before a material changes.
    pub(in crate::gl) fn gather_materials(&mut self) {
        if self.legacy.immediate.count == 0 || self.legacy.immediate.materials_vary || self.has_shader(Stage::Vertex) {
            return;
        }
        let (immediate, materials) = (&mut self.legacy.immediate, &self.state.lighting.materials);
        immediate.materials_vary = true;
        immediate.columns.retain(|column| material_value(materials, column.slot).is_none());
        for (slot, value) in Slot::all().into_iter().filter_map(|slot| Some((slot, material_value(materials, slot)?))) {
            immediate.add_column(Column::new(slot, &value), &value);
        }
    }

    /// `glRect`.
    pub fn draw_rectangle(&mut self, [left, bottom]: [f32; 2], [right, top]: [f32; 2]) -> GlResult {
        self.begin(GL_POLYGON)?;
        for [x, y] in [[left, bottom], [right, bottom], [right, top], [left, top]] {
            self.gather_attribute(Slot::POSITION, &AttributeValue::Float([x, y, 0.0, 1.0]));
        }
        self.end()
    }
}
