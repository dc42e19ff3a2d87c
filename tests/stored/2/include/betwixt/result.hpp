// What a measure found. Its columns and figures have the names that docs/files.md gives them.
#pragma once

#include "betwixt/graph.hpp"

namespace betwixt::v2 {

/// Named values. One that cannot be worked out is the text "undefined".
using Figures = std::map<std::string, std::variant<std::int64_t, double, std::string, bool>>;

/// A count, a real number or a flag; NaN for a text. Throws std::out_of_range if there is none.
BETWIXT_API double number(const Figures& figures, const std::string& name);

namespace detail {
struct ResultData;
}  // namespace detail

/// It owns its arrays, and copies share them: a span is valid while any copy lives. A column that
/// it lacks is BadInput.
class BETWIXT_API Result {
 public:
  [[nodiscard]] const Graph& graph() const;

  /// The main one first.
  [[nodiscard]] std::vector<std::string> node_columns() const;
  [[nodiscard]] std::vector<std::string> edge_columns() const;
  /// By node, or in the order of graph().edges(). Without a name, the main column.
  [[nodiscard]] std::span<const double> nodes(std::string_view column = {}) const;
  [[nodiscard]] std::span<const double> edges(std::string_view column = {}) const;

  /// For shells(): the lengths that have any pairs, or the bands, and the scores of one of them,
  /// from 1 on. The columns are betweenness and stress; for nodes also size, and weight if the
  /// targets have weights.
  [[nodiscard]] std::size_t shell_count() const;
  [[nodiscard]] std::span<const double> node_shell(std::string_view column,
                                                   std::size_t length) const;
  [[nodiscard]] std::span<const double> edge_shell(std::string_view column,
                                                   std::size_t length) const;
  /// Where each band ends. Empty for shells by hops.
  [[nodiscard]] std::span<const double> radii() const;

  /// For attack(), with an element for each number of removals from 0 on, and for communities(),
  /// with one for each split. Without a name, the first.
  [[nodiscard]] std::vector<std::string> curve_names() const;
  [[nodiscard]] std::span<const double> curve(std::string_view name = {}) const;

  /// For sample(), in the order in which they were drawn.
  [[nodiscard]] std::span<const Node> pivots() const;

  [[nodiscard]] Figures parameters() const;  ///< the options, as resolved
  [[nodiscard]] Figures findings() const;
  /// threads, simd, strategy, seconds_compute and core_seconds.
  [[nodiscard]] Figures run() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// For the library itself.
  explicit Result(std::shared_ptr<const detail::ResultData> data) : data_(std::move(data)) {}
  [[nodiscard]] const detail::ResultData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::ResultData> data_;
};

}  // namespace betwixt::v2
