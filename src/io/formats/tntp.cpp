#include "io/formats/tntp.hpp"

#include "io/text/table.hpp"
#include "support/text.hpp"

namespace betwixt {
namespace {

/// The fields of a row, without the semicolon at its end and the colon that flow files have.
std::vector<std::string_view> tntp_fields(std::string_view line) {
  auto fields = words(bare(line.substr(0, line.find('~'))));
  std::erase(fields, ":");
  return fields;
}

std::string key_without_unit(std::string_view name) {
  return column_key(name.substr(0, name.find_first_of("([")));
}

/// The names in a header that are `gap` apart.
std::vector<std::string> names_between(std::string_view header, std::string_view gap) {
  std::vector<std::string> names;
  while (!header.empty()) {
    const std::string_view name = header.substr(0, header.find(gap));
    if (!column_key(name).empty()) names.emplace_back(trim(name));
    header.remove_prefix(std::min(header.size(), name.size() + gap.size()));
  }
  return names;
}

/// The same where single blanks stand both between the names and inside them.
std::vector<std::string> names_by_words(std::string_view header) {
  std::vector<std::string> names;
  std::string before;
  for (const std::string_view word : words(header)) {
    const std::string key = key_without_unit(word);
    const bool continues = word.starts_with('(') || word.starts_with('[') || key == "node" ||
                           is_one_of(fmt::format("{} {}", before, key),
                                     {"free flow", "flow time", "freeflow time", "flow travel",
                                      "travel time", "speed limit", "link type", "link id"});
    if (continues && !names.empty()) {
      (names.back() += ' ') += word;
    } else if (!column_key(word).empty()) {
      names.emplace_back(word);
    }
    before = key;
  }
  return names;
}

/// Where the names of a link's two nodes stand: first, or after its id.
std::optional<std::size_t> tail_column(const std::vector<std::string>& names) {
  const auto is_among = [](const std::string& name, std::initializer_list<std::string_view> stems) {
    std::string key = column_key(name);
    for (const std::string_view ending : {"id", "node"}) {
      if (key.ends_with(ending)) key.resize(key.size() - ending.size());
    }
    return is_one_of(key, stems);
  };
  const std::size_t i = !names.empty() && is_among(names[0], {"", "link", "index", "no"}) ? 1 : 0;
  const bool found =
      i + 1 < names.size() &&
      is_among(names[i], {"init", "from", "tail", "start", "source", "origin", "a", "i"}) &&
      is_among(names[i + 1], {"term", "to", "head", "end", "target", "destination", "b", "j"});
  return found ? std::optional(i) : std::nullopt;
}

bool is_node_header(std::string_view line) {
  const auto names = names_by_words(line);
  return names.size() >= 3 && is_one_of(column_key(names[0]), {"node", "nodeid"}) &&
         Position::takes(names[1]) && Position::takes(names[2]);
}

class TntpReader : public ReaderFor<GraphBuilder> {
 public:
  using ReaderFor::ReaderFor;

  void read() {
    builder_.declared_directed = true;
    while (const auto line = text_.line()) {
      const std::string_view content = trim(*line);
      if (bare(content).empty() || has_comment_mark(content)) continue;
      if (content[0] == '<') {
        read_metadata(bare(content));
      } else if (builder_.edges() > 0 || is_digit(content[0])) {
        if (content[0] != '~') read_link(content);
      } else {
        read_heading(content);
      }
    }
    check_links();
    declare_nodes();
  }

 private:
  void read_metadata(std::string_view line) {
    const std::size_t end = line.find('>');
    if (end == std::string_view::npos)
      text_.reject("{} has no closing >; the file may be truncated", excerpt(line));
    if (builder_.edges() > 0)
      text_.reject("a second network starts here; a file may hold only one");
    const std::string key = column_key(line.substr(0, end));
    std::string_view rest = line.substr(end + 1);
    const std::string_view value = take_word(rest);
    if (key == "totalodflow") refuse_trips();
    // Flow files may give -1 for what they do not know.
    if (value == "-1") return;
    if (key == "numberofnodes") nodes_ = builder_.declared_count(value);
    if (key == "firstthrunode") builder_.first_through_node = parse_count(value).value_or(0);
    if (key == "numberoflinks") {
      links_ = parse_count(value);
      if (!links_) text_.reject("expected the number of links, found {}", excerpt(value));
    }
  }

  [[noreturn]] void refuse_trips() const {
    text_.reject(
        "this is a TNTP table of trips between zones, not a network; that is in the file whose "
        "name ends in _net.tntp, and `trips` takes this one");
  }

  /// A comment or a header, above the links.
  void read_heading(std::string_view line) {
    const bool comment = line[0] == '~';
    const std::string_view content = bare(line.substr(comment ? 1 : 0));
    if (tail_column(names_by_words(content))) {
      header_ = content;
    } else if (is_node_header(content)) {
      text_.reject(
          "this is a TNTP table of nodes and their coordinates, not a network; that is in the "
          "file whose name ends in _net.tntp");
    } else if (!comment) {
      if (lower(content).starts_with("origin")) refuse_trips();
      text_.reject("expected <metadata>, a ~ comment or a link, found {}", excerpt(content));
    }
  }

  [[nodiscard]] std::vector<std::string> column_names() const {
    if (header_.empty()) {
      return {"init_node", "term_node", "capacity", "length", "free_flow_time",
              "b",         "power",     "speed",    "toll",   "link_type"};
    }
    for (const std::string_view gap : {"\t", "  "}) {
      auto names = names_between(header_, gap);
      if (names.size() == width_ && tail_column(names)) return names;
    }
    auto names = names_by_words(header_);
    if (names.size() != width_ && uses_weights() && !parse_count(builder_.options.weight_column)) {
      builder_.remarks.warn(
          "the header names {} and the links have {}, so the names were given from the left; "
          "`weight_column` N settles it",
          counted(names.size(), "column"), width_);
    }
    return names;
  }

