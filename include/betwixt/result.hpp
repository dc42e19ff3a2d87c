// What a measure found. Its columns and figures have the names that docs/files.md gives them.
//
// No function here copies scores, so none takes longer on a larger graph. They throw nothing but
// std::bad_alloc, unless their comment says otherwise.
#pragma once

#include "betwixt/graph.hpp"

namespace betwixt::v2 {

/// Named values. One that cannot be worked out is the text "undefined".
using Figures = std::map<std::string, std::variant<std::int64_t, double, std::string, bool>>;

/// The named figure as a double: a flag is 0 or 1, and a text is NaN. Throws std::out_of_range if
/// there is no such figure.
BETWIXT_API double number(const Figures& figures, const std::string& name);

namespace detail {
struct ResultData;
}  // namespace detail

/// It owns its arrays, and copies share them: a span is valid while any copy lives.
class BETWIXT_API Result {
 public:
  [[nodiscard]] const Graph& graph() const;

  /// The names of the columns, the main one first.
  [[nodiscard]] std::vector<std::string> node_columns() const;
  [[nodiscard]] std::vector<std::string> edge_columns() const;
  /// A column's scores, by node or in the order of graph().edges(). Without a name, the main
  /// column. Both throw BadInput if there is no such column.
  [[nodiscard]] std::span<const double> nodes(std::string_view column = {}) const;
  [[nodiscard]] std::span<const double> edges(std::string_view column = {}) const;

  /// For shells(): the number of path lengths that have any pairs, or of bands. Otherwise 0.
  [[nodiscard]] std::size_t shell_count() const;
  /// The scores of one shell, where `length` counts from 1. The columns are betweenness and stress;
  /// for nodes also size, and weight if the targets have weights. Both throw BadInput if there is
  /// no such column or shell.
  [[nodiscard]] std::span<const double> node_shell(std::string_view column,
                                                   std::size_t length) const;
  [[nodiscard]] std::span<const double> edge_shell(std::string_view column,
                                                   std::size_t length) const;
  /// The radii of shells or closeness. Empty if none were given.
  [[nodiscard]] std::span<const double> radii() const;

  /// A curve of attack() has an element for each number of removals from 0 on, and a curve of
  /// communities() has one for each split.
  [[nodiscard]] std::vector<std::string> curve_names() const;
  /// Without a name, the first curve. Throws BadInput if there is no such curve.
  [[nodiscard]] std::span<const double> curve(std::string_view name = {}) const;

  /// For sample(): the sources, in the order in which they were drawn.
  [[nodiscard]] std::span<const Node> pivots() const;

  [[nodiscard]] Figures parameters() const;  ///< the options, as resolved
  /// The figures that measures.hpp lists for the measure.
  [[nodiscard]] Figures findings() const;
  /// threads, simd, strategy, seconds_compute, seconds_prepare and core_seconds.
  [[nodiscard]] Figures run() const;
  /// Why the result may not be what was meant.
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// For the library itself.
  explicit Result(std::shared_ptr<const detail::ResultData> data) : data_(std::move(data)) {}
  [[nodiscard]] const detail::ResultData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::ResultData> data_;
};

}  // namespace betwixt::v2
