#include "io/hdf5/reader.hpp"

#include <unistd.h>

#include "io/hdf5/handle.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

bool read_attribute(hid_t object, const char* name, Attributes& found) {
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  if (type < 0) return false;
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1) return true;
  const auto read = [&](auto value) {
    const bool done = H5Aread(attribute, native_type(element_of<decltype(value)>()), &value) >= 0;
    found.set(name, value);
    return done;
  };
  if (H5Tget_class(type) == H5T_INTEGER) return read(std::int64_t{});
  if (H5Tget_class(type) == H5T_FLOAT) return read(0.0);
  if (H5Tget_class(type) != H5T_STRING) return true;
  if (H5Tis_variable_str(type) <= 0) {
    std::string text(H5Tget_size(type), '\0');
    if (H5Aread(attribute, type, text.data()) < 0) return false;
    found.set(name, text.substr(0, text.find('\0')));
    return true;
  }
  char* text = nullptr;
  if (H5Aread(attribute, type, &text) < 0) return false;
  found.set(name, std::string(text != nullptr ? text : ""));
  H5free_memory(text);
  return true;
}

/// Calls `open(access)`, for access without a lock if possible. Where the process has the file open
/// already, as by h5py, HDF5 insists on the same kind of locking.
template <class Open>
Handle open_unlocked(const Open& open) {
  Handle opened(open(file_access()));
  return opened >= 0 ? std::move(opened) : Handle(open(Handle(H5Pcreate(H5P_FILE_ACCESS))));
}

/// It may be a link to another file, which HDF5 before 1.14.4 locks whatever the setting of `file`.
Handle open_object(hid_t file, const std::string& object) {
  return open_unlocked([&](hid_t access) {
    const Handle links(H5Pcreate(H5P_LINK_ACCESS));
    H5Pset_elink_fapl(links, access);
    return H5Oopen(file, object.c_str(), links);
  });
}

bool read_range(hid_t dataset, hid_t type, void* values, std::uint64_t row, std::uint64_t first,
                hsize_t count, hsize_t rows = 1) {
  const std::array sizes = {rows, count};
  return count == 0 || H5Dread(dataset, type, Handle(H5Screate_simple(2, sizes.data(), nullptr)),
                               select(dataset, row, first, count, rows), H5P_DEFAULT, values) >= 0;
}

}  // namespace

Hdf5Reader::Hdf5Reader(const std::string& path, bool any_version) : path_(path) {
  if (access(path.c_str(), R_OK) != 0)
    refuse("cannot read {}: {}", printable(path), system_message());
  if (!is_hdf5(path)) refuse("{} is not a result or any other HDF5 file", printable(path));
  file_ = std::make_shared<Handle>(
      open_unlocked([&](hid_t how) { return H5Fopen(path.c_str(), H5F_ACC_RDONLY, how); }));
  if (*file_ < 0) refuse("{} is truncated or damaged", printable(path));
  const Attributes root = attributes("/");
  if (!root.has("format") || !root.has("format_version")) {
    refuse("{} is an HDF5 file that betwixt did not write", printable(path));
  }
  format_ = root.text("format");
  if (!any_version) check_version();
}

void Hdf5Reader::check_version() const {
  if (version() > format_version(format_)) {
    refuse("{} is {} version {}, and this program reads up to version {}; use a newer betwixt",
           printable(path_), printable(format_), version(), format_version(format_));
  }
}

void Hdf5Reader::expect(std::initializer_list<std::string_view> formats,
                        std::string_view wanted) const {
  if (is_one_of(format_, formats)) return;
  refuse("{} is {}, not {}{}", printable(path_), format_in_words(format_), wanted,
         format_ == part_format ? "; betwixt merge makes the result from all the parts" : "");
}

void Hdf5Reader::damaged(std::string_view part) const {
  refuse("{} is damaged: {} cannot be read", printable(path_), part);
}

bool Hdf5Reader::has(const std::string& object) const {
  for (std::size_t end = 0; end != std::string::npos && object != "/";) {
    end = object.find('/', end + 1);
    const htri_t found = H5Lexists(*file_, object.substr(0, end).c_str(), H5P_DEFAULT);
    if (found < 0) damaged(object);
    if (found == 0) return false;
  }
  return true;
}

