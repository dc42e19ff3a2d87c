// Writes the program's HDF5 files. Every dataset carries checksums.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "graph/labels.hpp"
#include "io/hdf5/file_kinds.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// How arrays that several ranks hold between them come to the one that writes. As it is
/// constructed, it stands for one process that holds everything.
struct Slices {
  using Bytes = std::span<const std::byte>;
  using Sink = std::function<void(Bytes)>;

  bool writes = true;
  std::function<std::uint64_t(std::uint64_t)> sum = std::identity();
  std::function<std::uint64_t(std::uint64_t)> max = std::identity();
  /// Passes the items of all ranks to the writer's sink, in order.
  std::function<void(Bytes, std::size_t item_size, const Sink&)> collect =
      [](Bytes items, std::size_t, const Sink& sink) { sink(items); };
};

/// All ranks of the slices make the same calls, each with its own range of an array. An error is
/// held back until close(), so that no rank is left waiting.
class Hdf5Writer {
 public:
  /// `name` is what messages call the file. A `version` of 0 is the format's newest.
  Hdf5Writer(const std::string& path, std::string name, std::string_view format, Slices slices = {},
             std::uint64_t version = 0);
  Hdf5Writer(const Hdf5Writer&) = delete;
  Hdf5Writer& operator=(const Hdf5Writer&) = delete;
  ~Hdf5Writer();

  [[nodiscard]] const Slices& slices() const { return slices_; }

  void attributes(const std::string& group, const Attributes& values);

  template <class T>
  void column(const std::string& dataset, std::span<const T> values) {
    begin_column<T>(dataset, slices_.sum(values.size()));
    extend_column(values);
  }
  /// For a column that comes in several pieces, which have `length` values in all.
  template <class T>
  void begin_column(const std::string& dataset, std::uint64_t length) {
    create(dataset, element_of<T>(), length);
  }
  template <class T>
  void extend_column(std::span<const T> values) {
    append(std::as_bytes(values), sizeof(T));
  }
  /// An array that the writing rank holds whole.
  template <class T>
  void whole_column(const std::string& dataset, std::span<const T> values) {
    column(dataset, slices_.writes ? values : std::span<const T>());
  }
  void table(const std::string& dataset, std::size_t rows, std::uint64_t columns,
             const std::function<Array<double>(std::size_t)>& row);
  /// With the names and coordinates, where there are any.
  void labels(const Labels& labels);
  /// Stands for the dataset of the same name in another `file` of this folder.
  void link(const std::string& dataset, const std::string& file);

  /// Throws if anything could not be written.
  void close();

 private:
  struct State;

  void create(const std::string& dataset, Element element, std::uint64_t length);
  void append(Slices::Bytes items, std::size_t item_size);
  void texts(const std::string& dataset, const TextList& list);
  void pairs(const std::string& dataset, std::span<const double> values);

  Slices slices_;
  std::unique_ptr<State> state_;
};

}  // namespace betwixt
