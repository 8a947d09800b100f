import subprocess

from conftest import ROOT


def test_the_installed_program_and_cmake_package_work_from_elsewhere(tmp_path):
    def run(*words):
        return subprocess.run(
            words, check=True, cwd=tmp_path, capture_output=True, text=True
        ).stdout

    run("cmake", "--install", ROOT / "build", "--prefix", "prefix")
    assert "228.99 MW" in run("prefix/bin/regrid", "solve", "case39")
    run(
        "cmake",
        "-S",
        ROOT / "examples" / "cpp",
        "-B",
        "example",
        f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix",
    )
    run("cmake", "--build", "example")
    assert "228.99 MW" in run("example/split")
