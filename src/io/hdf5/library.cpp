#include "io/hdf5/library.hpp"

#include <hdf5.h>

#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "support/error.hpp"
#include "support/library_mutex.hpp"

namespace betwixt {
namespace {

class ErrorPrintingOff {
 public:
  ErrorPrintingOff() {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  ErrorPrintingOff(const ErrorPrintingOff&) = delete;
  ErrorPrintingOff& operator=(const ErrorPrintingOff&) = delete;
  ~ErrorPrintingOff() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

 private:
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
};

}  // namespace

void take_over_hdf5() {
  H5dont_atexit();
  // A parallel build that starts while MPI is up does the same clean-up inside MPI_Finalize, and
  // cannot be told not to. So it starts here, and not when the first file is opened.
  H5open();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

void borrow_hdf5(const std::function<void()>& work) {
  const std::scoped_lock lock(library_mutex());
  const ErrorPrintingOff quiet;
  work();
}

void borrow_hdf5_to_write(const std::function<void()>& work) {
  try {
    borrow_hdf5(work);
  } catch (const Error& error) {
#ifdef __GLIBC__
    const auto leave = [](int status, void* /*nothing*/) {
      static_cast<void>(std::fflush(nullptr));
      std::_Exit(status);
    };
    if (error.status() == Status::failure) on_exit(leave, nullptr);
#endif
    throw;
  }
}

}  // namespace betwixt
