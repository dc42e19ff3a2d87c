// Reading and writing the program's HDF5 files. Every dataset carries checksums.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/labels.hpp"
#include "support/attributes.hpp"

namespace betwixt {

enum class Element { real, int64, uint64, uint32 };

template <class T>
constexpr Element element_of() {
  if (std::is_floating_point_v<T>) return Element::real;
  if (std::is_signed_v<T>) return Element::int64;
  return sizeof(T) == 8 ? Element::uint64 : Element::uint32;
}

/// The kinds of file, as their `format` attribute names them.
constexpr std::string_view result_format = "betwixt-result";
constexpr std::string_view graph_format = "betwixt-graph";
constexpr std::string_view checkpoint_format = "betwixt-checkpoint";
constexpr std::string_view part_format = "betwixt-part";
/// The newest version of each that this program knows.
constexpr std::uint64_t format_version = 1;

bool is_hdf5(const std::string& path);

/// "a result", "a checkpoint".
std::string format_in_words(std::string_view format);

/// Refuses a file that is damaged or not one of this program's.
class Hdf5Reader {
 public:
  static constexpr std::uint64_t all = ~std::uint64_t{0};

  /// Unless `any_version`, refuses a format version that is newer than this program.
  explicit Hdf5Reader(const std::string& path, bool any_version = false);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& format() const { return format_; }
  void check_version() const;
  /// Refuses a file of any other format, saying that `wanted` belongs here.
  void expect(std::initializer_list<std::string_view> formats, std::string_view wanted) const;

  [[nodiscard]] bool has(const std::string& object) const;
  /// In the order in which they were written; none if there is no such object.
  [[nodiscard]] Attributes attributes(const std::string& object) const;
  [[nodiscard]] std::vector<std::string> children(const std::string& group) const;

  [[nodiscard]] std::vector<std::uint64_t> shape(const std::string& dataset) const;
  /// The length of a column, or of a table's rows.
  [[nodiscard]] std::uint64_t size(const std::string& dataset) const {
    return shape(dataset).back();
  }
  [[nodiscard]] bool is_text(const std::string& dataset) const;

  template <class T>
  void read_into(const std::string& dataset, std::span<T> values, std::uint64_t first = 0,
                 std::uint64_t row = 0) const {
    read_elements(dataset, element_of<T>(), values.data(), row, first, values.size());
  }
  template <class T>
  [[nodiscard]] Buffer<T> read(const std::string& dataset, std::uint64_t first = 0,
                               std::uint64_t count = all, std::uint64_t row = 0) const {
    Buffer<T> values(count == all ? size(dataset) - first : count);
    read_into<T>(dataset, values, first, row);
    return values;
  }
  [[nodiscard]] TextList read_texts(const std::string& dataset, std::uint64_t first,
                                    std::uint64_t count) const;
  /// /nodes/label and /nodes/name.
  [[nodiscard]] Labels read_labels(std::uint64_t first = 0, std::uint64_t count = all) const;

  [[noreturn]] void damaged(std::string_view part) const;

 private:
  void read_elements(const std::string& dataset, Element element, void* values, std::uint64_t row,
                     std::uint64_t first, std::uint64_t count) const;

  std::string path_;
  std::string format_;
  std::shared_ptr<class Handle> file_;
};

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

/// All ranks of the slices make the same calls, each with its own stretch of an array. An error is
/// held back until close(), so that no rank is left waiting.
class Hdf5Writer {
 public:
  /// `name` is what messages call the file.
  Hdf5Writer(const std::string& path, std::string name, std::string_view format,
             Slices slices = {});
  Hdf5Writer(const Hdf5Writer&) = delete;
  Hdf5Writer& operator=(const Hdf5Writer&) = delete;
  ~Hdf5Writer();

  [[nodiscard]] const Slices& slices() const { return slices_; }

  void attributes(const std::string& group, const Attributes& values);

  template <class T>
  void column(const std::string& dataset, std::span<const T> values) {
    create(dataset, element_of<T>(), slices_.sum(values.size()));
    append(std::as_bytes(values), sizeof(T));
  }
  /// An array that the writing rank holds whole.
  template <class T>
  void whole_column(const std::string& dataset, std::span<const T> values) {
    column(dataset, slices_.writes ? values : std::span<const T>());
  }
  void table(const std::string& dataset, std::size_t rows, std::uint64_t columns,
             const std::function<Buffer<double>(std::size_t)>& row);
  void labels(const Labels& labels);

  /// Throws if anything could not be written.
  void close();

 private:
  struct State;

  void create(const std::string& dataset, Element element, std::uint64_t length);
  void append(Slices::Bytes items, std::size_t item_size);
  void texts(const std::string& dataset, const TextList& list);

  Slices slices_;
  std::unique_ptr<State> state_;
};

}  // namespace betwixt
