#include "io/formats/weights.hpp"

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace betwixt {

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
  const double value = marks_.read(weight, values_.size(), text_.line_number);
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
  refuse("{}: {}, and the file has none{}{}", text_.name(),
         options_.weighted ? "weights were asked for" : worded("`drop_below` needs weights"),
         wanted.empty() ? source.in_words() : " under " + excerpt(wanted),
         !others.empty()  ? worded("; `weight_column` picks from {}", others)
         : wanted.empty() ? worded("; name their column or attribute with `weight_column`")
                          : "");
}

void Weights::refuse_faults(std::span<const double> weights) const {
  const auto count = [&](Fault fault) {
    return static_cast<std::uint64_t>(std::count_if(
        weights.begin(), weights.end(), [&](double weight) { return fault_of(weight) == fault; }));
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
  if (given_ < edges) remarks_.warn("{} taken as 1", counted(edges - given_, "missing weight"));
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
    if (largest == 0) refuse("{}: every weight{} is infinite", text_.name(), source.in_words());
    remarks_.warn("a length cannot be 0, so {} lowered to the largest finite one, {:.6g}",
                  counted(infinite, "infinite strength"), largest);
  }
  if (!options_.invert_weights) return;
  for (double& weight : weights) weight = 1 / std::min(weight, largest);
}

}  // namespace betwixt
