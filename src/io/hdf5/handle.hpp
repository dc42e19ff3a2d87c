// What the HDF5 reader and writer share. Only they include the library's header.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <string>
#include <utility>

#include "io/hdf5/file_kinds.hpp"

namespace betwixt {

/// Owns any kind of HDF5 identifier.
class Handle {
 public:
  explicit Handle(hid_t id = H5I_INVALID_HID) : id_(id) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() { close(); }

  /// Returns false if what was still to be written could not be.
  bool close();
  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)

 private:
  hid_t id_;
};

/// Locks are off, because they fail on NFS and Lustre and a file has only one writer.
Handle file_access();

hid_t native_type(Element element);
/// UTF-8 of a fixed width, or H5T_VARIABLE.
Handle text_type(std::size_t width);

/// Selects `count` elements from `first` on, in a column, or in so many `rows` of a table.
Handle select(hid_t dataset, std::uint64_t row, std::uint64_t first, std::uint64_t count,
              std::uint64_t rows);

/// Empty if the object has none.
std::string comment_of(hid_t object);

}  // namespace betwixt
