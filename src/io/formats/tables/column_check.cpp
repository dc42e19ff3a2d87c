#include "io/formats/tables/column_check.hpp"

#include <deque>
#include <set>

#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::size_t most_checked_columns = 32;

/// As the option `columns` takes them.
std::string as_option(EndColumns ends) {
  return fmt::format("{},{}", ends.source + 1, ends.target + 1);
}

std::string pair_in_words(const HeadedTable& table, EndColumns ends) {
  if (table.names[ends.source].empty() && table.names[ends.target].empty())
    return fmt::format("columns {} and {}", ends.source + 1, ends.target + 1);
  return table.in_words(ends.source) + " and " + table.in_words(ends.target);
}

void doubt_columns(GraphBuilder& builder, const HeadedTable& table, EndColumns ends,
                   const std::string& reason, std::string_view more = "") {
  builder.remarks.warn(
      "{} were read as the nodes, but {}; `columns` {} confirms them, and `columns` A,B picks "
      "others{}{}",
      pair_in_words(table, ends), reason, as_option(ends), more, table.header_in_words());
}

std::size_t distinct_pairs(const ColumnFacts& a, const ColumnFacts& b) {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (std::size_t i = 0; i < a.values.size(); ++i) pairs.emplace(a.values[i], b.values[i]);
  return pairs.size();
}

bool is_counter(const ColumnFacts& column) {
  return column.ascends && column.is_unique() &&
         column.high - column.low + 1 == static_cast<double>(column.distinct());
}

/// Seconds since 1970 in order, or the ticks of a clock such as 20, 20, 40 and 80.
bool is_clock(const ColumnFacts& column) {
  return column.is_time() || (column.ascends && column.may_be_time() && column.low > 1e8) ||
         (column.ascends && column.step >= 5 && column.distinct() >= 4);
}

enum class Case : std::uint8_t { none, plausible, strong };

class ColumnCheck {
 public:
  ColumnCheck(GraphBuilder& builder, const HeadedTable& table, EndColumns ends)
      : builder_(builder),
        table_(table),
        ends_(ends),
        first_(table.facts(ends.source)),
        second_(table.facts(ends.target)),
        third_(table.facts(ends.target + 1)),
        taken_(first_, second_),
        rows_(static_cast<double>(table.data.size())) {}

  void run(Delimiter delimiter) {
    if (taken_.one_sided < 0.5 && delimiter == blanks && !is_insisted()) refuse_split_names();
    if (taken_.one_sided < 0.5 && has_matrix_beyond()) {
      return doubt(
          "most of its other cells are zeros, as in a matrix with several rows or columns of "
          "labels");
    }
    if (find_alternative() || taken_.mutual >= 0.2) return;
    if (rows_ >= 4 && third_.filled > 0 && are_triples())
      return warn_of_alternative_columns(builder_, table_, ends_, {first_.index, third_.index});
    if (taken_.one_sided < 0.2) doubt_contents();
  }

 private:
  /// The user's word that it is a plain edge list turns refusals into warnings.
  [[nodiscard]] bool is_insisted() const {
    return is_one_of(lower(builder_.options.format), {"edgelist", "snap"});
  }

  /// Anna Berg Bob Stone: the first two words come again as the next two.
  void refuse_split_names() const {
    const std::size_t at = ends_.source;
    if (first_.is_numeric() || table_.names.size() > 0) return;
    std::set<std::pair<std::string_view, std::string_view>> names;
    for (const SampleRow& row : table_.data) names.emplace(row.fields[at], row.fields[at + 1]);
    for (const SampleRow& row : table_.data) {
      const Row& words = row.fields;
      if (words.size() < at + 4 || !names.contains({words[at + 2], words[at + 3]})) continue;
      builder_.text.reject_at(row.last_line, "{} seems to be one label. {}",
                              excerpt(fmt::format("{} {}", words[at + 2], words[at + 3])),
                              how_to_keep_labels_whole());
    }
  }

  [[nodiscard]] bool has_matrix_beyond() const {
    const std::size_t first = ends_.target + 2;
    if (most_fields(table_.data) < first + 8 || table_.data.size() < 6) return false;
    const CellCounts cells(table_.data.subspan(3), first);
    return cells.are_cells() && cells.is_sparse(0.4);
  }

