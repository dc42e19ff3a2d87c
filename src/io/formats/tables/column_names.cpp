#include "io/formats/tables/column_names.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "support/text.hpp"

namespace betwixt {
namespace {

using NameParts = std::vector<std::string>;

bool is_listed(std::string_view word, std::string_view list) {
  for (auto next = take_word(list); !next.empty(); next = take_word(list)) {
    if (next == word) return true;
  }
  return false;
}

bool is_listed_pair(std::string_view first, std::string_view second, std::string_view pairs) {
  while (!pairs.empty()) {
    const std::string_view a = take_word(pairs);
    if (take_word(pairs) == second && a == first) return true;
  }
  return false;
}

// A pair goes before a mixture: beside from and to, "source" is where the data came from.
constexpr std::string_view usual_ends =
    "source target from to src dst src dest src tgt src trg source destination source dest "
    "origin destination origin dest sender receiver sender recipient src target";
constexpr std::string_view other_ends =
    "head tail subject object citing cited parent child regulator target tf target "
    "bait prey presynaptic postsynaptic exporter importer follower followee follower followed "
    "caller callee ego alter orig dest sending receiving predator prey consumer resource "
    "source sink ligand receptor";
/// These pair the columns of many things, such as times or scores.
constexpr std::string_view vague_ends = "start end a b 1 2 pre post i j u v init term left right";
constexpr std::string_view node_nouns =
    "node nodes vertex interactor gene protein symbol person actor author user character station "
    "stop airport neuron cell root entity participant individual partner junction id name word";
constexpr std::string_view time_nouns =
    "time timestamp ts date datetime day month year hour week frame onset terminus wave period";
constexpr std::string_view attribute_nouns =
    "lat latitude lon lng long longitude x y z type class group kind weight score count degree "
    "size age sex gender db database organism taxid taxon pos position port population";

/// If `a` and `b` differ in one word, which names the two ends: how. 1 means that `a` is the
/// source.
int pair_order(const NameParts& a, const NameParts& b) {
  if (a.size() != b.size()) return 0;
  const auto [in_a, in_b] = std::mismatch(a.begin(), a.end(), b.begin());
  if (in_a == a.end() || !std::equal(in_a + 1, a.end(), in_b + 1)) return 0;
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(a, [&](const auto& word) { return is_listed(word, list); });
  };
  if (has(time_nouns) || has(attribute_nouns)) return 0;
  const auto in_order = [&](std::string_view first, std::string_view second) {
    return is_listed_pair(first, second, usual_ends) || is_listed_pair(first, second, other_ends) ||
           (has(node_nouns) && is_listed_pair(first, second, vague_ends));
  };
  if (in_order(*in_a, *in_b)) return 1;
  if (!in_order(*in_b, *in_a)) return 0;
  // Only some words tell a direction. Otherwise the first column is the source.
  return is_listed_pair(*in_b, *in_a, usual_ends) || *in_b == "start" ? -1 : 1;
}

NameParts parts_of_column_name(std::string_view name) {
  // Neo4j has "name:START_ID(Person)" for import, and "_start" in its exports.
  for (const std::string end : {"start", "end"}) {
    if (name == "_" + end || lower(name).find(":" + end + "_id") != std::string::npos)
      return {end, "id"};
  }
  return name_parts(name);
}

}  // namespace

std::optional<EndColumns> named_ends(const Row& row, bool known, bool mixed) {
  std::map<std::string, std::size_t> columns;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!is_number(row[i])) columns.emplace(column_key(row[i]), i);
  }
  // A name is a stem and perhaps one of these. The first five say the same: it is the node's id.
  const std::array<std::string, 7> extras = {"", "id", "node", "nodeid", "vertex", "name", "label"};
  const auto find = [&](std::string_view stem, std::size_t first, std::size_t end) {
    for (const std::string& extra : std::span(extras).subspan(first, end - first)) {
      std::size_t column = SIZE_MAX;
      for (const std::string& key : {std::string(stem) + extra, extra + std::string(stem)})
        if (columns.contains(key)) column = std::min(column, columns.at(key));
      if (column != SIZE_MAX) return std::optional(column);
    }
    return std::optional<std::size_t>();
  };
  const std::string pairs = std::string(usual_ends) + (known ? " u v i j node1 node2 id1 id2" : "");
  const auto stems = words(pairs);
  std::optional<EndColumns> alike;
  std::optional<EndColumns> any;
  for (std::size_t i = 0; i < stems.size(); i += 2) {
    const auto pair_among = [&](std::size_t first, std::size_t end) -> std::optional<EndColumns> {
      const auto source = find(stems[i], first, end);
      const auto target = find(stems[i + 1], first, end);
      return source && target ? std::optional(EndColumns{*source, *target}) : std::nullopt;
    };
    const auto best = pair_among(0, extras.size());
    if (!any) any = best;
    for (const auto& pair : {pair_among(0, 5), pair_among(5, 6), pair_among(6, 7)}) {
      if (pair && pair == best) return pair;
      if (!alike) alike = pair;
    }
  }
  return alike || !mixed ? alike : any;
}

std::optional<EndColumns> paired_names(const Row& row) {
  constexpr std::size_t most_names = 100;
  std::vector<NameParts> names;
  for (std::size_t i = 0; i < std::min(row.size(), most_names); ++i)
    names.push_back(parts_of_column_name(row[i]));
  for (std::size_t a = 0; a < names.size(); ++a) {
    for (std::size_t b = a + 1; b < names.size(); ++b) {
      const int order = pair_order(names[a], names[b]);
      if (order != 0) return order > 0 ? EndColumns{a, b} : EndColumns{b, a};
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> column_named(const Row& row, std::string_view name) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] == name) return i;
  }
  const std::string key = column_key(name);
  for (std::size_t i = 0; i < row.size() && !key.empty(); ++i) {
    if (column_key(row[i]) == key) return i;
  }
  return std::nullopt;
}

bool names_an_id(std::string_view name) {
  return is_one_of(column_key(name), {"id", "index", "node", "nodeid", "key", "osmid", "vertex"}) ||
         lower(name).find(":id") != std::string::npos;
}

bool names_a_layer(std::string_view name) {
  const NameParts parts = name_parts(name);
  return !parts.empty() && is_listed(parts[0], "layer snapshot round season");
}

bool names_a_total(std::string_view name) {
  return name.size() < 16 && is_one_of(column_key(name), {"total", "totals", "sum", "grandtotal"});
}

bool names_a_time(std::string_view name) {
  const NameParts parts = name_parts(name);
  return !parts.empty() && (is_listed(parts.back(), time_nouns) || parts[0] == "time" ||
                            (parts.size() == 1 && parts[0] == "t"));
}

bool names_a_row_id(std::string_view name) {
  const NameParts parts = name_parts(name);
  return std::ranges::all_of(parts, [](const std::string& word) {
    return is_listed(word,
                     "id link edge arc row index no nr num number n fid objectid eid unnamed 0 "
                     "linkid edgeid segment interaction record");
  });
}

}  // namespace betwixt
