#include "report/community_table.hpp"

#include "analysis/ranking.hpp"
#include "support/text.hpp"

namespace betwixt {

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
