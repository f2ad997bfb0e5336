//! Vertex array objects and current attribute values (GL 4.6 §10.2 to §10.5).

use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Core: names_and_binding, core_has_no_default_array, pointer_sets_format_and_binding, format_errors,
            client_memory_is_refused, separate_bindings, multi_bind_skips_bad_entries, element_buffer_belongs_to_the_array,
            deleted_buffer_leaves_only_the_bound_array, current_values, packed_values;
        Compatibility: client_arrays, attribute_zero_has_no_current_value
    ]
}

fn bound_array() -> u32 {
    let array = new_name(|name| glGenVertexArrays(1, name));
    glBindVertexArray(array);
    array
}

fn buffer() -> u32 {
    new_name(|name| glCreateBuffers(1, name))
}

#[track_caller]
fn attribute(index: u32, name: u32) -> u32 {
    written::<1>(|out| glGetVertexAttribiv(index, name, out))[0] as u32
}

/// Buffer, offset, stride and divisor.
fn binding(index: u32) -> [u32; 4] {
    let names =
        [GL_VERTEX_BINDING_BUFFER, GL_VERTEX_BINDING_OFFSET, GL_VERTEX_BINDING_STRIDE, GL_VERTEX_BINDING_DIVISOR];
    names.map(|name| integers_at::<1>(name, index)[0] as u32)
}

fn names_and_binding() {
    let array = new_name(|name| glGenVertexArrays(1, name));
    assert_eq!(glIsVertexArray(array), 0);
    glEnableVertexArrayAttrib(array, 0);
    expect_error(GL_INVALID_OPERATION);
    glBindVertexArray(array);
    assert_eq!((glIsVertexArray(array), integer(GL_VERTEX_ARRAY_BINDING)), (1, array as i32));
    glDeleteVertexArrays(3, &[0, array, 777]);
    assert_eq!((glIsVertexArray(array), integer(GL_VERTEX_ARRAY_BINDING)), (0, 0));
    glBindVertexArray(array);
    expect_error(GL_INVALID_OPERATION);
}

fn core_has_no_default_array() {
    glEnableVertexAttribArray(0);
    assert_eq!(glGetError(), GL_NO_ERROR, "it is only ignored, since applications rely on that");
    glEnableVertexAttribArray(1000);
    expect_error(GL_INVALID_VALUE);
    glVertexAttribFormat(0, 4, GL_FLOAT, 0, 0);
    expect_error(GL_INVALID_OPERATION);
}

fn pointer_sets_format_and_binding() {
    let (_, buffer) = (bound_array(), buffer());
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glVertexAttribBinding(3, 9);
    glVertexAttribPointer(3, 3, GL_SHORT, 1, 0, Offset(40));
    glVertexAttribDivisor(3, 2);
    let names = [GL_VERTEX_ATTRIB_ARRAY_SIZE, GL_VERTEX_ATTRIB_ARRAY_TYPE, GL_VERTEX_ATTRIB_ARRAY_NORMALIZED];
    assert_eq!(names.map(|name| attribute(3, name)), [3, GL_SHORT, 1]);
    assert_eq!([GL_VERTEX_ATTRIB_ARRAY_STRIDE, GL_VERTEX_ATTRIB_BINDING].map(|name| attribute(3, name)), [0, 3]);
    let mut pointer = 0;
    glGetVertexAttribPointerv(3, GL_VERTEX_ATTRIB_ARRAY_POINTER, &mut pointer);
    assert_eq!((binding(3), pointer), ([buffer, 40, 6, 2], 40));
}

