#include "betwixt/result.hpp"

#include <cmath>

#include "api/boundary.hpp"
#include "support/text.hpp"

namespace betwixt::v2 {
namespace {

template <class Table>
std::vector<std::string> names_of(const std::vector<Table>& tables) {
  std::vector<std::string> names;
  names.reserve(tables.size());
  for (const Table& table : tables) names.push_back(table.name);
  return names;
}

template <class Table>
const Table& named(const std::vector<Table>& tables, std::string_view name, std::string_view what) {
  for (const Table& table : tables) {
    if (name.empty() || table.name == name) return table;
  }
  if (tables.empty()) throw BadInput(fmt::format("the result has no {}", what));
  throw BadInput(fmt::format("the result's {} have no column {}; they have {}", what, excerpt(name),
                             join(names_of(tables), ", ")));
}

/// The table holds its rows, so the span outlives this call.
std::span<const double> row_of(const ShellTable& table, std::size_t length) {
  if (length == 0 || length > table.rows)
    throw BadInput(fmt::format("there is no shell {}; the result has {}", length,
                               counted(table.rows, "shell")));
  const Array<double> row = table.row(length - 1);
  return {row.data(), row.size()};
}

}  // namespace

double number(const Figures& figures, const std::string& name) {
  const auto found = figures.find(name);
  if (found == figures.end()) throw std::out_of_range("there is no figure " + excerpt(name));
  return std::visit(
      []<class T>(const T& value) -> double {
        if constexpr (std::is_arithmetic_v<T>) {
          return static_cast<double>(value);
        } else {
          return NAN;
        }
      },
      found->second);
}

const Graph& Result::graph() const {
  return data_->graph;
}

std::vector<std::string> Result::node_columns() const {
  return names_of(data_->outcome.scores.nodes);
}

std::vector<std::string> Result::edge_columns() const {
  return names_of(data_->outcome.scores.edges);
}

std::span<const double> Result::nodes(std::string_view column) const {
  return named(data_->outcome.scores.nodes, column, "scores of nodes").values;
}

std::span<const double> Result::edges(std::string_view column) const {
  return named(data_->outcome.scores.edges, column, "scores of edges").values;
}

std::size_t Result::shell_count() const {
  const std::vector<ShellTable>& tables = data_->outcome.scores.node_shells;
  return tables.empty() ? 0 : tables[0].rows;
}

std::span<const double> Result::node_shell(std::string_view column, std::size_t length) const {
  return row_of(named(data_->outcome.scores.node_shells, column, "shells of nodes"), length);
}

std::span<const double> Result::edge_shell(std::string_view column, std::size_t length) const {
  return row_of(named(data_->outcome.scores.edge_shells, column, "shells of edges"), length);
}

std::span<const double> Result::radii() const {
  return data_->outcome.scores.radii;
}

std::vector<std::string> Result::curve_names() const {
  return names_of(data_->outcome.scores.curves);
}

std::span<const double> Result::curve(std::string_view name) const {
  return named(data_->outcome.scores.curves, name, "curves").values;
}

std::span<const Node> Result::pivots() const {
  return data_->outcome.scores.pivots;
}

Figures Result::parameters() const {
  return detail::figures_of(data_->outcome.parameters);
}

Figures Result::findings() const {
  return detail::figures_of(data_->outcome.scores.findings);
}

Figures Result::run() const {
  const Outcome& outcome = data_->outcome;
  return {{"threads", std::int64_t{outcome.threads}},
          {"simd", data_->simd},
          {"strategy", outcome.strategy},
          {"seconds_compute", outcome.seconds},
          {"core_seconds", outcome.core_seconds}};
}

std::vector<std::string> Result::warnings() const {
  std::vector<std::string> spelled;
  for (const std::string& warning : data_->outcome.scores.warnings)
    spelled.push_back(spelled_as_fields(warning));
  return spelled;
}

}  // namespace betwixt::v2
