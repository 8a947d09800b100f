"""The regrid command, with the Qiskit backends and Dask within its reach."""

import sys

from regrid import _native


def main() -> int:
    return _native.main(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
