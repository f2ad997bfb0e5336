use super::{ALIGNMENT, BufferView, Memory};

fn holding(bytes: &[u8]) -> Memory {
    let memory = Memory::zeroed(bytes.len()).unwrap();
    memory.write().copy_in(0, bytes);
    memory
}

fn contents(memory: &Memory) -> Vec<u8> {
    let mut bytes = vec![0; memory.size()];
    memory.read().copy_out(0, &mut bytes);
    bytes
}

#[test]
fn a_view_writes_only_its_own_bytes_at_any_alignment() {
    for (start, length) in (0..8).flat_map(|start| (0..10).map(move |length| (start, length))) {
        let (memory, mut expected) = (holding(&[b'.'; 15]), [b'.'; 15]);
        expected[start..15.min(start + length)].fill(b'x');
        let (mut writer, mut read) = (memory.write(), [1; 12]);
        let view = writer.view().range(start..start + length);
        view.write_bytes(0, &[b'x'; 12]);
        view.read_bytes(0, &mut read);
        assert_eq!(read, std::array::from_fn(|at| if at < view.byte_len() { b'x' } else { 0 }));
        drop(writer);
        assert_eq!(contents(&memory), expected, "{length} bytes at {start}");
    }
}

#[test]
fn accesses_out_of_range_and_writes_to_a_read_only_view_do_nothing() {
    let mut words = [7; 4];
    let view = BufferView::writable(&mut words);
    for index in [4, usize::MAX / 4 + 1, usize::MAX] {
        view.set_word(index, 1);
        view.write_bytes(index.saturating_mul(4), &[1; 4]);
        assert_eq!((view.word(index), view.chunk::<2>(index - 1)), (0, None));
    }
    let view = BufferView::read_only(bytemuck::cast_slice(&words));
    view.set_word(0, 1);
    view.write_bytes(0, &[1]);
    assert_eq!(view.chunk(0), Some([7; 4]));
}

#[test]
fn a_pattern_runs_on_through_a_long_fill() {
    let memory = Memory::zeroed(3002).unwrap();
    memory.write().fill(1..3001, b"abcdefghijkl");
    assert_eq!(contents(&memory), [&[0], &b"abcdefghijkl".repeat(250)[..], &[0]].concat());
    assert_eq!(memory.address() % ALIGNMENT, 0);
}

#[test]
#[should_panic(expected = "outside their buffer")]
fn a_copy_past_the_end_is_refused() {
    holding(b"abc").write().copy_in(usize::MAX, b"ab");
}