  [[nodiscard]] bool may_hold_nodes(const ColumnFacts& column) const {
    return static_cast<double>(column.filled) >= 0.9 * rows_ && column.fractions == 0 &&
           column.distinct() > 1 && !column.may_be_time() &&
           builder_.weights.source.rank(column.name) == 0 &&
           !is_one_of(column_key(column.name), {"rating", "score", "count", "w", "stars"});
  }

  /// Text is not shared by chance.
  Case weigh_words(const ColumnFacts& a, const ColumnFacts& b, const Overlap& alternative,
                   const ColumnFacts& left_out) {
    if (!idle_) idle_ = is_idle_pair(first_, second_);
    const bool idle = *idle_ || left_out.distinct() == 1;
    if (alternative.mutual < (idle ? 0.05 : 0.2) || taken_.one_sided * 3 >= alternative.mutual)
      return Case::none;
    // Such as the roles or the countries of the two nodes.
    const bool categories =
        std::max(a.distinct(), b.distinct()) * 2 <= std::min(first_.distinct(), second_.distinct());
    const bool seldom_loops =
        alternative.loops <= std::max(alternative.chance_loops / 5, rows_ / 100);
    if (categories && !(seldom_loops && alternative.chance_loops >= 8)) return Case::none;
    if (idle) return Case::strong;
    return seldom_loops && alternative.labels >= 2 ? Case::strong : Case::none;
  }

  /// The number of a layer, a day or a year in the first column, and then the two nodes.
  [[nodiscard]] Case weigh_slices(const ColumnFacts& a, const ColumnFacts& b,
                                  const Overlap& alternative) const {
    const std::size_t most = std::max(a.distinct(), b.distinct());
    if (a.index != second_.index || b.is_small() || most < 12 || first_.distinct() * 4 > most)
      return Case::none;
    if (alternative.labels * 4 >= most * 3) {
      const bool no_loops =
          alternative.chance_loops >= 6 && alternative.loops * 5 <= alternative.chance_loops;
      return no_loops || first_.may_be_time() ? Case::strong : Case::plausible;
    }
    // The sample of a sorted list may lie within one layer. As a source, that layer would meet each
    // target again and again.
    const bool repeats = first_.distinct() == 1 && a.ascends && !b.ascends &&
                         a.distinct() * 5 <= a.values.size() * 4 && b.distinct() >= a.distinct();
    return repeats ? Case::plausible : Case::none;
  }

  /// A weight or a rating shares small numbers with a column of nodes, so sharing is not enough.
  [[nodiscard]] Case weigh_numbers(const ColumnFacts& a, const ColumnFacts& b,
                                   const Overlap& alternative, const ColumnFacts& left_out) const {
    const bool leads = left_out.index == first_.index;
    const bool small = a.is_small() || b.is_small();
    const bool far_better = taken_.one_sided * 3 < alternative.mutual;
    const bool no_loops = alternative.loops * 5 <= alternative.chance_loops;
    const bool is_slice = (first_.is_time() || names_a_layer(first_.name)) &&
                          taken_.mutual * 1.5 < alternative.mutual;
    if (leads && alternative.mutual >= 0.1 &&
        (is_slice ||
         (is_clock(first_) && far_better &&
          (no_loops || (!small && (first_.may_be_time() || alternative.mutual >= 0.8)))))) {
      return Case::strong;
    }
    if (const Case slices = weigh_slices(a, b, alternative); leads && slices != Case::none)
      return slices;
    if (alternative.mutual < 0.5 || rows_ < 4) return Case::none;
    const bool numbered = leads && is_counter(first_) && !second_.is_unique();
    if (numbered && !first_.name.empty() && names_a_row_id(first_.name)) return Case::strong;
    if (!no_loops) return Case::none;
    const bool ordered = leads && first_.ascends;
    if (far_better) {
      if (alternative.chance_loops >= 8 && (!small || ordered)) return Case::strong;
      const bool repeats = !a.is_unique() && !b.is_unique();
      const bool constant = table_.is_whole && left_out.distinct() == 1 && !small;
      const bool serial = leads && first_.is_unique() && (ordered || !small);
      if (repeats && rows_ >= 6 && (constant || serial)) return Case::strong;
      return ordered && alternative.chance_loops >= 4 ? Case::plausible : Case::none;
    }
    // Row numbers and early times are also among the numbers of the nodes.
    if (!ordered || (taken_.chance_loops >= 4 && taken_.loops * 5 <= taken_.chance_loops))
      return Case::none;
    if (!small && alternative.chance_loops >= 12 && alternative.mutual > taken_.mutual)
      return Case::strong;
    return numbered && rows_ >= 20 && !small ? Case::plausible : Case::none;
  }

