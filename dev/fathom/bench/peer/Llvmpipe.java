package fathom.bench.peer;

import fathom.draw.Draw;
import fathom.draw.state.ShadingState;
import fathom.mesh.Mesh;
import fathom.mesh.Texture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.joml.FrustumIntersection;
import org.joml.Matrix4d;
import org.joml.Matrix4f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.lwjgl.opengl.GL33;

/**
 * Draws through OpenGL as a careful engine would: indexed buffers uploaded once, the least shaders, and only the
 * objects whose boxes meet the frustum. Lit, it follows fathom's shading: nearest texels, and flat Lambert.
 */
public final class Llvmpipe implements AutoCloseable {
  private static final String VERTEX =
      """
      uniform mat4 toClip, toEye, toWorld;
      layout(location = 0) in vec4 position;
      layout(location = 1) in vec2 uv;
      layout(location = 2) in vec3 color;
      out vec3 eye, tint, world;
      out vec2 at;
      void main() {
        gl_Position = toClip * position;
        eye = (toEye * position).xyz;
        world = (toWorld * position).xyz;
        at = uv;
        tint = color;
      }
      """;
  private static final String FRAGMENT =
      """
      uniform vec3 base;
      uniform sampler2D picture;
      uniform sampler2DShadow shadowMap;
      uniform mat4 toLight;
      uniform vec3 sun;
      in vec3 eye, tint, world;
      in vec2 at;
      out vec4 result;
      void main() {
      #ifdef LIT
        float facing = UP * dot(normalize(cross(dFdx(eye), dFdy(eye))), normalize(vec3(0.3, 0.5, 0.8)));
        vec3 surface = base;
      #ifdef TINTED
        surface *= tint;
      #endif
      #ifdef TEXTURED
        surface *= textureLod(picture, at, 0.0).rgb;
      #endif
        result = vec4(surface * (0.3 + 0.7 * max(facing, 0.0)), 1.0);
        EFFECT
      #endif
      }
      """;

  private record Program(int id, int toClip, int toEye, int toWorld, int base) {}

  private record Vertex(int index, float u, float v) {}

  private record Item(
      Program program, int vertexArray, int corners, int texture, int rgb, Matrix4f model,
      Vector3f min, Vector3f max) {}

  private final boolean lit;
  private final Map<String, Program> programs = new HashMap<>();
  private final List<Item> items = new ArrayList<>();
  private final List<Runnable> releases = new ArrayList<>();

  /** Uploads the draws into the current context. The GLSL of {@code effect} may change the lit {@code result}. */
  public Llvmpipe(List<Draw> draws, boolean lit, boolean upsideDown, String effect) {
    this.lit = lit;
    IdentityHashMap<Mesh, Integer> vertexArrays = new IdentityHashMap<>();
    IdentityHashMap<Texture, Integer> textures = new IdentityHashMap<>();
    for (Draw draw : draws) {
      ShadingState shading = draw.shadingState();
      boolean textured = lit && shading.texture() != null;
      String defines =
          (lit ? "#define LIT\n#define UP " + (upsideDown ? -1.0 : 1.0) + "\n#define EFFECT " + effect + "\n" : "")
              + (textured ? "#define TEXTURED\n" : "")
              + (lit && shading.vertexColors() ? "#define TINTED\n" : "");
      Vector3f min = new Vector3f().set(draw.mesh().bounds().min);
      Vector3f max = new Vector3f().set(draw.mesh().bounds().max);
      Matrix4f model = new Matrix4f(draw.model());
      model.transformAab(min, max, min, max);
      items.add(
          new Item(
              programs.computeIfAbsent(defines, this::link),
              vertexArrays.computeIfAbsent(draw.mesh(), this::upload),
              3 * draw.mesh().triangleCount(),
              textured ? textures.computeIfAbsent(shading.texture(), this::upload) : 0,
              shading.rgb(),
              model,
              min,
              max));
    }
  }

  /** Sets what an effect needs to read the shadow map on texture unit 1. {@code sun} is in eye space. */
  public void light(Matrix4d toLight, Vector3d sun) {
    for (Program program : programs.values()) {
      GL33.glUseProgram(program.id);
      GL33.glUniform1i(GL33.glGetUniformLocation(program.id, "shadowMap"), 1);
      GL33.glUniformMatrix4fv(GL33.glGetUniformLocation(program.id, "toLight"), false, toLight.get(new float[16]));
      GL33.glUniform3f(GL33.glGetUniformLocation(program.id, "sun"), (float) sun.x, (float) sun.y, (float) sun.z);
    }
  }

  /** Clears the bound framebuffer to black, draws, and waits for the last pixel. */
  public void draw(Matrix4d projection, Matrix4d view) {
    GL33.glEnable(GL33.GL_DEPTH_TEST);
    GL33.glEnable(GL33.GL_CULL_FACE);
    GL33.glClearColor(0, 0, 0, 1);
    GL33.glClear(GL33.GL_DEPTH_BUFFER_BIT | (lit ? GL33.GL_COLOR_BUFFER_BIT : 0));
    Matrix4f toEye = new Matrix4f(view);
    Matrix4f toClip = new Matrix4f(projection).mul(toEye);
    FrustumIntersection frustum = new FrustumIntersection(toClip, false);
    Matrix4f product = new Matrix4f();
    float[] entries = new float[16];
    Item last = null;
    for (Item item : items) {
      if (!frustum.testAab(item.min, item.max)) {
        continue;
      }
      if (last == null || last.program.id != item.program.id) {
        GL33.glUseProgram(item.program.id);
      }
      if (last == null || last.texture != item.texture) {
        GL33.glBindTexture(GL33.GL_TEXTURE_2D, item.texture);
      }
      GL33.glUniformMatrix4fv(item.program.toClip, false, toClip.mul(item.model, product).get(entries));
      if (lit) {
        GL33.glUniformMatrix4fv(item.program.toEye, false, toEye.mul(item.model, product).get(entries));
        if (item.program.toWorld >= 0) {
          GL33.glUniformMatrix4fv(item.program.toWorld, false, item.model.get(entries));
        }
        GL33.glUniform3f(item.program.base, channel(item.rgb, 16), channel(item.rgb, 8), channel(item.rgb, 0));
      }
      GL33.glBindVertexArray(item.vertexArray);
      GL33.glDrawElements(GL33.GL_TRIANGLES, item.corners, GL33.GL_UNSIGNED_INT, 0);
      last = item;
    }
    GL33.glFinish();
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
  }

