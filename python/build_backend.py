"""Lets pip install the package from a checkout (PEP 517). CMake builds it, and this packs it.

An established backend would have to be downloaded first, which a cluster's nodes often cannot do.
"""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

SOURCES = ("pyproject.toml", "CMakeLists.txt", "cmake", "python", "solvers")


def _version() -> str:
    return str(re.findall(r"project\(sdcdae VERSION (\S+)", Path("CMakeLists.txt").read_text())[0])


def _metadata() -> str:
    project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
    return (
        f"Metadata-Version: 2.2\nName: sdcdae\nVersion: {_version()}\n"
        f"Summary: {project['description']}\nRequires-Python: {project['requires-python']}\n"
    ) + "".join(f"Requires-Dist: {name}\n" for name in project["dependencies"])


def _build(folder: str) -> dict[str, bytes]:
    """The package's files by their names in the wheel."""
    if not shutil.which("cmake"):
        sys.exit("sdcdae needs CMake, a C compiler and LAPACK to be built; see docs/install.md")
    options = ["-DSDCDAE_SUITE=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON",
               f"-DPython3_EXECUTABLE={sys.executable}", "-DCMAKE_REQUIRE_FIND_PACKAGE_Python3=ON"]
    subprocess.run(["cmake", "-S", ".", "-B", folder, *options], check=True)
    subprocess.run(["cmake", "--build", folder, "--target", "sdcdae_python",
                    "--parallel", str(os.cpu_count() or 1)], check=True)
    files = sorted(Path(folder, "python", "sdcdae").iterdir())
    return {f"sdcdae/{file.name}": file.read_bytes() for file in files}


def _record_of(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Write a wheel for every Python from 3.11 on, and return its name."""
    stem = f"sdcdae-{_version()}"
    tag = f"cp311-abi3-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    with tempfile.TemporaryDirectory() as folder:
        files = _build(folder)
    files[f"{stem}.dist-info/METADATA"] = _metadata().encode()
    files[f"{stem}.dist-info/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: sdcdae\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    )
    record = f"{stem}.dist-info/RECORD"
    files[record] = "".join([*map(_record_of, files, files.values()), f"{record},,\n"]).encode()
    name = f"{stem}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, content in files.items():
            wheel.writestr(path, content)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Write an archive of what the wheel is built from, and return its name."""
    stem = f"sdcdae-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(source, f"{stem}/{source}")
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "PKG-INFO").write_text(_metadata())
            archive.add(Path(folder, "PKG-INFO"), f"{stem}/PKG-INFO")
    return f"{stem}.tar.gz"
