"""What was sent to hardware, a JSON file a job, so that nothing is paid for twice."""

from __future__ import annotations

import json
import os
import pathlib
from typing import Any

from regrid import _native
from regrid.errors import InputError, OutputError

SCHEMA = 1


class JobRecords:
    def __init__(self, folder: str = "") -> None:
        state = os.environ.get("XDG_STATE_HOME") or pathlib.Path.home() / ".local" / "state"
        self.folder = pathlib.Path(folder or pathlib.Path(state, "regrid", "jobs"))

    def path(self, key: str) -> pathlib.Path:
        return self.folder / f"{key}.json"

    def read(self, key: str) -> dict[str, Any]:
        """Empty if there is no record."""
        try:
            record = dict(json.loads(self.path(key).read_text()))
            newer = record["schema"] > SCHEMA
        except (FileNotFoundError, NotADirectoryError):
            return {}
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(
                f"{self.path(key)}: the job record cannot be read ({error}); remove it "
                f"to submit again"
            ) from error
        if newer:
            raise InputError(
                f"{self.path(key)}: a later release wrote this job record; upgrade Regrid"
            )
        return record

    def write(self, key: str, record: dict[str, Any]) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(
                f"cannot make {self.folder} for the job records: {error.strerror}"
            ) from error
        _native.write_file(
            str(self.path(key)), json.dumps({"schema": SCHEMA} | record, indent=1), []
        )