  private static float channel(int rgb, int shift) {
    return ((rgb >> shift) & 0xff) / 255f;
  }

  private Program link(String defines) {
    int id = GL33.glCreateProgram();
    for (int kind : new int[] {GL33.GL_VERTEX_SHADER, GL33.GL_FRAGMENT_SHADER}) {
      int shader = GL33.glCreateShader(kind);
      GL33.glShaderSource(shader, "#version 330\n" + defines + (kind == GL33.GL_VERTEX_SHADER ? VERTEX : FRAGMENT));
      GL33.glCompileShader(shader);
      GL33.glAttachShader(id, shader);
      GL33.glDeleteShader(shader);
    }
    GL33.glLinkProgram(id);
    if (GL33.glGetProgrami(id, GL33.GL_LINK_STATUS) != GL33.GL_TRUE) {
      throw new IllegalStateException(GL33.glGetProgramInfoLog(id));
    }
    releases.add(() -> GL33.glDeleteProgram(id));
    return new Program(
        id,
        GL33.glGetUniformLocation(id, "toClip"),
        GL33.glGetUniformLocation(id, "toEye"),
        GL33.glGetUniformLocation(id, "toWorld"),
        GL33.glGetUniformLocation(id, "base"));
  }

  /** fathom keeps texture coordinates by corner, so corners that agree are joined into one vertex again. */
  private int upload(Mesh mesh) {
    int stride = lit ? 8 : 3;
    float[] uvs = lit ? mesh.uvs() : null;
    int[] indices = new int[mesh.triangles().length];
    float[] values = new float[stride * indices.length];
    Map<Vertex, Integer> numbers = new HashMap<>();
    for (int corner = 0; corner < indices.length; corner++) {
      int index = mesh.triangles()[corner];
      Vertex vertex = uvs == null ? new Vertex(index, 0, 0) : new Vertex(index, uvs[2 * corner], uvs[2 * corner + 1]);
      numbers.putIfAbsent(vertex, numbers.size());
      indices[corner] = numbers.get(vertex);
      int at = stride * indices[corner];
      for (int axis = 0; axis < 3; axis++) {
        values[at + axis] = (float) mesh.positions()[3 * index + axis];
      }
      if (lit) {
        values[at + 3] = vertex.u;
        values[at + 4] = vertex.v;
      }
      if (lit && mesh.colors() != null) {
        System.arraycopy(mesh.colors(), 3 * index, values, at + 5, 3);
      }
    }
    int id = GL33.glGenVertexArrays();
    int[] buffers = new int[2];
    GL33.glBindVertexArray(id);
    GL33.glGenBuffers(buffers);
    GL33.glBindBuffer(GL33.GL_ARRAY_BUFFER, buffers[0]);
    GL33.glBufferData(GL33.GL_ARRAY_BUFFER, Arrays.copyOf(values, stride * numbers.size()), GL33.GL_STATIC_DRAW);
    GL33.glBindBuffer(GL33.GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    GL33.glBufferData(GL33.GL_ELEMENT_ARRAY_BUFFER, indices, GL33.GL_STATIC_DRAW);
    int[] sizes = {3, 2, 3};
    long offset = 0;
    for (int attribute = 0; attribute < (lit ? 3 : 1); attribute++) {
      GL33.glEnableVertexAttribArray(attribute);
      GL33.glVertexAttribPointer(attribute, sizes[attribute], GL33.GL_FLOAT, false, Float.BYTES * stride, offset);
      offset += (long) Float.BYTES * sizes[attribute];
    }
    releases.add(() -> GL33.glDeleteVertexArrays(id));
    releases.add(() -> GL33.glDeleteBuffers(buffers));
    return id;
  }

  private int upload(Texture texture) {
    int width = texture.width();
    int height = texture.height();
    int[] texels = new int[width * height];
    Arrays.setAll(texels, i -> texture.sample((i % width + 0.5) / width, (Math.floorDiv(i, width) + 0.5) / height));
    int id = GL33.glGenTextures();
    GL33.glBindTexture(GL33.GL_TEXTURE_2D, id);
    GL33.glTexImage2D(
        GL33.GL_TEXTURE_2D, 0, GL33.GL_RGBA8, width, height, 0, GL33.GL_BGRA, GL33.GL_UNSIGNED_BYTE, texels);
    GL33.glTexParameteri(GL33.GL_TEXTURE_2D, GL33.GL_TEXTURE_MIN_FILTER, GL33.GL_NEAREST);
    GL33.glTexParameteri(GL33.GL_TEXTURE_2D, GL33.GL_TEXTURE_MAG_FILTER, GL33.GL_NEAREST);
    releases.add(() -> GL33.glDeleteTextures(id));
    return id;
  }
}
