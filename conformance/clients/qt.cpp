// Qt's QOpenGLShaderProgram, in a window.
#include <QGuiApplication>
#include <QOpenGLContext>
#include <QOpenGLFunctions>
#include <QOpenGLShaderProgram>
#include <QWindow>
#include <cstdio>

int main(int argc, char **argv)
{
    QGuiApplication application(argc, argv);
    QWindow window;
    window.setSurfaceType(QWindow::OpenGLSurface);
    window.create();
    QOpenGLContext context;
    if (!context.create() || !context.makeCurrent(&window))
        return 1;
    QOpenGLShaderProgram program;
    program.addShaderFromSourceCode(QOpenGLShader::Vertex, "uniform vec4 tint; void main() { gl_Position = tint; }");
    program.addShaderFromSourceCode(QOpenGLShader::Fragment, "void main() { gl_FragColor = vec4(1); }");
    if (!program.link() || program.uniformLocation("tint") < 0)
        return 1;
    char name[16] = "";
    GLint size = 0;
    GLenum type = 0;
    context.functions()->glGetActiveUniform(program.programId(), 0, sizeof name, nullptr, &size, &type, name);
    std::printf("%s\n%s %#x\n", context.functions()->glGetString(GL_RENDERER), name, type);
    return 0;
}
