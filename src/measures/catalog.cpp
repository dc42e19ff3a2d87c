#include "measures/catalog.hpp"

#include "measures/attack.hpp"
#include "measures/betweenness.hpp"
#include "measures/closeness.hpp"
#include "measures/communities.hpp"
#include "measures/edge_kpath.hpp"
#include "measures/estimate.hpp"
#include "measures/kcentrality.hpp"
#include "measures/kpath.hpp"
#include "measures/sample.hpp"
#include "measures/shells.hpp"
#include "measures/tables.hpp"

namespace betwixt {
namespace {

void check_values(const std::vector<TypedField>& fields, const Parameters& given) {
  for (const TypedField& field : fields) {
    if (const Value* const value = given.values.find(field.name)) check_value(field, *value);
  }
}

template <class Options>
Definition define(std::string summary, std::string cite, bool keeps_graph_whole = false) {
  const std::vector<TypedField> fields = fields_of<Options>();
  Definition definition = definition_for_resolved<Options>();
  definition.summary = std::move(summary);
  definition.cite = std::move(cite);
  definition.fields = fields;
  definition.check = [fields](const Parameters& given, const GraphKind& kind) {
    check_values(fields, given);
    check(from_parameters<Options>(given), kind);
  };
  definition.resolve = [fields](const Parameters& given, const GraphFacts& facts,
                                const Notes& notes) {
    const Options options = resolve(from_parameters<Options>(given), facts, notes);
    Parameters resolved = to_parameters(options);
    add_derived(options, facts, resolved.values);
    settle_tables(fields, facts.nodes, facts.left_out, resolved, notes);
    return resolved;
  };
  definition.keeps_graph_whole = keeps_graph_whole;
  return definition;
}

}  // namespace

const std::vector<Definition>& definitions() {
  static const std::vector<Definition> all = {
      define<BetweennessOptions>(
          "Exact betweenness of nodes and edges. It is the share of the shortest paths between "
          "each pair of nodes that passes through them, summed over the pairs",
          "Brandes, J. Math. Sociol. 25 (2001)"),
      define<EstimateOptions>(
          "Estimate betweenness, when exact is too slow. It adds pivots until it expects to hold "
          "95% of the true top 1%, says how good the result is, and gives standard errors",
          "after Geisberger et al., ALENEX (2008)"),
      define<ClosenessOptions>(
          "Closeness, harmonic centrality and reach. With radii, weights or a decay it gives the "
          "measures of accessibility too. In a directed graph they "
          "follow the arcs that leave a node, unless told otherwise",
          "Wasserman and Faust (1994); Then et al., PVLDB 8 (2014)"),
      define<KcentralityOptions>("Betweenness, closeness and stress within distance k. They are "
                                 "scaled to estimate the normalised full measures",
                                 "Pfeffer and Carley, WWW Companion (2012)"),
      define<ShellsOptions>("Betweenness and stress by path length, up to L hops or within radii. "
                            "Each length or band is "
                            "kept apart, with the size of each node's shells",
                            "Ercsey-Ravasz and Toroczkai, Phys. Rev. Lett. 105 (2010)"),
      define<SampleOptions>("Estimate betweenness by a published method. To find the top nodes, "
                            "estimate needs far fewer pivots",
                            ""),
      define<KpathOptions>("κ-path centrality of nodes, by random walks. On undirected graphs it "
                           "finds most of the nodes of high betweenness",
                           "Kourtellis et al., Soc. Netw. Anal. Min. 3 (2013)"),
      define<EdgeKpathOptions>("κ-path centrality of edges, by random walks that repeat no edge",
                               "De Meo et al., Knowl.-Based Syst. 30 (2012)"),
      define<AttackOptions>("Find where the network breaks. It removes the node of highest "
                            "betweenness, computes the scores again, and repeats",
                            "Holme et al., Phys. Rev. E 65 (2002)", true),
      define<CommunitiesOptions>("Split the network into communities. It removes the edge of "
                                 "highest betweenness, computes the scores again, and repeats",
                                 "Girvan and Newman, PNAS 99 (2002)", true)};
  return all;
}

const Definition* find_definition(std::string_view name) {
  for (const Definition& definition : definitions()) {
    if (definition.name == name) return &definition;
  }
  return nullptr;
}

}  // namespace betwixt
