// The HDF5 library has state of its own, which a program that calls betwixt may be using too.
#pragma once

#include <functional>

namespace betwixt {

/// For a process that betwixt owns, before MPI starts and before any file is opened. HDF5 then
/// prints no errors, and never does its clean-up, in which it crashes after a failed write.
void take_over_hdf5();

/// For any other process: runs `work` with HDF5 silent, and leaves its settings as they were. Calls
/// take turns, since few builds of HDF5 can serve two threads.
void borrow_hdf5(const std::function<void()>& work);

/// The same, for work that writes. If that fails, the process is to end without HDF5's clean-up,
/// and so without any that was registered earlier either.
void borrow_hdf5_to_write(const std::function<void()>& work);

}  // namespace betwixt
