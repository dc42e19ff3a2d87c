// RA-κpath. Kourtellis et al., "Identifying high betweenness centrality nodes in large social
// networks" (2013).
#include <cmath>

#include "measures/kpath.hpp"
#include "support/text.hpp"
#include "walks/enumeration.hpp"

namespace betwixt {
namespace {

class NodeCredits {
 public:
  NodeCredits(const Setting& setting, bool paper, std::uint64_t* credits)
      : setting_(setting),
        paper_(paper),
        first_(setting.first_node()),
        own_(setting.own_nodes()),
        credits_(credits),
        mail_(setting.team().size()) {}

  void expect(Arc /*arc*/) const {}
  void step(std::uint64_t /*walk*/, Node /*node*/, Arc /*arc*/, Node head) const {
    if (head - first_ < own_) prefetch(credits_ + (head - first_));
  }
  /// A walk is also each of its prefixes, so a node is on as many walks as there are nodes from it
  /// on.
  void end(std::span<const Node> path, std::uint32_t wanted) {
    if (paper_ && path.size() <= wanted) return;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const auto credit = static_cast<std::uint32_t>(paper_ ? 1 : path.size() - i);
      if (path[i] - first_ < own_) {
        credits_[path[i] - first_] += credit;
      } else {
        mail_.out[setting_.partition.owner(path[i])].push_back({path[i], credit});
      }
    }
  }

  void deliver() {
    setting_.team().exchange(mail_);
    for (const auto [node, credit] : mail_.in) credits_[node - first_] += credit;
  }

 private:
  struct Credit {
    Node node;
    std::uint32_t credit;
  };

  const Setting& setting_;
  bool paper_;
  Node first_;
  Node own_;
  std::uint64_t* credits_;
  Mail<Credit> mail_;
};

void warn_if_directed(const Setting& setting, Scores& scores) {
  if (!setting.graph.directed) return;
  scores.warnings.emplace_back(
      "on a directed graph κ-path is a poor stand-in for betweenness; for that, use sample");
}

template <class Chooser>
class NodeKpath final : public Measure {
 public:
  NodeKpath(const Setting& setting, const KpathOptions& options, Chooser chooser)
      : setting_(setting),
        options_(options),
        chooser_(std::move(chooser)),
        credits_(setting, options.paper,
                 sums.counts.emplace_back(setting.shape(setting.own_nodes())).values.data()),
        walker_(setting, {options.kappa, options.seed, options.paper}, chooser_, credits_) {
    plan = plan_of_walks(setting, options.walks);
  }

  std::uint64_t run(std::uint64_t unit) override {
    const std::uint64_t size = walks_per_unit(setting_);
    walker_.run(unit * size, std::min((unit + 1) * size, options_.walks));
    credits_.deliver();
    return unit + 1;
  }

  [[nodiscard]] Scores scores(double share) const override {
    const double scale = static_cast<double>(setting_.nodes()) *
                         (options_.paper ? options_.kappa : 1) /
                         (static_cast<double>(options_.walks) * share);
    Buffer<double> values;
    for (const std::uint64_t credit : sums.counts[0].values)
      values.push_back(static_cast<double>(credit) * scale);
    Scores found;
    found.nodes.push_back({"kpath", std::move(values)});
    found.remarks.push_back(fmt::format(
        "kappa {}, {}: with probability 1 - 1/n² no score's error is above the bound of {:.4g}",
        options_.kappa, counted(options_.walks, "walk"),
        kpath_error_bound(setting_.nodes(), options_.kappa, options_.walks)));
    warn_if_directed(setting_, found);
    return found;
  }

 private:
  const Setting& setting_;
  KpathOptions options_;
  Chooser chooser_;
  NodeCredits credits_;
  Walker<Avoid::nodes, Chooser, NodeCredits> walker_;
};

}  // namespace

double kpath_error_bound(Node nodes, std::uint32_t kappa, std::uint64_t walks) {
  return static_cast<double>(nodes) * kappa *
         std::sqrt(2 * std::log(nodes) / static_cast<double>(walks));
}

std::unique_ptr<Measure> kpath(Setting& setting, const KpathOptions& options) {
  if (options.exact) {
    return enumerate_walks(setting, Avoid::nodes, options.kappa,
                           [&setting](std::span<const double> sums) {
                             Scores found;
                             found.nodes.push_back({"kpath", Buffer<double>(sums)});
                             warn_if_directed(setting, found);
                             return found;
                           });
  }
  const bool weighted = setting.graph.weighted;
  setting.require(16 * std::uint64_t{setting.own_nodes()} +
                      (weighted ? ByNearness::bytes_per_arc * setting.own_arcs() : 0),
                  "the walks and their scores");
  ByNearness nearness;
  if (weighted && (setting.partitioned || setting.world.root()))
    nearness = ByNearness(setting.graph);
  if (!setting.partitioned) {
    setting.graph.lengths = {};  // the chooser has them
    setting.world.replicate(setting.graph);
    setting.world.replicate(nearness);
  }
  if (weighted) return std::make_unique<NodeKpath<ByNearness>>(setting, options, nearness);
  return std::make_unique<NodeKpath<Evenly>>(setting, options, Evenly(setting.graph));
}

}  // namespace betwixt
