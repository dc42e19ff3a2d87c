#include "io/pairs/weight_table.hpp"

#include "io/formats/tables/column_names.hpp"
#include "io/pairs/number_column.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// How many rows may stand above the data.
constexpr std::size_t most_above = 13;

bool names_nodes(std::string_view name) {
  return names_an_id(name) || is_one_of(column_key(name), {"label", "name", "nodes", "nodename"});
}

template <class Test>
bool any_field(const Row& row, const Test& test) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (test(row[i])) return true;
  }
  return false;
}

class WeightTable {
 public:
  explicit WeightTable(Ledger& ledger)
      : ledger_(ledger), text_(ledger.text), sample_(text_, 2000), table_{sample_.rows} {}

  std::vector<double> read(const Notes& notes) {
    find_header();
    const std::size_t nodes = find_node_column();
    const std::optional<std::size_t> numbers = find_number_column(table_, {nodes}, ledger_);
    // Without any numbers, the first row tells best what is wrong.
    const std::size_t column = numbers.value_or(nodes + 1);
    ledger_.remarks.detail(layout_in_words(text_, sample_.dialect));
    ledger_.remarks.detail(
        fmt::format("nodes in {}, weights in {}", table_.in_words(nodes), table_.in_words(column)));
    for (Row row; ledger_.next_row(row, sample_.dialect, skipped_lines_);) {
      // Joined files repeat their header.
      const bool repeats = table_.names.size() > 0 && row[column] == table_.name(column) &&
                           row[nodes] == table_.name(nodes);
      if (repeats || ledger_.is_total(row[nodes])) continue;
      ledger_.check_width(row, sample_.dialect, table_.width());
      if (row.size() == 1 && row.width() == 1 && rows_.empty())
        text_.reject("expected a node and its weight, found {}", excerpt(row[0]));
      rows_.push_back({ledger_.mention(row[nodes]), text_.line_number});
      ledger_.add_amount(row[column]);
    }
    if (rows_.empty()) refuse("{} has no rows of a node and its weight", text_.name());
    return finish(notes);
  }

 private:
  struct Listed {
    Node mention;
    std::uint64_t line;
  };

  [[nodiscard]] bool has_node(const Row& row) const {
    return any_field(row, [&](std::string_view cell) { return ledger_.finder.knows(cell); });
  }

  /// Columns may be named by years, and pandas names one 0.
  [[nodiscard]] bool is_header(const Row& row) const {
    const std::string_view first = row[first_used_column(sample_.rows)];
    const auto is_name = [&](std::string_view cell) {
      return names_nodes(cell) && !ledger_.finder.knows(cell);
    };
    if (first.empty() || any_field(row, is_name)) return true;
    const auto is_wanted = [&](std::string_view cell) {
      return !cell.empty() && cell == ledger_.options.column &&
             parse_count(cell).value_or(SIZE_MAX) > row.size();
    };
    if (!ledger_.finder.knows(first) && any_field(row, is_wanted)) return true;
    return !any_field(row, is_number) && (!has_node(row) || any_field(row, names_an_amount));
  }

  void find_header() {
    const SampleRows rows = sample_.rows;
    std::size_t above = 0;
    for (std::size_t i = 0; i < std::min(rows.size(), most_above); ++i) {
      const Row& row = rows[i].fields;
      if (is_header(row)) {
        above = i + 1;
        if (row.size() > 1 && any_field(row, names_nodes)) break;
      } else if (has_node(row) && row.size() > 1) {
        break;
      }
    }
    table_.data = rows.subspan(above);
    const std::size_t width = table_.data.empty() ? 0 : table_.data[0].fields.size();
    if (above > 0) {
      skipped_lines_ = rows[above - 1].last_line;
      const Row& last = rows[above - 1].fields;
      // R has no name above the names of its rows.
      const bool one_short = last.width() + 1 == width && rows[above - 1].starts_quoted;
      if (!is_title(last) || last[0].empty() || one_short) table_.names = last;
      if (table_.names.width() + 1 == width && (one_short || sample_.dialect.delimiter != ','))
        table_.shift = table_.names.size() > 0 ? 1 : 0;
    }
    const Row& comment = sample_.last_comment.fields;
    if (table_.names.size() == 0 && comment.size() == width && width > 1 && is_header(comment))
      table_.names = comment;
  }

