//! Captures that the application names with `glTransformFeedbackVaryings`.

use super::{Entry, Plan, WORD_BYTES, buffer_exists, interleaved_fits};
use crate::glsl::diagnostic::nearest;
use crate::glsl::types::{Basic, Scalar, Type};
use crate::glsl::{Diagnostic, Profile, limits};
use crate::link::error::{LinkResult, error, within};
use crate::link::program::Capture;
use crate::link::table::split_subscript;
use crate::link::varyings::{Interface, Varying};
use crate::link::{FeedbackMode, LinkOptions};

pub fn plan(outputs: &Interface, options: &LinkOptions) -> LinkResult<Plan> {
    let separate = options.feedback_mode == FeedbackMode::Separate;
    let mut plan = Plan { entries: Vec::new(), strides: Default::default() };
    let mut buffer = 0;
    for name in &options.feedback_varyings {
        buffer_exists(buffer.into())?;
        let offset = plan.strides[buffer as usize];
        let skipped = skipped_components(name).filter(|_| options.profile != Profile::Es);
        let entry = match skipped {
            Some(_) if separate => return Err(error(format!("`{name}` needs the mode GL_INTERLEAVED_ATTRIBS"))),
            Some(array_size) => Entry { name: name.to_string(), ty: None, array_size, stream: 0, capture: None },
            None => capture(outputs, name, buffer, offset)?,
        };
        let words = entry.capture.as_ref().map_or(entry.array_size, |capture| capture.words.len() as u32);
        if separate {
            let limit_name = "GL_MAX_TRANSFORM_FEEDBACK_SEPARATE_COMPONENTS";
            let owner = format_args!("captured varying `{name}`");
            within(words.into(), limits::FEEDBACK_SEPARATE_COMPONENTS, owner, "components", limit_name)?;
        } else {
            interleaved_fits(u64::from(offset) + u64::from(words) * u64::from(WORD_BYTES))?;
        }
        if let Some(other) = plan.entries.iter().find(|other| overlap(other, &entry)) {
            return Err(error(format!("transform feedback captures the same output as `{}` and `{name}`", other.name)));
        }
        plan.strides[buffer as usize] += words * WORD_BYTES;
        plan.entries.push(entry);
        buffer += u32::from(separate || skipped == Some(0));
    }
    Ok(plan)
}

/// `gl_NextBuffer` skips none.
fn skipped_components(name: &str) -> Option<u32> {
    match name.strip_prefix("gl_SkipComponents").map(str::as_bytes) {
        Some(&[digit @ b'1'..=b'4']) => Some(u32::from(digit - b'0')),
        _ => (name == "gl_NextBuffer").then_some(0),
    }
}

fn overlap(a: &Entry, b: &Entry) -> bool {
    a.capture.as_ref().zip(b.capture.as_ref()).is_some_and(|(x, y)| match x.output {
        None => a.name == b.name,
        output => output == y.output && x.words.start < y.words.end && y.words.start < x.words.end,
    })
}

fn capture(outputs: &Interface, name: &str, buffer: u32, offset: u32) -> LinkResult<Entry> {
    let entry = |ty: Basic, array_size: u32, stream, output, first: u32| {
        let words = first..first + ty.components() * ty.scalar.words() * array_size;
        let capture = Some(Capture { output, words, buffer, offset });
        Entry { name: name.to_owned(), ty: Some(ty), array_size, stream, capture }
    };
    let Some((index, ty, first)) = resolve(outputs, name) else {
        // The typed tree has a built-in only if the shader names it.
        return match name {
            "gl_Position" => Ok(entry(Basic::vector(Scalar::Float, 4), 1, 0, None, 0)),
            "gl_PointSize" => Ok(entry(Basic::vector(Scalar::Float, 1), 1, 0, None, 0)),
            _ => Err(unknown(outputs, name)),
        };
    };
    let Some(basic) = ty.as_array().map_or(ty, |array| &array.element).as_basic() else {
        return Err(error(format!(
            "transform feedback cannot capture `{name}`, {}, whole; name its parts",
            ty.with_article()
        )));
    };
    Ok(entry(basic, ty.elements() as u32, outputs.varyings[index as usize].stream, Some(index), first as u32))
}

fn unknown(outputs: &Interface, name: &str) -> Box<Diagnostic> {
    let message = format!("transform feedback varying `{name}` is not an output of the {} shader", outputs.stage);
    match nearest(name, outputs.varyings.iter().map(|output| output.name.as_str())) {
        Some(near) => Box::new(error(message).help(format!("did you mean `{near}`?"))),
        None => error(message),
    }
}

/// Follows a name such as `Block[1].s.a[2]` to an output, the type that is named, and that part's first word.
fn resolve<'i>(outputs: &'i Interface, name: &str) -> Option<(u32, &'i Type, u64)> {
    let mut parts = name.split('.').map(split_subscripts);
    let (mut base, mut indices) = parts.next()?;
    let block = outputs.blocks.iter().find(|block| block.has_instance && block.name == base);
    let mut copy = 0;
    if let Some(block) = block {
        let dimensions = Some(&block.dimensions).filter(|dimensions| dimensions.len() == indices.len())?;
        for (&index, &len) in indices.iter().zip(dimensions) {
            copy = (index < len).then_some(copy * u64::from(len) + u64::from(index))?;
        }
        (base, indices) = parts.next()?;
    }
    let in_scope = |output: &Varying| {
        let own = outputs.block_of(output).filter(|own| own.has_instance);
        own.map(|own| &own.name) == block.map(|block| &block.name)
    };
    let (index, output) = (0..).zip(&outputs.varyings).find(|(_, output)| output.name == base && in_scope(output))?;
    let (mut ty, mut first) = (&output.ty, copy * output.ty.summary().words);
    loop {
        for index in indices {
            ty = &ty.as_array().filter(|array| Some(index) < array.len)?.element;
            first += u64::from(index) * ty.summary().words;
        }
        let Some(part) = parts.next() else { return Some((index, ty, first)) };
        let Type::Struct(definition) = ty else { return None };
        let at = definition.fields.iter().position(|field| field.name == part.0)?;
        first += definition.fields[..at].iter().map(|field| field.ty.summary().words).sum::<u64>();
        (ty, indices) = (&definition.fields[at].ty, part.1);
    }
}

fn split_subscripts(mut part: &str) -> (&str, Vec<u32>) {
    let mut indices = Vec::new();
    while let Some((base, index)) = split_subscript(part.as_bytes()) {
        part = &part[..base.len()];
        indices.push(index);
    }
    indices.reverse();
    (part, indices)
}
