//! A software OpenGL 4.6 driver that says exactly what is in a GLSL program, and where.

mod glsl;
