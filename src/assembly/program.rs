//! A program whose names are resolved.

use super::Usage;
use super::opcode::Opcode;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Vertex,
    Fragment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bank {
    Environment,
    Local,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Color {
    Ambient,
    Diffuse,
    Specular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatrixName {
    ModelView,
    Projection,
    ModelViewProjection,
    Texture(usize),
    Program(usize),
}

/// What a parameter holds (§2.14.3.2, §3.11.3.2). A face is 0 for the front and 1 for the back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binding {
    /// The bits of four floats.
    Constant([u32; 4]),
    Bank(Bank, usize),
    Material {
        face: usize,
        color: Color,
    },
    Emission {
        face: usize,
    },
    Shininess {
        face: usize,
    },
    Light {
        light: usize,
        color: Color,
    },
    LightPosition {
        light: usize,
    },
    Attenuation {
        light: usize,
    },
    SpotDirection {
        light: usize,
    },
    HalfVector {
        light: usize,
    },
    SceneAmbient,
    SceneColor {
        face: usize,
    },
    LightProduct {
        light: usize,
        face: usize,
        color: Color,
    },
    EyePlane {
        unit: usize,
        axis: usize,
    },
    ObjectPlane {
        unit: usize,
        axis: usize,
    },
    EnvironmentColor {
        unit: usize,
    },
    FogColor,
    FogParameters,
    ClipPlane(usize),
    PointSize,
    PointAttenuation,
    DepthRange,
    MatrixRow {
        matrix: MatrixName,
        inverts: bool,
        transposes: bool,
        row: usize,
    },
    /// The least and the greatest value of a fragment's colour, in x and y. Only the fog options bind it.
    ColorRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attribute {
    Position,
    Normal,
    Color,
    SecondaryColor,
    Fog,
    Coordinates(usize),
    Generic(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Output {
    Position,
    VertexColor { face: usize, is_secondary: bool },
    Fog,
    PointSize,
    Coordinates(usize),
    FragmentColor(usize),
    Depth,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Register {
    Temporary(usize),
    Address(usize),
    Attribute(Attribute),
    Output(Output),
    Parameter(Binding),
    /// An element of a part of [`Program::bindings`].
    Relative {
        array: Range<usize>,
        address: usize,
        offset: i32,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Selector {
    Component(usize),
    Zero,
    One,
}

pub struct Source {
    pub register: Register,
    pub selectors: [Selector; 4],
    pub negated: [bool; 4],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    D1,
    D2,
    D3,
    Cube,
    Rectangle,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sampler {
    pub shape: Shape,
    pub compares: bool,
}

pub struct Instruction {
    pub opcode: &'static Opcode,
    pub saturates: bool,
    /// With the components that are written.
    pub destination: Option<(Register, [bool; 4])>,
    pub sources: Vec<Source>,
    pub texture_unit: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fog {
    Linear,
    Exponential,
    SquaredExponential,
}

#[derive(Default)]
pub struct Options {
    pub position_invariant: bool,
    pub fog: Option<Fog>,
    /// Which precision was asked for. Both are that of a float.
    pub is_nicest: Option<bool>,
    pub draw_buffers: bool,
    pub shadow: bool,
    pub origin_upper_left: bool,
    pub pixel_center_integer: bool,
}

#[derive(Default)]
pub struct Program {
    pub options: Options,
    pub instructions: Vec<Instruction>,
    /// Every parameter, declared or implicit, in the order of the text.
    pub bindings: Vec<Binding>,
    /// The start and the end in `bindings` of each array that an address register indexes.
    pub relative_arrays: BTreeMap<usize, usize>,
    pub attributes: BTreeSet<Attribute>,
    /// By texture unit.
    pub samplers: BTreeMap<usize, Sampler>,
    pub usage: Usage,
    pub warning: Option<String>,
}
