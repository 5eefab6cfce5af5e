"""Solving on a Dask cluster. Needs the extra `[cluster]`, and halftruth installed on every worker."""

from importlib.util import find_spec

if find_spec("distributed") is None:
    raise ImportError("halftruth.cluster needs Dask's distributed: install halftruth[cluster]")

from halftruth.cluster.batch import solve_many
from halftruth.cluster.connection import local_client
from halftruth.cluster.cubes import ClusterResult, CubeRun, solve

__all__ = ["ClusterResult", "CubeRun", "local_client", "solve", "solve_many"]
