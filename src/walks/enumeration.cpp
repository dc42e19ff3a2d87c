#include "walks/enumeration.hpp"

#include "support/text.hpp"

namespace betwixt {
namespace {

/// Arcs looked at: a few seconds' worth.
constexpr std::uint64_t most_effort = 400'000'000;

class Enumeration final : public Measure {
 public:
  Enumeration(Setting& setting, Avoid rule, std::uint32_t kappa,
              std::function<Scores(std::span<const double>)> to_scores)
      : graph_(setting.graph), rule_(rule), kappa_(kappa), to_scores_(std::move(to_scores)) {
    if (setting.partitioned)
      refuse("--exact lists walks through the whole graph, so it needs --layout replicated");
    setting.world.replicate(setting.graph);
    const std::size_t size = rule == Avoid::nodes ? graph_.nodes() : graph_.arcs();
    setting.require(size * 32, "the scores");
    used_.resize(size);
    plan = {.units = graph_.nodes(),
            .scheme = "all walks from one source to a unit",
            .items = graph_.nodes(),
            .item = "source"};
    sums.reals.emplace_back(Shape{size});
    setting.world.on_root([&] {
      for (Node source = 0; source < graph_.nodes(); ++source) explore(source, nullptr);
    });
  }

  std::uint64_t run(std::uint64_t unit) override {
    explore(static_cast<Node>(unit), sums.reals[0].values.data());
    return unit + 1;
  }
  [[nodiscard]] Scores scores(double /*share*/) const override {
    return to_scores_(sums.reals[0].values);
  }

 private:
  struct Frame {
    Node node;
    Arc next;
    double probability;
    double free_mass;
    double below;  ///< the probabilities of this walk and of all that continue it
  };

  /// What a step along an arc may not repeat.
  [[nodiscard]] std::size_t token(Node tail, Arc arc) const {
    const Node head = graph_.heads[arc];
    return rule_ == Avoid::nodes            ? head
           : graph_.directed || tail < head ? arc
                                            : graph_.arc(head, tail);
  }
  [[nodiscard]] double mass(Arc arc) const {
    return rule_ == Avoid::nodes ? 1 / graph_.length(arc) : 1;
  }

  void push(Node v, double probability) {
    Frame frame{v, graph_.offsets[v + 1], probability, 0, probability};
    if (stack_.size() < kappa_) {
      frame.next = graph_.offsets[v];
      for (Arc a = frame.next; a < graph_.offsets[v + 1]; ++a)
        frame.free_mass += used_[token(v, a)] ? 0 : mass(a);
    }
    effort_ += (rule_ == Avoid::nodes ? 1 : 3) * (graph_.offsets[v + 1] - frame.next + 2);
    stack_.push_back(frame);
  }

  /// Without `credits` it only counts the effort.
  void explore(Node source, double* credits) {
    if (rule_ == Avoid::nodes) used_[source] = true;
    for (push(source, 1);;) {
      if (credits == nullptr && effort_ > most_effort) {
        refuse(
            "--exact would take too long: there are too many walks of {} to list. Lower --kappa, "
            "or leave --exact out",
            counted(kappa_, "step"));
      }
      Frame& top = stack_.back();
      if (top.next < graph_.offsets[top.node + 1]) {
        const Arc arc = top.next++;
        if (std::exchange(used_[token(top.node, arc)], true)) continue;
        push(graph_.heads[arc], top.probability * (mass(arc) / top.free_mass));
        continue;
      }
      const Frame done = top;
      stack_.pop_back();
      if (stack_.empty()) break;
      const std::size_t step = token(stack_.back().node, stack_.back().next - 1);
      used_[step] = false;
      stack_.back().below += done.below;
      if (credits != nullptr)
        credits[step] += rule_ == Avoid::nodes ? done.below : done.probability;
    }
    if (rule_ == Avoid::nodes) used_[source] = false;
  }

  const Graph& graph_;
  Avoid rule_;
  std::uint32_t kappa_;
  std::function<Scores(std::span<const double>)> to_scores_;
  Buffer<bool> used_;
  std::vector<Frame> stack_;
  std::uint64_t effort_ = 0;
};

}  // namespace

std::unique_ptr<Measure> enumerate_walks(Setting& setting, Avoid rule, std::uint32_t kappa,
                                         std::function<Scores(std::span<const double>)> to_scores) {
  return std::make_unique<Enumeration>(setting, rule, kappa, std::move(to_scores));
}

}  // namespace betwixt
