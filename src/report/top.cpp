#include "report/top.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "analysis/ranking.hpp"
#include "report/description.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::uint64_t piece = 1U << 16U;

/// Calls visit(score, row) for every row, in order.
template <class Visitor>
void each_score(const Column& column, const Visitor& visit) {
  const std::uint64_t size = column.size();
  for (std::uint64_t row = 0; row < size;) {
    for (const double score : column.read(row, std::min(piece, size - row))) visit(score, row++);
  }
}

/// The `count` highest scores, falling.
std::vector<double> highest_scores(const Column& column, std::uint64_t count) {
  std::vector<double> highest;
  const auto trim = [&] {
    const auto kept = static_cast<std::ptrdiff_t>(std::min<std::uint64_t>(count, highest.size()));
    std::partial_sort(highest.begin(), highest.begin() + kept, highest.end(), std::greater());
    highest.erase(highest.begin() + kept, highest.end());
  };
  each_score(column, [&](double score, std::uint64_t /*row*/) {
    highest.push_back(score);
    if (highest.size() / 2 > count + piece) trim();
  });
  trim();
  return highest;
}

/// The start of ranking(). Any number of rows may tie for the last places, and the first get them.
std::vector<std::uint64_t> best_rows(const Column& column, std::uint64_t count) {
  const std::vector<double> highest = highest_scores(column, count);
  if (highest.empty()) return {};
  const std::vector<double> levels = with_ties_levelled(highest);
  auto open_places = std::count(levels.begin(), levels.end(), levels.back());
  std::vector<std::uint64_t> rows;
  std::vector<double> scores;
  each_score(column, [&](double score, std::uint64_t row) {
    const bool above = score > levels.back();
    if (!above && !(scores_tie(highest.back(), score) && open_places-- > 0)) return;
    rows.push_back(row);
    scores.push_back(above ? score : levels.back());
  });
  std::vector<std::uint64_t> best;
  for (const std::size_t i : ranking(scores)) best.push_back(rows[i]);
  return best;
}

/// The rows that were removed first, in their order.
std::vector<std::uint64_t> first_removed(const Column& column, std::uint64_t count) {
  std::vector<std::pair<double, std::uint64_t>> removed;
  each_score(column, [&](double step, std::uint64_t row) {
    if (step > 0) removed.emplace_back(step, row);
  });
  std::ranges::sort(removed);
  std::vector<std::uint64_t> rows;
  for (std::size_t i = 0; i < std::min<std::uint64_t>(count, removed.size()); ++i)
    rows.push_back(removed[i].second);
  return rows;
}

