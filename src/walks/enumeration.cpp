#include "walks/enumeration.hpp"

#include "support/interruption.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// Arcs looked at: a few seconds' worth.
constexpr std::uint64_t most_effort = 400'000'000;

}  // namespace

Enumeration::Enumeration(const Graph& graph, Avoid rule, std::uint32_t kappa)
    : graph_(graph),
      rule_(rule),
      kappa_(kappa),
      nearness_(graph.lengths),
      used_(rule == Avoid::nodes ? graph.nodes() : graph.arcs()) {}

std::size_t Enumeration::token(Node tail, Arc arc) const {
  const Node head = graph_.heads[arc];
  return rule_ == Avoid::nodes            ? head
         : graph_.directed || tail < head ? arc
                                          : graph_.arc(head, tail);
}

double Enumeration::mass(Arc arc) const {
  return rule_ == Avoid::nodes ? nearness_(graph_.length(arc)) : 1;
}

void Enumeration::push(Node v, double probability) {
  Frame frame{v, graph_.offsets[v + 1], probability, 0, probability};
  if (stack_.size() < kappa_) {
    frame.next = graph_.offsets[v];
    for (Arc a = frame.next; a < graph_.offsets[v + 1]; ++a)
      frame.free_mass += used_[token(v, a)] ? 0 : mass(a);
  }
  effort_ += (rule_ == Avoid::nodes ? 1 : 3) * (graph_.offsets[v + 1] - frame.next + 2);
  stack_.push_back(frame);
}

void Enumeration::explore(Node source, double* credits) {
  if (rule_ == Avoid::nodes) used_[source] = true;
  for (push(source, 1);;) {
    if (credits == nullptr && effort_ > most_effort) {
      refuse(
          "`exact` would take too long: there are too many walks of {} to list. Lower `kappa`, "
          "or leave `exact` out",
          counted(kappa_, "step"));
    }
    Frame& top = stack_.back();
    if (top.next < graph_.offsets[top.node + 1]) {
      const Arc arc = top.next++;
      if (std::exchange(used_[token(top.node, arc)], true)) continue;
      push(graph_.heads[arc], top.probability * (mass(arc) / top.free_mass));
      continue;
    }
    allow_interruption(1);
    const Frame done = top;
    stack_.pop_back();
    if (stack_.empty()) break;
    const std::size_t step = token(stack_.back().node, stack_.back().next - 1);
    used_[step] = false;
    stack_.back().below += done.below;
    if (credits != nullptr) credits[step] += rule_ == Avoid::nodes ? done.below : done.probability;
  }
  if (rule_ == Avoid::nodes) used_[source] = false;
}

}  // namespace betwixt
