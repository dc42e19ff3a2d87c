# shellcheck shell=bash
# Sourced by the scripts that build. It gets the compiler and the libraries from Debian where it
# can, and otherwise from conda-forge. BETWIXT_TOOLS=system or BETWIXT_TOOLS=conda decides that.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
conda=$(type -P micromamba || type -P mamba || type -P conda || echo "${MAMBA_EXE:-${CONDA_EXE:-}}")

# conda_packages HEADING: those of environment.yml, from the comment that starts so.
conda_packages() {
  sed -n "/^  # $1/,\$s/^  - //p" "$root/environment.yml"
}

# conda_environment PREFIX PACKAGE...: makes it, unless it was made of the same packages before.
conda_environment() {
  local prefix=$1
  shift
  [[ ! -f $prefix/wanted || $(<"$prefix/wanted") != "$*" ]] || return 0
  echo "Installing from conda-forge into $prefix: $*" >&2
  rm -rf "$prefix"
  "$conda" create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$@" \
    >&2 </dev/null || return
  echo "$*" >"$prefix/wanted"
}

active_environment_suffices() {
  local package
  for package in $(conda_packages "The program" | sed 's/[<>=].*//'); do
    compgen -G "${CONDA_PREFIX:-}/conda-meta/$package-[0-9]*.json" >/dev/null || return 1
  done
}

# lacks_test_tools BUILD PURPOSE...: whether its first tests would miss Debian packages.
lacks_test_tools() {
  [[ " ${*:2} " == *" test "* ]] && command -v dpkg-query >/dev/null &&
    ! grep -qs '^GTest_DIR:PATH=/' "$1/CMakeCache.txt"
}

forget_configuration() {
  [[ ! -f $1/build.ninja ]] || echo "Configuring $1 anew, with other tools." >&2
  rm -rf "$1"/{CMakeCache.txt,build.ninja,{.,tests}/CMakeFiles}
}

# use_tools PRESET PURPOSE...: for that build, and the purposes of packages.sh. Sets `tools` to
# system or conda. A build keeps the tools that it was configured with, as long as they will do.
use_tools() {
  local build=$root/build/$1 compiler='' status=0
  [[ ! -f $build/build.ninja ]] ||
    compiler=$(sed -n 's/^CMAKE_CXX_COMPILER:[A-Z]*=//p' "$build/CMakeCache.txt")
  local prefix=${compiler%/bin/*}
  tools=${BETWIXT_TOOLS:-}
  if [[ -z $tools && -d $prefix/conda-meta ]]; then
    tools=conda
  elif [[ -z $tools ]]; then
    "$root/cmake/packages.sh" "${@:2}" || status=$?
    ((status == 0 || status == 3)) || return "$status"
    tools=system
    if ((status == 3)) && [[ -n $conda ]]; then
      if [[ -z $compiler ]] || lacks_test_tools "$build" "${@:2}"; then tools=conda; fi
    fi
    ((status == 0)) || [[ $tools == conda ]] || echo "Going on with what this system has." >&2
  fi
  if [[ $tools == system ]]; then
    [[ ! -d $prefix/conda-meta ]] || forget_configuration "$build"
    return 0
  fi
  if [[ $tools != conda ]]; then
    echo "BETWIXT_TOOLS must be system or conda, not $tools." >&2
    return 2
  fi

  if [[ ! -d $prefix/conda-meta ]]; then
    prefix=$root/build/conda
    ! active_environment_suffices || prefix=$CONDA_PREFIX
  fi
  if [[ $prefix == "$root/build/conda" ]]; then
    if [[ -z $conda && ! -f $prefix/wanted ]]; then
      echo "This needs micromamba, mamba or conda, and none of them is on the path." >&2
      return 1
    fi
    local packages
    mapfile -t packages < <(conda_packages "The program")
    [[ -z $conda ]] || conda_environment "$prefix" "${packages[@]}"
    # The files of new packages are older than the objects that were made from the old ones.
    [[ ! $prefix/wanted -nt $build/build.ninja ]] || compiler=
  fi
  [[ $compiler == "$prefix"/* ]] || forget_configuration "$build"
  export CONDA_PREFIX=$prefix PATH=$prefix/bin:$PATH CMAKE_PREFIX_PATH=$prefix
  export CC=$prefix/bin/gcc CXX=$prefix/bin/g++ PKG_CONFIG_PATH=$prefix/lib/pkgconfig
}
