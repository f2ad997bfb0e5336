//! The application's pointers have any alignment, may overlap, and are used no further than the command says.

use super::canvas::Canvas;
use super::prelude::*;

pub fn cases() -> Vec<Case> {
    cases![
        Compatibility: misaligned_values, misaligned_names_and_strings, misaligned_arrays_and_pixels,
            misaligned_values_in_a_list, answers_replace_their_questions, row_padding_is_left_alone,
            a_buffer_is_copied_from_its_own_mapping, names_lie_in_the_buffer_that_they_delete, an_offset_with_no_buffer_is_not_followed
    ]
}

/// Memory that starts at an odd address.
struct Odd(Vec<u64>);

impl Odd {
    fn new<T: bytemuck::Pod>(values: &[T]) -> Self {
        let mut words = vec![0; size_of_val(values) / 8 + 2];
        bytemuck::cast_slice_mut::<u64, u8>(&mut words)[1..][..size_of_val(values)]
            .copy_from_slice(bytemuck::cast_slice(values));
        Self(words)
    }

    fn at(&mut self) -> Offset {
        Offset(self.0.as_mut_ptr().expose_provenance() + 1)
    }

    fn get<T: bytemuck::Pod>(&self) -> T {
        bytemuck::pod_read_unaligned(&bytemuck::cast_slice::<u64, u8>(&self.0)[1..][..size_of::<T>()])
    }
}

fn misaligned_values() {
    let program = fragment("uniform vec4 u[2];", "u[0].x + u[1].x");
    let (mut given, mut back) = (Odd::new(&[1f32, 2., 3., 4., 5., 6., 7., 8.]), Odd::new(&[0f64; 4]));
    glProgramUniform4fv(program, uniform_location(program, "u"), 2, given.at());
    glGetUniformdv(program, uniform_location(program, "u[1]"), back.at());
    assert_eq!(back.get::<[f64; 4]>(), [5., 6., 7., 8.]);
    glLightfv(GL_LIGHT1, GL_DIFFUSE, given.at());
    glGetLightfv(GL_LIGHT1, GL_DIFFUSE, back.at());
    assert_eq!(back.get::<[f32; 4]>(), [1., 2., 3., 4.]);
    glViewportArrayv(0, 2, given.at());
    glGetIntegeri_v(GL_VIEWPORT, 1, back.at());
    assert_eq!(back.get::<[i32; 4]>(), [5, 6, 7, 8]);
}

fn misaligned_names_and_strings() {
    let mut names = Odd::new(&[0u32; 2]);
    glCreateBuffers(2, names.at());
    assert_eq!(names.get::<[u32; 2]>().map(glIsBuffer), [1, 1]);
    glDeleteBuffers(2, names.at());
    assert_eq!(names.get::<[u32; 2]>().map(glIsBuffer), [0, 0]);
    let shader = glCreateShader(GL_VERTEX_SHADER);
    let mut strings = Odd::new(&[c"one, ", c"two"].map(|text| text.as_ptr().expose_provenance()));
    glShaderSource(shader, 2, strings.at(), Odd::new(&[4, -1]).at());
    assert_eq!(read_text(|room, text| glGetShaderSource(shader, room, names.at(), text)), "one,two");
    assert_eq!(names.get::<i32>(), 7);
}

fn misaligned_arrays_and_pixels() {
    let _canvas = Canvas::new([1, 1], GL_RGBA32F, 0);
    glBindVertexArray(0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    let (mut vertices, mut pixel) = (Odd::new(&[9f32, 9., 0., 0., 0., 0., 0.25, 0.5]), Odd::new(&[0f32; 4]));
    glVertexPointer(2, GL_FLOAT, 16, vertices.at());
    glColorPointer(4, GL_FLOAT, 16, vertices.at());
    [GL_VERTEX_ARRAY, GL_COLOR_ARRAY].into_iter().for_each(glEnableClientState);
    glDrawElements(GL_POINTS, 1, GL_UNSIGNED_INT, Odd::new(&[1u32]).at());
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, pixel.at());
    assert_eq!(pixel.get::<[f32; 4]>(), [0., 0., 0.25, 0.5]);
}

fn misaligned_values_in_a_list() {
    glNewList(1, GL_COMPILE);
    glColor4dv(Odd::new(&[0.5, 0.25, 1., 0.]).at());
    glEndList();
    glCallList(1);
    assert_eq!(floats(GL_CURRENT_COLOR), [0.5, 0.25, 1., 0.]);
}

fn answers_replace_their_questions() {
    let program = fragment("uniform vec2 a; uniform vec3 b;", "a.x + b.x");
    let mut both = Odd::new(&["b", "a"].map(|name| uniform_index(program, name)));
    glGetActiveUniformsiv(program, 2, both.at(), GL_UNIFORM_TYPE, both.at());
    assert_eq!(both.get::<[u32; 2]>(), [GL_FLOAT_VEC3, GL_FLOAT_VEC2]);
    let mut both = Odd::new(&[GL_TYPE, GL_ARRAY_SIZE]);
    glGetProgramResourceiv(program, GL_UNIFORM, uniform_index(program, "b"), 2, both.at(), 2, NULL, both.at());
    assert_eq!(both.get::<[u32; 2]>(), [GL_FLOAT_VEC3, 1]);
}

fn names_lie_in_the_buffer_that_they_delete() {
    let names = [0; 2].map(|_| new_name(|name| glCreateBuffers(1, name)));
    glNamedBufferData(names[0], 1 << 26, NULL, GL_STATIC_DRAW);
    glNamedBufferSubData(names[0], 0, 8, &names);
    glDeleteBuffers(2, Offset(glMapNamedBuffer(names[0], GL_READ_ONLY)));
    assert_eq!(names.map(glIsBuffer), [0, 0]);
}

fn an_offset_with_no_buffer_is_not_followed() {
    let _canvas = Canvas::new([1, 1], GL_RGBA8, 0);
    glBindVertexArray(0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glColorPointer(4, GL_FLOAT, 0, Offset(16));
    glEnableClientState(GL_COLOR_ARRAY);
    glArrayElement(10_000);
    assert_eq!(floats(GL_CURRENT_COLOR), [0.; 4]);
}

fn row_padding_is_left_alone() {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8 as i32, 1, 2, 0, GL_RED, GL_UNSIGNED_BYTE, &[1u8, 0, 0, 0, 2]);
    let mut pixels = [9u8; 7];
    glPixelStorei(GL_PACK_SKIP_PIXELS, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_BYTE, &mut pixels);
    assert_eq!(pixels, [9, 1, 9, 9, 9, 2, 9]);
    glGetnTexImage(GL_TEXTURE_2D, 0, GL_RED, GL_UNSIGNED_BYTE, 5, &mut pixels);
    expect_error(GL_INVALID_OPERATION);
}

fn a_buffer_is_copied_from_its_own_mapping() {
    let (buffer, flags) = (new_name(|name| glCreateBuffers(1, name)), GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT);
    glNamedBufferStorage(buffer, 4, b"abcd", flags | GL_DYNAMIC_STORAGE_BIT);
    glNamedBufferSubData(buffer, 1, 3, Offset(glMapNamedBufferRange(buffer, 0, 4, flags)));
    let mut bytes = [0u8; 4];
    glGetNamedBufferSubData(buffer, 0, 4, &mut bytes);
    assert_eq!(&bytes, b"aabc");
}
