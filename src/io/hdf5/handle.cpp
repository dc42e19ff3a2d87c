#include "io/hdf5/handle.hpp"

#include <array>
#include <cstdlib>

namespace betwixt {

bool Handle::close() {
  if (id_ < 0) return true;
  const hid_t id = std::exchange(id_, H5I_INVALID_HID);
  // A dataset is freed even if its last write fails. Only H5Dclose then takes it off the library's
  // list, which the closing of any file goes through.
  return (H5Iget_type(id) == H5I_DATASET ? H5Dclose(id) : H5Idec_ref(id)) >= 0;
}

Handle file_access() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  H5Pset_file_locking(access, false, true);
#else
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
#endif
  return access;
}

hid_t native_type(Element element) {
  const std::array types = {H5T_NATIVE_DOUBLE, H5T_NATIVE_INT64, H5T_NATIVE_UINT64,
                            H5T_NATIVE_UINT32};
  return types.at(static_cast<std::size_t>(element));
}

Handle text_type(std::size_t width) {
  Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, width);
  H5Tset_cset(type, H5T_CSET_UTF8);
  if (width != H5T_VARIABLE) H5Tset_strpad(type, H5T_STR_NULLPAD);
  return type;
}

Handle select(hid_t dataset, std::uint64_t row, std::uint64_t first, std::uint64_t count,
              std::uint64_t rows) {
  Handle space(H5Dget_space(dataset));
  const int rank = H5Sget_simple_extent_ndims(space);
  if (rank != 1 && rank != 2) return Handle();
  const std::array<hsize_t, 2> start = {row, first};
  const std::array<hsize_t, 2> extent = {rows, count};
  const std::size_t skip = rank == 1 ? 1 : 0;
  H5Sselect_hyperslab(space, H5S_SELECT_SET, start.data() + skip, nullptr, extent.data() + skip,
                      nullptr);
  return space;
}

std::string comment_of(hid_t object) {
  const ssize_t length = H5Oget_comment(object, nullptr, 0);
  std::string comment(length > 0 ? static_cast<std::size_t>(length) : 0, '\0');
  if (length > 0) H5Oget_comment(object, comment.data(), comment.size() + 1);
  return comment;
}

}  // namespace betwixt