  /// Small numbers match labels by chance. So a column of numbers is that of the nodes only if it
  /// is named so, or comes first, or follows the numbers of the rows.
  [[nodiscard]] std::size_t find_node_column() const {
    const std::size_t first = first_used_column(table_.data);
    const std::size_t width = std::min<std::size_t>(table_.width(), 64);
    const auto known = [&](std::size_t i) { return table_.known_in(i, ledger_.finder); };
    const auto best_where = [&](const auto& test) {
      std::optional<std::size_t> best;
      for (std::size_t i = first; i < width; ++i) {
        if (test(i) && known(i) > (best ? known(*best) : 0)) best = i;
      }
      return best;
    };
    const auto has_words = [&](std::size_t i) {
      return !all_rows(table_.data, [&](const Row& row) { return is_number(row[i]); });
    };
    const auto is_named = [&](std::size_t i) {
      return names_nodes(table_.name(i)) && !(table_.numbers_rows(i) && width > first + 2);
    };
    if (const auto named = best_where(is_named)) return *named;
    if (width > first + 1 && names_nodes(table_.name(first)) && !table_.numbers_rows(first) &&
        !best_where(has_words))
      return first;
    if (table_.numbers_rows(first) && width > first + 2 && lists_nodes(first + 1)) return first + 1;
    if (known(first) > 0 && !table_.numbers_rows(first)) return first;
    return best_where(has_words).value_or(first);
  }

  /// Whether each cell of the column is another node, and it is not the one with the weights.
  [[nodiscard]] bool lists_nodes(std::size_t column) const {
    NameTable distinct;
    for (const SampleRow& row : table_.data) distinct.number(row.fields[column]);
    return distinct.size() == table_.data.size() &&
           table_.known_in(column, ledger_.finder) == table_.data.size() &&
           column_named(table_.names, ledger_.options.column) != column - table_.shift;
  }

  std::vector<double> finish(const Notes& notes) {
    const Buffer<Node> nodes = ledger_.match();
    const Buffer<double> amounts = ledger_.take_amounts(sample_.dialect.delimiter);
    const Labels& labels = ledger_.finder.labels();
    std::vector<double> weights(labels.size());
    Buffer<std::uint64_t> lines(labels.size());
    Node found = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Node v = nodes[rows_[i].mention];
      if (v == no_node) continue;
      if (lines[v] != 0) {
        text_.line_number = rows_[i].line;
        text_.reject("node {} is repeated; line {} has given it a weight already",
                     excerpt(labels[v]), lines[v]);
      }
      lines[v] = rows_[i].line;
      weights[v] = amounts[i];
      ++found;
    }
    if (found < labels.size()) {
      ledger_.remarks.note("the weight is 0 for the {} of {} that it does not list",
                           with_commas(labels.size() - found), counted(labels.size(), "node"));
    }
    if (std::ranges::count(weights, 0.0) == std::ssize(weights))
      ledger_.remarks.warn("all the weights{} are 0", ledger_.column_in_words);
    ledger_.announce("the weights of " + counted(found, "node"), notes);
    return weights;
  }

  Ledger& ledger_;
  TextStream& text_;
  TableSample sample_;
  NamedColumns table_;
  std::uint64_t skipped_lines_ = 0;
  Buffer<Listed> rows_;
};

}  // namespace

std::vector<double> read_weight_table(Input input, const NodeFinder& finder,
                                      const LedgerOptions& options, const Notes& notes) {
  Ledger ledger(std::move(input), finder, options, "weight");
  return WeightTable(ledger).read(notes);
}

}  // namespace betwixt
