// What the cases of draw.c share.
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <GL/glu.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Debian's runtime package of OSMesa has no header.
void *OSMesaCreateContext(GLenum format, void *shared);
GLboolean OSMesaMakeCurrent(void *context, void *pixels, GLenum type, GLsizei width, GLsizei height);
void *OSMesaGetProcAddress(const char *name);
#define glClipControl ((PFNGLCLIPCONTROLPROC) OSMesaGetProcAddress("glClipControl"))

typedef struct {
  const char *name;
  GLenum mode;
  int vertexCount, indexCount;
  double *vertices;
  GLuint *indices;
  double model[16];
  GLfloat color[3];
} Object;

static void openContext(void) {
  static GLuint pixel;
  OSMesaMakeCurrent(OSMesaCreateContext(GL_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1);
}

// It leaves the depth renderbuffer bound, with no storage yet.
static void bindNewFramebuffer(int width, int height) {
  GLuint framebuffer, buffers[2];
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers(2, buffers);
  glBindRenderbuffer(GL_RENDERBUFFER, buffers[0]);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, width, height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, buffers[0]);
  glBindRenderbuffer(GL_RENDERBUFFER, buffers[1]);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, buffers[1]);
  glViewport(0, 0, width, height);
  glClipControl(GL_LOWER_LEFT, GL_NEGATIVE_ONE_TO_ONE);
  glClearDepth(1);
}

static void attach(GLuint program, GLenum kind, const char *statements) {
  const char *sources[] = {
      "#version 120\nuniform mat4 projection, view, model, modelView; uniform vec2 offset; uniform vec3 color;\n",
      kind == GL_VERTEX_SHADER ? "void main() { vec4 position = gl_Vertex;" : "void main() { gl_FragColor.rgb = color;",
      statements, "}"};
  GLuint shader = glCreateShader(kind);
  glShaderSource(shader, 4, sources, NULL);
  glCompileShader(shader);
  glAttachShader(program, shader);
}

static GLuint linked(const char *vertex, const char *fragment) {
  GLint ok;
  GLuint program = glCreateProgram();
  attach(program, GL_VERTEX_SHADER, vertex);
  attach(program, GL_FRAGMENT_SHADER, fragment);
  glLinkProgram(program);
  glGetProgramiv(program, GL_LINK_STATUS, &ok);
  if (!ok) {
    fprintf(stderr, "These do not link:\n%s\n%s\n", vertex, fragment);
    exit(1);
  }
  return program;
}

static void setMatrix(GLuint program, const char *name, const double *matrix) {
  GLfloat floats[16];
  for (int i = 0; i < 16; i++) floats[i] = matrix[i];
  glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, floats);
}

static void drawObject(GLuint program, const Object *object, const double *view) {
  double projection[16];
  GLfloat offset[2] = {0, 0};
  glGetDoublev(GL_PROJECTION_MATRIX, projection);
  setMatrix(program, "projection", projection);
  setMatrix(program, "view", view);
  setMatrix(program, "model", object->model);
  if (glIsEnabled(GL_POLYGON_OFFSET_FILL)) {
    glGetFloatv(GL_POLYGON_OFFSET_FACTOR, offset);
    glGetFloatv(GL_POLYGON_OFFSET_UNITS, offset + 1);
  }
  glUniform2fv(glGetUniformLocation(program, "offset"), 1, offset);
  glUniform3fv(glGetUniformLocation(program, "color"), 1, object->color);
  glBegin(object->mode);
  for (int i = 0; i < object->indexCount; i++) glVertex3dv(object->vertices + 3 * object->indices[i]);
  glEnd();
}

// Prints the pixels that the sign should have, those of them that it lost, all that are covered, and any error.
static void report(unsigned char (*all)[4], unsigned char (*signOnly)[4], int count) {
  int sign = 0, lost = 0, covered = 0;
  for (int i = 0; i < count; i++) {
    sign += signOnly[i][0] == 255;
    lost += signOnly[i][0] == 255 && all[i][0] != 255;
    covered += all[i][0] == 255 || all[i][2] == 255;
  }
  printf("{:sign %d :lost %d :covered %d :error %d}\n", sign, lost, covered, glGetError());
}
