// Which column or attribute of a file holds the weights.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/read_options.hpp"

namespace betwixt {

/// An attribute of an edge that may be its weight.
struct WeightCandidate {
  std::string name;
  std::string value;
  int rank = 0;
};

class WeightSource {
 public:
  /// The ranks up to this are those of names such as length, which only stand in for a weight.
  static constexpr int length_rank = 3;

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

 private:
  std::string wanted_;
  std::string chosen_;
  int rank_ = 0;
  std::vector<std::string> numeric_;
  std::uint64_t offers_ = 0;
};

/// Whether a column of this name holds numbers that are no weights, such as ids or dates.
bool names_no_weight(std::string_view name);

}  // namespace betwixt
