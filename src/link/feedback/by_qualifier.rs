//! Captures that the shader asks for with `xfb_offset`, `xfb_buffer` and `xfb_stride`.

use super::{Entry, Plan, WORD_BYTES, buffer_exists, interleaved_fits};
use crate::glsl::layout::feedback_extent;
use crate::link::Unit;
use crate::link::error::{LinkResult, Site};
use crate::link::flatten::{Flattener, Measure, Root, push_subscript, subscripts};
use crate::link::program::Capture;
use crate::link::varyings::Varying;

pub fn plan(unit: &Unit<'_>, flattener: &mut Flattener) -> LinkResult<Plan> {
    let mut entries = Vec::new();
    for (index, output) in (0..).zip(&unit.linked.outputs.varyings) {
        add_entries(unit, index, output, flattener, &mut entries)?;
    }
    entries.sort_by_key(|entry| entry.capture.as_ref().map(|capture| (capture.buffer, capture.offset)));
    let mut plan = Plan { entries, strides: Default::default() };
    for (buffer, stride) in (0..).zip(&mut plan.strides) {
        *stride = checked_stride(unit, &plan.entries, buffer)?;
    }
    Ok(plan)
}

fn add_entries(
    unit: &Unit<'_>,
    index: u32,
    output: &Varying,
    flattener: &mut Flattener,
    entries: &mut Vec<Entry>,
) -> LinkResult {
    let (outputs, layout) = (&unit.linked.outputs, output.declaration(&unit.merged).layout);
    let Some(start) = layout.feedback_offset else { return Ok(()) };
    // Each element of an array of blocks goes to the next buffer.
    buffer_exists(u64::from(layout.feedback_buffer).saturating_add(outputs.copies(output) - 1))?;
    interleaved_fits(u64::from(start) + feedback_extent(&output.ty).size)?;
    let block = outputs.block_of(output).filter(|block| block.has_instance);
    let mut word = 0;
    for (buffer, indices) in (layout.feedback_buffer..).zip(subscripts(block.map_or(&[], |block| &block.dimensions))) {
        let mut prefix = block.map(|block| block.name.to_string());
        prefix.iter_mut().for_each(|prefix| indices.iter().for_each(|&index| push_subscript(prefix, index)));
        let root = Root { block: prefix.as_deref(), measure: Measure::Feedback, ..Root::new(&output.name, &output.ty) };
        flattener.flatten(root, |found| {
            let words = word..word + found.words();
            word = words.end;
            entries.push(Entry {
                // As `glTransformFeedbackVaryings` would name it, where `a[0]` is one element.
                name: found.name.strip_suffix("[0]").unwrap_or(found.name).to_owned(),
                ty: Some(found.basic()),
                array_size: found.array_size,
                stream: output.stream,
                capture: Some(Capture { output: Some(index), words, buffer, offset: start + found.offset }),
            });
        })?;
    }
    Ok(())
}

/// The stride of one buffer, once its entries, which are in order of offset, are known to fit side by side.
fn checked_stride(unit: &Unit<'_>, entries: &[Entry], buffer: u32) -> LinkResult<u32> {
    let declared = unit.merged.layout.feedback_strides[buffer as usize].map(|stride| stride.value);
    let (mut end, mut alignment) = (0, WORD_BYTES);
    let mut previous: Option<(&Entry, Site<'_>)> = None;
    for entry in entries {
        let Some(&Capture { output: Some(output), ref words, offset, .. }) =
            entry.capture.as_ref().filter(|capture| capture.buffer == buffer)
        else {
            continue;
        };
        let (name, site) = (&entry.name, unit.linked.outputs.varyings[output as usize].site(&unit.merged));
        if let Some((other, other_site)) = previous.filter(|_| offset < end) {
            let message = format!("`{name}` and `{}` overlap at offset {offset} of `xfb_buffer` {buffer}", other.name);
            return Err(site.conflict(other_site, message));
        }
        (end, previous) = (offset + words.len() as u32 * WORD_BYTES, Some((entry, site)));
        if entry.ty.is_some_and(|ty| ty.scalar.words() == 2) {
            alignment = 2 * WORD_BYTES;
        }
        match declared {
            Some(stride) if end > stride => {
                return Err(site.error(format!("`{name}` ends at byte {end}, past the `xfb_stride` of {stride}")));
            }
            Some(stride) if stride % alignment != 0 => {
                return Err(
                    site.error(format!("`{name}` needs an `xfb_stride` that {alignment} divides, not {stride}"))
                );
            }
            _ => {}
        }
    }
    let stride = declared.unwrap_or(end.next_multiple_of(alignment));
    interleaved_fits(stride.into()).map(|()| stride)
}
