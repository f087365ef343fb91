/* Casts a depth image with Embree 3, as a peer for the benchmark. See embree.clj for the protocol. */
#include <embree3/rtcore.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 8 };

typedef struct {
  float eye[3], forward[3], right[3], up[3], near, far;
} Camera;

/* Debian builds Embree without back-face culling, so a filter does it. */
static void cull_back_faces(const struct RTCFilterFunctionNArguments *args) {
  const unsigned n = args->N;
  /* Both are structures of arrays. A ray's direction follows its origin and tnear, and a hit begins with its normal. */
  const float *direction = (const float *)args->ray + 4 * n, *normal = (const float *)args->hit;
  for (unsigned i = 0; i < n; i++) {
    float facing = direction[i] * normal[i] + direction[n + i] * normal[n + i] + direction[2 * n + i] * normal[2 * n + i];
    if (facing > 0) args->valid[i] = 0;
  }
}

static void read_all(void *target, size_t bytes, FILE *file) {
  if (fread(target, 1, bytes, file) != bytes) {
    fputs("The file of triangles is cut short.\n", stderr);
    exit(1);
  }
}

static RTCScene load(RTCDevice device, const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) {
    perror(path);
    exit(1);
  }
  unsigned counts[2];
  read_all(counts, sizeof counts, file);
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  read_all(rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, 12, counts[0]),
           12ul * counts[0], file);
  read_all(rtcSetNewGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, 12, counts[1]),
           12ul * counts[1], file);
  fclose(file);
  rtcSetGeometryIntersectFilterFunction(mesh, cull_back_faces);
  rtcCommitGeometry(mesh);
  RTCScene scene = rtcNewScene(device);
  rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);
  return scene;
}

/* A direction is one unit long along the view axis, so that a ray's t is its eye depth. */
static void cast_block(RTCScene scene, const Camera *camera, int left, int top, int width, int height, float *depths) {
  struct RTCRayHit8 rows[SIDE];
  for (int row = 0; row < SIDE; row++) {
    struct RTCRay8 *ray = &rows[row].ray;
    float y = 1 - (2 * (top + row) + 1.0f) / height;
    for (int i = 0; i < SIDE; i++) {
      float x = (2 * (left + i) + 1.0f) / width - 1;
      ray->org_x[i] = camera->eye[0];
      ray->org_y[i] = camera->eye[1];
      ray->org_z[i] = camera->eye[2];
      ray->dir_x[i] = camera->forward[0] + x * camera->right[0] + y * camera->up[0];
      ray->dir_y[i] = camera->forward[1] + x * camera->right[1] + y * camera->up[1];
      ray->dir_z[i] = camera->forward[2] + x * camera->right[2] + y * camera->up[2];
      ray->tnear[i] = camera->near;
      ray->tfar[i] = camera->far;
      ray->time[i] = 0;
      ray->mask[i] = ~0u;
      ray->flags[i] = 0;
      rows[row].hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
    }
  }
  struct RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  rtcIntersectNM(scene, &context, (struct RTCRayHitN *)rows, SIDE, SIDE, sizeof rows[0]);
  for (int row = 0; row < SIDE && top + row < height; row++) {
    for (int i = 0; i < SIDE && left + i < width; i++) {
      depths[(size_t)(top + row) * width + left + i] =
          rows[row].hit.geomID[i] == RTC_INVALID_GEOMETRY_ID ? 0 : rows[row].ray.tfar[i];
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 4) {
    fputs("Usage: embree TRIANGLES WIDTH HEIGHT\n", stderr);
    return 2;
  }
  const int width = atoi(argv[2]), height = atoi(argv[3]);
  RTCScene scene = load(rtcNewDevice(NULL), argv[1]);
  float *depths = malloc(sizeof(float) * width * height);
  Camera camera;
  while (fread(&camera, sizeof camera, 1, stdin) == 1) {
    int send_depths = getchar();
#pragma omp parallel for schedule(dynamic)
    for (int top = 0; top < height; top += SIDE) {
      for (int left = 0; left < width; left += SIDE) cast_block(scene, &camera, left, top, width, height, depths);
    }
    putchar(1);
    if (send_depths) fwrite(depths, sizeof(float), (size_t)width * height, stdout);
    fflush(stdout);
  }
  return 0;
}
