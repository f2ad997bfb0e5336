use super::*;
use crate::gl::ErrorCode;

fn code<T>(result: GlResult<T>) -> Option<ErrorCode> {
    result.err().map(|error| error.code())
}

#[test]
fn any_alignment_reads_and_writes_the_same_values() {
    let values = [1.5f64, -2.0, 1e300];
    for shift in 0..8 {
        let mut memory = [0u64; 4];
        let start = memory.as_mut_ptr().cast::<f64>().wrapping_byte_add(shift);
        // SAFETY: three values fit after a shift of less than one.
        let (out, input) = unsafe { (Out::new(start, 3), In::new(start, 3)) };
        out.write_all(&values).unwrap();
        assert_eq!(*input.slice().unwrap(), values);
        assert_eq!(input.array().unwrap(), values);
        assert!(input.values().unwrap().eq(values));
    }
}

#[test]
fn no_use_reaches_past_the_length() {
    let mut memory = [7u32; 4];
    // SAFETY: there are more than two elements.
    let (out, input) = unsafe { (Out::new(&raw mut memory[0], 1), In::new(&raw const memory[1], 1)) };
    assert_eq!(code(out.write_all(&[1, 2])), Some(ErrorCode::InvalidOperation));
    assert_eq!(code(out.write_each(1..3)), Some(ErrorCode::InvalidOperation));
    assert_eq!(code(out.cast::<u64>().write(1)), Some(ErrorCode::InvalidOperation));
    assert_eq!(code(out.cast::<u8>().room(5)), Some(ErrorCode::InvalidOperation));
    assert_eq!(code(input.array::<2>()), Some(ErrorCode::InvalidOperation));
    assert_eq!(input.cast::<u64>().slice().unwrap().len(), 0);
    out.cast::<u64>().write_optional(1);
    assert_eq!(memory, [7; 4]);
}

#[test]
fn null_and_negative_are_errors_only_when_used() {
    let null = std::ptr::null_mut::<u32>();
    // SAFETY: a null pointer promises nothing.
    let [negative, empty, one] = [-1, 0, 1].map(|length| unsafe { (In::new(null, length), Out::new(null, length)) });
    for (input, out) in [negative, one] {
        assert_eq!(code(input.slice()), Some(ErrorCode::InvalidValue));
        assert_eq!(code(out.fill::<u32>(|_| Ok(()))), Some(ErrorCode::InvalidValue));
    }
    assert_eq!(empty.0.slice().unwrap().len(), 0);
    assert_eq!(code(empty.1.write_all(&[])), None);
    assert_eq!(one.0.optional_slice().unwrap(), None);
}

#[test]
fn text_is_cut_to_leave_room_for_its_terminator() {
    for (capacity, expected, expected_length) in [(0, b"....", 0), (1, b"\0...", 0), (3, b"ab\0.", 2), (4, b"abc\0", 3)]
    {
        let (mut text, mut length) = (*b"....", -1);
        // SAFETY: both have the room.
        let (out, length_out) = unsafe { (Out::new(text.as_mut_ptr(), capacity), Out::new(&raw mut length, 1)) };
        out.write_text("abc", length_out).unwrap();
        assert_eq!((&text, length), (expected, expected_length));
    }
}
