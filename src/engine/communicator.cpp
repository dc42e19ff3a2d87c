#include "engine/communicator.hpp"

#include <array>
#include <set>

#include "support/interruption.hpp"
#include "support/text.hpp"

namespace betwixt {

Communicator::Communicator(std::shared_ptr<Transport> transport, Hosts* hosts)
    : transport_(std::move(transport)),
      hosts_(hosts),
      rank_(transport_->rank()),
      size_(transport_->size()) {}

Communicator Communicator::relayed_through(Relay& relay, unsigned worker) const {
  Communicator relayed = *this;
  relayed.relay_ = &relay;
  relayed.worker_ = worker;
  return relayed;
}

Communicator Communicator::on_this_host() const {
  return hosts_ == nullptr ? Communicator() : Communicator(hosts_->here());
}

Communicator Communicator::split(std::size_t group, std::size_t order) const {
  Communicator part;
  call([&](Transport& ranks) { part = Communicator(ranks.split(group, order)); });
  return part;
}

Communicator Communicator::among_neighbours(const std::vector<bool>& wants) const {
  std::vector<std::byte> wanted_by(size());
  for (std::size_t peer = 0; peer < size(); ++peer)
    wanted_by[peer] = static_cast<std::byte>(wants[peer]);
  call([&](Transport& ranks) { ranks.transpose(wanted_by); });
  Buffer<std::size_t> peers;
  for (std::size_t peer = 0; peer < size(); ++peer) {
    if (peer == rank() || wants[peer] || wanted_by[peer] != std::byte{0}) peers.push_back(peer);
  }
  Communicator near = *this;
  near.all_are_neighbours_ = min(peers.size()) == size();
  near.neighbours_ = std::move(peers);
  return near;
}

std::span<const std::size_t> Communicator::neighbours() const {
  static constexpr std::array<std::size_t, 1> alone = {0};
  if (size() == 1) return alone;
  assert(!neighbours_.empty());
  return neighbours_;
}

void Communicator::together(const std::function<void()>& work) const {
  if (size() == 1) return work();
  Status status = Status::done;
  std::string message;
  try {
    work();
  } catch (const RankLocalError&) {
    throw;
  } catch (const Interrupted&) {
    status = Status::stopped;
  } catch (const std::exception&) {
    const Error error = current_error();
    status = error.status();
    message = error.what();
  }
  const std::size_t first = first_rank_where(status != Status::done);
  if (first == size()) return;
  broadcast_all(std::span(&status, 1), first);
  broadcast(message, first);
  if (status == Status::stopped && message.empty()) throw Interrupted();
  throw Error(status, first == 0
                          ? message
                          : fmt::format("on host {}: {}", printable(host_of(first)), message));
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (root()) work();
  });
}

void Communicator::require_same_copy(const std::string& file, const std::string& digest,
                                     std::optional<std::string> expected) const {
  if (!expected) broadcast(expected.emplace(digest));
  if (!any(digest != expected)) return;
  std::vector<std::uint64_t> differs(size());
  differs[rank()] = digest != expected ? 1 : 0;
  add_up<std::uint64_t>(differs);
  std::set<std::string> hosts;
  for (std::size_t peer = 0; peer < size(); ++peer) {
    if (differs[peer] != 0) hosts.insert(printable(host_of(peer)));
  }
  refuse(
      "{} on {} {} is not the same as the file that the root has read on {}, as rank {} has found. "
      "Put one copy where all hosts see it, or copy it to them again",
      printable(file), hosts.size() == 1 ? "host" : "hosts",
      listed(std::vector(hosts.begin(), hosts.end())), printable(host_of(0)),
      std::ranges::find(differs, 1U) - differs.begin());
}

std::size_t Communicator::first_rank_where(bool holds) const {
  std::size_t first = holds ? 0 : 1;
  call([&](Transport& ranks) { first = ranks.first_rank_where(holds); });
  return first;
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

void Communicator::stream_to_root(Bytes items, std::size_t item_size,
                                  const Transport::Sink& sink) const {
  if (size() == 1) return sink(items);
  call([&](Transport& ranks) { ranks.stream_to_root(items, item_size, sink); });
}

}  // namespace betwixt
