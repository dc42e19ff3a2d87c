#include "io/formats/weights.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {

int WeightSource::rank(std::string_view name) const {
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
  const bool alike = !has_default_weight && std::min(offer.rank, rank_) > length_rank;
  if (offer.rank < rank_) return alike ? Verdict::take : Verdict::missing;
  choose_column(excerpt(offer.name), offer.rank);
  return alike ? Verdict::take : Verdict::start_over;
}

void WeightSource::choose_column(std::string in_words, int rank) {
  chosen_ = std::move(in_words);
  rank_ = rank;
}

void WeightSource::add_numeric(const std::string& in_words) {
  if (numeric_.size() < 100 && std::ranges::find(numeric_, in_words) == numeric_.end())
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

Weights::Weights(TextStream& text, const ReadOptions& options, Remarks& remarks)
    : source(options),
      text_(text),
      options_(options),
      remarks_(remarks),
      needed_(options.drop_below || (options.weighted && !counts())) {}

double Weights::raised(double weight) const {
  return options_.min_weight > 0 && std::isfinite(weight) ? std::max(weight, options_.min_weight)
                                                          : weight;
}

Weights::Fault Weights::fault_of(double weight) const {
  if (std::isnan(weight)) return Fault::unreadable;
  if (!merged_) {
    if (drops(weight) || !options_.weighted || counts()) return Fault::none;
    // Any finite weight may still become a good one together with its repeats.
    if (!options_.merge_edges.empty() && std::isfinite(weight)) return Fault::none;
  }
  weight = raised(weight);
  if (options_.invert_weights && weight == INFINITY) return Fault::none;
  const double length = options_.invert_weights ? 1 / weight : weight;
  if (length > 0 && std::isfinite(length)) return Fault::none;
  return std::isinf(weight) ? Fault::unreadable : weight < 0 ? Fault::negative : Fault::zero;
}

void Weights::parse(std::string_view weight) {
  if (weight.empty()) return values_.push_back(1);
  ++given_;
  double value = marks_.read(weight, values_.size(), text_.line_number);
  if (options_.abs_weights) value = std::abs(value);
  values_.push_back(value);
  const bool ordinary = value > 1e-300 && value < INFINITY;
  if (!ordinary && first_fault_.text.empty() && fault_of(value) != Fault::none)
    first_fault_ = {excerpt(weight), text_.line_number};
}

void Weights::start_over() {
  std::fill(values_.begin(), values_.end(), 1);
  given_ = 0;
  first_fault_ = {};
  marks_ = {};
}

void Weights::hint() const {
  const std::string others = source.others();
  if (given_ > 0) {
    remarks_.has_unused_weights = true;
    remarks_.note("its weights{} were not used; {}{}", source.in_words(), how_to_use_weights(),
                  others.empty() ? "" : worded("; `weight_column` picks from {}", others));
  } else if (!others.empty()) {
    remarks_.note("the numbers in {} were not used; with `weight_column`, {}", others,
                  how_to_use_weights());
  }
}

void Weights::refuse_none() const {
  const std::string others = source.others();
  const std::string& wanted = options_.weight_column;
  text_.refuse("{}, and the file has none{}{}",
               options_.weighted ? "weights were asked for" : worded("`drop_below` needs weights"),
               wanted.empty() ? source.in_words() : " under " + excerpt(wanted),
               !others.empty()  ? worded("; `weight_column` picks from {}", others)
               : wanted.empty() ? worded("; name the column or attribute with `weight_column`")
                                : "");
}

void Weights::refuse_faults(std::span<const double> weights) const {
  const auto count = [&](Fault fault) {
    return static_cast<std::uint64_t>(
        std::ranges::count_if(weights, [&](double weight) { return fault_of(weight) == fault; }));
  };
  std::vector<std::string> faults;
  for (const auto& [fault, noun] : {std::pair{Fault::zero, "zero weight"},
                                    {Fault::negative, "negative weight"},
                                    {Fault::unreadable, "non-numeric or infinite weight"}}) {
    if (count(fault) > 0) faults.push_back(counted(count(fault), noun));
  }
  std::string advice;
  if (count(Fault::zero) + count(Fault::negative) > 0) {
    advice = merged_ ? ". " : worded(". `drop_below` 0 leaves such edges out, and ");
    advice += worded("`min_weight` W raises smaller numbers to W");
    if (count(Fault::negative) > 0) advice += worded(". `abs_weights` drops the signs");
  }
  const std::string others = source.others();
  if (!others.empty()) advice += worded(". `weight_column` picks from {}", others);
  refuse("{}{}: the weight {}{} is not a positive number, and the file has {}{}", text_.name(),
         merged_ ? "" : fmt::format(", line {}", first_fault_.line), first_fault_.text,
         source.in_words(), join(faults, " and "), advice);
}

Buffer<double> Weights::take(std::uint64_t edges) {
  if (counts() && given_ == 0) needed_ = false;  // drop_below is then about the counts
  if (!needed_) {
    if (!counts()) hint();
    return counts() ? Buffer<double>(edges, 1) : Buffer<double>();
  }
  if (given_ == 0 && edges > 0) refuse_none();
  marks_.settle(values_, options_.decimal, comma_is_decimal, source.in_words(), remarks_);
  if (!first_fault_.text.empty()) refuse_faults(values_);
  if (!source.in_words().empty()) remarks_.detail("weights" + source.in_words());
  if (given_ < edges && !source.defaults_to_one())
    remarks_.warn("{} taken as 1", counted(edges - given_, "missing weight"));
  if (options_.invert_weights && source.is_length())
    remarks_.warn(
        "the weights{} were inverted as strengths; `weighted` alone takes them as lengths",
        source.in_words());
  return std::move(values_);
}

void Weights::note_dropped(std::uint64_t edges) {
  remarks_.note("{} left out, with a {} of at most {}", counted(edges, "edge"),
                needed_ ? "weight" : "count", options_.drop_below.value_or(0));
}

Cleaning Weights::merge(EdgeList& list, const Labels& labels) {
  const std::string& how = options_.merge_edges;
  if (counts()) std::fill(list.lengths.begin(), list.lengths.end(), 1);
  Cleaning cleaning;
  const Graph graph = build_graph(std::move(list), &cleaning,
                                  how == "min"   ? Merge::least
                                  : how == "max" ? Merge::most
                                                 : Merge::sum);
  merged_ = true;
  list = {graph.nodes(), graph.directed, true, {}, {}};
  const bool drops_counts = options_.drop_below && !needed_;
  graph.each_edge([&](Node tail, Node head, Arc arc) {
    const double weight = graph.lengths[arc];
    if (drops_counts && weight <= options_.drop_below) return;
    list.add(tail, head, weight);
    if (first_fault_.text.empty() && fault_of(weight) != Fault::none) {
      first_fault_.text = fmt::format("{}, the {} for {} and {},", weight, how,
                                      excerpt(labels[tail]), excerpt(labels[head]));
    }
  });
  if (!first_fault_.text.empty()) refuse_faults(list.lengths);
  if (drops_counts) note_dropped(graph.edges() - list.edges.size());
  return cleaning;
}

void Weights::make_lengths(std::span<double> weights) {
  if (options_.min_weight == 0 && !options_.invert_weights) return;
  std::uint64_t small = 0;
  std::uint64_t infinite = 0;
  double largest = 0;
  for (double& weight : weights) {
    if (raised(weight) != weight) ++small;
    weight = raised(weight);
    if (std::isinf(weight)) {
      ++infinite;
    } else {
      largest = std::max(largest, weight);
    }
  }
  if (small > 0) remarks_.note("{} raised to {}", counted(small, "weight"), options_.min_weight);
  if (infinite > 0) {
    if (largest == 0) text_.refuse("every weight{} is infinite", source.in_words());
    remarks_.warn("a length cannot be 0, so {} lowered to the largest finite one, {:.6g}",
                  counted(infinite, "infinite strength"), largest);
  }
  if (!options_.invert_weights) return;
  for (double& weight : weights) weight = 1 / std::min(weight, largest);
}

}  // namespace betwixt
