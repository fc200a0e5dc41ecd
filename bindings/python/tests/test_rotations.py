"""rot3 and quat against SciPy's Rotation."""

from functools import partial

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from houseig import quat, rot3

close = partial(np.testing.assert_allclose, rtol=0, atol=1e-14)

rng = np.random.default_rng(0)
AXES, X = rng.normal(size=(2, 50, 3))
AXES /= np.linalg.norm(AXES, axis=1, keepdims=True)
ANGLES = rng.uniform(0.1, 1.4, 50)
A = Rotation.from_rotvec(AXES * ANGLES[:, None])
B = Rotation.from_rotvec(rng.uniform(-0.8, 0.8, (50, 3)))
R = A.as_matrix()


def quaternion(rotation):
    return np.roll(rotation.as_quat(), 1, axis=-1)


@pytest.mark.parametrize(
    ("make", "read", "parameters"),
    [
        (rot3.from_axis_angle, rot3.to_axis_angle, (AXES, ANGLES)),
        (rot3.from_axis_sincos, rot3.to_axis_sincos, (AXES, np.sin(ANGLES), np.cos(ANGLES))),
        (rot3.exp, rot3.log, (A.as_rotvec(),)),
        (rot3.from_sine, rot3.to_sine, (AXES * np.sin(ANGLES)[:, None],)),
        (rot3.from_quat, rot3.to_quat, (quaternion(A),)),
        (rot3.from_quat_vector, rot3.to_quat_vector, (quaternion(A)[:, 1:],)),
        (rot3.from_cayley, rot3.to_cayley, (-AXES * np.tan(ANGLES / 2)[:, None],)),
    ],
)
def test_forms(make, read, parameters):
    close(make(*parameters), R)
    back = read(R) if len(parameters) > 1 else (read(R),)
    for ours, theirs in zip(back, parameters, strict=True):
        close(ours, theirs)


@pytest.mark.parametrize(("module", "form"), [(rot3, Rotation.as_matrix), (quat, quaternion)])
def test_operations(module, form):
    a, b, step = form(A), form(B), A.inv() * B
    close(module.exp(A.as_rotvec()), a)
    close(module.log(a), A.as_rotvec())
    close(module.compose(a, b), form(A * B))
    close(module.invert(a), form(Rotation.from_rotvec(-A.as_rotvec())))
    close(module.apply(a, X), A.apply(X))
    close(module.angle_between(a, b), step.magnitude())
    close(module.slerp(a, b, 0.3), form(A * Rotation.from_rotvec(0.3 * step.as_rotvec())))


def test_between():
    start = np.cross(AXES, X)
    end = A.apply(start)
    cayley = rot3.between_cayley(start, end)
    close(rot3.between(start, end), R)
    close(rot3.between_quat(start, end), quaternion(A))
    close(cayley, -AXES * np.tan(ANGLES / 2)[:, None])
    close(rot3.apply_cayley(cayley, X), A.apply(X))


def test_tensor_validity_and_nearest():
    tensor = X.T @ X / 50
    close(rot3.apply_tensor(R, tensor), R @ tensor @ R.swapaxes(1, 2))
    assert rot3.is_valid(R).all() and rot3.is_valid(R.astype("f")).all()
    assert not rot3.is_valid(-R).any() and not rot3.is_valid(1.001 * R).any()
    assert rot3.is_valid(1.001 * R[0], 0.01)
    close(rot3.nearest(R @ tensor), R)


READERS = [
    rot3.to_quat,
    rot3.log,
    rot3.to_sine,
    rot3.to_cayley,
    rot3.to_quat_vector,
    lambda r: rot3.to_axis_angle(r)[1],
    lambda r: rot3.to_axis_sincos(r)[1],
    lambda r: rot3.slerp(r, R[0], 0.5),
    lambda r: rot3.angle_between(R[0], r),
]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("diagonal", [[1, 1, -1], [-1, -1, -1], [0, 0, 0], [1, 1, 0]])
def test_what_is_no_rotation_is_refused(read, diagonal):
    with pytest.raises(ValueError, match="item 1: the matrix reflects or is singular"):
        read([R[0], np.diag(diagonal), R[1]])


@pytest.mark.parametrize("scale", [1e-9, 0.5, 1 + 4e-5, 1.01, 100])
def test_a_scaled_matrix_is_read_as_its_rotation(scale):
    close(rot3.log(scale * R), A.as_rotvec())


