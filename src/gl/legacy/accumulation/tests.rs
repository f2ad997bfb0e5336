use crate::exec::format::Format;
use crate::gl::ErrorCode;
use crate::gl::enums::*;
use crate::gl::surface::{ColorBuffers, Surface, read_rgba};
use crate::gl::testing::{compatibility_context, refusal};
use std::sync::Arc;

#[test]
fn colors_are_summed_scaled_and_returned_within_the_scissor_and_the_mask() {
    let mut gl = compatibility_context();
    assert_eq!(refusal(gl.accumulate(GL_LOAD, 1.0)), Some(ErrorCode::InvalidOperation));
    let format = crate::gl::surface::SurfaceFormat {
        color: Format::Rgba8,
        depth_bits: 0,
        stencil_bits: 0,
        samples: 4,
        accumulation_bits: 16,
        buffers: ColorBuffers::Front,
        srgb: false,
    };
    let surface = Arc::new(Surface::new(format, 2, 1).unwrap());
    gl.attach_surfaces(Some(surface.clone()), Some(surface.clone()));
    (gl.state.clear.color, gl.state.legacy.clear_accumulation) = ([0.4, 0.8, 1.0, 1.0], [-0.2; 4]);
    gl.clear(GL_COLOR_BUFFER_BIT | GL_ACCUM_BUFFER_BIT).unwrap();
    for (operation, value) in [(GL_ACCUM, 0.5), (GL_MULT, 0.5), (GL_ADD, 0.1)] {
        gl.accumulate(operation, value).unwrap();
    }
    gl.state.render.scissors[0] = crate::exec::state::Scissor { enabled: true, rectangle: [1, 0, 1, 1] };
    gl.state.render.targets[0].write_mask = [true, true, false, false];
    gl.accumulate(GL_RETURN, 2.0).unwrap();
    let mut row = [[0; 4]; 2];
    read_rgba(&surface.images().front.view, 0, &mut row);
    assert_eq!(row, [[102, 204, 255, 255], [51, 102, 255, 255]]);
}