std::vector<std::uint64_t> top_rows_of(const Result& result, const std::string& measure, bool edges,
                                       std::uint64_t count) {
  if (measure == removal_step) return first_removed(result.column(measure, edges), count);
  if (!measure.empty()) return best_rows(result.column(measure, edges), count);
  std::vector<std::uint64_t> rows(std::min(count, result.rows.nodes));
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

/// An estimate has four digits, or as many as reach the second of its error.
std::string show_estimate(double score, std::optional<double> error) {
  if (!error) return show_rounded(score, 4);
  if (*error == 0 || score == 0) return show_score(score);
  const double digits =
      std::floor(std::log10(std::abs(score))) - std::floor(std::log10(*error)) + 2;
  return show_rounded(score, static_cast<int>(std::clamp(digits, 4.0, 7.0)));
}

/// Calls visit(i, piece, place) for each rows[i], where load(first, count) reads the piece that has
/// it.
template <class Load, class Visitor>
void visit_rows(const std::vector<std::uint64_t>& rows, std::uint64_t size, const Load& load,
                const Visitor& visit) {
  std::vector<std::pair<std::uint64_t, std::size_t>> order;
  for (std::size_t i = 0; i < rows.size(); ++i) order.emplace_back(rows[i], i);
  std::sort(order.begin(), order.end());
  for (auto next = order.begin(); next != order.end();) {
    const std::uint64_t first = next->first;
    const auto loaded = load(first, std::clamp<std::uint64_t>(size - first, 1, piece / 8));
    for (; next != order.end() && next->first < first + piece / 8; ++next) {
      visit(next->second, loaded, static_cast<Node>(next->first - first));
    }
  }
}

/// Adds the ranks that each row may have, with every score anywhere within two standard errors.
void add_rank_ranges(TextTable& table, const Column& scores, const Column& errors, bool exact,
                     const std::vector<std::uint64_t>& rows) {
  const std::uint64_t size = scores.size();
  const auto intervals = [&](std::uint64_t first, std::uint64_t count) {
    std::array ends = {scores.read(first, count), errors.read(first, count)};
    for (std::size_t i = 0; i < count; ++i)
      std::tie(ends[0][i], ends[1][i]) =
          std::pair(ends[0][i] - 2 * ends[1][i], ends[0][i] + 2 * ends[1][i]);
    return ends;
  };
  std::vector<double> lows(rows.size());
  std::vector<double> highs(rows.size());
  visit_rows(rows, size, intervals, [&](std::size_t i, const auto& ends, Node place) {
    lows[i] = ends[0][place];
    highs[i] = ends[1][place];
  });
  // The ends of all the intervals that reach up to those, ascending.
  const double lowest = rows.empty() ? 0 : *std::min_element(lows.begin(), lows.end());
  std::array<std::vector<double>, 2> overlapping;
  for (std::uint64_t first = 0; first < size; first += piece) {
    const auto ends = intervals(first, std::min(piece, size - first));
    for (std::size_t i = 0; i < ends[0].size(); ++i) {
      if (ends[1][i] < lowest * (1 - 1e-9)) continue;
      overlapping[0].push_back(ends[0][i]);
      overlapping[1].push_back(ends[1][i]);
    }
  }
  for (std::vector<double>& ends : overlapping) std::sort(ends.begin(), ends.end());

  table.header.insert(table.header.end(), {"possible_ranks", "settled"});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    // It may only be that no pivot has met it.
    if (highs[i] == 0 && !exact) {
      table.rows[i].insert(table.rows[i].end(), {"?", "no"});
      continue;
    }
    const auto rank = static_cast<std::ptrdiff_t>(i + 1);
    // Exact scores that are equal but for rounding keep their order.
    const auto surely_above =
        std::partition_point(overlapping[0].begin(), overlapping[0].end(),
                             [&](double low) { return !scores_tie(highs[i], low); });
    const auto maybe_above =
        std::partition_point(overlapping[1].begin(), overlapping[1].end(),
                             [&](double high) { return scores_tie(high, lows[i]); });
    const std::ptrdiff_t best = std::min(rank, 1 + (overlapping[0].end() - surely_above));
    const std::ptrdiff_t worst = std::max(rank, overlapping[1].end() - maybe_above);
    table.rows[i].push_back(best == worst ? std::to_string(rank)
                                          : fmt::format("{}-{}", best, worst));
    table.rows[i].emplace_back(best == worst ? "yes" : "no");
  }
}

/// It comes first, with its related columns. Of the other measures within radii, only those of its
/// own radius.
std::vector<std::string> shown_beside(const std::string& measure, std::vector<std::string> names) {
  const auto radius_of = [](const std::string& name) {
    return name.substr(std::min(name.find(within_mark), name.size()));
  };
  const auto is_related = [&](const std::string& name) {
    return name == measure || name.starts_with(measure + "_");
  };
  std::erase_if(names, [&](const std::string& name) {
    return !is_related(name) && radius_of(name) != radius_of(measure);
  });
  std::stable_partition(names.begin(), names.end(), is_related);
  return names;
}

}  // namespace