def test_nan_stays_in_its_slot():
    close(rot3.log([R[0] * np.nan, R[1]]), [[np.nan] * 3, A[1].as_rotvec()])


@pytest.mark.parametrize(
    "read",
    [
        rot3.from_quat,
        quat.log,
        quat.invert,
        lambda q: quat.apply(q, X),
        lambda q: quat.compose(A, q),
        lambda q: quat.slerp(q, A, 0.5),
        lambda q: quat.angle_between(A, q),
    ],
)
def test_a_zero_quaternion_is_refused(read):
    with pytest.raises(ValueError, match="zero quaternion"):
        read([0, 0, 0, 0])


def test_scipy_rotations_stand_for_matrices_and_quaternions():
    close(rot3.compose(A, B[0]), (A * B[0]).as_matrix())
    close(rot3.from_quat(A), R)
    close(quat.compose(A, quaternion(B)), quaternion(A * B))
    assert rot3.is_valid(A).all()
    with pytest.raises(TypeError, match="not a Rotation"):
        rot3.exp(A)


def test_scalar_last():
    a, b, last = A.as_quat(), B.as_quat(), {"scalar_first": False}
    start = np.cross(AXES, X)
    close(rot3.from_quat(a, **last), R)
    close(rot3.to_quat(R, **last), a)
    close(rot3.between_quat(start, A.apply(start), **last), a)
    close(quat.exp(A.as_rotvec(), **last), a)
    close(quat.log(a, **last), A.as_rotvec())
    close(quat.compose(a, B, **last), (A * B).as_quat())
    close(quat.invert(a, **last), a * [-1, -1, -1, 1])
    close(quat.slerp(a, b, 1, **last), b)
    close(quat.angle_between(a, b, **last), (A.inv() * B).magnitude())
    close(quat.apply(a, X, **last), A.apply(X))


@pytest.mark.parametrize("center", [False, True])
@pytest.mark.parametrize("mirror", [1, -1])
def test_align(center, mirror):
    target = mirror * A[0].apply(X) + 0.1 * AXES + [1, 2, 3]
    means = [center * np.average(points, 0, ANGLES) for points in (X, target)]
    best, distance = Rotation.align_vectors(target - means[1], X - means[0], ANGLES)
    rotation, translation, rmsd = rot3.align(X, target, ANGLES, center=center)
    close(rotation, best.as_matrix())
    close(translation, means[1] - best.apply(means[0]))
    assert rmsd == pytest.approx(distance / ANGLES.sum() ** 0.5, rel=1e-10)
    assert rot3.align(X.astype("f"), target.astype("f")).rotation.dtype == np.float32


def test_align_warns_of_a_line():
    with pytest.warns(UserWarning, match="collinear"):
        fit = rot3.align([[0, 0, 0], [1, 0, 0]], [[0, 0, 0], [0, 1, 0]])
    close(fit.rotation, [[0, -1, 0], [1, 0, 0], [0, 0, 1]])


def test_broadcasting_and_dtypes():
    close(rot3.apply(R[:4, None], X[:5]), np.einsum("aij,bj->abi", R[:4], X[:5]))
    close(rot3.apply(R[0], X), A[0].apply(X))
    assert rot3.exp(np.empty((0, 3))).shape == (0, 3, 3)
    assert rot3.from_axis_angle(AXES.astype("f"), 0.5).dtype == np.float32
    assert rot3.exp([0, 0, 1]).dtype == np.float64
    assert isinstance(rot3.angle_between(R[0], R[1]), float)


@pytest.mark.parametrize(
    "call",
    [
        lambda: rot3.to_cayley([np.eye(3), np.diag([1, -1, -1])]),
        lambda: rot3.from_sine([2, 0, 0]),
        lambda: rot3.nearest(-np.eye(3)),
        lambda: rot3.between([0, 0, 0], X),
        lambda: rot3.align(X, X[1:]),
        lambda: rot3.align(X, X, 0 * ANGLES),
        lambda: rot3.align(X, X * np.nan),
        lambda: rot3.exp([1, 2]),
        lambda: rot3.apply(R, X[:3]),
    ],
)
def test_bad_input(call):
    with pytest.raises(ValueError):
        call()
