"""A data set from the poses of a TUM file, as users of pyrender or Open3D make it.

Usage: data_set.py pyrender|open3d MODEL POSES FOLDER. The camera is that of TUM's Freiburg 1.
pyrender writes depth and masks. Open3D casts rays through the lens, and writes normals too.
"""
import os
import sys

os.environ["PYOPENGL_PLATFORM"] = "osmesa"

import cv2
import numpy as np
import trimesh

WIDTH, HEIGHT = 640, 480
FX, FY, CX, CY = 517.3, 516.5, 318.6, 255.3
DISTORTION = np.array([0.2624, -0.9531, -0.0054, 0.0026, 1.1633])


def with_pyrender(meshes):
    import pyrender

    scene = pyrender.Scene()
    labels = {}
    for label, mesh in enumerate(meshes, 1):
        part = pyrender.Mesh([pyrender.Primitive(mesh.vertices, indices=mesh.faces)])
        labels[scene.add(part)] = [label % 256, label // 256, 0]
    camera = scene.add(pyrender.IntrinsicsCamera(FX, FY, CX + 0.5, CY + 0.5, 0.05, 200))
    renderer = pyrender.OffscreenRenderer(WIDTH, HEIGHT)
    flags = pyrender.RenderFlags.SEG | pyrender.RenderFlags.SKIP_CULL_FACES

    def draw(pose):
        scene.set_pose(camera, pose @ np.diag([1, -1, -1, 1]))
        color, depth = renderer.render(scene, flags, labels)
        return depth, color[..., 0] + (color[..., 1].astype(np.uint16) << 8), None

    return draw


def with_open3d(meshes):
    import open3d

    scene = open3d.t.geometry.RaycastingScene()
    for mesh in meshes:
        scene.add_triangles(mesh.vertices.astype(np.float32), mesh.faces.astype(np.uint32))
    pixels = np.mgrid[:HEIGHT, :WIDTH][::-1].reshape(2, -1).T.astype(np.float64)
    intrinsics = np.array([[FX, 0, CX], [0, FY, CY], [0, 0, 1]])
    until = (cv2.TERM_CRITERIA_COUNT, 40, 0)
    plane = cv2.undistortPointsIter(pixels[:, None], intrinsics, DISTORTION, None, None, until)
    directions = np.dstack([plane.reshape(HEIGHT, WIDTH, 2), np.ones((HEIGHT, WIDTH))]).astype(np.float32)
    rays = np.empty((HEIGHT, WIDTH, 6), np.float32)

    def draw(pose):
        rays[..., :3] = pose[:3, 3]
        rays[..., 3:] = directions @ pose[:3, :3].T.astype(np.float32)
        hits = {name: values.numpy() for name, values in scene.cast_rays(rays).items()}
        depth, normals = np.nan_to_num(hits["t_hit"], posinf=0), hits["primitive_normals"]
        normals *= -np.sign(np.einsum("ijk,ijk->ij", normals, rays[..., 3:]))[..., None]
        return depth, hits["geometry_ids"] + 1, normals

    return draw


def main(peer, model, poses, folder):
    draw = {"pyrender": with_pyrender, "open3d": with_open3d}[peer](trimesh.load(model, force="scene").dump())
    os.makedirs(folder, exist_ok=True)
    for number, (_, tx, ty, tz, x, y, z, w) in enumerate(np.loadtxt(poses, ndmin=2)):
        pose = trimesh.transformations.quaternion_matrix([w, x, y, z])
        pose[:3, 3] = tx, ty, tz
        depth, mask, normals = draw(pose)
        cv2.imwrite(f"{folder}/{number}-depth.png", np.rint(depth * 1000).astype(np.uint16))
        cv2.imwrite(f"{folder}/{number}-mask.png", mask.astype(np.uint16))
        if normals is not None:
            np.save(f"{folder}/{number}-normals.npy", normals)


main(*sys.argv[1:])
