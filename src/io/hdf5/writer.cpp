#include "io/hdf5/writer.hpp"

#include <cerrno>

#include "io/hdf5/handle.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace betwixt {

struct Hdf5Writer::State {
  std::string name;
  std::string error;
  Handle file;
  Handle dataset;  ///< the one being filled
  Handle type;
  std::uint64_t columns = 0;
  std::uint64_t filled = 0;

  [[nodiscard]] bool active() const { return file >= 0 && error.empty(); }

  void check(bool done) {
    if (!done && error.empty()) error = errno != 0 ? system_message() : "the HDF5 library failed";
    errno = 0;
  }

  /// Readers then list measures and attributes in the order in which they were written.
  static Handle ordered(hid_t kind) {
    Handle properties(H5Pcreate(kind));
    H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED);
    H5Pset_attr_creation_order(properties, H5P_CRT_ORDER_TRACKED);
    H5Pset_obj_track_times(properties, false);
    return properties;
  }

  /// Makes the groups in a path, up to its last slash.
  void make_groups(const std::string& path) {
    for (std::size_t end = 0; (end = path.find('/', end + 1)) != std::string::npos;) {
      const std::string group = path.substr(0, end);
      if (group == "/" || H5Lexists(file, group.c_str(), H5P_DEFAULT) > 0) continue;
      check(Handle(H5Gcreate2(file, group.c_str(), H5P_DEFAULT, ordered(H5P_GROUP_CREATE),
                              H5P_DEFAULT)) >= 0);
    }
  }

  void create(const std::string& path, Handle element, std::uint64_t rows, std::uint64_t length,
              bool table, bool narrow = false) {
    if (!active()) return;
    check(dataset.close());
    make_groups(path);
    type = std::move(element);
    columns = length;
    filled = 0;
    constexpr std::uint64_t chunk_bytes = 1U << 19U;
    const std::size_t width = H5Tget_size(type);
    const std::array<hsize_t, 2> sizes = {rows, length};
    const std::array<hsize_t, 2> chunk = {narrow ? std::min(rows, chunk_bytes / width / length) : 1,
                                          std::min(length, chunk_bytes / width)};
    const int rank = table ? 2 : 1;
    const Handle properties(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_obj_track_times(properties, false);
    if (length > 0 && (rows > 0 || !table)) {
      H5Pset_chunk(properties, rank, chunk.data() + 2 - rank);
      // One long label pads all the others.
      if (width > 32 && H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) H5Pset_deflate(properties, 1);
      H5Pset_fletcher32(properties);
    }
    const Handle space(H5Screate_simple(rank, sizes.data() + 2 - rank, nullptr));
    dataset =
        Handle(H5Dcreate2(file, path.c_str(), type, space, H5P_DEFAULT, properties, H5P_DEFAULT));
    check(dataset >= 0);
  }

  /// `count` items for each of so many `rows`. They must not run past the end of a row.
  void put(const void* items, hsize_t count, hsize_t rows = 1) {
    if (!active() || count == 0 || rows == 0) return;
    const std::array sizes = {rows, count};
    check(H5Dwrite(dataset, type, Handle(H5Screate_simple(2, sizes.data(), nullptr)),
                   select(dataset, filled / columns, filled % columns, count, rows), H5P_DEFAULT,
                   items) >= 0);
    filled += rows * count;
  }
};

Hdf5Writer::Hdf5Writer(const std::string& path, std::string name, std::string_view format,
                       Slices slices, std::uint64_t version)
    : slices_(std::move(slices)), state_(std::make_unique<State>()) {
  state_->name = std::move(name);
  if (!slices_.writes) return;
  const Handle access = file_access();
  // Version 1.10 of the format has checksums on all its own records.
  H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
  errno = 0;
  state_->file =
      Handle(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, State::ordered(H5P_FILE_CREATE), access));
  state_->check(state_->file >= 0);
  Attributes root;
  root.set("format", std::string(format));
  root.set("format_version", version != 0 ? version : format_version(format));
  root.set("betwixt_version", BETWIXT_VERSION);
  attributes("/", root);
}

Hdf5Writer::~Hdf5Writer() = default;

