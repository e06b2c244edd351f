import warnings

import pytest

import meshes


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Load text or bytes as a file. Warnings are left to the mesh's notes."""
    folder = tmp_path_factory.mktemp("meshes")

    def load(content, name="shape.off", **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", meshes.MeshWarning)
            return meshes.load(folder / name, **options)

    return load
