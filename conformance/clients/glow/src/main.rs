//! glow with khronos-egl, which finds every GL function through `eglGetProcAddress`.

use glow::HasContext;
use khronos_egl as egl;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // SAFETY: the library is an EGL, and the context is current for every GL call.
    unsafe {
        let egl = egl::DynamicInstance::<egl::EGL1_5>::load_required()?;
        let display = egl.get_display(egl::DEFAULT_DISPLAY).ok_or("no display")?;
        egl.initialize(display)?;
        let wanted = [egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::NONE];
        let config = egl.choose_first_config(display, &wanted)?.ok_or("no config")?;
        egl.bind_api(egl::OPENGL_API)?;
        let context = egl.create_context(display, config, None, &[egl::NONE])?;
        egl.make_current(display, None, None, Some(context))?;

        let address = |name: &str| egl.get_proc_address(name).map_or(std::ptr::null(), |function| function as _);
        let gl = glow::Context::from_loader_function(address);
        let (program, shader) = (gl.create_program()?, gl.create_shader(glow::VERTEX_SHADER)?);
        gl.shader_source(shader, "uniform vec4 tint; void main() { gl_Position = tint; }");
        gl.compile_shader(shader);
        gl.attach_shader(program, shader);
        gl.link_program(program);
        let uniform = gl.get_active_uniform(program, 0).ok_or("no uniform")?;
        println!("{}\n{} {:#x}", gl.get_parameter_string(glow::RENDERER), uniform.name, uniform.utype);
    }
    Ok(())
}
