//! The matrix stacks and user clip planes (GL 4.6 compatibility §12.1.1, §13.7).

use super::Named;
use crate::assembly::PROGRAM_MATRICES;
use crate::exec::state::CLIP_DISTANCES;
use crate::gl::enums::*;
use crate::gl::{Context, GlError, GlResult, ensure, error};
use crate::glsl::limits;
use std::array::from_fn;

/// Four columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [[f64; 4]; 4]);

impl Matrix {
    pub const IDENTITY: Self = Self::scale([1.0; 3]);

    pub fn from_columns(elements: [impl Into<f64> + Copy; 16]) -> Self {
        Self(from_fn(|column| from_fn(|row| elements[4 * column + row].into())))
    }

    pub fn elements(&self) -> [f64; 16] {
        bytemuck::cast(self.0)
    }

    pub fn transposed(&self) -> Self {
        Self(from_fn(|column| from_fn(|row| self.0[row][column])))
    }

    pub const fn scale([x, y, z]: [f64; 3]) -> Self {
        Self([[x, 0.0, 0.0, 0.0], [0.0, y, 0.0, 0.0], [0.0, 0.0, z, 0.0], [0.0, 0.0, 0.0, 1.0]])
    }

    pub fn translation([x, y, z]: [f64; 3]) -> Self {
        let mut matrix = Self::IDENTITY;
        matrix.0[3] = [x, y, z, 1.0];
        matrix
    }

    /// Counter-clockwise about `axis`. An axis of no length turns nothing.
    pub fn rotation(degrees: f64, axis: [f64; 3]) -> Self {
        let length = axis.iter().map(|component| component * component).sum::<f64>().sqrt();
        if length == 0.0 {
            return Self::IDENTITY;
        }
        let [x, y, z] = axis.map(|component| component / length);
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let rest = 1.0 - cosine;
        Self([
            [x * x * rest + cosine, y * x * rest + z * sine, z * x * rest - y * sine, 0.0],
            [x * y * rest - z * sine, y * y * rest + cosine, z * y * rest + x * sine, 0.0],
            [x * z * rest + y * sine, y * z * rest - x * sine, z * z * rest + cosine, 0.0],
            [0.0, 0.0, 0.0, 1.0],
        ])
    }

    pub fn orthographic(volume @ [left, right, bottom, top, near, far]: [f64; 6]) -> GlResult<Self> {
        let [width, height, depth] = extent(volume)?;
        let mut matrix = Self::scale([2.0 / width, 2.0 / height, -2.0 / depth]);
        matrix.0[3] = [-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0];
        Ok(matrix)
    }