  [[nodiscard]] bool uses_weights() const {
    return builder_.options.weighted || builder_.options.drop_below;
  }

  void choose_columns() {
    const std::vector<std::string> names = column_names();
    if (names.size() == width_) tail_ = tail_column(names).value_or(0);
    WeightSource& source = builder_.weights.source;
    const auto in_words = [&](std::size_t i) {
      return i < names.size() ? excerpt(names[i]) : fmt::format("column {}", i + 1);
    };
    const auto number = parse_count(builder_.options.weight_column);
    int best = 0;
    for (std::size_t i = tail_ + 2; i < width_; ++i) {
      const std::string name = i < names.size() ? names[i] : "";
      const std::string key = key_without_unit(name);
      if (!names_no_weight(name)) source.add_numeric(in_words(i));
      const int rank = number ? (*number == i + 1 ? WeightSource::length_rank + 1 : 0)
                              : std::max({source.rank(name), source.rank(key),
                                          key == "len" ? source.rank("length") : 0});
      if (rank <= best) continue;
      best = rank;
      weight_ = i;
      source.choose_column(in_words(i), rank);
    }
  }

  std::string node(std::string_view word) {
    std::string label = plain_spelling(word, false).value_or(std::string(word));
    const auto number = parse_count(label);
    if (!number) text_.reject("expected a node's number, found {}", excerpt(word));
    ends_.push_back(*number);
    return std::to_string(*number);
  }

  void read_link(std::string_view line) {
    const auto fields = tntp_fields(line);
    const std::size_t semicolon = line.substr(0, line.find('~')).find(';');
    const bool closed = semicolon != std::string_view::npos;
    if (closed && tntp_fields(line.substr(0, semicolon)).size() != fields.size())
      text_.reject("expected one link and a semicolon after it, found {}", excerpt(line));
    if (builder_.edges() == 0) {
      width_ = fields.size();
      closed_ = closed;
      choose_columns();
    }
    const bool cut = text_.unterminated() && !closed && (closed_ || fields.size() < width_);
    if (fields.size() < tail_ + 2 || (cut && fields.size() < width_))
      text_.reject("the link {} is incomplete; the file may be truncated", excerpt(line));
    if (weight_ && uses_weights() && (fields.size() != width_ || (cut && *weight_ + 1 == width_))) {
      if (cut) text_.reject("the link has no semicolon; the file may be truncated");
      text_.reject("the link has {} and the first had {}, so its weight cannot be told",
                   counted(fields.size(), "field"), width_);
    }
    const std::string tail = node(fields[tail_]);
    const std::string head = node(fields[tail_ + 1]);
    builder_.add(tail, head, EdgeDirection::arc,
                 weight_ && *weight_ < fields.size() ? fields[*weight_] : "");
  }

  void check_links() const {
    const std::uint64_t declared = links_.value_or(builder_.edges());
    if (builder_.edges() < declared) {
      text_.reject("the file ends after {} of its {}; it is truncated",
                   with_commas(builder_.edges()), counted(declared, "link"));
    }
    if (!links_ && builder_.edges() == 0)
      text_.reject("there are no links; the file may be truncated");
    if (builder_.edges() > declared) {
      builder_.remarks.warn("the file declares {} and has {}, which were all read",
                            counted(declared, "link"), with_commas(builder_.edges()));
    }
  }

  /// Some files keep the ids of the model that they came from.
  void declare_nodes() {
    if (!nodes_) return;
    const Node declared = *nodes_;
    if (std::ranges::all_of(ends_, [&](auto v) { return v >= 1 && v <= declared; }))
      return builder_.declare_range(declared);
    std::sort(ends_.begin(), ends_.end());
    const auto named =
        static_cast<std::uint64_t>(std::unique(ends_.begin(), ends_.end()) - ends_.begin());
    if (named == declared) return;
    builder_.remarks.warn(
        "the file declares {}, but does not number them from 1 to {}; the {} that its links name "
        "were read",
        counted(declared, "node"), declared, with_commas(named));
  }

  std::optional<Node> nodes_;
  std::optional<std::uint64_t> links_;
  std::string header_;
  std::size_t width_ = 0;  ///< the fields of the first link
  bool closed_ = false;    ///< it ends with a semicolon
  std::size_t tail_ = 0;
  std::optional<std::size_t> weight_;
  Buffer<std::uint64_t> ends_;
};

}  // namespace

bool looks_like_tntp(std::string_view sample) {
  for (int lines = 0; !sample.empty() && lines < 200; ++lines) {
    const std::string_view line = trim(take_line(sample)).substr(0, 1000);
    if (bare(line).empty() || has_comment_mark(line)) continue;
    if (line[0] == '~') {
      const auto names = names_by_words(line.substr(1));
      if (tail_column(names) && (line.ends_with(';') || lower(names[0]).starts_with("init")))
        return true;
    } else if (line[0] == '<') {
      if (is_one_of(lower(line.substr(0, line.find('>'))),
                    {"<number of zones", "<number of nodes", "<number of links", "<first thru node",
                     "<end of metadata", "<total od flow"})) {
        return true;
      }
    } else {
      return line.ends_with(';') && (is_node_header(line) || (line.find(':') != std::string::npos &&
                                                              tail_column(names_by_words(line))));
    }
  }
  return false;
}

void read_tntp(GraphBuilder& builder) {
  TntpReader(builder).read();
}

}  // namespace betwixt