fn format_errors() {
    bound_array();
    let bgra = GL_BGRA as i32;
    let wrong = [
        (GL_INVALID_VALUE, 5, GL_FLOAT, 0),
        (GL_INVALID_ENUM, 2, GL_RGBA, 0),
        (GL_INVALID_OPERATION, bgra, GL_SHORT, 1),
        (GL_INVALID_OPERATION, bgra, GL_UNSIGNED_BYTE, 0),
        (GL_INVALID_OPERATION, 3, GL_INT_2_10_10_10_REV, 0),
        (GL_INVALID_OPERATION, 4, GL_UNSIGNED_INT_10F_11F_11F_REV, 0),
    ];
    for (error, size, kind, normalized) in wrong {
        glVertexAttribFormat(0, size, kind, normalized, 0);
        expect_error(error);
    }
    glVertexAttribIFormat(0, 2, GL_FLOAT, 0);
    expect_error(GL_INVALID_ENUM);
    glVertexAttribLFormat(16, 2, GL_DOUBLE, 0);
    expect_error(GL_INVALID_VALUE);
    assert_eq!(
        [GL_VERTEX_ATTRIB_ARRAY_SIZE, GL_VERTEX_ATTRIB_ARRAY_TYPE].map(|name| attribute(0, name)),
        [4, GL_FLOAT]
    );
    glVertexAttribFormat(0, bgra, GL_UNSIGNED_BYTE, 1, 0);
    assert_eq!(attribute(0, GL_VERTEX_ATTRIB_ARRAY_SIZE), GL_BGRA);
}

fn client_memory_is_refused() {
    bound_array();
    glVertexAttribPointer(0, 2, GL_FLOAT, 0, 0, &[0.0_f32; 2]);
    expect_error(GL_INVALID_OPERATION);
}

fn separate_bindings() {
    let (array, buffer) = (new_name(|name| glCreateVertexArrays(1, name)), buffer());
    glVertexArrayAttribIFormat(array, 1, 2, GL_UNSIGNED_BYTE, 12);
    glVertexArrayAttribBinding(array, 1, 5);
    glVertexArrayVertexBuffer(array, 5, buffer, 1 << 40, 20);
    glVertexArrayBindingDivisor(array, 5, 3);
    glEnableVertexArrayAttrib(array, 1);
    let names = [
        GL_VERTEX_ATTRIB_ARRAY_ENABLED,
        GL_VERTEX_ATTRIB_ARRAY_INTEGER,
        GL_VERTEX_ATTRIB_RELATIVE_OFFSET,
        GL_VERTEX_ATTRIB_ARRAY_DIVISOR,
    ];
    assert_eq!(names.map(|name| written(|out| glGetVertexArrayIndexediv(array, 1, name, out))), [[1], [1], [12], [3]]);
    let mut offset = 0;
    glGetVertexArrayIndexed64iv(array, 5, GL_VERTEX_BINDING_OFFSET, &mut offset);
    glBindVertexArray(array);
    assert_eq!((offset, attribute(1, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING)), (1 << 40, buffer));
}

fn multi_bind_skips_bad_entries() {
    let (_, buffer) = (bound_array(), buffer());
    glBindVertexBuffers(1, 3, &[buffer; 3], &[4, -4, 8], &[12; 3]);
    expect_error(GL_INVALID_VALUE);
    assert_eq!([1, 2, 3].map(binding), [[buffer, 4, 12, 0], [0, 0, 16, 0], [buffer, 8, 12, 0]]);
    glBindVertexBuffers(15, 2, NULL, NULL, NULL);
    expect_error(GL_INVALID_OPERATION);
    glBindVertexBuffers(3, 1, NULL, NULL, NULL);
    assert_eq!(binding(3), [0, 0, 16, 0]);
}

fn element_buffer_belongs_to_the_array() {
    let (first, buffer) = (bound_array(), buffer());
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    let second = bound_array();
    assert_eq!(integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), 0);
    assert_eq!(written(|out| glGetVertexArrayiv(first, GL_ELEMENT_ARRAY_BUFFER_BINDING, out)), [buffer as i32]);
    glVertexArrayElementBuffer(second, buffer);
    assert_eq!(integer(GL_ELEMENT_ARRAY_BUFFER_BINDING), buffer as i32);
}

