//! The bindings of attributes, parameters and results (§2.14.3, §3.11.3).

use super::parse::Parser;
use super::program::{Attribute, Output};
use super::scan::Parsed;
use super::{Bank, Binding, Color, MatrixName, PARAMETERS, PROGRAM_MATRICES, Target};
use crate::glsl::limits::{CLIP_DISTANCES, DRAW_BUFFERS, LIGHTS, TEXTURE_COORDS, VERTEX_ATTRIBS};
use std::ops::RangeInclusive;

const COLORS: [(&str, Color); 3] =
    [("ambient", Color::Ambient), ("diffuse", Color::Diffuse), ("specular", Color::Specular)];

/// The parameters of all declarations, repeated ones included. It bounds the memory that a short text can ask for.
const MOST_BINDINGS: usize = 1 << 17;

impl Attribute {
    /// The generic attribute that other drivers may keep it in (table X.2.1).
    fn alias(self) -> usize {
        match self {
            Self::Position => 0,
            Self::Normal => 2,
            Self::Color => 3,
            Self::SecondaryColor => 4,
            Self::Fog => 5,
            Self::Coordinates(unit) => 8 + unit,
            Self::Generic(index) => index,
        }
    }
}

impl Parser<'_> {
    fn face(&mut self) -> usize {
        self.scanner.optional_member(&[("front", 0), ("back", 1)]).unwrap_or(0)
    }

    fn is_secondary(&mut self) -> bool {
        self.scanner.optional_member(&[("primary", false), ("secondary", true)]).unwrap_or(false)
    }

    /// The word that an attribute's binding starts with.
    pub fn attribute_prefix(&self) -> &'static str {
        if self.target == Target::Vertex { "vertex" } else { "fragment" }
    }

    pub fn attribute(&mut self) -> Parsed<Attribute> {
        let (start, is_vertex, prefix) =
            (self.scanner.position, self.target == Target::Vertex, self.attribute_prefix());
        self.scanner.known_word("an attribute binding", |word| (word == prefix).then_some(()))?;
        let attribute = if self.scanner.eat_member("color") {
            if self.is_secondary() { Attribute::SecondaryColor } else { Attribute::Color }
        } else if self.scanner.eat_member("texcoord") {
            Attribute::Coordinates(self.scanner.optional_index(TEXTURE_COORDS)?)
        } else if is_vertex && self.scanner.eat_member("attrib") {
            Attribute::Generic(self.scanner.index(VERTEX_ATTRIBS)?)
        } else if is_vertex && self.scanner.eat_member("normal") {
            Attribute::Normal
        } else {
            self.scanner.member("an attribute", &[("position", Attribute::Position), ("fogcoord", Attribute::Fog)])?
        };
        let alias = attribute.alias();
        if self.program.attributes.iter().any(|&other| other != attribute && other.alias() == alias) {
            let cause = format_args!("generic attribute {alias} and its conventional counterpart are both bound");
            return Err(self.scanner.error_at(start, cause));
        }
        self.program.attributes.insert(attribute);
        Ok(attribute)
    }

    pub fn output(&mut self) -> Parsed<Output> {
        let start = self.scanner.position;
        self.scanner.known_word("a result binding", |word| (word == "result").then_some(()))?;
        let output = match (self.target, self.scanner.eat_member("color")) {
            (Target::Fragment, true) if self.program.options.draw_buffers => {
                Output::FragmentColor(self.scanner.optional_index(DRAW_BUFFERS)?)
            }
            (Target::Fragment, true) => Output::FragmentColor(0),
            (Target::Fragment, false) => self.scanner.member("`color` or `depth`", &[("depth", Output::Depth)])?,
            (Target::Vertex, true) => Output::VertexColor { face: self.face(), is_secondary: self.is_secondary() },
            _ if self.scanner.eat_member("texcoord") => {
                Output::Coordinates(self.scanner.optional_index(TEXTURE_COORDS)?)
            }
            _ => self.scanner.member(
                "a result",
                &[("position", Output::Position), ("fogcoord", Output::Fog), ("pointsize", Output::PointSize)],
            )?,
        };
        if output == Output::Position && self.program.options.position_invariant {
            return Err(self.scanner.error_at(start, "a position-invariant program has no `result.position`"));
        }
        Ok(output)
    }

    /// Adds one parameter to the program's bindings, and gives it.
    pub fn single_parameter(&mut self) -> Parsed<Binding> {
        self.parameters(false).map(|()| self.program.bindings[self.program.bindings.len() - 1])
    }

    /// Adds the parameters of one item to the program's bindings. Only in an array can they be several.
    pub fn parameters(&mut self, in_array: bool) -> Parsed {
        if self.program.bindings.len() >= MOST_BINDINGS {
            let cause = format_args!("the program binds parameters more than {MOST_BINDINGS} times");
            return Err(self.scanner.error_at(self.scanner.position, cause));
        }
        if self.scanner.eat_word("program") {
            let bank =
                self.scanner.member("`env` or `local`", &[("env", Bank::Environment), ("local", Bank::Local)])?;
            let indices = self.range(PARAMETERS, in_array)?;
            self.program.bindings.extend(indices.map(|index| Binding::Bank(bank, index)));
            return Ok(());
        }
        let binding = match self.scanner.eat_word("state") {
            true if self.scanner.eat_member("matrix") => return self.matrix_rows(in_array),
            true => self.state()?,
            false => Binding::Constant(self.constant()?.map(f32::to_bits)),
        };
        self.program.bindings.push(binding);
        Ok(())
    }

    fn range(&mut self, end: u32, in_array: bool) -> Parsed<RangeInclusive<usize>> {
        self.scanner.expect("[")?;
        let (start, first) = (self.scanner.position, self.scanner.integer(end)?);
        let last = if in_array && self.scanner.eat("..") { self.scanner.integer(end)? } else { first };
        if last < first {
            return Err(self.scanner.error_at(start, format_args!("the range {first}..{last} runs backwards")));
        }
        self.scanner.expect("]").map(|()| first..=last)
    }

    fn signed_float(&mut self) -> Parsed<f32> {
        let is_negated = self.scanner.is_negated();
        self.scanner.float().map(|value| if is_negated { -value } else { value })
    }

    fn constant(&mut self) -> Parsed<[f32; 4]> {
        if !self.scanner.eat("{") {
            return self.signed_float().map(|value| [value; 4]);
        }
        let mut vector = [self.signed_float()?, 0.0, 0.0, 1.0];
        for component in &mut vector[1..] {
            if self.scanner.eat(",") {
                *component = self.signed_float()?;
            }
        }
        self.scanner.expect("}").map(|()| vector)
    }

    fn matrix_rows(&mut self, in_array: bool) -> Parsed {
        let scanner = &mut self.scanner;
        let matrix = if scanner.eat_member("modelview") {
            scanner.optional_index(1).map(|_| MatrixName::ModelView)?
        } else if scanner.eat_member("texture") {
            MatrixName::Texture(scanner.optional_index(TEXTURE_COORDS)?)
        } else if scanner.eat_member("program") {
            MatrixName::Program(scanner.index(PROGRAM_MATRICES)?)
        } else {
            scanner.member(
                "a matrix",
                &[("projection", MatrixName::Projection), ("mvp", MatrixName::ModelViewProjection)],
            )?
        };
        let forms = [("inverse", (true, false)), ("transpose", (false, true)), ("invtrans", (true, true))];
        let (inverts, transposes) = scanner.optional_member(&forms).unwrap_or_default();
        let rows = match scanner.eat_member("row") {
            true => self.range(4, in_array)?,
            false if in_array => 0..=3,
            false => return Err(scanner.expected("`.row`, since only an array can hold a matrix")),
        };
        self.program.bindings.extend(rows.map(|row| Binding::MatrixRow { matrix, inverts, transposes, row }));
        Ok(())
    }

    fn state(&mut self) -> Parsed<Binding> {
        use Target::{Fragment, Vertex};
        self.scanner.expect(".")?;
        let before = self.scanner;
        self.scanner.skip_word();
        match (before.word(), self.target) {
            ("material", _) => {
                let face = self.face();
                let others = [("emission", Binding::Emission { face }), ("shininess", Binding::Shininess { face })];
                let color = self.scanner.optional_member(&COLORS).map(|color| Binding::Material { face, color });
                color.map_or_else(|| self.scanner.member("a property of a material", &others), Ok)
            }
            ("light", _) => self.light(),
            ("lightmodel", _) if self.scanner.eat_member("ambient") => Ok(Binding::SceneAmbient),
            ("lightmodel", _) => {
                let face = self.face();
                self.scanner.member("`scenecolor`", &[("scenecolor", Binding::SceneColor { face })])
            }
            ("lightprod", _) => Ok(Binding::LightProduct {
                light: self.scanner.index(LIGHTS)?,
                face: self.face(),
                color: self.scanner.member("a colour of a light", &COLORS)?,
            }),
            ("fog", _) => (self.scanner)
                .member("`color` or `params`", &[("color", Binding::FogColor), ("params", Binding::FogParameters)]),
            ("texgen", Vertex) => {
                let unit = self.scanner.optional_index(TEXTURE_COORDS)?;
                let is_eye = self.scanner.member("`eye` or `object`", &[("eye", true), ("object", false)])?;
                let axis = self.scanner.member("`s`, `t`, `r` or `q`", &[("s", 0), ("t", 1), ("r", 2), ("q", 3)])?;
                Ok(if is_eye { Binding::EyePlane { unit, axis } } else { Binding::ObjectPlane { unit, axis } })
            }
            ("clip", Vertex) => {
                let plane = Binding::ClipPlane(self.scanner.index(CLIP_DISTANCES)?);
                self.scanner.member("`plane`", &[("plane", plane)])
            }
            ("point", Vertex) => self.scanner.member(
                "`size` or `attenuation`",
                &[("size", Binding::PointSize), ("attenuation", Binding::PointAttenuation)],
            ),
            ("texenv", Fragment) => {
                let unit = self.scanner.optional_index(TEXTURE_COORDS)?;
                self.scanner.member("`color`", &[("color", Binding::EnvironmentColor { unit })])
            }
            ("depth", Fragment) => self.scanner.member("`range`", &[("range", Binding::DepthRange)]),
            _ => Err(before.expected("state that this kind of program can bind")),
        }
    }

    fn light(&mut self) -> Parsed<Binding> {
        let light = self.scanner.index(LIGHTS)?;
        if let Some(color) = self.scanner.optional_member(&COLORS) {
            return Ok(Binding::Light { light, color });
        }
        if self.scanner.eat_member("spot") {
            return self.scanner.member("`direction`", &[("direction", Binding::SpotDirection { light })]);
        }
        let others = [
            ("position", Binding::LightPosition { light }),
            ("attenuation", Binding::Attenuation { light }),
            ("half", Binding::HalfVector { light }),
        ];
        self.scanner.member("a property of a light", &others)
    }
}
