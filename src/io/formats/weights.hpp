// The weights of a file's edges, from their text to lengths. The rules apply in this order:
// abs_weights, drop_below, merge_edges, min_weight, invert_weights.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/build.hpp"
#include "graph/labels.hpp"
#include "io/read_options.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_stream.hpp"

namespace betwixt {

/// An attribute of an edge that may be its weight.
struct WeightCandidate {
  std::string name;
  std::string value;
  int rank = 0;
};

/// Which column or attribute of a file holds the weights.
class WeightSource {
 public:
  /// The ranks up to this are those of names such as length, which only stand in for a weight.
  static constexpr int length_rank = 3;
  static constexpr int value_rank = 4;
  static constexpr int weight_rank = 5;

  explicit WeightSource(const ReadOptions& options) : wanted_(options.weight_column) {}

  /// Whether a column or attribute of this name holds the weights: 0 if not, otherwise a rank, of
  /// which the highest wins.
  [[nodiscard]] int rank(std::string_view name) const;

  /// Keeps the better of `best` and this attribute of an edge.
  void offer(WeightCandidate& best, std::string_view name, std::string_view value);

  enum class Verdict {
    take,
    missing,     ///< other edges have a better attribute, and the two must not be mixed
    start_over,  ///< it is better than those of all the edges before
  };
  /// For the best offer of each edge in turn.
  Verdict judge(const WeightCandidate& offer);

  /// For a table. The words are such as "'length'" or "column 3".
  void choose_column(std::string in_words, int rank);
  void add_numeric(const std::string& in_words);

  /// " in 'length'", or nothing in a format whose weights have no name.
  [[nodiscard]] std::string in_words() const { return chosen_.empty() ? "" : " in " + chosen_; }
  [[nodiscard]] bool is_length() const { return rank_ > 0 && rank_ <= length_rank; }
  /// The other columns or attributes that hold numbers, as "'a' and 'b'"; or nothing.
  [[nodiscard]] std::string others() const;
  /// Whether an edge that lacks the chosen attribute has the format's own default of 1.
  [[nodiscard]] bool defaults_to_one() const { return has_default_weight && rank_ == weight_rank; }

  bool has_default_weight = false;  ///< as in GEXF

 private:
  std::string wanted_;
  std::string chosen_;
  int rank_ = 0;
  std::vector<std::string> numeric_;
  std::uint64_t offers_ = 0;
};

/// Whether a column of this name holds numbers that are no weights, such as ids or dates.
bool names_no_weight(std::string_view name);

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
