#!/usr/bin/env bash
# Runs the linters on all the code. Needs the build that tests/run.sh makes.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
cmake/packages.sh lint

files() { git ls-files --cached --others --exclude-standard -z -- "$@"; }

files '*.cpp' '*.hpp' ':!tests/stored' | xargs -0 clang-format --dry-run --Werror
files '*.sh' '*.sbatch' .ci/run | xargs -0 shellcheck --external-sources
files '*.py' '*.pyi' | xargs -0 /usr/bin/python3 -m flake8 --max-line-length 100
mypy=(/usr/bin/python3 -m mypy --strict --ignore-missing-imports --allow-untyped-calls
  --cache-dir "$PWD/build/mypy")
(cd src/python && "${mypy[@]}" .)
files 'tests/*.py' ':!tests/end_to_end' ':!tests/python' ':!tests/conftest.py' ':!tests/hosts/test_*' |
  xargs -0 "${mypy[@]}"
tests/tidy.py build/release
echo "The linters found nothing."
