"""moderngl, which opens libEGL itself and uses the device platform."""

import moderngl

context = moderngl.create_context(standalone=True, backend="egl", require=460)  # type: ignore[arg-type]
program = context.program(vertex_shader="#version 330\nuniform vec4 tint; void main() { gl_Position = tint; }")
print(context.info["GL_RENDERER"])
for name in program:
    print(name, hex(vars(program[name])["gl_type"]))
