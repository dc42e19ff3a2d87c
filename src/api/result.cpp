#include "betwixt/result.hpp"

#include <cmath>

#include "api/boundary.hpp"
#include "support/text.hpp"

namespace betwixt::v2 {
namespace {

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

Result detail::holding(const Graph& graph, betwixt::Result result) {
  result.rows = Rows::of({std::make_shared<Graph>(graph), &graph.data().network});
  return Result(std::make_shared<ResultData>(ResultData{graph, std::move(result)}));
}

const Graph& Result::graph() const {
  return data_->graph;
}

std::vector<std::string> Result::node_columns() const {
  return names_of(data_->result.scores.nodes);
}

std::vector<std::string> Result::edge_columns() const {
  return names_of(data_->result.scores.edges);
}

std::span<const double> Result::nodes(std::string_view column) const {
  return named(data_->result.scores.nodes, column, "scores of nodes").values;
}

std::span<const double> Result::edges(std::string_view column) const {
  return named(data_->result.scores.edges, column, "scores of edges").values;
}

std::size_t Result::shell_count() const {
  const std::vector<ShellTable>& tables = data_->result.scores.node_shells;
  return tables.empty() ? 0 : tables[0].rows;
}

std::span<const double> Result::node_shell(std::string_view column, std::size_t length) const {
  return row_of(named(data_->result.scores.node_shells, column, "shells of nodes"), length);
}

std::span<const double> Result::edge_shell(std::string_view column, std::size_t length) const {
  return row_of(named(data_->result.scores.edge_shells, column, "shells of edges"), length);
}

std::span<const double> Result::radii() const {
  return data_->result.scores.radii;
}

std::vector<std::string> Result::curve_names() const {
  return names_of(data_->result.scores.curves);
}

std::span<const double> Result::curve(std::string_view name) const {
  return named(data_->result.scores.curves, name, "curves").values;
}

std::span<const Node> Result::pivots() const {
  return data_->result.scores.pivots;
}

Figures Result::parameters() const {
  return detail::figures_of(data_->result.record.parameters);
}

Figures Result::findings() const {
  return detail::figures_of(data_->result.scores.findings);
}

Figures Result::run() const {
  return detail::figures_of(data_->result.record.run);
}

std::vector<std::string> Result::warnings() const {
  std::vector<std::string> spelled;
  for (const std::string& warning : data_->result.scores.warnings)
    spelled.push_back(spelled_as_fields(warning));
  return spelled;
}

}  // namespace betwixt::v2