void Hdf5Writer::attributes(const std::string& group, const Attributes& values) {
  if (!state_->active()) return;
  state_->make_groups(group + "/");
  const Handle owner(H5Gopen2(state_->file, group.c_str(), H5P_DEFAULT));
  std::string flags;
  for (const auto& entry : values) {
    if (std::holds_alternative<bool>(entry.second)) flags += " " + entry.first;
    const auto write = [&](hid_t type, const void* value) {
      const Handle attribute(H5Acreate2(owner, entry.first.c_str(), type,
                                        Handle(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
      state_->check(H5Awrite(attribute, type, value) >= 0);
    };
    if (std::holds_alternative<std::int64_t>(entry.second) ||
        std::holds_alternative<bool>(entry.second)) {
      const std::uint64_t whole = values.count(entry.first);
      write(H5T_NATIVE_INT64, &whole);
    }
    if (const auto* real = std::get_if<double>(&entry.second)) write(H5T_NATIVE_DOUBLE, real);
    if (const auto* text = std::get_if<std::string>(&entry.second)) {
      const char* const start = text->c_str();
      write(text_type(H5T_VARIABLE), &start);
    }
  }
  if (flags.empty()) return;
  const std::string earlier = comment_of(owner);
  flags.insert(0, earlier.empty() ? flags_comment : earlier);
  state_->check(H5Oset_comment(owner, flags.c_str()) >= 0);
}

void Hdf5Writer::create(const std::string& dataset, Element element, std::uint64_t length) {
  if (state_->active())
    state_->create(dataset, Handle(H5Tcopy(native_type(element))), 0, length, false);
}

void Hdf5Writer::append(Slices::Bytes items, std::size_t item_size) {
  slices_.collect(items, item_size, [&](Slices::Bytes piece) {
    state_->put(piece.data(), piece.size() / item_size);
  });
}

void Hdf5Writer::table(const std::string& dataset, std::size_t rows, std::uint64_t columns,
                       const std::function<Array<double>(std::size_t)>& row) {
  if (state_->active())
    state_->create(dataset, Handle(H5Tcopy(H5T_NATIVE_DOUBLE)), rows, columns, true);
  for (std::size_t i = 0; i < rows; ++i) {
    const Array<double> values = row(i);
    append(std::as_bytes(std::span<const double>(values)), sizeof(double));
  }
}

/// A table of two columns, from its values row after row.
void Hdf5Writer::pairs(const std::string& dataset, std::span<const double> values) {
  const std::uint64_t rows = slices_.sum(values.size() / 2);
  if (state_->active())
    state_->create(dataset, Handle(H5Tcopy(H5T_NATIVE_DOUBLE)), rows, 2, true, true);
  constexpr std::size_t row_size = 2 * sizeof(double);
  slices_.collect(std::as_bytes(values), row_size, [&](Slices::Bytes piece) {
    state_->put(piece.data(), 2, piece.size() / row_size);
  });
}

/// Texts are padded to one width, since HDF5 keeps no checksum over texts of variable length.
void Hdf5Writer::texts(const std::string& dataset, const TextList& list) {
  std::size_t width = 1;
  std::string lines;
  for (std::size_t i = 0; i < list.size(); ++i) {
    width = std::max(width, list[i].size());
    (lines += list[i]) += '\0';
  }
  width = slices_.max(width);
  const std::uint64_t count = slices_.sum(list.size());
  if (state_->active()) state_->create(dataset, text_type(width), 0, count, false);
  std::string padded;
  std::size_t complete = 0;
  const auto flush = [&] {
    state_->put(padded.data(), complete);
    padded.erase(0, std::exchange(complete, 0) * width);
  };
  slices_.collect(std::as_bytes(std::span(lines)), 1, [&](Slices::Bytes piece) {
    for (const std::byte byte : piece) {
      if (byte != std::byte{0}) {
        padded += static_cast<char>(byte);
        continue;
      }
      padded.resize(++complete * width);
      if (padded.size() > 1U << 22U) flush();
    }
  });
  flush();
}

void Hdf5Writer::labels(const Labels& labels) {
  // A rank without nodes cannot tell what kind of labels the others have.
  if (slices_.max(labels.texts.size()) > 0) {
    texts("/nodes/label", labels.texts);
  } else {
    column<std::int64_t>("/nodes/label", labels.numbers);
  }
  if (slices_.max(labels.names.size()) > 0) texts("/nodes/name", labels.names);
  if (slices_.max(labels.coordinates.size()) > 0) pairs("/nodes/coordinates", labels.coordinates);
}

void Hdf5Writer::link(const std::string& dataset, const std::string& file) {
  if (!state_->active()) return;
  state_->make_groups(dataset);
  state_->check(H5Lcreate_external(file.c_str(), dataset.c_str(), state_->file, dataset.c_str(),
                                   H5P_DEFAULT, H5P_DEFAULT) >= 0);
}

void Hdf5Writer::close() {
  state_->check(state_->dataset.close());
  state_->check(state_->file.close());
  if (!state_->error.empty()) fail("cannot write {}: {}", printable(state_->name), state_->error);
}

}  // namespace betwixt
