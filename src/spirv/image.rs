//! Image instructions, as calls of GLSL's texture and image functions.

use spirv::{ImageOperands, Op};

use super::binary::Instruction;
use super::build::{Exprs, Kind};
use super::translator::Translator;
use super::{Result, require};
use crate::glsl::Stage;
use crate::glsl::builtins::{axes, has_levels};
use crate::glsl::tree::{ExprId, Statement};
use crate::glsl::types::{Dimension, Opaque, Texture, Type};

/// The optional operands. All but the level of detail have the types that GLSL wants.
#[derive(Default)]
struct Extras {
    bias: Option<ExprId>,
    lod: Option<ExprId>,
    gradients: Option<[ExprId; 2]>,
    offset: Option<ExprId>,
    offsets: Option<ExprId>,
    sample: Option<ExprId>,
}

fn coordinates(texture: Texture) -> u8 {
    axes(texture) + u8::from(texture.arrayed)
}

impl<'m> Translator<'m> {
    pub fn image(&mut self, op: Op, it: Instruction<'m>, ty: &Type) -> Result<Option<ExprId>> {
        let value = match op {
            Op::Image => self.operand(it, 0)?,
            Op::ImageSampleImplicitLod | Op::ImageSampleExplicitLod => self.sample(it, false, false)?,
            Op::ImageSampleDrefImplicitLod | Op::ImageSampleDrefExplicitLod => self.sample(it, true, false)?,
            Op::ImageSampleProjImplicitLod | Op::ImageSampleProjExplicitLod => self.sample(it, false, true)?,
            Op::ImageSampleProjDrefImplicitLod | Op::ImageSampleProjDrefExplicitLod => self.sample(it, true, true)?,
            Op::ImageFetch => self.fetch(it)?,
            Op::ImageGather | Op::ImageDrefGather => self.gather(it, op == Op::ImageDrefGather)?,
            Op::ImageRead => {
                let ([image, coordinate], extras) = (self.operands(it)?, self.extras(it.operands_from(2))?);
                let arguments = self.texel(image, coordinate, extras.sample)?;
                let texel = self.call("imageLoad", &arguments)?;
                self.leading(texel, ty.as_basic().map_or(4, |basic| basic.rows))?
            }
            Op::ImageQueryLod => {
                let ((sampler, texture), coordinate) = (self.sampler(it, false)?, self.operand(it, 1)?);
                let coordinate = self.leading(coordinate, axes(texture))?;
                self.call("textureQueryLod", &[sampler, coordinate])?
            }
            Op::ImageQuerySizeLod => {
                let [sampler, lod] = self.operands(it)?;
                let lod = self.read_as(Kind::Signed, lod)?;
                self.call("textureSize", &[sampler, lod])?
            }
            Op::ImageQuerySize => self.query(it, "textureSize", "imageSize")?,
            Op::ImageQuerySamples => self.query(it, "textureSamples", "imageSamples")?,
            Op::ImageQueryLevels => self.operand(it, 0).and_then(|it| self.call("textureQueryLevels", &[it]))?,
            _ => return Ok(None),
        };
        Ok(Some(value))
    }

    fn query(&mut self, it: Instruction<'m>, of_sampler: &str, of_image: &str) -> Result<ExprId> {
        let handle = self.operand(it, 0)?;
        let is_image = matches!(self.ty(handle), Type::Opaque(Opaque::Image(_)));
        self.call(if is_image { of_image } else { of_sampler }, &[handle])
    }

    /// The instruction decides whether depths are compared, whatever the image's type says (GL 4.6 §C.4).
    fn sampler(&mut self, it: Instruction<'m>, shadow: bool) -> Result<(ExprId, Texture)> {
        let handle = self.operand(it, 0)?;
        let &Type::Opaque(Opaque::Sampler(texture)) = self.ty(handle) else {
            return Err(format!("{} cannot be sampled", self.ty(handle).with_article()));
        };
        let texture = Texture { shadow, ..texture };
        Ok((self.add(self.shader.exprs[handle].kind, Type::Opaque(Opaque::Sampler(texture))), texture))
    }

    fn extras(&mut self, it: Instruction<'m>) -> Result<Extras> {
        use ImageOperands as O;
        let (mut extras, mut ids) = (Extras::default(), it.ids(1));
        let mut next = |this: &mut Self| this.value(ids.next().ok_or("it has too few operands")?);
        for flag in O::from_bits_retain(it.literal(0).unwrap_or(0)).iter() {
            match flag {
                O::BIAS => extras.bias = Some(next(self)?),
                O::LOD => extras.lod = Some(next(self)?),
                O::GRAD => extras.gradients = Some([next(self)?, next(self)?]),
                O::CONST_OFFSET | O::OFFSET => {
                    extras.offset = Some(next(self).and_then(|it| self.read_as(Kind::Signed, it))?)
                }
                O::CONST_OFFSETS => {
                    let offsets = next(self)?;
                    require!(self.constant_list(offsets).is_some(), "its offsets must be constant");
                    extras.offsets = Some(offsets);
                }
                O::SAMPLE => extras.sample = Some(next(self).and_then(|it| self.read_as(Kind::Signed, it))?),
                O::SIGN_EXTEND | O::ZERO_EXTEND | O::NONTEMPORAL => {}
                _ => return Err(format!("the image operand {:#x} is not supported", flag.bits())),
            }
        }
        Ok(extras)
    }

