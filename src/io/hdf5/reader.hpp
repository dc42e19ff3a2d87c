// Reads the program's HDF5 files.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/labels.hpp"
#include "io/hdf5/file_kinds.hpp"
#include "support/attributes.hpp"

namespace betwixt {

/// Refuses a file that is damaged or not one of this program's.
class Hdf5Reader {
 public:
  static constexpr std::uint64_t all = ~std::uint64_t{0};

  /// Unless `any_version`, refuses a format version that is newer than this program.
  explicit Hdf5Reader(const std::string& path, bool any_version = false);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] const std::string& format() const { return format_; }
  [[nodiscard]] std::uint64_t version() const { return attributes("/").count("format_version"); }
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
  /// Empty if there is no such dataset.
  template <class T>
  [[nodiscard]] std::vector<T> read_list(const std::string& dataset) const {
    std::vector<T> list(has(dataset) ? size(dataset) : 0);
    if (!list.empty()) read_into<T>(dataset, list);
    return list;
  }
  [[nodiscard]] TextList read_texts(const std::string& dataset, std::uint64_t first,
                                    std::uint64_t count) const;
  /// /nodes/label, /nodes/name and /nodes/coordinates.
  [[nodiscard]] Labels read_labels(std::uint64_t first = 0, std::uint64_t count = all) const;

  [[noreturn]] void damaged(std::string_view part) const;

 private:
  void read_elements(const std::string& dataset, Element element, void* values, std::uint64_t row,
                     std::uint64_t first, std::uint64_t count) const;
  [[nodiscard]] Buffer<double> read_coordinates(std::uint64_t first, std::uint64_t count) const;

  std::string path_;
  std::string format_;
  std::shared_ptr<class Handle> file_;
};

}  // namespace betwixt