  /// How strong the case is for `a` and `b` as the nodes.
  Case weigh(const ColumnFacts& a, const ColumnFacts& b, const Overlap& alternative) {
    const ColumnFacts& left_out = EndColumns{a.index, b.index}.has(first_.index) ? second_ : first_;
    const bool numbers = a.is_numeric() && b.is_numeric();
    const Case strength = numbers ? weigh_numbers(a, b, alternative, left_out)
                                  : weigh_words(a, b, alternative, left_out);
    // Under a header, columns stand in any order, so any pair that shares more earns a warning.
    // Numbers can be shared by chance, and need a further sign.
    const bool shares_more =
        table_.has_header && alternative.loops == 0 && taken_.mutual * 2 < alternative.mutual;
    const bool took_ratings =
        left_out.is_small() && !left_out.ascends && !a.is_small() && !b.is_small();
    return shares_more && (!numbers || alternative.mutual >= 0.5 || took_ratings)
               ? std::max(strength, Case::plausible)
               : strength;
  }

  bool find_alternative() {
    std::deque<ColumnFacts> others;
    std::vector<const ColumnFacts*> columns;
    const std::size_t end = std::min(most_fields(table_.data), ends_.source + most_checked_columns);
    for (std::size_t i = ends_.source; i < end; ++i) {
      const ColumnFacts* column = i == first_.index    ? &first_
                                  : i == second_.index ? &second_
                                  : i == third_.index  ? &third_
                                                       : nullptr;
      if (column == nullptr) column = &others.emplace_back(table_.facts(i));
      if (may_hold_nodes(*column)) columns.push_back(column);
    }
    Case best = Case::none;
    double best_share = 0;
    EndColumns found;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const ColumnFacts* const a = columns[i];
      for (const ColumnFacts* b : std::span(columns).subspan(i + 1)) {
        const EndColumns pair{a->index, b->index};
        if (pair == ends_) continue;
        const Overlap alternative(*a, *b);
        if (alternative.labels == 0 || alternative.loops * 2 > rows_) continue;
        const Case strength = weigh(*a, *b, alternative);
        if (strength < best || (strength == best && alternative.mutual < best_share + 0.1))
          continue;
        best = strength;
        best_share = alternative.mutual;
        found = pair;
      }
    }
    if (best == Case::strong && is_insisted()) best = Case::plausible;
    if (best == Case::plausible) warn_of_alternative_columns(builder_, table_, ends_, found);
    if (best != Case::strong) return best != Case::none;
    builder_.text.refuse(
        "the nodes seem to be in {}, which share their labels as the ends of edges do, and "
        "not in {}. Choose with `columns`, such as `columns` {}{}",
        pair_in_words(table_, found), pair_in_words(table_, ends_), as_option(found),
        table_.header_in_words());
  }

  /// For columns that share no labels, where no other pair does.
  void doubt_contents() const {
    const std::size_t more =
        most_fields(table_.data) - std::min(most_fields(table_.data), ends_.target + 1);
    for (const ColumnFacts* column : {&first_, &second_}) {
      const std::string which = table_.in_words(column->index);
      const bool measured = column->fractions * 2 > column->filled;
      if (measured && more > 0 && !is_insisted() && first_.fractions > 0 && second_.fractions > 0) {
        builder_.text.refuse(
            "{} hold fractions that they do not share, so they are measurements rather than "
            "nodes. `columns` names the two columns of nodes, and `format` matrix reads a matrix",
            pair_in_words(table_, ends_));
      }
      if (measured) return doubt(which + " holds fractions");
      if (more == 0) continue;
      if (column->is_time() || (column == &first_ && is_clock(first_) && first_.low > 1e8))
        return doubt(which + " seems to hold times");
      if (!column->name.empty() && builder_.weights.source.rank(column->name) > 0)
        return doubt(which + " seems to hold weights");
    }
    if (more == 0) return;
    if (first_.is_unique() && rows_ >= 20 &&
        (more > 2 || (is_counter(first_) && !third_.is_small())))
      doubt(table_.in_words(first_.index) + " has a new label in every row");
  }

  /// A node, one of a few kinds of relation, and a node that may be of another kind.
  [[nodiscard]] bool are_triples() const {
    if (third_.is_numeric() != first_.is_numeric() || third_.fractions > 0 ||
        third_.may_be_time() || third_.ascends)
      return false;
    const std::size_t fewest = std::min(first_.distinct(), third_.distinct());
    if (!first_.is_numeric()) {
      // Such as Q42, P31 and Q5.
      const char prefix = first_.values[0][0];
      const auto has_prefix = [&](const std::string& label) { return label[0] == prefix; };
      const auto all_have_it = [&](const ColumnFacts& column) {
        return std::ranges::all_of(column.values, has_prefix);
      };
      if (all_have_it(first_) && all_have_it(third_) && !has_prefix(second_.values[0])) return true;
      return !second_.is_numeric() &&
             second_.distinct() * (second_.distinct() > 50 ? 10 : 3) <= fewest;
    }
    const bool same_range = first_.high >= 100 && std::abs(third_.high / first_.high - 1) < 0.05;
    return second_.distinct() * 4 <= fewest &&
           (same_range || (!second_.is_numeric() && Overlap(first_, third_).labels > 0));
  }

  void doubt(const std::string& reason) const {
    const bool may_be_matrix = second_.is_numeric() && most_fields(table_.data) > ends_.target + 2;
    doubt_columns(builder_, table_, ends_, reason,
                  may_be_matrix ? worded(", and `format` matrix reads a matrix") : "");
  }

  GraphBuilder& builder_;
  const HeadedTable& table_;
  EndColumns ends_;
  ColumnFacts first_;
  ColumnFacts second_;
  ColumnFacts third_;
  Overlap taken_;
  double rows_;
  std::optional<bool> idle_;  ///< of the first two, once an alternative needs it
};

}  // namespace