Attributes Hdf5Reader::attributes(const std::string& object) const {
  Attributes found;
  if (!has(object)) return found;
  const Handle opened = open_object(*file_, object);
  const auto visit = [](hid_t owner, const char* name, const H5A_info_t*, void* into) -> herr_t {
    return read_attribute(owner, name, *static_cast<Attributes*>(into)) ? 0 : -1;
  };
  if (H5Aiterate2(opened, H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, visit, &found) < 0 &&
      H5Aiterate2(opened, H5_INDEX_NAME, H5_ITER_INC, nullptr, visit, &found) < 0) {
    damaged(object);
  }
  const std::string comment = comment_of(opened);
  const std::vector<std::string_view> flags = words(comment);
  for (const auto& [name, value] : Attributes(found)) {
    const bool is_flag = comment.starts_with(flags_comment) ? std::ranges::count(flags, name) > 0
                                                            : is_released_flag(object, name);
    if (is_flag && std::holds_alternative<std::int64_t>(value)) found.set(name, found.flag(name));
  }
  return found;
}

std::vector<std::string> Hdf5Reader::children(const std::string& group) const {
  std::vector<std::string> names;
  if (!has(group)) return names;
  const Handle opened(H5Gopen2(*file_, group.c_str(), H5P_DEFAULT));
  const auto visit = [](hid_t, const char* name, const H5L_info_t*, void* into) -> herr_t {
    static_cast<std::vector<std::string>*>(into)->emplace_back(name);
    return 0;
  };
  if (H5Literate(opened, H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, visit, &names) < 0 &&
      H5Literate(opened, H5_INDEX_NAME, H5_ITER_INC, nullptr, visit, &names) < 0) {
    damaged(group);
  }
  return names;
}

std::vector<std::uint64_t> Hdf5Reader::shape(const std::string& dataset) const {
  const Handle space(H5Dget_space(open_object(*file_, dataset)));
  const int rank = H5Sget_simple_extent_ndims(space);
  if (rank != 1 && rank != 2) damaged(dataset);
  std::array<hsize_t, 2> sizes{};
  H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
  return {sizes.begin(), sizes.begin() + rank};
}

bool Hdf5Reader::is_text(const std::string& dataset) const {
  const Handle opened = open_object(*file_, dataset);
  return H5Tget_class(Handle(H5Dget_type(opened))) == H5T_STRING;
}

void Hdf5Reader::read_elements(const std::string& dataset, Element element, void* values,
                               std::uint64_t row, std::uint64_t first, std::uint64_t count) const {
  const Handle opened = open_object(*file_, dataset);
  if (!read_range(opened, native_type(element), values, row, first, count)) damaged(dataset);
}

Buffer<double> Hdf5Reader::read_coordinates(std::uint64_t first, std::uint64_t count) const {
  const std::string dataset = "/nodes/coordinates";
  if (count == 0 || !has(dataset)) return {};
  if (shape(dataset) != std::vector<std::uint64_t>{size("/nodes/label"), 2}) damaged(dataset);
  Buffer<double> values(2 * count);
  const Handle opened = open_object(*file_, dataset);
  if (!read_range(opened, H5T_NATIVE_DOUBLE, values.data(), first, 0, 2, count)) damaged(dataset);
  return values;
}

TextList Hdf5Reader::read_texts(const std::string& dataset, std::uint64_t first,
                                std::uint64_t count) const {
  const Handle opened = open_object(*file_, dataset);
  const Handle type(H5Dget_type(opened));
  const std::size_t width = H5Tget_size(type);
  if (width == 0 || H5Tis_variable_str(type) != 0) damaged(dataset);
  const std::uint64_t group = std::min<std::uint64_t>(count, (1U << 22U) / width + 1);
  std::string padded(group * width, '\0');
  TextList texts;
  while (texts.size() < count) {
    const std::uint64_t size = std::min(group, count - texts.size());
    if (!read_range(opened, type, padded.data(), 0, first + texts.size(), size)) damaged(dataset);
    for (std::size_t i = 0; i < size; ++i) {
      const std::string_view text = std::string_view(padded).substr(i * width, width);
      texts.push_back(text.substr(0, text.find('\0')));
    }
  }
  return texts;
}

Labels Hdf5Reader::read_labels(std::uint64_t first, std::uint64_t count) const {
  if (count == all) count = size("/nodes/label") - first;
  Labels labels;
  if (is_text("/nodes/label")) {
    labels.texts = read_texts("/nodes/label", first, count);
  } else {
    labels.numbers = read<std::int64_t>("/nodes/label", first, count);
  }
  if (has("/nodes/name")) labels.names = read_texts("/nodes/name", first, count);
  labels.coordinates = read_coordinates(first, count);
  return labels;
}

}  // namespace betwixt
