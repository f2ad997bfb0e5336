/* GLSL's name for each type that glGetActiveUniform returns. */
static const struct {
    unsigned int type;
    const char *name;
} TYPE_NAMES[] = {
    {0x1406, "float"}, {0x8B50, "vec2"}, {0x8B51, "vec3"}, {0x8B52, "vec4"}, {0x140A, "double"}, {0x8FFC, "dvec2"},
    {0x8FFD, "dvec3"}, {0x8FFE, "dvec4"}, {0x1404, "int"}, {0x8B53, "ivec2"}, {0x8B54, "ivec3"}, {0x8B55, "ivec4"},
    {0x1405, "uint"}, {0x8DC6, "uvec2"}, {0x8DC7, "uvec3"}, {0x8DC8, "uvec4"}, {0x8B56, "bool"}, {0x8B57, "bvec2"},
    {0x8B58, "bvec3"}, {0x8B59, "bvec4"}, {0x8B5A, "mat2"}, {0x8B5B, "mat3"}, {0x8B5C, "mat4"}, {0x8B65, "mat2x3"},
    {0x8B66, "mat2x4"}, {0x8B67, "mat3x2"}, {0x8B68, "mat3x4"}, {0x8B69, "mat4x2"}, {0x8B6A, "mat4x3"},
    {0x8F46, "dmat2"}, {0x8F47, "dmat3"}, {0x8F48, "dmat4"}, {0x8F49, "dmat2x3"}, {0x8F4A, "dmat2x4"},
    {0x8F4B, "dmat3x2"}, {0x8F4C, "dmat3x4"}, {0x8F4D, "dmat4x2"}, {0x8F4E, "dmat4x3"}, {0x8B5D, "sampler1D"},
    {0x8B5E, "sampler2D"}, {0x8B5F, "sampler3D"}, {0x8B60, "samplerCube"}, {0x8DC0, "sampler1DArray"},
    {0x8DC1, "sampler2DArray"}, {0x900C, "samplerCubeArray"}, {0x9108, "sampler2DMS"}, {0x910B, "sampler2DMSArray"},
    {0x8DC2, "samplerBuffer"}, {0x8B63, "sampler2DRect"}, {0x8DC9, "isampler1D"}, {0x8DCA, "isampler2D"},
    {0x8DCB, "isampler3D"}, {0x8DCC, "isamplerCube"}, {0x8DCE, "isampler1DArray"}, {0x8DCF, "isampler2DArray"},
    {0x900E, "isamplerCubeArray"}, {0x9109, "isampler2DMS"}, {0x910C, "isampler2DMSArray"}, {0x8DD0, "isamplerBuffer"},
    {0x8DCD, "isampler2DRect"}, {0x8DD1, "usampler1D"}, {0x8DD2, "usampler2D"}, {0x8DD3, "usampler3D"},
    {0x8DD4, "usamplerCube"}, {0x8DD6, "usampler1DArray"}, {0x8DD7, "usampler2DArray"}, {0x900F, "usamplerCubeArray"},
    {0x910A, "usampler2DMS"}, {0x910D, "usampler2DMSArray"}, {0x8DD8, "usamplerBuffer"}, {0x8DD5, "usampler2DRect"},
    {0x8B61, "sampler1DShadow"}, {0x8B62, "sampler2DShadow"}, {0x8DC5, "samplerCubeShadow"},
    {0x8DC3, "sampler1DArrayShadow"}, {0x8DC4, "sampler2DArrayShadow"}, {0x900D, "samplerCubeArrayShadow"},
    {0x8B64, "sampler2DRectShadow"}, {0x904C, "image1D"}, {0x904D, "image2D"}, {0x904E, "image3D"},
    {0x9050, "imageCube"}, {0x9052, "image1DArray"}, {0x9053, "image2DArray"}, {0x9054, "imageCubeArray"},
    {0x9055, "image2DMS"}, {0x9056, "image2DMSArray"}, {0x9051, "imageBuffer"}, {0x904F, "image2DRect"},
    {0x9057, "iimage1D"}, {0x9058, "iimage2D"}, {0x9059, "iimage3D"}, {0x905B, "iimageCube"},
    {0x905D, "iimage1DArray"}, {0x905E, "iimage2DArray"}, {0x905F, "iimageCubeArray"}, {0x9060, "iimage2DMS"},
    {0x9061, "iimage2DMSArray"}, {0x905C, "iimageBuffer"}, {0x905A, "iimage2DRect"}, {0x9062, "uimage1D"},
    {0x9063, "uimage2D"}, {0x9064, "uimage3D"}, {0x9066, "uimageCube"}, {0x9068, "uimage1DArray"},
    {0x9069, "uimage2DArray"}, {0x906A, "uimageCubeArray"}, {0x906B, "uimage2DMS"}, {0x906C, "uimage2DMSArray"},
    {0x9067, "uimageBuffer"}, {0x9065, "uimage2DRect"}, {0x92DB, "atomic_uint"},
};
