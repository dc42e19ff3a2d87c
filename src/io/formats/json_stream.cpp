#include "io/formats/json_stream.hpp"

#include <nlohmann/json.hpp>

#include "support/text.hpp"

namespace betwixt {
namespace {

constexpr std::uint64_t longest_json_value = 16 * mebibyte;

/// Follows whether the characters of a JSON text are inside a string.
class Quoting {
 public:
  [[nodiscard]] bool inside() const { return inside_; }
  void pass(char c) {
    if (c == '"' && !escaped_) inside_ = !inside_;
    escaped_ = inside_ && c == '\\' && !escaped_;
  }

 private:
  bool inside_ = false;
  bool escaped_ = false;
};

/// The characters of a file, with what people and Python put outside its strings made valid JSON.
class JsonCharacters {
 public:
  explicit JsonCharacters(TextStream& stream) : stream_(stream) { stream.line_number = 1; }

  /// The decoder lets no zero byte through, so that marks the end.
  char peek() {
    if (!word_.empty()) return word_[0];
    const char c = raw();
    if (quoting_.inside() || in_number_exponent(c)) return c;
    if (is_letter(c) || c == '-') {
      respell_word();
    } else if (c == ',' || starts_comment(c)) {
      respell_gap();
    } else {
      return c;
    }
    return word_[0];
  }

  void advance() {
    if (!word_.empty()) {
      word_.erase(0, 1);
      in_number_ = false;
      return;
    }
    const char c = take();
    quoting_.pass(c);
    in_number_ = is_digit(c) || (in_number_ && (c == '.' || c == 'e' || c == 'E'));
  }

  /// Skips blanks and line ends, and tells whether anything follows.
  bool has_more() {
    while (is_blank(peek()) || peek() == '\n') advance();
    return peek() != '\0';
  }

  std::uint64_t unheard = 0;  ///< characters since the library last reported a value

 private:
  static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

  static bool starts_comment(char c) { return c == '/' || c == '#' || c == '`'; }
  [[nodiscard]] bool in_number_exponent(char c) const {
    return in_number_ && (c == 'e' || c == 'E' || c == '-');
  }

  char raw() {
    if (rest_.empty()) rest_ = stream_.block();
    return rest_.empty() ? '\0' : rest_[0];
  }

  /// The library reads one character past a number, so a line counts from its first character.
  char take() {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (std::exchange(line_ended_, c == '\n')) ++stream_.line_number;
    if (++unheard > longest_json_value)
      stream_.reject("a value is longer than the limit of {}", show_size(longest_json_value));
    return c;
  }

  void respell_word() {
    word_ = take();
    while (is_letter(raw()) && word_.size() < 16) word_ += take();
    const std::string plain = lower(word_);
    if (is_one_of(plain, {"true", "false", "null"})) word_ = plain;
    if (is_one_of(plain, {"nan", "infinity", "-infinity"})) word_ = '"' + word_ + '"';
  }

  /// Drops comments, and a comma that ends an array or object.
  void respell_gap() {
    const bool comma = raw() == ',';
    if (comma) take();
    while (is_blank(raw()) || raw() == '\n' || starts_comment(raw())) {
      const char first = take();
      if (first == '/' && raw() == '*') {
        take();
        for (bool star = false; raw() != '\0';) {
          const char c = take();
          if (std::exchange(star, c == '*') && c == '/') break;
        }
      } else if (first == '/' && raw() != '/') {
        stream_.reject("the JSON is malformed (unexpected '/')");
      } else if (starts_comment(first)) {
        while (raw() != '\0' && raw() != '\n') take();
      }
    }
    word_ = comma && raw() != ']' && raw() != '}' ? "," : " ";
  }

  TextStream& stream_;
  std::string_view rest_;
  std::string word_;  ///< comes before rest_
  Quoting quoting_;
  bool in_number_ = false;
  bool line_ended_ = false;
};

/// The library wants iterators. One without characters is the end.
struct JsonIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return characters->peek(); }
  JsonIterator& operator++() {
    characters->advance();
    return *this;
  }
  /// Only ever compared with the end.
  bool operator==(const JsonIterator& /*end*/) const { return characters->peek() == '\0'; }

  JsonCharacters* characters = nullptr;
};

/// nlohmann's SAX interface.
class JsonEvents {
 public:
  JsonEvents(TextStream& stream, JsonCharacters& characters, const JsonHandler& handler)
      : stream_(stream), characters_(characters), handler_(handler) {}

  bool null() { return pass(JsonKind::null, ""); }
  bool boolean(bool value) { return pass(JsonKind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return pass(JsonKind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) {
    return pass(JsonKind::number, std::to_string(value));
  }
  bool number_float(double /*value*/, std::string text) {
    // The library puts the decimal mark of the program's locale there.
    std::ranges::replace(text, ',', '.');
    return pass(JsonKind::number, text);
  }
  bool string(const std::string& text) { return pass(JsonKind::text, text); }
  static bool binary(const nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(JsonKind::object); }
  bool start_array(std::size_t /*size*/) { return open(JsonKind::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    name_ = name;
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const std::exception& error) {
    // Such as "... while parsing value - invalid literal; last read: ...".
    std::string_view cause = error.what();
    cause = cause.substr(0, cause.find("; last read"));
    if (cause.find("end of input;") != std::string_view::npos ||
        (depth_ > 0 && cause.find("unexpected") == std::string_view::npos &&
         characters_.peek() == '\0')) {
      stream_.reject("the JSON ends early; the file is truncated");
    }
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find(' ') + 1);
    stream_.reject("the JSON is malformed ({})", printable(cause.substr(0, 100)));
  }

 private:
  bool pass(JsonKind kind, std::string_view text) {
    characters_.unheard = 0;
    handler_.value(name_, kind, text);
    name_.clear();
    return true;
  }

  bool open(JsonKind kind) {
    if (++depth_ > max_nesting)
      stream_.reject("the JSON is nested deeper than the limit of {}", max_nesting);
    return pass(kind, "");
  }

  bool close() {
    --depth_;
    handler_.close();
    return true;
  }

  TextStream& stream_;
  JsonCharacters& characters_;
  const JsonHandler& handler_;
  std::string name_;
  std::size_t depth_ = 0;
};

bool has_value_on_each_line(std::string_view sample) {
  sample = after_comments(sample);
  const std::string_view first = trim(take_line(sample));
  return !first.empty() && json_extent(first) == first.size() && trim(sample).starts_with(first[0]);
}

}  // namespace

std::size_t json_extent(std::string_view text) {
  Quoting quoting;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    quoting.pass(c);
    if (quoting.inside()) continue;
    if (c == '[' || c == '{') ++depth;
    if (depth == 0) break;
    if ((c == ']' || c == '}') && --depth == 0) return at + 1;
  }
  return std::string_view::npos;
}

void parse_json(TextStream& stream, const JsonHandler& handler) {
  const bool by_lines = has_value_on_each_line(stream.preview());
  JsonCharacters characters(stream);
  JsonEvents events(stream, characters, handler);
  if (!characters.has_more()) stream.reject("the file is empty");
  if (by_lines) events.start_array(0);
  do {
    nlohmann::json::sax_parse(JsonIterator{&characters}, JsonIterator{}, &events,
                              nlohmann::json::input_format_t::json, false);
  } while (by_lines && characters.has_more());
  if (by_lines) events.end_array();
  if (!characters.has_more()) return;
  characters.advance();
  stream.reject("more text follows the end of the JSON");
}

}  // namespace betwixt
