# All that the program, the library, the Python module and their tests need, without root.
# cmake/tools.sh reads this list too, and takes the part after "# Python" for the module's tests.
name: betwixt
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The program and the library. conda-forge has Boost.MPI only on MPICH.
  - c-compiler
  - cxx-compiler
  - binutils
  - cmake>=3.21
  - ninja
  - mpich
  - libboost-mpi
  - libboost-devel
  - hdf5=*=nompi*
  - libhwy
  - fmt
  - fast_float
  - libarchive
  - libiconv
  - zlib
  - zstd
  - expat
  - xxhash
  - libutf8proc
  - nlohmann_json
  - gnuplot
  - graphviz
  # Their tests
  - gtest
  - gmock
  - pkg-config
  - procps-ng
  - openpyxl
  - xlsxwriter
  # Python: the module, and its tests
  - python=3.13
  - numpy
  - pip
  - pybind11
  - scikit-build-core
  - python-build
  - networkx=3.7
  - scipy
  - pandas
  - python-igraph
  - h5py
  - pytest
  - pytest-xdist
