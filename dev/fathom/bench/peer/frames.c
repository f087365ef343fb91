// A whole process that draws frames of a mesh with llvmpipe, depth only, as a script would with fathom.
// Its arguments: a file from FlatMesh, the width, the height, the number of frames, and 16 numbers of a matrix.
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>

void *OSMesaCreateContext(GLenum format, void *shared);
GLboolean OSMesaMakeCurrent(void *context, void *pixels, GLenum type, GLsizei width, GLsizei height);

static void upload(FILE *file, GLenum target, int items) {
  GLuint buffer;
  void *bytes = malloc(12L * items);
  if (fread(bytes, 12, items, file) != (size_t) items) exit(1);
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, 12L * items, bytes, GL_STATIC_DRAW);
}

int main(int count, char **words) {
  static GLuint pixel, framebuffer, depth;
  int sizes[2], width = atoi(words[2]), height = atoi(words[3]);
  double matrix[16];
  FILE *file = fopen(words[1], "rb");
  if (count != 21 || !file || fread(sizes, 4, 2, file) != 2) return 1;
  for (int i = 0; i < 16; i++) matrix[i] = atof(words[5 + i]);
  OSMesaMakeCurrent(OSMesaCreateContext(GL_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glGenRenderbuffers(1, &depth);
  glBindRenderbuffer(GL_RENDERBUFFER, depth);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT24, width, height);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depth);
  glDrawBuffer(GL_NONE);
  glViewport(0, 0, width, height);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  upload(file, GL_ARRAY_BUFFER, sizes[0]);
  upload(file, GL_ELEMENT_ARRAY_BUFFER, sizes[1]);
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(3, GL_FLOAT, 0, NULL);
  for (int frame = 0; frame < atoi(words[4]); frame++) {
    glLoadMatrixd(matrix);
    glTranslated(-1e-5 * frame, 0, 0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDrawElements(GL_TRIANGLES, 3 * sizes[1], GL_UNSIGNED_INT, NULL);
    glFinish();
  }
  return glGetError();
}