fn deleted_buffer_leaves_only_the_bound_array() {
    let (first, buffer) = (bound_array(), buffer());
    glBindVertexBuffer(0, buffer, 0, 4);
    bound_array();
    glBindVertexBuffer(0, buffer, 0, 4);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffer);
    glDeleteBuffers(1, &buffer);
    assert_eq!((binding(0)[0], integer(GL_ELEMENT_ARRAY_BUFFER_BINDING)), (0, 0));
    glBindVertexArray(first);
    assert_eq!(binding(0)[0], buffer);
}

fn current(index: u32) -> [f32; 4] {
    let mut values = [f32::NAN; 4];
    glGetVertexAttribfv(index, GL_CURRENT_VERTEX_ATTRIB, &mut values);
    values
}

fn current_values() {
    glVertexAttrib2s(0, -3, 4);
    glVertexAttrib4Nbv(1, &[-128, -127, 0, 127]);
    assert_eq!([0, 1, 2].map(current), [[-3.0, 4.0, 0.0, 1.0], [-1.0, -1.0, 0.0, 1.0], [0.0, 0.0, 0.0, 1.0]]);
    let (mut unsigned, mut doubles) = ([0; 4], [0.0; 4]);
    glVertexAttribI1ui(3, u32::MAX);
    glGetVertexAttribIuiv(3, GL_CURRENT_VERTEX_ATTRIB, &mut unsigned);
    glVertexAttribL4d(4, 0.1, 0.2, 0.3, 1e300);
    glGetVertexAttribLdv(4, GL_CURRENT_VERTEX_ATTRIB, &mut doubles);
    assert_eq!((unsigned, doubles), ([u32::MAX, 0, 0, 1], [0.1, 0.2, 0.3, 1e300]));
    glVertexAttrib1f(16, 0.0);
    expect_error(GL_INVALID_VALUE);
}

fn packed_values() {
    let bits = 2 << 30 | 0x1ff << 20 | 0x200 << 10 | 0x3ff;
    glVertexAttribP4ui(0, GL_INT_2_10_10_10_REV, 0, bits);
    glVertexAttribP4ui(1, GL_INT_2_10_10_10_REV, 1, bits & !0x3ff);
    glVertexAttribP2ui(2, GL_UNSIGNED_INT_2_10_10_10_REV, 0, bits);
    assert_eq!(
        [0, 1, 2].map(current),
        [[-1.0, -512.0, 511.0, -2.0], [0.0, -1.0, 1.0, -1.0], [1023.0, 512.0, 0.0, 1.0]]
    );
    glVertexAttribP3ui(3, GL_UNSIGNED_INT_10F_11F_11F_REV, 0, 0x1c0 << 22 | 0x400 << 11 | 0x3e0);
    assert_eq!(current(3), [1.5, 2.0, 0.5, 1.0]);
}

fn client_arrays() {
    let coordinates = [0_i16; 8];
    glClientActiveTexture(GL_TEXTURE2);
    glTexCoordPointer(2, GL_SHORT, 8, &coordinates);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    let mut pointer = 0;
    glGetPointerv(GL_TEXTURE_COORD_ARRAY_POINTER, &mut pointer);
    assert_eq!(pointer, coordinates.as_ptr() as usize);
    let names = [GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_STRIDE];
    assert_eq!(names.map(integer), [1, 2, 8]);
    glClientActiveTexture(GL_TEXTURE0);
    assert_eq!(names.map(integer), [0, 4, 0]);
    glVertexPointer(1, GL_FLOAT, 0, NULL);
    expect_error(GL_INVALID_VALUE);
}

fn attribute_zero_has_no_current_value() {
    refused(GL_INVALID_OPERATION, |out| glGetVertexAttribiv(0, GL_CURRENT_VERTEX_ATTRIB, out));
}
