// The weights of a file's edges, from their text to lengths. The rules apply in this order:
// drop_below, merge_edges, min_weight, invert_weights.
#pragma once

#include <vector>

#include "graph/build.hpp"
#include "graph/labels.hpp"
#include "io/formats/decimal_marks.hpp"
#include "io/formats/remarks.hpp"
#include "io/formats/weight_source.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_stream.hpp"

namespace betwixt {

class Weights {
 public:
  Weights(TextStream& text, const ReadOptions& options, Remarks& remarks);

  /// Whether the options make use of the file's weights.
  [[nodiscard]] bool are_needed() const { return needed_; }
  /// The next edge's weight. An empty one is missing.
  void read(std::string_view weight) {
    if (needed_) return parse(weight);
    if (given_ == 0 && !weight.empty() && is_number(weight)) given_ = 1;
  }
  /// Makes all the weights so far missing ones.
  void start_over();

  /// Once the file is read: one weight for each of its edges, or none if none are needed.
  Buffer<double> take(std::uint64_t edges);
  /// Whether drop_below leaves out an edge of the file that has this weight.
  [[nodiscard]] bool drops(double weight) const {
    return needed_ && options_.drop_below && weight <= *options_.drop_below;
  }
  /// Applies merge_edges, and gives the counts of loops and repeats.
  Cleaning merge(EdgeList& list, const Labels& labels);
  /// Applies the last two rules.
  void make_lengths(std::span<double> weights);
  void note_dropped(std::uint64_t edges);

  WeightSource source;
  bool comma_is_decimal = true;  ///< in 1,200, where nothing else tells

 private:
  enum class Fault { none, zero, negative, unreadable };

  /// A weight as the file has it, for a message.
  struct Example {
    std::string text;
    std::uint64_t line = 0;
  };

  void parse(std::string_view weight);
  [[nodiscard]] bool counts() const { return options_.merge_edges == "count"; }
  [[nodiscard]] double raised(double weight) const;
  [[nodiscard]] Fault fault_of(double weight) const;
  void hint() const;
  [[noreturn]] void refuse_none() const;
  [[noreturn]] void refuse_faults(std::span<const double> weights) const;

  TextStream& text_;
  const ReadOptions& options_;
  Remarks& remarks_;
  bool needed_;
  bool merged_ = false;
  Buffer<double> values_;
  std::uint64_t given_ = 0;
  Example first_fault_;
  DecimalMarks marks_;
};

}  // namespace betwixt