void check_node_columns(GraphBuilder& builder, const HeadedTable& table, EndColumns ends,
                        Delimiter delimiter) {
  // Two labels, and perhaps a fraction, leave nothing to choose. Such lists must load fastest.
  const SampleRows start = table.data.first(std::min<std::size_t>(table.data.size(), 20));
  const auto has_fraction = [&](std::size_t column) {
    return count_rows(start, [&](const Row& row) { return is_fraction(row[column]); }) > 0;
  };
  const auto has_short_numbers = [&](const Row& row) {
    return row[ends.source].size() < 9 && parse_count(row[ends.source]) &&
           parse_count(row[ends.target]);
  };
  const bool is_weighted = table.names.size() == 0 && has_fraction(ends.target + 1) &&
                           all_rows(start, has_short_numbers);
  const bool is_plain = most_fields(table.data) <= ends.target + (is_weighted ? 2 : 1) &&
                        !has_fraction(ends.source) && !has_fraction(ends.target);
  for (const std::size_t column : {ends.source, ends.target}) {
    if (start.empty() || start[0].fields[column].find("LINESTRING") == std::string::npos) continue;
    builder.text.refuse(
        "{} holds the shapes of lines, and no nodes; `columns` names the two columns of "
        "nodes{}",
        table.in_words(column), table.header_in_words());
  }
  const std::size_t warnings = builder.remarks.warnings.size();
  if (!is_plain) ColumnCheck(builder, table, ends).run(delimiter);
  if (table.names.filled() > 3 && builder.remarks.warnings.size() == warnings)
    doubt_columns(builder, table, ends, "only because they come first");
}

bool is_idle_pair(const ColumnFacts& first, const ColumnFacts& second) {
  if (is_clock(first) || second.is_time() || (first.may_be_time() && first.distinct() < 4))
    return true;
  if (Overlap(first, second).one_sided >= 0.5)
    return is_counter(first) && names_a_row_id(first.name);
  return distinct_pairs(first, second) == first.distinct();
}

std::string how_to_keep_labels_whole() {
  return worded(
      "Put labels with spaces in quotes, or tabs between the columns; if each word is a column, "
      "`columns` names the two with the nodes");
}

void warn_of_alternative_columns(GraphBuilder& builder, const HeadedTable& table, EndColumns taken,
                                 EndColumns alternative) {
  builder.remarks.warn(
      "{} were read as the nodes, and {} could be; `columns` {} or `columns` {} settles it{}",
      pair_in_words(table, taken), pair_in_words(table, alternative), as_option(taken),
      as_option(alternative), table.header_in_words());
}

}  // namespace betwixt