    pub fn frustum(volume @ [left, right, bottom, top, near, far]: [f64; 6]) -> GlResult<Self> {
        ensure!(
            near > 0.0 && far > 0.0,
            InvalidValue,
            "the near and far distances, {near} and {far}, must be positive"
        );
        let [width, height, depth] = extent(volume)?;
        Ok(Self([
            [2.0 * near / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 * near / height, 0.0, 0.0],
            [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
            [0.0, 0.0, -2.0 * far * near / depth, 0.0],
        ]))
    }

    pub fn transform(&self, vector: [f32; 4]) -> [f32; 4] {
        from_fn(|row| (0..4).map(|column| self.0[column][row] * f64::from(vector[column])).sum::<f64>() as f32)
    }

    pub fn times(&self, right: &Self) -> Self {
        Self(from_fn(|column| from_fn(|row| (0..4).map(|k| self.0[k][row] * right.0[column][k]).sum())))
    }

    /// The determinant of what is left without a column and a row, signed by their place.
    fn cofactor(&self, column: usize, row: usize) -> f64 {
        let at = |c: usize, r: usize| self.0[c + usize::from(c >= column)][r + usize::from(r >= row)];
        let term =
            |c: usize| at(c, 0) * (at((c + 1) % 3, 1) * at((c + 2) % 3, 2) - at((c + 2) % 3, 1) * at((c + 1) % 3, 2));
        let minor: f64 = (0..3).map(term).sum();
        if (column + row).is_multiple_of(2) { minor } else { -minor }
    }

    /// The identity for a singular matrix, whose inverse the specification leaves undefined.
    pub fn inverse(&self) -> Self {
        let determinant: f64 = (0..4).map(|column| self.0[column][0] * self.cofactor(column, 0)).sum();
        if determinant == 0.0 {
            return Self::IDENTITY;
        }
        Self(from_fn(|column| from_fn(|row| self.cofactor(row, column) / determinant)))
    }
}

fn extent([left, right, bottom, top, near, far]: [f64; 6]) -> GlResult<[f64; 3]> {
    let extent = [right - left, top - bottom, far - near];
    ensure!(!extent.contains(&0.0), InvalidValue, "the view volume is flat: its size is {extent:?}");
    Ok(extent)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MatrixMode {
    #[default]
    ModelView,
    Projection,
    Texture,
    /// One of those that only assembly programs read.
    Program(u8),
}

impl Named for MatrixMode {
    fn named(name: GLenum) -> GlResult<Self> {
        let programs = (0..PROGRAM_MATRICES as u8).map(Self::Program);
        let mut modes = [Self::ModelView, Self::Projection, Self::Texture].into_iter().chain(programs);
        modes.find(|mode| mode.name() == name).ok_or_else(|| GlError::bad_enum("matrix mode", name))
    }

    fn name(self) -> GLenum {
        match self {
            Self::ModelView => GL_MODELVIEW,
            Self::Projection => GL_PROJECTION,
            Self::Texture => GL_TEXTURE,
            Self::Program(index) => GL_MATRIX0_ARB + u32::from(index),
        }
    }
}

#[derive(Clone)]
pub struct Stack {
    pub top: Matrix,
    below: Vec<Matrix>,
}

impl Stack {
    pub fn depth(&self) -> usize {
        self.below.len() + 1
    }
}

impl Default for Stack {
    fn default() -> Self {
        Self { top: Matrix::IDENTITY, below: Vec::new() }
    }
}

#[derive(Clone, Default)]
pub struct MatrixStacks {
    pub mode: MatrixMode,
    pub model_view: Stack,
    pub projection: Stack,
    pub textures: [Stack; limits::TEXTURE_COORDS as usize],
    pub programs: [Stack; PROGRAM_MATRICES as usize],
    /// In eye coordinates.
    pub clip_planes: [[f64; 4]; CLIP_DISTANCES],
}

impl MatrixStacks {
    /// The most matrices on one stack.
    pub const DEPTH: usize = 32;
}

impl Context {
    pub fn matrix_mode(&mut self, mode: GLenum) -> GlResult {
        self.state.matrices.mode = MatrixMode::named(mode)?;
        Ok(())
    }

    pub(in crate::gl) fn matrix_stack(&mut self, mode: MatrixMode) -> GlResult<&mut Stack> {
        let (unit, stacks) = (self.active_texture_unit(), &mut self.state.matrices);
        match mode {
            MatrixMode::ModelView => Ok(&mut stacks.model_view),
            MatrixMode::Projection => Ok(&mut stacks.projection),
            MatrixMode::Program(index) => Ok(&mut stacks.programs[usize::from(index)]),
            MatrixMode::Texture => stacks
                .textures
                .get_mut(unit)
                .ok_or_else(|| error!(InvalidOperation, "texture unit {unit} has no matrix")),
        }
    }

    pub(in crate::gl) fn current_stack(&mut self) -> GlResult<&mut Stack> {
        self.matrix_stack(self.state.matrices.mode)
    }

    pub fn load_matrix(&mut self, matrix: Matrix) -> GlResult {
        self.current_stack()?.top = matrix;
        Ok(())
    }

    pub fn multiply_matrix(&mut self, matrix: Matrix) -> GlResult {
        let stack = self.current_stack()?;
        stack.top = stack.top.times(&matrix);
        Ok(())
    }

    pub fn push_matrix(&mut self) -> GlResult {
        let stack = self.current_stack()?;
        ensure!(
            stack.depth() < MatrixStacks::DEPTH,
            StackOverflow,
            "the stack is full, with {} matrices",
            stack.depth()
        );
        stack.below.push(stack.top);
        Ok(())
    }

    pub fn pop_matrix(&mut self) -> GlResult {
        let stack = self.current_stack()?;
        stack.top = stack.below.pop().ok_or_else(|| error!(StackUnderflow, "no matrix was pushed"))?;
        Ok(())
    }

    pub fn clip_plane(&mut self, plane: GLenum) -> GlResult<&mut [f64; 4]> {
        let index = plane.wrapping_sub(GL_CLIP_PLANE0) as usize;
        self.state.matrices.clip_planes.get_mut(index).ok_or_else(|| GlError::bad_enum("clip plane", plane))
    }

    /// `equation` is in object coordinates.
    pub fn set_clip_plane(&mut self, plane: GLenum, equation: [f64; 4]) -> GlResult {
        let inverse = self.state.matrices.model_view.top.inverse();
        *self.clip_plane(plane)? = inverse.0.map(|column| (0..4).map(|row| equation[row] * column[row]).sum());
        Ok(())
    }
}
