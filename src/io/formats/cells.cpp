#include "io/formats/cells.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

bool is_nothing(std::string_view text) {
  return text.size() <= 5 && is_one_of(lower(text), {"", "-", ".", "\u2013", "\u2014", "false"});
}

bool is_missing(std::string_view text) {
  return text.size() <= 4 && is_one_of(lower(text), {"na", "n/a", "#n/a", "nan", "null"});
}

}  // namespace

bool Cells::is_cross(std::string_view text) {
  return text.size() <= 4 && is_one_of(lower(text), {"x", "true"});
}

bool Cells::is_cell(std::string_view text) {
  return is_number(text) || is_nothing(text) || is_cross(text) || is_missing(text);
}

void Cells::add(Node row, Node column, std::string_view text) {
  const auto number = text == "0" ? 0 : parse_local_number(text);
  if (!number && !is_cell(text))
    builder_.text.reject("expected a number in the matrix, found {}", excerpt(text));
  if (!number && is_cross(text)) return add(row, column, "1");
  double value = number.value_or(is_nothing(text) ? 0 : NAN);
  if (builder_.options.abs_weights) value = std::abs(value);
  // In a matrix of distances, infinity says that there is no way.
  const bool missing = std::isnan(value) || (std::isinf(value) && !builder_.options.invert_weights);
  if (missing && row != column) ++missing_;
  if (number == 0.0 && row != column) has_zeros_.at(row < column ? 1 : 0) = true;
  if (missing || value == 0) return;
  cells_.push_back({{row, column}, value, texts_.size(), builder_.text.line_number});
  texts_.push_back(text);
}

void Cells::move(const std::function<Edge(Edge)>& place) {
  for (Cell& cell : cells_) cell.place = place(cell.place);
  const auto in_order = [](const Cell& a, const Cell& b) {
    return std::pair(a.place.tail, a.place.head) < std::pair(b.place.tail, b.place.head);
  };
  if (!std::ranges::is_sorted(cells_, in_order)) std::sort(cells_.begin(), cells_.end(), in_order);
}

/// A matrix that was computed in single precision is symmetric only up to its rounding.
const Cells::Cell* Cells::first_unmatched() const {
  if (cells_.empty()) return nullptr;
  // The mirror images of a column's cells come in the order of the row of that number.
  Buffer<std::size_t> next(std::size_t{cells_[cells_.size() - 1].place.tail} + 1, cells_.size());
  for (std::size_t i = cells_.size(); i-- > 0;) next[cells_[i].place.tail] = i;
  for (const Cell& cell : cells_) {
    const auto [row, column] = cell.place;
    if (column >= next.size() || next[column] == cells_.size()) return &cell;
    const Cell& image = cells_[next[column]++];
    if (image.place.tail == column && image.place.head < row) return &image;
    const bool whole =
        cell.value == std::floor(cell.value) && image.value == std::floor(image.value);
    const bool equal =
        cell.value == image.value || (!whole && std::abs(cell.value / image.value - 1) < 1e-6);
    if (image.place.tail != column || image.place.head != row || !equal) return &cell;
  }
  return nullptr;
}

bool Cells::has_symmetric_corner(Node side) const {
  Cells corner(builder_);
  for (const Cell& cell : cells_) {
    const auto [row, column] = cell.place;
    if (row < side && column < side && row != column) corner.cells_.push_back(cell);
  }
  return corner.size() > 0 && corner.is_symmetric();
}

bool Cells::is_triangle() const {
  const auto none = [&](const auto& side) {
    return std::ranges::none_of(
        cells_, [&](const Cell& cell) { return side(cell.place.tail, cell.place.head); });
  };
  return none(std::less()) || none(std::greater());
}

void Cells::add_edge(const Cell& cell, const std::string& tail, const std::string& head,
                     EdgeDirection way) {
  builder_.text.line_number = cell.line;
  // A matrix of zeros and ones has no weights to hint at.
  const bool is_plain =
      cell.value == 1 && !builder_.options.weighted && !builder_.options.drop_below;
  builder_.add(tail, head, way, is_plain ? "" : texts_[cell.text]);
}

void Cells::warn_of_missing() const {
  if (missing_ > 0)
    builder_.remarks.warn("{} read as no edge", counted(missing_, "missing or infinite cell"));
}

void Cells::finish_square(Node nodes, const Label& label) {
  std::vector<std::string> labels;
  for (Node v = 0; v < nodes; ++v) labels.push_back(label(v));
  const Cell* const unmatched = first_unmatched();
  const bool triangle = unmatched != nullptr && is_triangle();
  const EdgeDirection way = unmatched == nullptr ? EdgeDirection::symmetric
                            : triangle           ? EdgeDirection::unstated
                                                 : EdgeDirection::arc;
  const std::uint64_t before = builder_.edges();
  for (const Cell& cell : cells_) {
    const auto [row, column] = cell.place;
    if (row < column || (row > column && way != EdgeDirection::symmetric))
      add_edge(cell, labels[row], labels[column], way);
  }
  const ReadOptions& options = builder_.options;
  Remarks& remarks = builder_.remarks;
  if (unmatched == nullptr) {
    remarks.detail("symmetric");
  } else if (triangle) {
    const bool upper = unmatched->place.tail < unmatched->place.head;
    remarks.detail(upper ? "an upper triangle" : "a lower triangle");
    if (has_zeros_.at(upper ? 0 : 1) && !options.directed) {
      remarks.warn(
          "one triangle of the matrix is all zeros, so the other was read as undirected edges; "
          "`directed` reads arcs from row to column, and `undirected` confirms it");
    }
  } else {
    remarks.detail(fmt::format("from row to column, not symmetric at {} and {}",
                               excerpt(labels[unmatched->place.tail]),
                               excerpt(labels[unmatched->place.head])));
  }
  const std::uint64_t pairs =
      std::uint64_t{nodes} * (nodes - 1) / (way == EdgeDirection::arc ? 1 : 2);
  if (nodes > 3 && builder_.edges() - before == pairs && !options.weighted && !options.drop_below) {
    remarks.warn(
        "the matrix links every pair of nodes, so without its weights all nodes are alike; "
        "`drop_below` W leaves out the weak links");
  }
  if (!triangle) warn_of_missing();
}

void Cells::finish_two_mode(const Label& row_label, const Label& column_label) {
  for (const Cell& cell : cells_)
    add_edge(cell, row_label(cell.place.tail), column_label(cell.place.head),
             EdgeDirection::unstated);
  builder_.remarks.detail("two-mode");
  warn_of_missing();
}

}  // namespace betwixt
