#include "io/formats/spellings.hpp"

#include <fmt/core.h>
#include <vector>

#include "io/text/numbers.hpp"
#include "support/text.hpp"

namespace betwixt {

std::optional<Respelled> unite_spellings(const NameTable& labels, std::span<const Node> declared) {
  bool all_whole = true;
  bool any_odd = false;
  for (Node v = 0; v < labels.size(); ++v) {
    if (parse_plain_integer(labels[v])) continue;
    const bool whole = plain_spelling(labels[v], true).has_value();
    all_whole &= whole;
    any_odd |= whole;
  }
  if (!any_odd) return std::nullopt;

  Respelled united;
  NameTable plain;
  std::vector<Node> first_spelling;
  std::vector<bool> has_two;
  for (Node v = 0; v < labels.size(); ++v) {
    const Node number =
        plain.number(plain_spelling(labels[v], all_whole).value_or(std::string(labels[v])));
    united.numbers.push_back(number);
    if (number == first_spelling.size()) {
      first_spelling.push_back(v);
      has_two.push_back(false);
      continue;
    }
    has_two[number] = true;
    if (united.example.empty())
      united.example =
          fmt::format("{} and {}", excerpt(labels[first_spelling[number]]), excerpt(labels[v]));
  }
  if (united.example.empty()) return std::nullopt;
  std::vector<Node> declared_as(plain.size(), no_node);
  for (const Node v : declared) {
    const Node earlier = std::exchange(declared_as[united.numbers[v]], v);
    if (earlier != no_node && earlier != v) return std::nullopt;
  }
  // Among text labels, a number that has one spelling keeps it.
  for (Node number = 0; number < plain.size(); ++number)
    united.labels.number(all_whole || has_two[number] ? plain[number]
                                                      : labels[first_spelling[number]]);
  return united;
}

}  // namespace betwixt
