#!/usr/bin/env bash
# Runs a year's work, without the PDF, on Windows builds of Python and of every library, under wine. CI does not run it.
# It needs micromamba, uv, and Debian's wine and binutils-mingw-w64-x86-64. It keeps what it fetches in .wine/.
set -euo pipefail
cd "$(dirname "$0")/.."
python=$PWD/.wine/windows-python

mkdir -p .wine
if [ ! -f "$python/python.exe" ]; then
  CONDA_OVERRIDE_WIN=10 micromamba create -y -q -p "$python" --platform win-64 -c conda-forge python=3.11
fi
uv pip install --quiet --python-platform windows --python-version 3.11 --only-binary :all: --no-binary font-source-sans-pro \
  --target "$python/Lib/site-packages" -r requirements/run.txt

export WINEPREFIX=$PWD/.wine/wine WINEDEBUG=-all
winecfg -v win10
# polars asks for a library of random numbers that wine 8 lacks. This one only points at the function that wine has.
if [ ! -f "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" ]; then
  printf 'LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >.wine/forward.def
  x86_64-w64-mingw32-as -o .wine/empty.o /dev/null
  x86_64-w64-mingw32-ld --shared --entry 0 -o "$python/bcryptprimitives.dll" .wine/empty.o .wine/forward.def
fi
# numpy needs the C library that comes with that Python, in place of the one in wine.
WINEDLLOVERRIDES=ucrtbase=n,b WINEPATH=$(winepath -w "$python/Library/bin") PYTHONPATH=$(winepath -w "$PWD") \
  wine "$python/python.exe" scripts/years_work.py --no-pdf </dev/null 2>&1 | cat
