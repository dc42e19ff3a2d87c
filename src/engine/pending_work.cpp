#include "engine/pending_work.hpp"

#include <cassert>
#include <functional>
#include <utility>

namespace betwixt {

PendingWork::PendingWork(Units units, Shard shard)
    : units_(units),
      shard_(shard),
      total_((units.count() + shard.count - 1 - shard.index) / shard.count) {
  skip(0);
}

void PendingWork::skip(std::uint64_t done) {
  leave({{done * units_.size, total_ * units_.size}});
}

void PendingWork::restage(std::uint64_t done, std::uint64_t total) {
  assert(shard_.count == 1);
  total_ = std::min(total, units_.count());
  skip(std::min(done, total_));
}

void PendingWork::leave(std::vector<IndexRange> positions) {
  std::sort(positions.begin(), positions.end(),
            [](IndexRange a, IndexRange b) { return a.first < b.first; });
  left_.clear();
  for (const IndexRange range : positions) {
    if (range.empty()) continue;
    assert(left_.empty() || left_.back().end <= range.first);
    if (left_.empty() || left_.back().end != range.first) left_.push_back(range);
    left_.back().end = range.end;
  }
}

std::vector<IndexRange> PendingWork::complement(std::span<const IndexRange> sorted) const {
  std::vector<IndexRange> gaps = {{0, total_ * units_.size}};
  for (const IndexRange range : sorted)
    gaps.push_back({range.end, std::exchange(gaps.back().end, range.first)});
  std::erase_if(gaps, std::mem_fn(&IndexRange::empty));
  return gaps;
}

std::uint64_t PendingWork::done() const {
  std::uint64_t done = total_;
  std::uint64_t counted_to = 0;
  for (const IndexRange range : left_) {
    const std::uint64_t first = std::max(range.first / units_.size, counted_to);
    counted_to = (range.end - 1) / units_.size + 1;
    done -= counted_to - first;
  }
  return done;
}

double PendingWork::amount_done() const {
  std::uint64_t positions = total_ * units_.size;
  for (const IndexRange range : left_) positions -= range.size();
  return static_cast<double>(positions) / static_cast<double>(units_.size);
}

IndexRange PendingWork::items_in(IndexRange positions) const {
  const std::uint64_t place = positions.first / units_.size;
  const std::uint64_t start = place * units_.size;
  const IndexRange items = units_.items_of(units_.at(place * shard_.count + shard_.index));
  return {items.part(positions.first - start, units_.size).first,
          items.part(positions.end - 1 - start, units_.size).end};
}

Pieces::Pieces(const PendingWork& pending_work, const GrainSize& grain, std::uint64_t workers)
    : left_(pending_work.positions()), unit_size_(pending_work.units().size) {
  std::uint64_t best = unit_size_;
  while (grain.most != 0 && best > grain.most) best = (best + 1) / 2;
  // A run of less than a unit has fewer items than positions.
  const std::uint64_t items = std::clamp<std::uint64_t>(pending_work.units().items, 1, unit_size_);
  const std::uint64_t least = grain.least * ((unit_size_ + items - 1) / items);
  // The cost model: each piece has a fixed overhead of an eighth of a unit.
  const auto duration = [&] {
    return ((count() + workers - 1) / workers) * (8 * size_ + unit_size_);
  };
  cut(best);
  bool some_idle = count() < workers;
  for (std::uint64_t shortest = duration(); count() < 4 * workers && size_ >= 2 * least;) {
    cut((size_ + 1) / 2);
    if (!some_idle && duration() >= shortest) continue;
    best = size_;
    shortest = duration();
    some_idle = count() < workers;
  }
  cut(best);
}

void Pieces::cut(std::uint64_t size) {
  size_ = size;
  cells_in_a_unit_ = (unit_size_ + size - 1) / size;
  starts_.assign(1, 0);
  for (const IndexRange range : left_)
    starts_.push_back(starts_.back() + cell_of(range.end - 1) + 1 - cell_of(range.first));
}

std::uint64_t Pieces::cell_of(std::uint64_t position) const {
  return position / unit_size_ * cells_in_a_unit_ + position % unit_size_ / size_;
}

std::size_t Pieces::range_of(std::uint64_t piece) const {
  assert(piece < count());
  return static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), piece) -
                                  starts_.begin() - 1);
}

IndexRange Pieces::positions_of(std::uint64_t piece) const {
  const std::size_t index = range_of(piece);
  const IndexRange range = left_[index];
  const std::uint64_t cell = cell_of(range.first) + piece - starts_[index];
  const std::uint64_t unit = cell / cells_in_a_unit_ * unit_size_;
  const std::uint64_t first = unit + cell % cells_in_a_unit_ * size_;
  return {std::max(first, range.first), std::min({first + size_, unit + unit_size_, range.end})};
}

std::vector<IndexRange> Pieces::positions_of(std::span<const IndexRange> pieces) const {
  std::vector<IndexRange> positions;
  for (IndexRange rest : pieces) {
    while (!rest.empty()) {
      const IndexRange near = rest.take(starts_[range_of(rest.first) + 1] - rest.first);
      positions.push_back({positions_of(near.first).first, positions_of(near.end - 1).end});
    }
  }
  return positions;
}

}  // namespace betwixt
