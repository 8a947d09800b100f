#!/usr/bin/env python3
"""Prints all that pyproject.toml needs to build, run and test the package, one a line."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text())
print(*project["build-system"]["requires"], *project["project"]["dependencies"], sep="\n")
for extra in project["project"]["optional-dependencies"].values():
    print(*extra, sep="\n")
