#include "engine/communicator.hpp"

#include <array>
#include <cassert>

namespace betwixt {

Communicator Communicator::by_way_of(Relay& relay, unsigned worker) const {
  Communicator relayed = *this;
  relayed.relay_ = &relay;
  relayed.worker_ = worker;
  return relayed;
}

void Communicator::together(const std::function<void()>& work) const {
  if (size() == 1) return work();
  Status status = Status::done;
  std::string message;
  try {
    work();
  } catch (const std::exception&) {
    const Error error = current_error();
    status = error.status();
    message = error.what();
  }
  std::size_t first = 0;
  call([&](Transport& ranks) { first = ranks.first_rank_where(status != Status::done); });
  if (first == size()) return;
  broadcast_all(std::span(&status, 1), first);
  broadcast(message, first);
  throw Error(status, message);
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (root()) work();
  });
}

void Communicator::broadcast(std::string& text, std::size_t from) const {
  std::size_t length = text.size();
  broadcast_all(std::span(&length, 1), from);
  text.resize(length);
  broadcast_all<char>(text, from);
}

void Communicator::broadcast(Attributes& attributes) const {
  std::vector<Attributes::Entry> entries(attributes.begin(), attributes.end());
  std::size_t count = entries.size();
  broadcast(count);
  entries.resize(count);
  attributes = {};
  for (auto& [name, value] : entries) {
    std::size_t kind = value.index();
    broadcast(kind);
    if (!root()) value = std::array<Value, 4>{std::int64_t{}, 0.0, std::string(), false}.at(kind);
    broadcast(name);
    std::visit([this](auto& held) { this->broadcast(held); }, value);
    attributes.set(name, value);
  }
}

void Communicator::add_up_earlier(std::span<double> values) const {
  call([&](Transport& ranks) { ranks.add(values, Transport::Total::of_earlier_ranks); });
  if (root()) std::fill(values.begin(), values.end(), 0.0);
}

void Communicator::stream_to_root(Bytes items, std::size_t item_size,
                                  const Transport::Sink& sink) const {
  if (size() == 1) return sink(items);
  call([&](Transport& ranks) { ranks.stream_to_root(items, item_size, sink); });
}

void Communicator::exchange_bytes(std::span<const Bytes> out,
                                  const Transport::Room& make_room) const {
  assert(out.size() == size());
  if (size() == 1) std::copy(out[0].begin(), out[0].end(), make_room(out[0].size()).begin());
  call([&](Transport& ranks) { ranks.exchange(out, make_room); });
}

}  // namespace betwixt
