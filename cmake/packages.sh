#!/usr/bin/env bash
# Installs the Debian packages that are missing for the named purposes:
#   cmake/packages.sh build [test] [lint] [slurm] [fuzz] [bench]
# Its status is 3 where apt cannot be used.
set -euo pipefail

declare -A packages=(
  [build]="g++ cmake ninja-build openmpi-bin libopenmpi-dev libboost-mpi-dev
           libboost-program-options-dev libhdf5-dev libhwy-dev libfmt-dev
           libfast-float-dev libarchive-dev zlib1g-dev libzstd-dev libexpat1-dev libxxhash-dev
           nlohmann-json3-dev libutf8proc-dev libxlsxwriter-dev gnuplot-nox graphviz"
  [test]="libgtest-dev libgmock-dev libigraph-dev pkgconf python3-pytest python3-h5py python3-numpy
          python3-scipy python3-igraph python3-networkx hdf5-tools zstd iproute2 procps git
          dpkg-dev file man-db python3-openpyxl python3-xlsxwriter libhdf5-openmpi-dev
          python3-pytest-xdist chromium chromium-driver python3-selenium python3-dev
          pybind11-dev python3-pandas"
  [lint]="clang-format clang-tidy shellcheck flake8 mypy"
  [slurm]="slurmctld slurmd slurm-client munge"
  [fuzz]="clang libclang-rt-dev"
  [bench]="python3-graph-tool time"
)

wanted=()
for purpose in "$@"; do
  read -r -d '' -a names <<<"${packages[$purpose]}" || true
  wanted+=("${names[@]}")
done

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
  echo "This system has no apt. On Debian, the packages would be: ${wanted[*]}" >&2
  exit 3
fi

missing=()
for name in "${wanted[@]}"; do
  state=$(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null || true)
  [[ $state == installed* ]] || missing+=("$name")
done
((${#missing[@]} > 0)) || exit 0

as_root=()
if ((EUID != 0)); then
  if sudo -n true 2>/dev/null || { [[ -t 0 ]] && command -v sudo >/dev/null &&
    echo "These packages are missing: ${missing[*]}" >&2 && sudo -v; }; then
    as_root=(sudo)
  else
    echo "These packages are missing, and installing them needs root:" >&2
    echo "  apt-get install ${missing[*]}" >&2
    exit 3
  fi
fi

echo "Installing the missing packages: ${missing[*]}" >&2
apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
"${apt[@]}" update >&2 </dev/null || echo "The package lists could not be updated; trying the old ones." >&2
"${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2 </dev/null
