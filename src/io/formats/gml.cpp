#include "io/formats/gml.hpp"

#include <charconv>

#include "support/text.hpp"

namespace betwixt {
namespace {

/// The text that an entity such as "amp" or "#233" stands for, or nothing.
std::string entity(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hex = name.starts_with("#x") || name.starts_with("#X");
    std::uint32_t point = 0;
    const auto [end, error] =
        std::from_chars(name.begin() + (hex ? 2 : 1), name.end(), point, hex ? 16 : 10);
    const bool valid = error == std::errc() && end == name.end() && point > 0 &&
                       point <= 0x10FFFF && (point < 0xD800 || point > 0xDFFF);
    return valid ? utf8(point) : "";
  }
  constexpr std::array<std::string_view, 5> names = {"amp", "quot", "lt", "gt", "apos"};
  const auto* const found = std::ranges::find(names, name);
  return found == names.end() ? "" : std::string(1, "&\"<>'"[found - names.begin()]);
}

std::string without_entities(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    const std::string meant = end == std::string_view::npos ? "" : entity(text.substr(1, end - 1));
    result += meant.empty() ? text.substr(0, 1) : meant;
    text.remove_prefix(meant.empty() ? 1 : end + 1);
  }
  return result;
}

class Tokens {
 public:
  enum class Kind { word, text, open, close, end };

  explicit Tokens(TextStream& stream) : stream_(stream) { stream.line_number = 1; }

  Kind next() {
    value.clear();
    for (bool comment = false; peek() != '\0'; take()) {
      comment = peek() == '#' || (comment && peek() != '\n');
      if (!comment && !is_space(peek())) break;
    }
    if (peek() == '\0') return Kind::end;
    if (peek() == '[' || peek() == ']') return take() == '[' ? Kind::open : Kind::close;
    if (peek() != '"') {
      while (peek() != '\0' && peek() != '[' && peek() != ']' && peek() != '"' && !is_space(peek()))
        keep(take());
      return Kind::word;
    }
    const std::uint64_t opened = stream_.line_number;
    for (take(); peek() != '"'; keep(take())) {
      if (peek() != '\0') continue;
      stream_.reject_at(opened,
                        "a quote opens here and is never closed; the file may be truncated");
    }
    take();
    if (value.find('&') != std::string::npos) value = without_entities(value);
    return Kind::text;
  }

  std::string value;

 private:
  static bool is_space(char c) { return is_blank(c) || c == '\n'; }

  /// The decoder lets no zero byte through, so that marks the end.
  char peek() {
    if (rest_.empty()) rest_ = stream_.block();
    return rest_.empty() ? '\0' : rest_[0];
  }
  char take() {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (c == '\n') ++stream_.line_number;
    return c;
  }
  void keep(char c) {
    if (value.size() == 4 * mebibyte)
      stream_.reject("the value {} is longer than the limit", excerpt(value));
    value += c;
  }

  TextStream& stream_;
  std::string_view rest_;
};

class GmlReader : public ReaderFor<GraphBuilder> {
 public:
  explicit GmlReader(GraphBuilder& builder) : ReaderFor(builder), tokens_(builder.text) {}

  void read() {
    builder_.require_declarations();
    for (Tokens::Kind kind = tokens_.next(); kind != Tokens::Kind::end; kind = tokens_.next()) {
      if (kind == Tokens::Kind::close && !lists_.empty()) {
        close_list();
        continue;
      }
      if (kind != Tokens::Kind::word || is_digit(tokens_.value[0])) {
        text_.reject("expected a key, found {}",
                     kind <= Tokens::Kind::text ? excerpt(tokens_.value) : "a bracket");
      }
      const std::string key = lower(tokens_.value);
      kind = tokens_.next();
      if (kind > Tokens::Kind::open)
        text_.reject("{} has no value; the file may be truncated", excerpt(key));
      kind == Tokens::Kind::open ? open_list(key) : take_value(key);
    }
    if (!lists_.empty()) text_.reject("the file ends inside a list; it is truncated");
    if (!builder_.has_graph()) text_.reject("there is no graph [ ... ] in the file");
    if (builder_.declared_directed) builder_.make_all_arcs();
  }

 private:
  enum class List { graph, node, edge, drawing, other };

  void open_list(const std::string& key) {
    if (lists_.size() == max_nesting)
      text_.reject("lists are nested deeper than the limit of {}", max_nesting);
    List list = List::other;
    if (lists_.empty() && key == "graph") {
      builder_.start_graph();
      list = List::graph;
    } else if (!lists_.empty() && lists_.back() == List::graph &&
               is_one_of(key, {"node", "edge"})) {
      list = key == "node" ? List::node : List::edge;
      item_ = {};
      listed_axes_ = 0;
    } else if (!lists_.empty() && (lists_.back() == List::node || lists_.back() == List::drawing) &&
               is_one_of(key, {"graphics", "center", "pos", "position"})) {
      list = List::drawing;
    }
    lists_.push_back(list);
  }

  void take_value(const std::string& key) {
    const List list = lists_.empty() ? List::other : lists_.back();
    const std::string& value = tokens_.value;
    if (list == List::graph && key == "directed")
      builder_.declared_directed = !is_one_of(lower(value), {"0", "false"});
    if (list == List::node && key == "id") item_.tail = value;
    if (list == List::node && (key == "label" || (key == "name" && item_.name.empty())))
      item_.name = value;
    if (list == List::node || list == List::drawing) take_coordinate(key, value);
    if (list != List::edge) return;
    if (key == "source" || key == "target") {
      (key == "source" ? item_.tail : item_.head) = value;
    } else {
      item_.offer_weight(builder_, key, value);
    }
  }

  /// NetworkX writes a pair as one key twice.
  void take_coordinate(const std::string& key, const std::string& value) {
    if (!is_one_of(key, {"pos", "position"}) || !parse_real(value))
      return item_.position.offer(key, value);
    if (listed_axes_ < 2) item_.position.offer(listed_axes_++ == 0 ? "x" : "y", value);
  }

  void close_list() {
    if (lists_.back() == List::node) item_.declare_in(builder_);
    if (lists_.back() == List::edge) item_.add_to(builder_);
    lists_.pop_back();
  }

  Tokens tokens_;
  std::vector<List> lists_;
  Item item_;
  int listed_axes_ = 0;
};

}  // namespace

void read_gml(GraphBuilder& builder) {
  GmlReader(builder).read();
}

}  // namespace betwixt