TextTable top_table(const Result& result, const std::string& measure, bool edges,
                    std::uint64_t count) {
  const std::vector<std::uint64_t> rows = top_rows_of(result, measure, edges, count);
  TextTable table{{"rank"}, std::vector<std::vector<std::string>>(rows.size()), {}};
  for (std::size_t i = 0; i < rows.size(); ++i) table.rows[i].push_back(std::to_string(i + 1));

  const auto each_value = [&](const Column& column, const auto& use) {
    visit_rows(
        rows, column.size(),
        [&](std::uint64_t first, std::uint64_t size) { return column.read(first, size); },
        [&](std::size_t i, const Buffer<double>& values, Node place) { use(i, values[place]); });
  };
  const auto add_labels = [&](const std::vector<std::uint64_t>& nodes, const std::string& title) {
    const bool named = result.rows.has_names;
    for (const std::string& heading : {title, edges ? title + "_name" : "name"}) {
      table.text_columns.push_back(table.header.size());
      table.header.push_back(heading);
      if (!named) break;
    }
    visit_rows(nodes, result.rows.nodes, result.rows.labels,
               [&](std::size_t i, const Labels& labels, Node place) {
                 table.rows[i].push_back(labels[place]);
                 if (named) table.rows[i].emplace_back(labels.names[place]);
               });
  };
  if (edges) {
    std::vector<std::uint64_t> tails(rows.size());
    std::vector<std::uint64_t> heads(rows.size());
    visit_rows(rows, result.column(measure, true).size(), result.rows.ends,
               [&](std::size_t i, const Buffer<Edge>& ends, Node place) {
                 tails[i] = ends[place].tail;
                 heads[i] = ends[place].head;
               });
    add_labels(tails, "source");
    add_labels(heads, "target");
  } else {
    add_labels(rows, "label");
  }

  for (const std::string& name : shown_beside(measure, result.measures(edges))) {
    table.header.push_back(result.title_of(name));
    const bool estimated = is_estimated(result, name);
    std::vector<std::optional<double>> errors(rows.size());
    if (const Column* const stored = result.find(name + "_stderr", edges))
      each_value(*stored, [&](std::size_t i, double error) { errors[i] = error; });
    each_value(result.column(name, edges), [&](std::size_t i, double score) {
      table.rows[i].push_back(name.ends_with("_stderr") ? show_rounded(score, 3)
                              : estimated || errors[i]  ? show_estimate(score, errors[i])
                                                        : show_score(score));
    });
  }
  if (measure == removal_step && result.scores.curve_group == "attack") {
    table.header.emplace_back("largest_component");
    const Buffer<double> largest = result.curve("largest_component").read(1, rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) table.rows[i].push_back(show_score(largest[i]));
  }
  const Column* const errors = result.find(measure + "_stderr", edges);
  const Attributes& found = result.findings();
  if (result.record.command == "estimate" && errors != nullptr && !found.flag("too_few_pivots"))
    add_rank_ranges(table, result.column(measure, edges), *errors, found.flag("exact"), rows);
  return table;
}

bool is_estimated(const Result& result, const std::string& name) {
  const Record& record = result.record;
  if (is_one_of(name, {removal_step, community, "pivots_used"})) return false;
  if (record.is_of_removals() || result.is_backbone()) return record.parameters.has("pivots");
  return !result.caveat.empty() ||
         (is_one_of(record.command, {"estimate", "sample", "kpath", "edge-kpath", "scaling"}) &&
          !record.parameters.flag("exact") && !result.findings().flag("exact"));
}

std::string main_measure(const Result& result) {
  return result.is_backbone() && result.measures(false).empty()
             ? ""
             : result.measure("", result.only_edges());
}

std::string top_in_words(const Result& result, const std::string& measure, bool edges,
                         std::uint64_t count) {
  const TextTable table = measure == community ? community_table(result, count, 8)
                                               : top_table(result, measure, edges, count);
  return table.plain() +
         (result.record.is_of_removals() ? "\n" + as_sentence(result.verdict()) + "\n" : "");
}

TextTable community_table(const Result& result, std::uint64_t count, std::size_t members) {
  const Buffer<double> communities = result.column(std::string(community), false).read();
  const Labels labels = result.labels();
  Buffer<double> degrees(labels.size());
  if (result.has_edge_scores()) {
    for (const auto [tail, head] : result.ends()) {
      ++degrees[tail];
      ++degrees[head];
    }
  }
  const std::size_t shown = std::min(count, result.findings().count("communities"));
  std::vector<std::vector<std::string>> names(std::min<std::size_t>(shown, labels.size()));
  std::vector<std::uint64_t> sizes(names.size());
  for (const std::size_t v : ranking(degrees)) {
    if (!(communities[v] >= 0 && communities[v] < static_cast<double>(names.size()))) continue;
    const auto number = static_cast<std::size_t>(communities[v]);
    if (++sizes[number] <= members)
      names[number].push_back(shortened(labels.shown(static_cast<Node>(v)), 48));
  }
  const bool has_commas = std::ranges::any_of(
      names, [](const auto& some) { return join(some, "").find(',') != std::string::npos; });
  TextTable table{{"community", "nodes", "members"}, {}, {2}};
  for (std::size_t number = 0; number < names.size(); ++number) {
    if (sizes[number] > members) names[number].emplace_back("...");
    table.rows.push_back({std::to_string(number), std::to_string(sizes[number]),
                          join(names[number], has_commas ? "; " : ", ")});
  }
  return table;
}

}  // namespace betwixt
