use super::*;
use crate::gl::ErrorCode::*;
use crate::gl::testing::{context, context_in, refusal};

fn holding(bytes: &[u8]) -> Arc<Buffer> {
    let buffer = Buffer::new(BufferName(1));
    buffer.set_data(bytes.len(), Some(bytes.into()), GL_STATIC_DRAW).unwrap();
    buffer
}

fn contents(buffer: &Buffer) -> Vec<u8> {
    let mut bytes = vec![0; buffer.size()];
    buffer.memory().unwrap().read().copy_out(0, &mut bytes);
    bytes
}

#[test]
fn a_refused_store_leaves_the_old_one() {
    let buffer = holding(b"kept");
    assert_eq!(refusal(buffer.set_data(isize::MAX as usize, None, GL_STATIC_DRAW)), Some(OutOfMemory));
    assert_eq!(refusal(buffer.set_storage(4, None, GL_MAP_COHERENT_BIT)), Some(InvalidValue));
    assert_eq!(refusal(buffer.write(isize::MAX, isize::MAX, || unreachable!())), Some(InvalidValue));
    assert_eq!(contents(&buffer), b"kept");
}

#[test]
fn copies_may_not_overlap() {
    let (buffer, other) = (holding(b"abcdef"), holding(b"......"));
    assert_eq!(refusal(buffer.copy_to(&buffer, 0, 2, 3)), Some(InvalidValue));
    buffer.copy_to(&buffer, 0, 3, 3).unwrap();
    buffer.copy_to(&other, 2, 1, 4).unwrap();
    assert_eq!(contents(&other), b".cabc.");
}

#[test]
fn a_mapping_is_aligned_and_blocks_only_its_own_bytes() {
    let buffer = holding(&[0; 256]);
    let address = buffer.map_range(65, 10, GL_MAP_WRITE_BIT).unwrap();
    assert_eq!(
        (address % crate::exec::buffer::ALIGNMENT, buffer.pointer(GL_BUFFER_MAP_POINTER).unwrap()),
        (1, address)
    );
    assert_eq!(refusal(buffer.write(74, 1, || Ok([1][..].into()))), Some(InvalidOperation));
    assert_eq!(refusal(buffer.write(75, 1, || Ok([1][..].into()))), None);
    buffer.unmap().unwrap();
    assert_eq!(refusal(buffer.unmap()), Some(InvalidOperation));
}

#[test]
fn immutable_storage_allows_only_what_its_flags_say() {
    let (buffer, flags) = (Buffer::new(BufferName(1)), GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
    buffer.set_storage(2, Some(b"ok"[..].into()), flags).unwrap();
    assert_eq!(refusal(buffer.set_data(2, None, GL_STATIC_DRAW)), Some(InvalidOperation));
    assert_eq!(refusal(buffer.write(0, 1, || Ok(b"x"[..].into()))), Some(InvalidOperation));
    assert_eq!(refusal(buffer.map(GL_WRITE_ONLY)), Some(InvalidOperation));
    buffer.map_range(0, 2, flags).unwrap();
    assert_eq!(contents(&buffer), b"ok");
}

#[test]
fn one_bad_entry_does_not_stop_the_others_from_binding() {
    let (mut gl, mut names) = (context(), [BufferName(0); 2]);
    gl.shared.buffers.lock().create(&mut names, Buffer::new).unwrap();
    let entries = [names[0], BufferName(99), names[1]].map(|name| (name, None));
    assert_eq!(refusal(gl.bind_buffer_ranges(GL_UNIFORM_BUFFER, 3, entries.into_iter())), Some(InvalidOperation));
    let bound = [3, 4, 5].map(|index| gl.bound_range(IndexedTarget::Uniform, index).map(|range| range.buffer.name));
    assert_eq!(bound, [Some(names[0]), None, Some(names[1])]);
    assert!(gl.bound_buffer(BufferTarget::Uniform).is_none());
}

#[test]
fn a_deleted_buffer_stays_bound_in_other_contexts() {
    let (mut gl, mut names) = (context(), [BufferName(0)]);
    let mut other = context_in(gl.shared.clone());
    gl.shared.buffers.lock().generate(&mut names).unwrap();
    gl.bind_buffer(GL_ARRAY_BUFFER, names[0]).unwrap();
    other.bind_buffer(GL_ARRAY_BUFFER, names[0]).unwrap();
    gl.delete_buffers(&names);
    assert_eq!([&gl, &other].map(|gl| gl.bound_buffer(BufferTarget::Array).is_some()), [false, true]);
}