    fn sample(&mut self, it: Instruction<'m>, compares: bool, projects: bool) -> Result<ExprId> {
        let ((sampler, texture), coordinate) = (self.sampler(it, compares)?, self.operand(it, 1)?);
        let reference = compares.then(|| self.operand(it, 2)).transpose()?;
        let mut extras = self.extras(it.operands_from(2 + usize::from(compares)))?;
        // Compilers write a level of 0 for GLSL's plain look-up outside the fragment stage, and GLSL cannot always.
        let has_no_derivatives = self.shader.stage != Stage::Fragment;
        let is_zero = |lod| self.constant_values(lod).is_some_and(|values| values.iter().all(|it| it.to_f64() == 0.0));
        extras.lod.take_if(|&mut lod| texture.dimension == Dimension::Rectangle || has_no_derivatives && is_zero(lod));

        // GLSL's coordinate holds the reference, no sooner than third, if there is room, and then the divisor.
        let count = coordinates(texture);
        let (mut pieces, mut arguments) = (Exprs::from_slice(&[self.leading(coordinate, count)?]), Exprs::new());
        match reference {
            Some(reference) if count == 4 => arguments.push(reference),
            Some(reference) => pieces.extend(std::iter::repeat_n(reference, if count == 1 { 2 } else { 1 })),
            None => {}
        }
        if projects {
            pieces.push(self.part(coordinate, count.into())?);
        }
        arguments.insert_from_slice(0, &[sampler, self.vector(&pieces)?]);
        arguments.extend(extras.lod.into_iter().chain(extras.gradients.into_iter().flatten()));
        arguments.extend(extras.offset.into_iter().chain(extras.bias));
        let name = [
            (true, "texture"),
            (projects, "Proj"),
            (extras.lod.is_some(), "Lod"),
            (extras.gradients.is_some(), "Grad"),
            (extras.offset.is_some(), "Offset"),
        ];
        self.call(&String::from_iter(name.iter().filter(|part| part.0).map(|part| part.1)), &arguments)
    }

    fn fetch(&mut self, it: Instruction<'m>) -> Result<ExprId> {
        let ((sampler, texture), coordinate) = (self.sampler(it, false)?, self.operand(it, 1)?);
        let (extras, coordinate) = (self.extras(it.operands_from(2))?, self.leading(coordinate, coordinates(texture))?);
        let mut arguments = Exprs::from_slice(&[sampler, self.read_as(Kind::Signed, coordinate)?]);
        if has_levels(texture) {
            let lod = extras.lod.unwrap_or_else(|| self.int(0));
            arguments.push(self.read_as(Kind::Signed, lod)?);
        }
        arguments.extend(extras.sample.into_iter().chain(extras.offset));
        self.call(if extras.offset.is_some() { "texelFetchOffset" } else { "texelFetch" }, &arguments)
    }

    fn gather(&mut self, it: Instruction<'m>, compares: bool) -> Result<ExprId> {
        let ((sampler, texture), coordinate) = (self.sampler(it, compares)?, self.operand(it, 1)?);
        let extras = self.extras(it.operands_from(3))?;
        let mut arguments = Exprs::from_slice(&[sampler, self.leading(coordinate, coordinates(texture))?]);
        arguments.extend(compares.then(|| self.operand(it, 2)).transpose()?);
        arguments.extend(extras.offset.or(extras.offsets));
        if !compares {
            let component = self.constant_integer(it.id(2)?)?;
            require!(component < 4, "there is no component {component}");
            arguments.push(self.int(component.cast_signed()));
        }
        let name = match (extras.offset, extras.offsets) {
            (Some(_), _) => "textureGatherOffset",
            (_, Some(_)) => "textureGatherOffsets",
            _ => "textureGather",
        };
        self.call(name, &arguments)
    }

    /// The first arguments of an image function, which name one texel.
    pub fn texel(&mut self, image: ExprId, coordinate: ExprId, sample: Option<ExprId>) -> Result<Exprs> {
        let texture = self.storage_image(image)?;
        // A cube array's layer and face share the third component.
        let coordinate = self.leading(coordinate, coordinates(texture).min(3))?;
        let mut arguments = Exprs::from_slice(&[image, self.read_as(Kind::Signed, coordinate)?]);
        if let Some(sample) = sample.filter(|_| texture.dimension == Dimension::Multisample) {
            arguments.push(self.read_as(Kind::Signed, sample)?);
        }
        Ok(arguments)
    }

    pub fn storage_image(&self, image: ExprId) -> Result<Texture> {
        match self.ty(image) {
            &Type::Opaque(Opaque::Image(texture)) => Ok(texture),
            other => Err(format!("{} is not a storage image", other.with_article())),
        }
    }

    pub fn image_write(&mut self, it: Instruction<'m>) -> Result {
        let ([image, coordinate, texel], extras) = (self.operands(it)?, self.extras(it.operands_from(3))?);
        let mut arguments = self.texel(image, coordinate, extras.sample)?;
        let mut components = self.components(texel)?;
        components.resize(4, self.number_like(components[0], 0.0)?);
        let texel = self.vector(&components)?;
        arguments.push(self.conform(texel, &Type::vector(self.storage_image(image)?.scalar, 4))?);
        let call = self.call("imageStore", &arguments)?;
        self.emit(Statement::Expr(call));
        Ok(())
    }
}
