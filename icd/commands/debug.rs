//! Debug output and object labels.

use crate::gl::GlResult;
use crate::gl::debug::{Callback, DebugState, Message};
use crate::gl::sync::SyncHandle;
use crate::icd::pointer::{CountedText, DebugProc, Out};
use std::sync::Arc;

commands! {
    glDebugMessageCallback(gl, function, user_parameter) => {
        gl.debug.user_parameter = user_parameter;
        gl.debug.callback = function.map(|function| callback(function, user_parameter));
        Ok(())
    };
    glDebugMessageControl(gl, source, kind, severity, _, ids, enabled) =>
        gl.debug.control(source, kind, severity, &ids.slice()?, enabled != 0);
    glDebugMessageInsert(gl, source, kind, id, severity, _, text) =>
        gl.debug.insert(source, kind, id, severity, text.bytes()?);
    glPushDebugGroup(gl, source, id, _, text) => gl.debug.push_group(source, id, text.bytes()?);
    glPopDebugGroup(gl) => gl.debug.pop_group();
    glGetDebugMessageLog(gl, count, _, sources, kinds, ids, severities, lengths, text) =>
        fetch_log(&mut gl.debug, count, [sources, kinds, ids, severities], lengths, text);

    glObjectLabel(gl, kind, name, _, text) => gl.set_label(kind, name, label(text)?);
    glGetObjectLabel(gl, kind, name, _, length, text) => write_label(&gl.label(kind, name)?, length, text);
    glObjectPtrLabel(gl, sync, _, text) => gl.set_sync_label(SyncHandle(sync), label(text)?);
    glGetObjectPtrLabel(gl, sync, _, length, text) =>
        write_label(&gl.sync_label(SyncHandle(sync))?, length, text);
    glGetPointerv(gl, name, out) => out.write(gl.pointer(name)?);
}

fn callback(function: DebugProc, user_parameter: usize) -> Callback {
    let call = move |message: &Message| {
        let &Message { source, kind, id, severity, ref text } = message;
        let terminated = [text.as_slice(), &[0]].concat();
        let user_parameter = std::ptr::with_exposed_provenance(user_parameter);
        // SAFETY: the application gave a function of this type, and the text outlives the call.
        unsafe { function(source, kind, id, severity, text.len() as i32, terminated.as_ptr().cast(), user_parameter) };
    };
    Callback { function: function as usize, call: Arc::new(call) }
}

/// A null label removes the old one.
fn label(text: CountedText<'_>) -> GlResult<&[u8]> {
    if text.is_null() { Ok(&[]) } else { text.bytes() }
}

/// With nowhere to write, `length` gets the label's whole length (GL 4.6 §20.9).
fn write_label(label: &[u8], length: Out<i32>, text: Out<u8>) -> GlResult {
    text.write_text(label, length)?;
    if text.is_null() {
        length.write_optional(label.len() as i32);
    }
    Ok(())
}

/// Any of the arrays may be null. `columns` are for the sources, types, ids and severities.
fn fetch_log(
    debug: &mut DebugState,
    count: u32,
    columns: [Out<u32>; 4],
    lengths: Out<i32>,
    text: Out<u8>,
) -> GlResult<u32> {
    let capacity = if text.is_null() { usize::MAX } else { text.capacity()? };
    let count = debug.fitting_messages(count as usize, capacity);
    let messages = || debug.log.iter().take(count);
    for (column, out) in columns.into_iter().enumerate() {
        write_column(
            out,
            messages().map(|message| [message.source, message.kind, message.id, message.severity][column]),
        )?;
    }
    write_column(lengths, messages().map(|message| message.text.len() as i32 + 1))?;
    write_column(text, messages().flat_map(|message| message.text.iter().copied().chain([0])))?;
    debug.log.drain(..count);
    Ok(count as u32)
}

fn write_column<T: Copy>(out: Out<T>, values: impl Iterator<Item = T>) -> GlResult {
    if out.is_null() { Ok(()) } else { out.write_all(&values.collect::<Vec<_>>()) }
}
