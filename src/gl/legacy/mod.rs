//! What the compatibility profile does with its state: the fixed functions, as generated GLSL that runs like any other
//! shader, and `glBegin` and `glEnd`.

mod fragment;
mod immediate;
mod raster;
mod stages;
mod uniforms;
mod vertex;

#[derive(Default)]
pub struct Legacy {
    immediate: immediate::Immediate,
    stages: stages::Generated,
}
