#include "io/formats/weight_source.hpp"

#include <algorithm>

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

int WeightSource::rank(std::string_view name) const {
  constexpr int value_rank = length_rank + 1;
  constexpr int weight_rank = length_rank + 2;
  if (!wanted_.empty() && column_key(name) == column_key(wanted_)) return weight_rank;
  // Neo4j puts a type after the name.
  const std::size_t colon = name.rfind(':');
  if (colon != std::string_view::npos &&
      is_one_of(lower(name.substr(colon + 1)), {"int", "long", "float", "double"})) {
    return rank(name.substr(0, std::min<std::size_t>(colon, 100)));
  }
  if (!wanted_.empty()) return 0;
  const std::string key = column_key(name);
  if (is_one_of(key, {"weight", "weights", "edgeweight"})) return weight_rank;
  if (key == "value") return value_rank;
  const auto with_unit = [&](std::string_view stem) {
    const std::string_view rest = std::string_view(key).substr(key.starts_with("edge") ? 4 : 0);
    return rest.starts_with(stem) &&
           is_one_of(rest.substr(stem.size()),
                     {"", "s", "m", "km", "mm", "mi", "ft", "mile", "miles", "feet", "meter",
                      "meters", "metre", "metres"});
  };
  if (with_unit("length")) return length_rank;
  if (with_unit("distance") || with_unit("dist")) return length_rank - 1;
  return with_unit("cost") ? length_rank - 2 : 0;
}

void WeightSource::offer(WeightCandidate& best, std::string_view name, std::string_view value) {
  // The first edges show which attributes there are.
  constexpr std::uint64_t offers_looked_at = 2000;
  if (++offers_ < offers_looked_at && is_number(value) && !names_no_weight(name))
    add_numeric(excerpt(name));
  const int found = rank(name);
  if (found > best.rank) best = {std::string(name), std::string(value), found};
}

WeightSource::Verdict WeightSource::judge(const WeightCandidate& offer) {
  if (offer.rank == 0 || offer.value.empty() || offer.rank == rank_) return Verdict::take;
  // Some files call the same thing weight on one edge and value on another.
  const bool alike = std::min(offer.rank, rank_) > length_rank;
  if (offer.rank < rank_) return alike ? Verdict::take : Verdict::missing;
  choose_column(excerpt(offer.name), offer.rank);
  return alike ? Verdict::take : Verdict::start_over;
}

void WeightSource::choose_column(std::string in_words, int rank) {
  chosen_ = std::move(in_words);
  rank_ = rank;
}

void WeightSource::add_numeric(const std::string& in_words) {
  if (numeric_.size() < 100 &&
      std::find(numeric_.begin(), numeric_.end(), in_words) == numeric_.end())
    numeric_.push_back(in_words);
}

std::string WeightSource::others() const {
  std::vector<std::string> names = numeric_;
  std::erase(names, chosen_);
  return listed(names);
}

bool names_no_weight(std::string_view name) {
  const std::vector<std::string> parts = name_parts(name);
  return parts.empty() ||
         is_one_of(parts.back(), {"id", "osmid", "key", "index", "idx", "year", "date", "datetime",
                                  "timestamp", "label", "type"});
}

}  // namespace betwixt
