"""Has CMake build the module and the command for a wheel. CMAKE_ARGS holds more arguments for it."""
import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Command, Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def version() -> str:
    found = re.search(r"project\(loosen VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found
    return found[1]


def cmake_options() -> list[str]:
    options = ["-DLOOSEN_PYTHON=ON", "-DLOOSEN_TESTS=OFF", f"-DPython_EXECUTABLE={sys.executable}"]
    if shutil.which("ninja") and "CMAKE_GENERATOR" not in os.environ:
        options.append("-GNinja")
    if importlib.util.find_spec("pybind11"):
        import pybind11
        options.append(f"-Dpybind11_DIR={pybind11.get_cmake_dir()}")
    return options + shlex.split(os.environ.get("CMAKE_ARGS", ""))


class BuildWithCMake(build_ext):
    def staged(self) -> Path:
        return Path(self.build_temp).resolve() / "staged"

    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("loosen needs CMake and some C++ libraries to build; its README lists them")
        folder = self.staged().parent
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
        subprocess.run(["cmake", "-S", ROOT, "-B", folder, *cmake_options()], check=True)
        subprocess.run(["cmake", "--build", folder, "--parallel", jobs], check=True)
        subprocess.run(["cmake", "--install", folder, "--component", "python", "--strip", "--prefix", self.staged()],
                       check=True)
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(self.staged() / "loosen" / module.name, module)


class CopyCommand(Command):
    """The command goes in as the program itself. Through a Python script, it would take ten times as long to start."""

    user_options: list[str] = []
    build_dir: str | None

    def initialize_options(self) -> None:
        self.build_dir = None

    def finalize_options(self) -> None:
        self.set_undefined_options("build", ("build_scripts", "build_dir"))

    def get_source_files(self) -> list[str]:
        return []

    def run(self) -> None:
        assert self.build_dir
        self.run_command("build_ext")
        os.makedirs(self.build_dir, exist_ok=True)
        shutil.copy(self.get_finalized_command("build_ext").staged() / "bin" / "loosen", self.build_dir)


setup(version=version(), ext_modules=[Extension("loosen._native", sources=[])], scripts=["loosen"],
      cmdclass={"build_ext": BuildWithCMake, "build_scripts": CopyCommand},
      options={"build": {"build_base": "build-wheel"}})
