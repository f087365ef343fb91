// One case of fathom.advice.opengl-test, as a small OpenGL program. The test includes this file once for each case,
// with the names in capitals defined as the scene's own statements, or as those of the advice.

static void CASE(void) {
  const int width = WIDTH, height = HEIGHT;
  const double aspect = (double) width / height;
  Object objects[] = {OBJECTS};
  const int objectCount = sizeof objects / sizeof *objects;
  double view[16] = {VIEW};
  GLuint program, programs[] = {PROGRAMS};
  int signOnly;

  bindNewFramebuffer(width, height);
  { ALLOCATE_DEPTH }
  { ONCE }
  { PLACE_CAMERA }
  for (Object *object = objects; object < objects + objectCount; object++) {
    double *vertices = object->vertices, *model = object->model;
    const int vertexCount = object->vertexCount;
    { LOAD_OBJECT }
  }

  void drawObjects(void) {
    glMatrixMode(GL_MODELVIEW);
    for (int index = 0; index < objectCount; index++) {
      const Object *object = &objects[index];
      const double *model = object->model;
      if (signOnly && strcmp(object->name, "sign") != 0) continue;
      glUseProgram(program = programs[index]);
      { OWN_STATE }
      { BEFORE_OBJECT }
      if (signOnly) glDisable(GL_DEPTH_TEST);
      glLoadMatrixd(view);
      { BETWEEN_MATRICES }
      glMultMatrixd(model);
      drawObject(program, object, view);
      { AFTER_OBJECT }
    }
  }

  void drawScene(double near, double far) {
    double matrix[16];
    glMatrixMode(GL_PROJECTION);
    glGetDoublev(GL_PROJECTION_MATRIX, matrix);
    matrix[10] = (far + near) / (near - far);
    matrix[14] = 2 * far * near / (near - far);
    glLoadMatrixd(matrix);
    drawObjects();
  }

  unsigned char pixels[2][WIDTH * HEIGHT][4];
  for (signOnly = 0; signOnly < 2; signOnly++) {
    glDepthFunc(GL_LEQUAL);
    { BEFORE_CLEAR }
    glDepthMask(GL_TRUE);
    glColorMask(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glMatrixMode(GL_PROJECTION);
    { LOAD_PROJECTION }
    { DRAW_FRAME }
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels[signOnly]);
  }
  report(pixels[0], pixels[1], width * height);
}
